from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from portal.services.base.tasks import Task
from portal.services.sweep import TASKS, sweep
from portal.store.base.database import Database
from tests.support.api import refusal
from tests.support.market import bid
from tests.support.topics.capacity import GATE, NEXT, OPENS, START, Auctions, block, offer


@pytest.fixture
def auctions(market):
    return Auctions(market)


def test_an_auction_is_cleared_at_its_gate_and_each_winner_is_paid_its_own_price(market, auctions):
    auctions.announce(block(50, end="2025-07-10T07:30Z"), block(10, direction="DOWN"))
    auctions.offer(offer(30, 70), offer(20, 40, NEXT), who="rival")
    market.at(OPENS, seconds=1)
    auctions.offer(offer(30, 70), offer(10, "55.50"))

    def statuses():
        return [
            name
            for name in ("OPEN", "CLOSED", "CLEARED")
            if market.settler.nodes(f"capacityAuctions(status: {name})", "id")
        ]

    assert sweep(market.at(GATE, microseconds=-1).portal) == 0
    assert (statuses(), auctions.results()) == (["OPEN"], [(None, None)] * 3)
    market.at(GATE)
    assert statuses() == ["CLOSED"]
    assert auctions.clear() == 1
    assert statuses() == ["CLEARED"]
    assert auctions.results() == [("50.000", "70.00"), ("0.000", None), ("20.000", "40.00")]
    assert auctions.annexes("provider") == [("WON", [("10.000", "55.50"), ("10.000", "70.00")])]
    assert auctions.annexes("rival") == [("WON", [("30.000", "70.00"), ("20.000", "40.00")])]


def test_the_mean_price_is_weighted_and_public_and_each_price_follows_a_transfer(market, auctions):
    auctions.announce(block(30), block(5, NEXT))
    auctions.offer(offer(20, 70), offer(10, 40))
    selection = "paidAsBid needs { nodes { meanPrice } }"

    def published():
        (auction,) = market.distributor.nodes("capacityAuctions", selection)
        return auction["paidAsBid"], [need["meanPrice"] for need in auction["needs"]["nodes"]]

    assert published() == (True, [None, None])
    auctions.clear()
    auctions.transfer(block(15))
    assert auctions.annexes("rival") == [("RECEIVED", [("10.000", "40.00"), ("5.000", "70.00")])]
    # (10 × 40 + 20 × 70) / 30
    assert published() == (True, ["60.000000", None])


def test_order_127_as_first_written_pays_every_winner_the_marginal_price(market):
    with market.under("anre-127-2021") as earlier:
        auctions = Auctions(earlier)
        auctions.announce(block(30))
        auctions.offer(offer(20, 70), offer(15, 40))
    # A server that follows the law of the day still clears by the auction's edition.
    assert sweep(market.at(GATE).portal) == 1
    auctions.market = market
    auctions.transfer(block(20))
    assert auctions.annexes("provider")[0] == ("WON", [("15.000", "70.00"), ("15.000", "70.00")])
    assert auctions.annexes("rival") == [("RECEIVED", [("20.000", "70.00")])]
    assert market.rival.nodes("capacityAuctions", "paidAsBid needs { nodes { meanPrice } }") == [
        {"paidAsBid": False, "needs": {"nodes": [{"meanPrice": "70.000000"}]}}
    ]


def test_fcr_is_a_symmetric_band_whose_last_offer_is_taken_whole_with_no_registration(market):
    market.at(OPENS).qualify(market.apply(product="FCR", reserve="20"))
    market.qualify(market.apply("rival", product="FCR", reserve="20"))
    auctions = Auctions(market, providers=())
    assert market.refuses(auctions.announce, block(10), product="FCR").faults == [
        ("INVALID", "needs.0.direction")
    ]
    auctions.announce(block(10, direction=None), product="FCR")
    assert market.refuses(auctions.offer, offer("0.9", 5, direction=None)).codes == ["FCR_OFFER_TOO_SMALL"]
    auctions.offer(offer("7.5", 5, direction=None))
    auctions.offer(offer(6, 9, direction=None), offer(4, 11, direction=None), who="rival")
    auctions.clear()
    assert auctions.results() == [("13.500", "9.00")]
    assert auctions.annexes("provider") == [("WON", [("7.500", "5.00")])]
    assert market.provider.get('capacityPositions(day: "2025-07-10") { direction heldMw shortfallMw }') == [
        {"direction": direction, "heldMw": "7.500", "shortfallMw": "0"} for direction in ("UP", "DOWN")
    ]


