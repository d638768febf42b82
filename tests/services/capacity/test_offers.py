import base64
import io

import pytest
import xlsxwriter

from portal.demo.companies import Company
from portal.market.base.terms import Role
from tests.support.topics.capacity import GATE, NEXT, OPENS, START, Auctions, block, offer

OFFER = "start direction mw price indivisible reference restMinutes"


@pytest.fixture
def auctions(market):
    auctions = Auctions(market)
    auctions.announce(block(50, end="2025-07-10T07:30Z"))
    return auctions


def withdraw(auctions, **further):
    return auctions.market.provider.do("capacityOffersWithdraw", "count", auctionId=auctions.id, **further)


def test_offers_change_until_the_instant_before_the_gate_and_not_at_it(market, auctions):
    auctions.offer(offer(50, 10, reference="a"), offer(5, 10, NEXT, reference="b"))
    market.at(GATE, microseconds=-1)
    auctions.offer(offer(45, 20, reference="a"))
    assert withdraw(auctions, reference="b") == {"count": 1}
    market.at(GATE)
    refused = market.refuses(auctions.offer, offer(1, 1))
    assert refused.faults == [("CAPACITY_GATE_CLOSED", "auctionId")]
    assert "art. 158" in refused.errors[0]["citation"]
    assert market.refuses(withdraw, auctions).codes == ["CAPACITY_GATE_CLOSED"]
    auctions.clear()
    assert auctions.results() == [("45.000", "20.00"), ("0.000", None)]
    history = market.provider.nodes("capacityOffers(withSuperseded: true)", "mw")
    assert [each["mw"] for each in history] == ["50.000", "5.000", "45.000", "0.000"]


def test_a_replaced_offer_loses_its_place_in_time(market, auctions):
    auctions.offer(offer(50, 10, reference="a"))
    market.at(OPENS, seconds=1)
    auctions.offer(offer(50, 10), who="rival")
    market.at(OPENS, seconds=2)
    auctions.offer(offer(50, 10, reference="a"))
    auctions.clear()
    assert (auctions.held("provider"), auctions.held("rival")) == ([], ["50.000"])


def test_an_offer_that_arrived_in_time_but_is_stored_late_is_in_the_auction_or_refused(market, auctions):
    assert auctions.offer(offer(5, 10))
    auctions.clear()
    market.at(GATE, microseconds=-1)
    assert market.refuses(auctions.offer, offer(5, 1), who="rival").codes == ["CONFLICT"]
    assert market.refuses(withdraw, auctions).codes == ["CONFLICT"]
    assert auctions.results()[0] == ("5.000", "10.00")


def test_an_older_version_that_is_stored_late_does_not_replace_a_newer_one(market, auctions):
    market.at(OPENS, seconds=2)
    auctions.offer(offer(5, 10, reference="a"))
    market.at(OPENS, seconds=1)
    assert market.refuses(auctions.offer, offer(6, 10, reference="a")).codes == ["CONFLICT"]


def test_a_submission_is_refused_whole_with_every_fault(market, auctions):
    refused = market.refuses(
        auctions.offer,
        offer(5, 10, reference="a"),
        offer(5, 10, reference="a"),
        offer("1.5", -1),
        offer(5, "10.001"),
        offer(5, 10, "2025-07-10T09:00Z"),
        offer(5, 10, direction=None),
        offer(0, 10, restMinutes=-1),
        offer(101, 10, NEXT, indivisible=True),
    )
    assert refused.faults == [
        ("DUPLICATE", "offers.1.reference"),
        ("CAPACITY_OFFER_OFF_STEP", "offers.2.mw"),
        ("CAPACITY_PRICE_NEGATIVE", "offers.2.price"),
        ("INVALID", "offers.3.price"),
        ("NOT_FOUND", "offers.4.start"),
        ("INVALID", "offers.5.direction"),
        ("INVALID", "offers.6.restMinutes"),
        ("NOT_FOUND", "offers.6.mw"),
        ("CAPACITY_INDIVISIBLE_TOO_LARGE", "offers.7.indivisible"),
        ("CAPACITY_OFFERS_EXCEED_NEED", "offers.7.mw"),
        ("CAPACITY_OFFERS_EXCEED_QUALIFICATION", "offers.7.mw"),
    ]
    assert market.refuses(withdraw, auctions).codes == ["NOT_FOUND"]


