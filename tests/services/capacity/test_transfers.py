from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from decimal import Decimal
from threading import Barrier

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.errors import Refusal
from portal.core.intervals import DAY, parse_instant
from portal.demo.companies import Company
from portal.market.base.terms import Direction, Role
from portal.services.base.access import Caller
from portal.services.base.calls import Call
from portal.services.capacity import transfers
from portal.services.capacity.blocks import Block
from portal.services.capacity.holdings import holdings
from portal.store.base.database import Database
from tests.support.api import Refused
from tests.support.market import Market
from tests.support.topics.capacity import GATE, NEXT, START, TRANSFER_BY, Auctions, block, offer


@pytest.fixture
def auctions(market):
    """The provider holds 60 MW in two intervals, at 40 and 45 lei. The rival holds 70 MW in the second, at 50."""
    auctions = Auctions(market)
    auctions.announce(block(60), block(130, NEXT))
    auctions.offer(offer(60, 40), offer(60, 45, NEXT))
    auctions.offer(offer(70, 50, NEXT), who="rival")
    auctions.clear()
    return auctions


def test_an_approved_transfer_moves_part_of_a_holding_at_its_price(market, auctions):
    transfer = auctions.propose(block("12.5"), block(30, NEXT))
    assert auctions.step("rival", "Accept", transfer) == "ACCEPTED"
    assert auctions.held("rival") == ["70.000"]
    assert auctions.step("tso", "Approve", transfer) == "APPROVED"
    assert (auctions.held("provider"), auctions.held("rival")) == (
        ["47.500", "30.000"],
        ["12.500", "100.000"],
    )
    assert auctions.annexes("provider")[1:] == [("GIVEN", [("-12.500", "40.00"), ("-30.000", "45.00")])]
    assert auctions.annexes("rival")[1:] == [("RECEIVED", [("12.500", "40.00"), ("30.000", "45.00")])]
    assert market.refuses(auctions.step, "tso", "Approve", transfer).codes == ["CONFLICT"]
    assert auctions.transfer(block("12.5"), who="rival", to="provider") == "APPROVED"


def test_a_proposal_is_refused_with_every_fault(market, auctions):
    blocks = block(61, end="2025-07-10T07:30Z"), block(1, direction="DOWN")
    assert market.refuses(auctions.propose, *blocks, to="provider").faults == [
        ("INVALID", "receiverId"),
        ("CONFLICT", "blocks.0.mw"),
        ("CONFLICT", "blocks.1.mw"),
    ]
    assert market.refuses(auctions.propose, block(-1), to="tso").faults == [
        ("INVALID", "receiverId"),
        ("INVALID", "blocks.0.mw"),
    ]


def test_each_step_belongs_to_one_side_and_comes_in_order(market, auctions):
    transfer = auctions.propose(block(5))
    for who, verb, code in [
        ("provider", "Accept", "FORBIDDEN"),
        ("provider", "Decline", "FORBIDDEN"),
        ("rival", "Withdraw", "FORBIDDEN"),
        ("tso", "Approve", "CONFLICT"),
    ]:
        assert market.refuses(auctions.step, who, verb, transfer).codes == [code]
    auctions.step("rival", "Accept", transfer)
    for verb in ("Accept", "Decline"):
        assert market.refuses(auctions.step, "rival", verb, transfer).codes == ["CONFLICT"]


def test_a_third_provider_sees_nothing_of_a_transfer(market, auctions):
    transfer = auctions.propose(block(5))
    company = Company("third", "Third SRL", (Role.PROVIDER,), 8)
    third = market.admin.do(
        "organisationCreate", name=company.name, roles=["PROVIDER"], cui=company.cui, eic=company.eic
    )
    user = market.admin.do("userCreate", name="Third", email="third@test.example", organisationId=third["id"])
    query = f'mutation {{ apiKeyCreate(input: {{name: "k", userId: "{user["id"]}"}}) {{ secret }} }}'
    market.third = market.admin.with_key(market.admin.query(query)["apiKeyCreate"]["secret"])
    assert market.third.get(f'capacityTransfer(id: "{transfer}") {{ id }}') is None
    assert market.third.get("capacityTransfers { totalCount }") == {"totalCount": 0}
    assert market.refuses(auctions.step, "third", "Accept", transfer).codes == ["NOT_FOUND"]