WHOLE_DAY = block(5, "2025-07-10T00:00+03:00", None, end="2025-07-11T00:00+03:00")
APRIL = block(5, "2024-04-01T00:00+03:00", end="2024-05-01T00:00+03:00")


@pytest.mark.parametrize(
    ("product", "need", "gate", "deadline", "code"),
    [
        # For a Monday, the working day before is the Friday.
        ("MFRR", block(5, "2024-06-10T07:00Z"), "2024-06-09T07:00Z", "2024-06-07T00:00+03:00", "LATE"),
        ("MFRR", APRIL, "2024-03-29T07:00Z", "2024-03-25T00:00+02:00", "LATE"),
        ("FCR", block(5, direction=None), "2025-07-10T06:00Z", "2025-07-10T05:00Z", "LATE"),
        ("MFRR", block(5), GATE, "2025-07-08T00:00+03:00", "EARLY"),
        ("FCR", WHOLE_DAY, "2025-07-09T07:00Z", "2025-07-08T00:00+03:00", "EARLY"),
        # The gate's day alone would allow it from the 7th.
        ("MFRR", WHOLE_DAY | {"direction": "UP"}, "2025-07-08T07:00Z", "2025-07-08T00:00+03:00", "EARLY"),
    ],
)
def test_an_announcement_at_its_deadline_and_the_instant_before(
    market, auctions, product, need, gate, deadline, code
):
    def announce(microseconds):
        market.at(deadline, microseconds=microseconds)
        return auctions.announce(need, product=product, gate=gate, regulatorApproval="Decision 1")

    refused, taken = (0, -1) if code == "LATE" else (-1, 0)
    assert market.refuses(announce, refused).codes == [f"CAPACITY_ANNOUNCED_TOO_{code}"]
    assert announce(taken)


def test_a_malformed_announcement_is_refused_with_every_fault(market, auctions):
    needs = [
        block(5, end="2025-07-10T08:00Z"),
        block(5, NEXT),
        block(0, "2025-07-10T09:05Z", None),
        block("1.5", "2025-07-10T10:00Z"),
        block(5, end=START),
    ]
    assert market.refuses(auctions.announce, *needs).faults == [
        ("DUPLICATE", "needs.1.start"),
        ("INVALID", "needs.2.start"),
        ("INVALID", "needs.2.direction"),
        ("INVALID", "needs.2.mw"),
        ("CAPACITY_NEED_OFF_STEP", "needs.3.mw"),
        ("INVALID", "needs.4.end"),
    ]
    assert market.refuses(auctions.announce).faults == [("INVALID", "needs")]
    assert market.refuses(auctions.announce, block(5, "2019-01-01T00:00Z")).codes == ["NOT_IN_FORCE"]
    assert market.refuses(auctions.announce, block(5, end="2150-01-01T00:00Z")).codes == ["TOO_LARGE"]
    two_days = block(5, end="2025-07-10T21:15Z")
    assert market.refuses(
        auctions.announce, two_days, product="SPECIFIC", gate=OPENS, regulatorApproval="1"
    ).codes == [
        "CAPACITY_GATE_MISPLACED",
        "CAPACITY_PERIOD_TOO_LONG",
        "CAPACITY_PRODUCT_NOT_TRADED",
    ]


def test_before_order_127_a_longer_period_needs_approval_and_one_edition(market, auctions):
    market.at("2024-06-03T07:00Z")
    week, gate = block(5, "2024-06-10T07:00Z", end="2024-06-16T07:00Z"), "2024-06-07T07:00Z"
    assert market.refuses(auctions.announce, week, gate=gate).codes == ["CAPACITY_PERIOD_TOO_LONG"]
    across = week | {"end": "2024-07-01T07:00Z"}
    assert (
        "The rules change"
        in market.refuses(auctions.announce, across, gate=gate, regulatorApproval="1").message
    )
    assert auctions.announce(week, gate=gate, regulatorApproval="1")


