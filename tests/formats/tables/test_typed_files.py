"""The files in `typed/` are tables as people send them. Each is read rightly, or refused with its cause."""

from datetime import timedelta
from pathlib import Path

import pytest

from portal.core.files import File
from portal.core.intervals import format_instant, parse_instant
from portal.formats.recognition import read_any
from tests.support.commands import portal
from tests.support.files import complaint
from tests.support.samples.market_documents import upload
from tests.support.topics.capacity import Auctions, block
from tests.support.typed_tables import bids, column, warnings

FOLDER = Path(__file__).parent / "typed"


def quarters(first, count=1):
    return [format_instant(parse_instant(first) + timedelta(minutes=15 * each)) for each in range(count)]


BIDS = {
    "time-range-bids.csv": quarters("2026-12-28T06:00Z", 2),
    "end-column.csv": quarters("2026-12-28T06:00Z", 16),
    "error-on-another-sheet.xlsx": quarters("2026-12-28T06:00Z"),
    "range-as-interval.csv": quarters("2026-12-28T06:00Z"),
    "range-with-spaces.csv": quarters("2026-12-28T06:00Z"),
}
METERING = {
    "zone-column.csv": quarters("2025-09-13T22:00Z"),
    "cet-title.csv": quarters("2025-09-13T22:00Z", 2),
    "cet-heading.csv": quarters("2025-09-13T22:00Z"),
    "autumn-96-rows.csv": quarters("2025-10-25T21:00Z", 96),
    "autumn-numbered.csv": quarters("2025-10-25T23:45Z", 10),
    "zone-name.csv": quarters("2025-10-26T00:00Z"),
    "total-row.csv": quarters("2025-09-13T21:00Z"),
    "units-row.csv": quarters("2025-09-13T21:00Z"),
    "merged-cells.xlsx": quarters("2025-09-13T21:00Z", 2),
}
ACTIVATIONS = {
    "time-range-activations.csv": quarters("2025-09-14T07:00Z"),
    "spaced-date.csv": quarters("2025-09-13T21:00Z"),
    "dash-for-none.csv": quarters("2025-09-14T07:00Z"),
    "unit-in-brackets.csv": quarters("2025-09-14T07:00Z"),
}
READ = BIDS | METERING | ACTIVATIONS | {"time-range-offers.csv": ["2026-12-28T05:00Z", "2026-12-28T06:00Z"]}
WARNED = {
    "end-column.csv": "stands for each interval",
    "autumn-96-rows.csv": "it has 100 intervals",
    "total-row.csv": "row 3: This row is a total",
    "units-row.csv": "row 2: This row is read as the units",
}
REFUSED = {
    "hourly-numbered.csv": ("metering", "has 96 intervals, but numbers that run to 24 look hourly"),
    "interval-and-time-disagree.csv": ("metering", "Interval 1 and the time “00:15” disagree"),
    "kwh-column.csv": ("metering", "row 2, column UM: This says “kWh”"),
    "kwh-title.csv": ("metering", "row 1: This says “kWh”"),
    "kwh-heading.csv": ("metering", "“Notificat [kWh]” must be in MWh. Convert its values."),
    "hour-24.csv": ("metering", "look like the ends of intervals"),
    "euro-column.csv": ("initialPrice", "row 3, column currency: This says “EUR”"),
    "lei-heading-euro-rows.csv": ("bid", "“EUR” and “lei/MWh” disagree"),
}


def file(name):
    return File(name, (FOLDER / name).read_bytes())


def test_every_file_is_tried():
    assert {path.name for path in FOLDER.iterdir()} == READ.keys() | REFUSED.keys()


@pytest.mark.parametrize("name", READ)
def test_a_sound_file_is_read(rules, name):
    assert column(file(name), rules) == READ[name]
    found = warnings(file(name), rules)
    assert [WARNED[name] in each for each in found] == [True] if name in WARNED else not found


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_in_doubt_is_refused(rules, name):
    assert REFUSED[name][1] in complaint(read_any, file(name), rules)


@pytest.mark.parametrize("name", ACTIVATIONS)
def test_activations_are_priced(name):
    assert portal("prices", FOLDER / name).stdout.splitlines()[1:] == [
        f"{READ[name][0]},single,800.00,800.00"
    ]


def test_metering_is_stored_as_it_is_read(market):
    unit = market.apply()
    market.qualify(unit)
    market.seek_registration()
    market.sign()
    market.tso.do("providerRegister", providerId=market.id_of("provider"), marketCode="Alfa")
    market.at("2025-10-27T08:00Z")
    for name, starts in METERING.items():
        assert market.tso.do("meteringFileSubmit", "count", file=upload(file(name))) == {"count": len(starts)}
    stored = market.tso.nodes("meterReadings(first: 200)", "start")
    assert {each["start"] for each in stored} == {start for starts in METERING.values() for start in starts}


def test_bids_are_stored_as_they_are_read(market):
    market.ready_unit()
    market.at("2026-12-27T08:00Z")
    for name in BIDS:
        market.provider.do("bidTableSubmit", file=upload(file(name)))
    stored = market.provider.nodes("bids", "start")
    assert sorted(each["start"] for each in stored) == sorted(start for own in BIDS.values() for start in own)


def test_an_hours_offer_stands_in_each_of_its_intervals(market):
    auctions = Auctions(market, at="2026-12-26T08:00Z", providers=["provider"])
    auctions.announce(block(50, "2026-12-28T05:00Z", end="2026-12-28T07:00Z"), gate="2026-12-27T08:00Z")
    market.provider.do("capacityOfferFileSubmit", file=upload(file("time-range-offers.csv")))
    stored = market.provider.nodes("capacityOffers", "start price")
    expected = zip(quarters("2026-12-28T05:00Z", 8), ["45.50"] * 4 + ["46.50"] * 4, strict=True)
    assert sorted((each["start"], each["price"]) for each in stored) == list(expected)


def test_a_mutation_refuses_what_is_in_doubt(market):
    senders = {
        "metering": (market.tso, "meteringFileSubmit"),
        "initialPrice": (market.settler, "initialPriceFileSubmit"),
        "bid": (market.provider, "bidTableSubmit"),
    }
    for name, (kind, cause) in REFUSED.items():
        sender, mutation = senders[kind]
        assert cause in market.refuses(sender.do, mutation, file=upload(file(name))).message


def test_the_market_blames_a_column_by_the_tables_own_heading(market):
    market.ready_unit()
    late = bids("Data;Interval", "11.06.2024;1")
    refused = market.refuses(market.provider.do, "bidTableSubmit", file=upload(late))
    assert "row 2, column Interval: Bidding for" in refused.message
