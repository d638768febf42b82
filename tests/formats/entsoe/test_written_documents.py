"""Acknowledgements and allocation results, held against ENTSO-E's schemas."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from portal.core.intervals import parse_instant
from portal.formats.entsoe.acknowledgements import write_acknowledgement
from portal.formats.entsoe.allocation_results import AllocatedOffer, write_allocation_result
from portal.market.base.terms import Direction, Product
from tests.support.files import complaint
from tests.support.samples.market_documents import xsd

HEADER = {
    "id": "R-00000007",
    "created_at": parse_instant("2024-06-11T13:00:05.25+03:00"),
    "sender_eic": "10XRO-TEL------2",
    "receiver_eic": "30XROPROVIDER--1",
}
START, END = parse_instant("2024-06-12T07:00Z"), parse_instant("2024-06-12T11:00Z")


@pytest.fixture(scope="module")
def acknowledge(shared_data):
    schema = xsd(shared_data, "1-acknowledgement_v8_1")

    def write(**given):
        usual = {"document_id": "d1", "document_revision": "3", "document_problems": [], "series": []}
        root = etree.fromstring(write_acknowledgement(**HEADER | usual | given).content)
        schema.assertValid(root)
        return root

    return write


def texts(root, path):
    return [each.text for each in root.findall("/".join(f"{{*}}{step}" for step in path.split("/")))]


def test_a_document_with_no_problem_is_fully_accepted(acknowledge):
    root = acknowledge(series=[("b1", [])])
    assert (texts(root, "Reason/code"), texts(root, "Rejected_TimeSeries")) == (["A01"], [])
    assert texts(root, "createdDateTime") == ["2024-06-11T10:00:05Z"]
    assert texts(root, "received_MarketDocument.mRID") == ["d1"]
    assert texts(root, "received_MarketDocument.revisionNumber") == ["3"]


def test_one_bad_bid_rejects_the_document_with_each_reason(acknowledge):
    root = acknowledge(series=[("b1", ["Preț <mare> & târziu."]), ("b2", []), ("b1", ["Too small."])])
    assert (texts(root, "Reason/code"), texts(root, "Rejected_TimeSeries/mRID")) == (["A02"], ["b1"])
    assert texts(root, "Rejected_TimeSeries/Reason/text") == ["Preț <mare> & târziu.", "Too small."]


def test_a_document_that_could_not_be_read_is_rejected(acknowledge):
    root = acknowledge(document_id=None, document_revision=None, document_problems=["Not XML."])
    assert (texts(root, "Reason/code"), texts(root, "Reason/text")) == (["A02", "999"], ["Not XML."])


def test_nothing_is_lost_of_a_long_id_or_reason(acknowledge):
    reason = " ".join(["word"] * 300)
    root = acknowledge(series=[("b" * 70, [reason])])
    assert " ".join(texts(root, "Rejected_TimeSeries/Reason/text")) == f"{reason} mRID: {'b' * 70}"


@given(st.builds(str.__mul__, st.text(st.characters()), st.integers(1, 200)))
def test_an_acknowledgement_validates_whatever_it_quotes(acknowledge, text):
    quoting = dict.fromkeys(["id", "receiver_eic", "document_id", "document_revision"], text)
    root = acknowledge(**quoting, document_problems=[text], series=[(text, [text])])
    assert texts(root, "Reason/code")[0] == "A02"


@pytest.mark.parametrize(
    ("product", "business"),
    [(Product.FCR, "A95"), (Product.AFRR, "A96"), (Product.MFRR, "A97"), (Product.RR, "A98"), (Product.SPECIFIC, "B95")],
)  # fmt: skip
def test_an_allocation_result_says_what_became_of_each_offer(shared_data, product, business):
    offered = (START, END, Decimal("1E+1"), Decimal("40.50"))
    results = [
        AllocatedOffer("o1", "c1", Direction.UP, *offered, Decimal(10), Decimal("55.00")),
        AllocatedOffer("o2", "c" * 80, Direction.DOWN, *offered, Decimal("2.5"), Decimal("40.50")),
        AllocatedOffer("o3", None, None, *offered, Decimal(0), None),
    ]
    file = write_allocation_result(**HEADER, auction_id="auction_1", product=product, results=results)
    root = etree.fromstring(file.content)
    xsd(shared_data, "7-reserveallocationresult_v6_4").assertValid(root)
    assert file.name == "allocation-result-R-00000007.xml"
    expected = {
        "businessType": [business] * 3,
        "bid_Original_MarketDocument.bid_BidTimeSeries.mRID": ["o1", "o2", "o3"],
        "flowDirection.direction": ["A01", "A02", "A03"],
        "Reason/code": ["A73", "A72", "B09"],
        "Period/resolution": ["PT240M"] * 3,
        "Period/Point/quantity": ["10", "2.5", "0"],
        "Period/Point/price.amount": ["55.00", "40.50"],
        "Period/Point/secondaryQuantity": ["10"] * 3,
        "Period/Point/bid_Price.amount": ["40.50"] * 3,
    }
    assert {path: texts(root, f"TimeSeries/{path}") for path in expected} == expected


def test_an_allocation_result_needs_an_offer():
    assert "no offers" in complaint(
        write_allocation_result, **HEADER, auction_id="a", product=Product.RR, results=[]
    )