def test_a_further_round_asks_for_what_is_uncovered_and_counts_what_is_held(market, auctions):
    first = auctions.announce(block(90), block(10, NEXT))
    auctions.offer(offer(70, 10), offer(10, 10, NEXT))

    def further(auction=first, gate="2025-07-09T09:00Z"):
        selection = "id round previousRound { id } needs { nodes { start mw } }"
        return market.tso.do("capacityRoundAnnounce", selection, auctionId=auction, gateClosesAt=gate)

    assert market.refuses(further).codes == ["CONFLICT"]
    auctions.clear()
    assert market.refuses(further, gate=START).codes == ["CONFLICT"]
    second = further()
    assert (second["round"], second["previousRound"]) == (2, {"id": first})
    assert second["needs"]["nodes"] == [{"start": START, "mw": "20.000"}]
    assert market.refuses(further).codes == ["DUPLICATE"]

    auctions.id = second["id"]
    assert market.refuses(auctions.offer, offer(21, 25)).codes == ["CAPACITY_OFFERS_EXCEED_NEED"]
    assert "CAPACITY_OFFERS_EXCEED_QUALIFICATION" in market.refuses(auctions.offer, offer(31, 25)).codes
    auctions.offer(offer(20, 25))
    auctions.clear("2025-07-09T09:00Z")
    assert auctions.held("provider") == ["90.000", "10.000"]
    assert auctions.annexes("provider")[1] == ("WON", [("20.000", "25.00")])


@pytest.mark.parametrize(
    ("day", "start", "end", "count", "eve"),
    [
        ("2025-03-30", "2025-03-29T22:00Z", "2025-03-30T21:00Z", 92, "2025-03-29"),
        ("2025-10-26", "2025-10-25T21:00Z", "2025-10-26T22:00Z", 100, "2025-10-25"),
    ],
)
def test_a_day_on_which_the_clocks_change_is_sold_and_transferred_whole(market, day, start, end, count, eve):
    auctions = Auctions(market, at=f"{eve}T06:00Z")
    auctions.announce(block(30, start, end=end), gate=f"{eve}T07:00Z")

    def send(last):
        rows = "".join(f"{auctions.id},{day},{number},up,30,{number}\n" for number in range(1, last + 1))
        file = {"name": "day.csv", "text": f"auction,day,interval,direction,mw,price\n{rows}"}
        return market.provider.do("capacityOfferFileSubmit", "count", file=file)

    assert f"run from 1 to {count}" in market.refuses(send, count + 1).message
    assert send(count) == {"count": count}
    auctions.clear(f"{eve}T07:00Z")
    assert auctions.results() == [("30.000", f"{number}.00") for number in range(1, count + 1)]
    market.at(start, hours=-1)
    assert market.refuses(auctions.propose, block(12, start, end=end)).codes == ["CAPACITY_TRANSFER_TOO_LATE"]
    market.at(start, hours=-1, microseconds=-1)
    auctions.transfer(block(12, start, end=end))
    assert (auctions.held("provider", day), auctions.held("rival", day)) == (
        ["18.000"] * count,
        ["12.000"] * count,
    )


def test_a_provider_sees_where_its_energy_bids_fall_short(market, auctions):
    auctions.announce(block(30, end="2025-07-10T07:45Z"))
    auctions.offer(offer(30, 10), offer(30, 10, NEXT), offer(5, 10, "2025-07-10T07:30Z"))
    auctions.clear()
    auctions.transfer(block(4, NEXT))

    def place(*bids):
        market.submit(
            *(bid(auctions.units["provider"], *each, currency="EUR", **more) for *each, more in bids)
        )

    place(
        (START, "20", {}),
        (START, "10", {}),
        (NEXT, "30", {"reference": "a"}),
        (NEXT, "9", {"direction": "DOWN"}),
    )
    place((NEXT, "20", {"reference": "a"}))

    def shortfalls(who, further=""):
        found = who.get(
            f'capacityShortfalls(day: "2025-07-10"{further}) {{ start heldMw bidMw shortfallMw }}'
        )
        return [tuple(each.values()) for each in found]

    own = [(NEXT, "26.000", "20.000", "6.000"), ("2025-07-10T07:30Z", "5.000", "0", "5.000")]
    assert shortfalls(market.provider) == own
    assert shortfalls(market.tso) == [*own, (NEXT, "4.000", "0", "4.000")]
    assert shortfalls(market.tso, ', providerId: "org_1"') == own
    assert shortfalls(market.rival, ', providerId: "org_1"') == []


