import base64
import re

import pytest
from lxml import etree

from tests.support.files import workbook
from tests.support.market import COMPANIES, UNDER_124, UNDER_231, shifted
from tests.support.samples.documents import document, series


@pytest.fixture
def unit(market):
    return market.ready_unit()


def send(market, text):
    return market.provider.do("bidDocumentSubmit", "count", file={"name": "bids.xml", "text": text})


def standing(market, selection="reference mw"):
    return [tuple(each.values()) for each in market.provider.nodes("bids", selection)]


def test_a_document_updates_by_id_and_cancels_by_zero(market, unit):
    content = base64.b64encode(
        document(series("a"), series("b", price="510", unit="u1")).encode("utf-16")
    ).decode()
    market.provider.do("bidDocumentSubmit", file={"name": "bids.xml", "base64": content})
    send(market, document(series("a", mw="0"), series("b", mw="7", price="510"), revision=2))
    assert standing(market) == [("a", "0.000"), ("b", "7.000")]


def test_an_old_revision_or_a_bid_moved_in_time_is_refused(market, unit):
    send(market, document(series("a"), revision=2))
    assert (
        "Revision 2 already has receipt"
        in market.refuses(send, market, document(series("a", mw="1"))).message
    )
    moved = document(series("a", start=shifted(UNDER_231, minutes=15)), revision=3)
    assert "cannot move" in market.refuses(send, market, moved).message


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        (document(series(), sender=COMPANIES["rival"].eic), "INVALID", "but your EIC is"),
        (document(series(unit="U2")), "NOT_FOUND", "bids.xml, line 17, series b1: "),
        (document(series(currency="EUR")), "WRONG_CURRENCY", "bids.xml, line 17, series b1: "),
        (document(series(currency="NOK")), "INVALID", "must be one of RON, EUR"),
        (document(series(minutes=60)), "INVALID", "one interval of 15 min"),
        (document(series(extra="<blockBid>A01</blockBid>")), "UNSUPPORTED", "block bid"),
        (document(series(extra="<status><value>A66</value></status>")), "INVALID", "status A66 links"),
        (document(), "INVALID", "Bid_TimeSeries"),
        ("<html><title>Error</title></html>", "BAD_FILE", "an HTML page"),
    ],
    ids=range(9),
)
def test_a_document_is_refused(market, unit, text, code, cause):
    refused = market.refuses(send, market, text)
    assert refused.codes == [code]
    assert cause in refused.message


@pytest.mark.parametrize(
    ("name", "selection", "expected"),
    [
        ("Complex_Exclusive", "exclusiveGroup", 1),
        ("Complex_Multipart", "multipartGroup", 1),
        ("Complex_Inclusive", "inclusiveGroup", 1),
        ("Simple_Techlinked", "technicalLink", 1),
        ("Simple_MaxDurationAndRestingTime", "restingMinutes", 1),
        ("Simple_ConditionallyLinked", "conditionalStatus", 2),
    ],
)
def test_a_published_complex_document_keeps_its_conditions(market, shared_data, name, selection, expected):
    text = (shared_data / "bids" / f"SN_{name}_ReserveBid_MarketDocument.xml").read_text()
    text = re.sub(r"20\d\d-\d\d-\d\d", "2024-07-10", text.replace("9999909919920", COMPANIES["provider"].eic))
    market.at(UNDER_124, days=-2).ready_unit(code="NOKG90901", reserve="200")
    send(market, text)
    assert len({value for (value,) in standing(market, selection) if value}) == expected


@pytest.mark.parametrize(
    ("text", "outcome", "rejected"),
    [
        (document(series("a")), "A01", []),
        (document(series("a"), series("b", price="510", currency="EUR")), "A02", ["b"]),
        ("<broken", "A02", []),
    ],
    ids=range(3),
)
def test_a_document_is_acknowledged_with_a_reason_for_each_bad_bid(
    market, unit, shared_data, text, outcome, rejected
):
    query = "mutation ($file: FileInput!) { bidDocumentSubmit(input: {file: $file}) { acknowledgement { text } } }"
    answer = market.provider.query(query, file={"name": "bids.xml", "text": text})["bidDocumentSubmit"][
        "acknowledgement"
    ]
    root = etree.fromstring(answer["text"].encode())
    etree.XMLSchema(file=str(shared_data / "xsd" / "iec62325-451-1-acknowledgement_v8_1.xsd")).assertValid(
        root
    )
    assert root.findtext("{*}Reason/{*}code") == outcome
    assert [each.findtext("{*}mRID") for each in root.findall("{*}Rejected_TimeSeries")] == rejected


ROWS = [
    ["Unitate", "Zi", "Interval", "Produs", "Sens", "Putere", "Preț", "Monedă", "Referință", "Legături"],
    ["u1", "10.07.2024", 41, "RRFm", "Creștere", 10, 100.5, "euro", "a", ""],
    ["U1", "10.07.2024", 42, "mfrr", "up", 5, -3, "EUR", "b", "a:A55"],
]


@pytest.mark.parametrize(
    "content",
    [
        workbook(ROWS).content,
        "\r\n".join(";".join(str(cell).replace("100.5", "100,5") for cell in row) for row in ROWS).encode(
            "utf-16"
        ),
    ],
    ids=["xlsx", "csv"],
)
def test_a_table_gives_the_same_bids_however_it_is_saved(market, unit, content):
    market.at(UNDER_124, days=-1).provider.do(
        "bidTableSubmit", file={"name": "oferte", "base64": base64.b64encode(content).decode()}
    )
    assert standing(market, "start price conditionalStatus") == [
        (UNDER_124, "100.50", None),
        ("2024-07-10T07:15Z", "-3.00", "AVAILABLE"),
    ]


def test_a_table_is_refused_whole_with_each_bad_row(market, unit):
    rows = [
        f"U1,{UNDER_231},RR,up,{mw},{price},{currency}"
        for mw, price, currency in ((1, 1, "RON"), (1, 2, "EUR"), (1, "2.0001", "RON"))
    ]
    file = {"name": "bids.csv", "text": "\n".join(["unit,start,product,direction,mw,price,currency", *rows])}
    lines = market.refuses(market.provider.do, "bidTableSubmit", file=file).message.splitlines()
    assert [line.split(": ")[0] for line in lines] == [
        "bids.csv, row 3, column currency",
        "bids.csv, row 4, column price",
    ]


def test_mfrr_in_euro_is_taken_from_a_document_and_from_a_table(market, unit):
    market.at(UNDER_124, days=-1).rate("2024-07-09", "5")
    send(market, document(series(start=UNDER_124, price="100", currency="EUR")))
    text = f"unit,start,product,direction,mw,price,currency\nU1,{UNDER_124},mFRR,up,5,-3,EUR"
    market.provider.do("bidTableSubmit", file={"name": "bids.csv", "text": text})
    assert standing(market, "price conversion { price }") == [
        ("100.00", {"price": "500.00"}),
        ("-3.00", {"price": "-15.00"}),
    ]