@pytest.mark.parametrize(
    ("who", "verb", "status"),
    [("provider", "Withdraw", "WITHDRAWN"), ("rival", "Decline", "DECLINED"), ("tso", "Refuse", "REFUSED")],
)
def test_the_mw_are_set_aside_until_a_transfer_ends(market, auctions, who, verb, status):
    transfer, reason = auctions.propose(block(50)), "A line is out." if verb == "Refuse" else None
    assert "you hold 10 MW" in market.refuses(auctions.propose, block(11)).message
    auctions.step(who, verb, transfer, **({"reason": reason} if reason else {}))
    for party in (market.provider, market.rival):
        assert party.nodes("capacityTransfers", "status decisionReason") == [
            {"status": status, "decisionReason": reason}
        ]
        assert party.nodes("events", "kind")[-1] == {"kind": f"capacity_transfer.{status.lower()}"}
    assert auctions.propose(block(60))


def test_a_refusal_needs_a_reason(market, auctions):
    transfer = auctions.propose(block(5))
    assert market.refuses(auctions.step, "tso", "Refuse", transfer, reason=" ").faults == [
        ("INVALID", "reason")
    ]


def test_the_receiver_needs_room_beside_its_holdings_open_offers_and_accepted_transfers(market, auctions):
    first, second, third = (auctions.propose(block(mw, NEXT)) for mw in (20, 6, 5))
    auctions.announce(block(6, NEXT), gate="2025-07-09T12:00Z")
    auctions.offer(offer(5, 10, NEXT), who="rival")
    auctions.step("rival", "Accept", first)
    refused = market.refuses(auctions.step, "rival", "Accept", second)
    assert refused.codes == ["CAPACITY_RECEIVER_LACKS_ROOM"]
    assert "101 MW, but it is qualified for 100 MW" in refused.message
    auctions.step("rival", "Accept", third)
    assert market.refuses(auctions.offer, offer(1, 10, NEXT), who="rival").codes == [
        "CAPACITY_OFFERS_EXCEED_QUALIFICATION"
    ]


def test_a_qualification_cut_after_the_acceptance_stops_the_approval(market, auctions):
    transfer = auctions.propose(block(20, NEXT))
    auctions.step("rival", "Accept", transfer)
    market.qualify(
        market.rival.do("applicationSubmit", product="MFRR", reserveMw="80", unitId=auctions.units["rival"])
    )
    assert market.refuses(auctions.step, "tso", "Approve", transfer).codes == ["CAPACITY_RECEIVER_LACKS_ROOM"]


def test_every_step_is_taken_the_instant_before_the_deadline_and_refused_at_it(market, auctions):
    market.at(TRANSFER_BY, microseconds=-1)
    assert auctions.transfer(block(5)) == "APPROVED"
    proposed, accepted = auctions.propose(block(5)), auctions.propose(block(5))
    auctions.step("rival", "Accept", accepted)
    assert market.tso.nodes("capacityTransfers(status: ACCEPTED)", "id") == [{"id": accepted}]
    market.at(TRANSFER_BY)
    late = ["CAPACITY_TRANSFER_TOO_LATE"]
    assert market.refuses(auctions.propose, block(5)).codes == late
    assert market.refuses(auctions.step, "rival", "Accept", proposed).codes == late
    assert market.refuses(auctions.step, "tso", "Approve", accepted).codes == late
    assert market.tso.nodes("capacityTransfers(status: ACCEPTED)", "id") == []
    assert market.tso.nodes("capacityTransfers(status: EXPIRED)", "status") == [{"status": "EXPIRED"}] * 2


@pytest.fixture
def fcr(market):
    """The provider holds a band of 10 MW in two intervals."""
    auctions = Auctions(market, providers=())
    market.qualify(market.apply(product="FCR", reserve="20"))
    auctions.announce(
        block(10, direction=None, end="2025-07-10T07:30Z"), product="FCR", gate="2025-07-08T08:00Z"
    )
    auctions.offer(offer(10, 30, direction=None), offer(10, 30, NEXT, direction=None))
    auctions.clear("2025-07-08T08:00Z")
    return auctions