def test_the_qualified_total_spans_units_and_open_auctions(market, auctions):
    market.ready_unit(products=("MFRR",), reserve="20", code="U2")
    auctions.offer(offer(50, 10))
    auctions.announce(block(80))
    assert "121 MW, but you are qualified for 120 MW" in market.refuses(auctions.offer, offer(71, 10)).message
    assert auctions.offer(offer(70, 10))


def test_an_offer_with_an_end_stands_in_each_interval_and_is_faulted_once(market, auctions):
    end = "2025-07-10T07:30Z"
    refused = market.refuses(
        auctions.offer,
        offer(5, -1, end=end),
        offer(5, 10, end="2125-07-10T07:30Z"),
        offer(5, 10, end="2025-07-10T07:20Z"),
        offer(5, 10, end=START),
    )
    assert refused.faults == [
        ("CAPACITY_PRICE_NEGATIVE", "offers.0.price"),
        ("NOT_FOUND", "offers.1.start"),
        ("INVALID", "offers.2.end"),
        ("INVALID", "offers.3.end"),
    ]
    assert auctions.offer(offer(5, 10, end=end, reference="a"))["count"] == 2
    auctions.offer(offer(7, 10, NEXT, reference="a"))
    assert market.provider.nodes("capacityOffers", "start end mw") == [
        {"start": START, "end": NEXT, "mw": "5.000"},
        {"start": NEXT, "end": end, "mw": "7.000"},
    ]


@pytest.mark.parametrize(
    ("product", "direction", "prefix"), [("AFRR", "UP", "CAPACITY"), ("FCR", None, "FCR")]
)
def test_a_provider_has_at_most_ten_pairs_and_the_need_in_an_interval(market, product, direction, prefix):
    market.at(OPENS).ready_unit(products=(product,))
    auctions = Auctions(market, providers=())
    auctions.announce(block(12, direction=direction), product=product)

    def send(mw, *references):
        return auctions.offer(*(offer(mw, 10, direction=direction, reference=each) for each in references))

    send(1, *"abcdefghij")
    assert market.refuses(send, 1, "k").faults == [(f"{prefix}_TOO_MANY_PAIRS", "offers.0.start")]
    assert market.refuses(send, 4, "a").faults == [(f"{prefix}_OFFERS_EXCEED_NEED", "offers.0.mw")]
    send(3, "a")
    send(0, "b")
    assert send(1, "k")


def test_a_provider_of_fcr_must_be_a_balance_responsible_party(market):
    market.at(OPENS).enter(Company("third", "Third SRL", (Role.PROVIDER,), 8))
    market.qualify(market.apply("third", product="FCR", reserve="5"))
    auctions = Auctions(market, providers=())
    auctions.announce(block(5, direction=None), product="FCR")
    refused = market.refuses(auctions.offer, offer(5, 10, direction=None), who="third")
    assert refused.codes == ["FCR_PROVIDER_NOT_ADMITTED"]


def test_an_unregistered_provider_cannot_offer_other_products_than_fcr(market):
    market.at(OPENS).qualify(market.apply())
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    assert market.refuses(auctions.offer, offer(5, 10)).codes == ["CAPACITY_PROVIDER_NOT_REGISTERED"]


def test_a_retry_with_the_same_key_offers_nothing_more(market, auctions):
    first, second = (auctions.offer(offer(5, 10), idempotencyKey="k") for _ in range(2))
    assert first == second
    assert len(market.provider.nodes("capacityOffers", "id")) == 1


