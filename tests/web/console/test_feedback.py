"""What the console says of a file that it was sent."""

import random

import pytest

from portal.core.i18n import Language
from portal.web.console.feedback import Line, packed, unpacked
from tests.support.console import MARKUP, Visitor


@pytest.fixture
def page(market):
    market.ready_unit()
    return Visitor(market.portal, market.provider.key).open("/bids?day=2024-06-12")


def upload(page, price, typed=None, day="12.06.2024"):
    rows = "".join(f"U1,{day} 10:{minute},mFRR,up,5,{price},RON,x\n" for minute in ("00", "15", "30"))
    text = f"unit,start,product,direction,mw,price,currency,{MARKUP[:25]}\n{rows}"
    return page.submit("upload", typed, files={"file": ("bids.csv", text.encode())})


def listed(page):
    return [each.split()[0] for each in page.texts("//*[@aria-label='Standing bids']//tbody/tr/td[6]")]


def test_a_corrected_file_replaces_the_first_unless_asked_not_to_and_bids_can_be_withdrawn(page):
    page = upload(upload(page, 50), 500)
    assert "3 earlier bids have been withdrawn" in page.text
    assert page.texts("//section[@aria-label='What was received']/p") == [
        "bids.csv: 3 rows. Period: 12 Jun 2024, 10:00–10:45, Bucharest time. Units: U1. "
        "Figures in MW, RON. Times read as Europe/Bucharest."
    ]
    assert MARKUP[:25] in page.texts("//section[@aria-label='Warnings']")[0]
    assert listed(page) == ["500.00"] * 3
    assert "What was received" not in page.visitor.open(page.path).text

    page = upload(page, 600, {"replace": ""})
    assert "3 bids are added beside standing ones" in page.text
    page = page.submit("bidsWithdraw", {"since": "2024-06-12T10:15"})
    assert "4 bids have been withdrawn" in page.text
    assert listed(page) == ["500.00", "600.00"]


def test_a_refused_file_has_one_message_for_each_fault_and_says_what_was_read(page):
    page = upload(page.visitor.open("/bids?lang=ro"), 500, {"replace": "PRODUCT_DAY"}, day="11.06.2024")
    (problem,) = page.texts("//*[@aria-label='Probleme']//tbody/tr")
    assert "în încă 2 rânduri: 3–4." in problem
    assert "bids.csv: 3 rânduri. Perioada: 11 iun. 2024, 10:00–10:45, ora României. Unități: U1." in page.text
    assert page.field("replace").value == "PRODUCT_DAY"


def test_warnings_that_do_not_fit_in_a_cookie_are_counted():
    dice = random.Random(1)
    lines = [Line(True, dice.randbytes(40).hex()) for _ in range(300)]
    text = packed(lines, Language.EN)
    *shown, last = unpacked(text)
    assert len(text) < 4000
    assert (shown, last.text) == (lines[: len(shown)], f"There are {300 - len(shown)} more warnings.")
    assert unpacked("spoilt") == []
