import re
from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.i18n import Language
from portal.formats.publishers.exchange_rates import read_exchange_rates
from portal.formats.recognition import read_any
from tests.support.files import complaint
from tests.support.samples.market_documents import bnr


def test_a_rate_is_for_one_unit_whatever_the_multiplier(rules):
    file = bnr('<Rate currency="EUR">4.9750</Rate><Rate currency="HUF" multiplier="100">1.2612</Rate>')
    reading = read_any(file, rules)
    assert reading.kind == "exchange-rates"
    assert reading.plain_rows(Language.EN) == [
        {"date": "2024-06-10", "currency": "EUR", "rate": "4.9750"},
        {"date": "2024-06-10", "currency": "HUF", "rate": "0.012612"},
    ]


def test_a_dash_is_no_rate():
    imported = read_exchange_rates(bnr('<Rate currency="HRK">-</Rate>'))
    assert (imported.rows, len(imported.warnings)) == ([], 1)


@pytest.mark.parametrize(
    ("rates", "cause"),
    [
        ('<Rate currency="EUR">4,97</Rate>', "“4,97” is not a number"),
        ('<Rate currency="EUR">0</Rate>', "not above zero"),
        ("<Rate>4.97</Rate>", "The attribute currency"),
        ('<Rate currency="HUF" multiplier="0">1.2</Rate>', "multiplier is “0”"),
        ('<Rate currency="HUF" multiplyer="100">1.2</Rate>', "“multiplyer” is not known"),
        ('<Rate currency="EUR">4.97</Rate><Rate currency="EUR">4.98</Rate>', "already gives this"),
    ],
)
def test_a_bad_rate_is_named(rates, cause):
    message = complaint(read_exchange_rates, bnr(rates))
    assert message.startswith("rates.xml, line 2, element Rate: ")
    assert cause in message


def test_every_published_rate_is_read(shared_data):
    first_euros = set()
    for path in (shared_data / "rates").iterdir():
        rows = read_exchange_rates(File.read(path)).rows
        quoted = re.findall(r'currency="(\w+)"(?: multiplier="(\d+)")?>([\d.]+)<', path.read_text())
        assert [(row.currency, row.rate) for row in rows] == [
            (currency, Decimal(lei) / int(units or 1)) for currency, units, lei in quoted
        ]
        first_euros.add(next(f"{row.date} {row.rate}" for row in rows if row.currency == "EUR"))
    assert first_euros == {"2022-06-17 4.9472", "2024-01-03 4.9731"}