def test_offers_are_sealed_from_everyone_else_until_the_gate(market, auctions):
    def seen_by(who):
        query = """{ capacityOffers(withSuperseded: true) { totalCount nodes { id } } receipts { totalCount nodes { id } }
            capacityAuctions { nodes { offers { totalCount } } } receipt(id: "receipt_1") { id } }"""
        events = who.get("events(first: 1000) { totalCount nodes { kind } }")
        return events, None if who is market.admin else who.query(query)

    overseers = (market.tso, market.regulator, market.admin)
    before = [seen_by(who) for who in (market.rival, *overseers)]
    assert auctions.offer(offer(5, 10, reference="a"))["id"] == "receipt_1"
    auctions.offer(offer(6, 10, reference="a"))
    market.at(GATE, microseconds=-1)
    assert [seen_by(who) for who in (market.rival, *overseers)] == before
    assert seen_by(market.provider_reader)[1]["capacityOffers"]["totalCount"] == 2

    market.at(GATE)
    assert seen_by(market.rival) == before[0]
    events, rest = seen_by(market.regulator)
    assert events["nodes"][-1] == {"kind": "capacity_offers.received"}
    assert rest == seen_by(market.tso)[1] == seen_by(market.provider)[1]


def test_the_id_of_an_offer_does_not_count_the_offers_of_rivals(market, auctions):
    auctions.offer(offer(1, 10), offer(1, 11), who="rival")
    market.at("2025-07-08T08:00Z")
    auctions.offer(offer(1, 10))
    assert market.provider.nodes("capacityOffers", "id") == [{"id": "capacity_offer_1751961600000000"}]


def workbook(*rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


ROMANIAN = "Oferte\n\nLicitație;Zi;Interval;Sens;Putere (MW);Preț;Indivizibilă;Referință;Minute de repaus\ncapacity_auction_1;10.07.2025;41;creștere;20;45,5;Da;bază;30\n"
HEADER = "auction,start,direction,mw,price,indivisible,reference,rest_minutes"


def send(market, content):
    file = {"name": "offers", "base64": base64.b64encode(content).decode()}
    return market.provider.do("capacityOfferFileSubmit", "count", file=file)


@pytest.mark.parametrize(
    "content",
    [
        f"{HEADER}\ncapacity_auction_1,{START},up,20,45.50,yes,bază,30\n".encode(),
        ROMANIAN.encode("utf-16"),
        workbook(
            HEADER.split(","), ["capacity_auction_1", "2025-07-10 10:00", "UP", 20, 45.5, True, "bază", 30]
        ),
    ],
    ids=["english", "romanian", "excel"],
)
def test_a_table_gives_the_same_offer_however_it_is_saved(market, auctions, content):
    assert send(market, content) == {"count": 1}
    (stored,) = market.provider.nodes("capacityOffers", OFFER)
    assert list(stored.values()) == [START, "UP", "20.000", "45.50", True, "bază", 30]


def test_a_bad_table_is_refused_whole_and_names_each_cell(market, auctions):
    def refused(*rows):
        return market.refuses(send, market, "\n".join([HEADER, *rows, ""]).encode())

    good = f"capacity_auction_1,{START},up,20,45,,,"
    unreadable = refused(good, f"capacity_auction_2,{START},up,20,45,perhaps,,1.5")
    assert [each["message"].partition(":")[0] for each in unreadable.errors] == [
        f"offers, row 3, column {name}" for name in ("indivisible", "rest_minutes", "auction")
    ]
    against_the_rules = refused(good, f"capacity_auction_1,{NEXT},up,51,45,,,")
    assert against_the_rules.faults == [("CAPACITY_OFFERS_EXCEED_NEED", "file")]
    assert against_the_rules.message.startswith("offers, row 3, column mw")
    assert "no offers" in refused().message
    assert refused(good.replace("_1", "_9")).codes == ["NOT_FOUND"]