def test_fcr_is_transferred_from_the_day_before_until_an_hour_before_its_interval(market, fcr):
    band = block(4, direction=None)
    market.at("2025-07-09T00:00+03:00", microseconds=-1)
    assert market.refuses(fcr.propose, band).codes == ["FCR_TRANSFER_TOO_EARLY"]
    market.at("2025-07-09T00:00+03:00")
    transfer = fcr.propose(band)
    assert market.refuses(fcr.step, "rival", "Accept", transfer).codes == ["CAPACITY_RECEIVER_LACKS_ROOM"]
    market.qualify(market.apply("rival", product="FCR", reserve="20"))
    market.at(START, hours=-1, microseconds=-1)
    fcr.transfer(band)
    market.at(START, hours=-1)
    assert market.refuses(fcr.propose, band).codes == ["CAPACITY_TRANSFER_TOO_LATE"]

    start, following = parse_instant(START), parse_instant(NEXT)
    with market.portal.database.reading() as session:
        call = Call(session, Caller(None, None, frozenset()), market.portal.rules, start)
        assert [(each.direction, each.mw) for each in holdings(call, 1, start, following)] == [(None, 6)]
        assert [(each.direction, each.mw, each.price) for each in holdings(call, 2, start, start + DAY)] == [
            (None, 4, 30)
        ]


def test_an_approval_stored_late_cannot_give_away_what_its_expiry_freed(market, fcr):
    market.at(GATE).qualify(market.apply("rival", product="FCR", reserve="20"))
    both = fcr.propose(block(10, direction=None, end="2025-07-10T07:30Z"))
    fcr.step("rival", "Accept", both)
    market.at(START, hours=-1)
    fcr.transfer(block(10, NEXT, direction=None))
    market.at(START, hours=-1, microseconds=-1)
    assert "no longer holds" in market.refuses(fcr.step, "tso", "Approve", both).message


def test_two_transfers_racing_for_the_same_mw_never_both_succeed(market, auctions):
    """Each has connections of its own, as a second server would, so only the database's lock orders them."""
    together = Barrier(2)

    def race(mw):
        with closing(Database(market.portal.database.engine.url)) as database:
            portal = replace(market.portal, database=database)
            with TestClient(create_app(portal)) as http:
                own = Auctions(Market(portal, http), at=GATE, providers=())
                own.id = auctions.id
                together.wait()
                try:
                    return own.transfer(block(mw))
                except Refused as refused:
                    return refused.codes[0]

    # What is left after each round is too little for both of the next.
    for mw, left in ((31, "29.000"), (15, "14.000"), (8, "6.000"), (4, "2.000")):
        with ThreadPoolExecutor(2) as pool:
            assert sorted(pool.map(race, [mw, mw])) == ["APPROVED", "CONFLICT"]
        assert auctions.held("provider")[0] == left


STEPS = ("accept_transfer", "approve_transfer", "withdraw_transfer", "decline_transfer")
proposals = st.tuples(st.sampled_from([1, 2]), st.sampled_from([START, NEXT]), st.integers(1, 50_000))
plans = st.lists(
    st.tuples(proposals, st.sampled_from([STEPS[:2], STEPS[:2], STEPS[:1], STEPS[2:3], STEPS[3:]])),
    min_size=1,
    max_size=6,
)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(plans)
def test_transfers_conserve_each_intervals_mw_and_value(market, auctions, plan):
    portal, since = market.portal, parse_instant(START)
    with portal.database.turn() as session:

        def as_party(number):
            return Call(
                session,
                Caller(None, number, frozenset([Role.TSO if number == 4 else Role.PROVIDER])),
                portal.rules,
                portal.clock(),
            )

        proposed = []
        for (giver, start, kw), steps in plan:
            part = Block(start=parse_instant(start), direction=Direction.UP, mw=Decimal(kw) / 1000)
            with suppress(Refusal):
                transfer = transfers.propose_transfer.perform(
                    as_party(giver), auction_id=auctions.id, receiver_id=f"org_{3 - giver}", blocks=[part]
                )
                proposed.append((transfer, steps))
        for transfer, steps in reversed(proposed):
            sides = dict(
                zip(STEPS, (transfer.receiver_id, 4, transfer.giver_id, transfer.receiver_id), strict=True)
            )
            for step in steps:
                with suppress(Refusal):
                    getattr(transfers, step).perform(as_party(sides[step]), transfer_id=transfer.public_id)

        totals = Counter()
        for holding in (
            each for party in (1, 2) for each in holdings(as_party(4), party, since, since + DAY)
        ):
            assert 0 < holding.mw <= 100
            totals[holding.start, holding.price] += holding.mw
        session.rollback()
    assert totals == {(since, 40): 60, (parse_instant(NEXT), 45): 60, (parse_instant(NEXT), 50): 70}