def test_a_provider_downloads_its_own_result_alone(market, auctions):
    auctions.announce(block(30))
    auctions.offer(offer(23, 10), offer(7, 99))
    auctions.offer(offer(11, 5), who="rival")

    def document(who, further=""):
        return who.get(f'capacityResultDocument(auctionId: "{auctions.id}"{further}) {{ text }}')["text"]

    assert refusal(document, market.provider).codes == ["CONFLICT"]
    auctions.clear()
    text = document(market.provider)
    assert [float(each.partition("<")[0]) for each in text.split("<quantity>")[1:]] == [19, 0]
    assert "A-00000001" in text
    assert document(market.regulator, ', providerId: "org_1"') == text
    assert refusal(document, market.rival, ', providerId: "org_1"').codes == ["NOT_FOUND"]


def test_sweeps_in_several_processes_catch_up_and_clear_each_auction_once(market, auctions):
    for gate in (GATE, "2025-07-09T08:00Z"):
        auctions.announce(block(30), gate=gate)
        auctions.offer(offer(30, 10))
    portal = market.at(GATE, hours=20).portal

    def sweep_elsewhere(_):
        with closing(Database(portal.database.engine.url)) as database:
            return sweep(replace(portal, database=database))

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(sweep_elsewhere, range(4))) == 2
    assert sweep(portal) == 0
    assert auctions.annexes("provider") == [("WON", [("30.000", "10.00")])] * 2


def test_a_task_that_fails_leaves_nothing_holds_up_no_other_and_stays_due(market, auctions, caplog):
    for _ in range(2):
        auctions.announce(block(30))
        auctions.offer(offer(30, 10))
    clearing = TASKS[0]

    def fail_on_the_first(call, number):
        clearing.perform(call, number)
        assert number != 1

    assert sweep(market.at(GATE).portal, [Task(clearing.due, fail_on_the_first)]) == 1
    assert "row 1" in caplog.text
    assert len(auctions.annexes("provider")) == 1
    assert auctions.clear() == 1


def exclusions(client):
    events = client.nodes("events", "kind details { name value }")
    return [
        detail["value"]
        for event in events
        if event["kind"] == "capacity_offer.excluded"
        for detail in event["details"]
        if detail["name"] == "rule"
    ]


def test_a_provider_revoked_before_the_gate_wins_nothing_and_sets_no_price(market, auctions):
    auctions.announce(block(50))
    auctions.offer(offer(30, 900))
    auctions.offer(offer(30, 70), who="rival")
    market.tso.do("registrationRevoke", providerId=market.id_of("provider"), reason="Unpaid invoices.")
    auctions.clear()
    assert (auctions.results(), auctions.annexes("provider")) == ([("30.000", "70.00")], [])
    assert exclusions(market.provider) == ["capacity_provider_not_registered"]
    assert exclusions(market.rival) == []


def test_a_qualification_cut_before_the_gate_keeps_the_cheapest_offers_that_fit(market, auctions):
    auctions.announce(block(100))
    auctions.offer(offer(10, 90), offer(50, 80), offer(40, 70))
    unit = {"unitId": auctions.units["provider"], "product": "MFRR"}
    market.qualify(market.provider.do("applicationSubmit", **unit, reserveMw="50"))
    auctions.clear()
    assert auctions.annexes("provider") == [("WON", [("40.000", "70.00"), ("10.000", "90.00")])]
    assert exclusions(market.provider) == ["capacity_offers_exceed_qualification"]
