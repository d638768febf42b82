from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.intervals import format_instant
from portal.formats.entsoe.reserve_bids import read_bid_document
from tests.support.files import complaint, text_file
from tests.support.samples.documents import document, series


def read(text, encoding="utf-8"):
    return read_bid_document(text_file(text, "bids.xml", encoding)).bids


@pytest.mark.parametrize("version", ["7:1", "7:2", "7:4", "7:6"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_each_version_is_read_in_any_encoding(version, encoding):
    (bid,) = read(document(series(price="-5.39", divisible="A02"), version=version), encoding)
    assert (bid.id, bid.unit, bid.product, bid.direction) == ("b1", "U1", "mFRR", "up")
    assert (bid.mw, bid.min_mw, bid.price, bid.currency) == (10, 10, Decimal("-5.39"), "RON")


def test_a_points_position_gives_its_interval():
    text = document(series(minutes=60)).replace("PT60M", "PT15M").replace("<position>1", "<position>3")
    (bid,) = read(text)
    assert (format_instant(bid.start), format_instant(bid.end)) == ("2024-06-12T07:30Z", "2024-06-12T07:45Z")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (">10<", ">ten<", "line 17, element quantity.quantity: “ten” is not a number"),
        (">10<", ">-1<", "-1 is negative"),
        ("<position>1", "<position>2", "from 1 to 1"),
        (">MAW<", ">KWT<", "The unit “KWT” is not accepted"),
        ("07:00Z", "07:00", "is not a time with its zone"),
        ("energy_Price", "energy_price", "Did you mean energy_Price.amount?"),
        ("7:2", "6:0", "is not that of ReserveBid"),
        ("</Period>", "", "not well formed"),
        ("<ReserveBid_M", '<!DOCTYPE x [<!ENTITY e "text">]><ReserveBid_M', "DOCTYPE is not accepted"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, expected):
    assert expected in complaint(read, document(series()).replace(old, new))


def test_a_repeated_id_is_refused():
    assert "The bid b1 is already on line 7." in complaint(read, document(series(), series()))


def test_a_no_data_answer_is_named_as_such(shared_data):
    message = complaint(read_bid_document, File.read(shared_data / "prices" / "Ack_999_no_data.xml"))
    assert "This is an acknowledgement" in message
    assert "No matching data" in message


@pytest.mark.parametrize(("curve", "starts"), [("A03", ["07:00", "07:15"]), ("A01", ["07:00"])])
def test_in_version_7_6_a_point_can_last_until_the_next(curve, starts):
    half_an_hour = series(minutes=30, extra=f"<curveType>{curve}</curveType>").replace("PT30M", "PT15M")
    bids = read(document(half_an_hour, version="7:6"))
    assert [f"{bid.start:%H:%M}" for bid in bids] == starts
