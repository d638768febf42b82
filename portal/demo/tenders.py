"""The distribution operator's network: a congestion that was settled, and an open tender of each kind."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from portal.core.files import File
from portal.core.intervals import DAY, HOUR, Month, add_months, day_of, local_time, start_of
from portal.demo.companies import (
    AGGREGATOR,
    BALANCE_PARTY,
    BATTERY,
    DISTRIBUTOR,
    GROUP,
    HYDRO,
    REGULATOR,
    TSO,
    Company,
)
from portal.demo.founding import id_of, unit_id_of
from portal.demo.stage import Stage
from portal.market.base.terms import Direction
from portal.services.capacity.blocks import Block
from portal.services.figures import designations
from portal.services.review import edition_swaps
from portal.services.settlement import runs
from portal.services.tenders import announcements, networks, redispatch, resources, selection
from portal.services.tenders import offers as tender_offers
from portal.services.tenders.announcements import ReactiveNeed
from portal.services.tenders.networks import NewNode
from portal.services.tenders.offers import NewTenderOffer
from portal.services.tenders.resources import ResourceCheck
from portal.store.figures.positions import DesignationKind
from portal.store.tenders.networks import Congestion, Node, Zone
from portal.store.tenders.resources import Resource
from portal.store.tenders.tenders import Tender, TenderLot

ORDER_124 = "anre-124-2022"

_EFFECTS = File("effects.csv", b"node,effect\nMOARA,-0.62\nLUNCA,-0.35\nDEAL,0.18\n")
_TERMS = "The made-up framework contract of a made-up operator."


def start_order_124(stage: Stage, day: date) -> None:
    """The law defers its markets to 2027. Until then, the demo shows them by an approved swap."""
    if stage.portal.rules.law.is_pending(ORDER_124, day):
        swap = stage.acting(TSO, at=start_of(day - 2 * DAY)).run(
            edition_swaps.propose_swap,
            edition=ORDER_124,
            starts_on=day,
            reason="Only in the demo: the congestion markets start early, so that visitors can try them.",
        )
        stage.acting(REGULATOR).run(edition_swaps.approve_swap, swap_id=swap.public_id)


def relieve_a_congestion(stage: Stage, day: date) -> None:
    """The battery's offer gives 4 of the 6 MW, and the aggregator's group is redispatched for the rest."""
    stage.acting(TSO, at=start_of(day - DAY)).run(
        designations.designate,
        party_id=id_of(stage, BALANCE_PARTY),
        kind=DesignationKind.NETWORK_LOSSES,
        operator_id=id_of(stage, DISTRIBUTOR),
        first_day=day,
    )
    operator = stage.acting(DISTRIBUTOR)
    nodes = [NewNode(code=name, name=f"Stația {name}") for name in ("Moara", "Lunca", "Deal")]
    zone = operator.run(networks.describe_zone, code="VALE", name="Valea Poveștilor", nodes=nodes)
    operator.run(networks.describe_congestion, zone_id=zone.public_id, name="Linia Moara-Deal", file=_EFFECTS)
    for plant, node in zip((BATTERY, GROUP), stage.all(Node), strict=False):
        resource = stage.acting(plant.owner).run(
            resources.register_resource,
            node_id=node.public_id,
            unit_id=unit_id_of(stage, plant),
            up_mw=Decimal(4),
            down_mw=Decimal(4),
            inductive_mvar=Decimal(3),
        )
        # Their balancing prequalification stands for the technical test.
        for check in (ResourceCheck.GRID, ResourceCheck.REACTIVE):
            operator.run(resources.record_check, resource_id=resource.public_id, check=check, passed=True)

    tender = _short_term(stage, day, length=timedelta(minutes=15))
    (lot,) = stage.all(TenderLot, tender_id=tender.id)
    stage.clock.now = tender.opens_at
    _offer(stage, HYDRO, tender, quantity=4, price=610)
    operator = stage.acting(DISTRIBUTOR, at=tender.closes_at)
    operator.run(selection.select_offers, tender_id=tender.public_id)
    operator.run(redispatch.order_redispatch, lot_id=lot.public_id, day_ahead_price=Decimal(480))


def settle_the_network(stage: Stage, month: Month, at: datetime) -> None:
    stage.acting(DISTRIBUTOR, at=at).run(runs.settle_month, month=month)


def open_tenders(stage: Stage, now: datetime) -> None:
    # The gate for tomorrow opens only in the afternoon, so until then the open tender is for tonight.
    tomorrow = day_of(now) + DAY
    opens_at = (
        stage.portal.rules_in_force()
        .on(tomorrow)
        .scope({"day": tomorrow})
        .instant("congestion_gate_opens_at")
    )
    operator = stage.acting(DISTRIBUTOR, at=now)
    _short_term(stage, tomorrow if now >= opens_at else day_of(now), length=HOUR)

    first_day = add_months(Month.of(day_of(now)).first_day, 2)
    zone_id, last_day = stage.all(Zone)[0].public_id, add_months(first_day, 3) - DAY
    closes_at = start_of(first_day - 7 * DAY)
    reservation = operator.run(
        announcements.announce_reservation_tender,
        zone_id=zone_id,
        direction=Direction.UP,
        mw=Decimal(6),
        first_day=first_day,
        last_day=last_day,
        from_hour=18,
        until_hour=22,
        expected_intervals=200,
        closes_at=closes_at,
        price_cap=Decimal(40),
        energy_price_limit=Decimal(1200),
        terms=_TERMS,
    )
    _offer(stage, AGGREGATOR, reservation, quantity=3, price=28)
    operator.run(
        announcements.announce_reactive_tender,
        zone_id=zone_id,
        first_day=first_day,
        last_day=last_day,
        closes_at=closes_at,
        inductive=ReactiveNeed(min_mvar=Decimal(1), max_mvar=Decimal(5), total_mvarh=Decimal(4000)),
        terms=_TERMS,
    )


def leave_a_tender_to_decide(stage: Stage, now: datetime) -> None:
    """Its gate has closed on two offers, of which the dearer is needed only in part."""
    first_day = add_months(Month.of(day_of(now)).first_day, 2)
    tender = stage.acting(DISTRIBUTOR, at=now - 7 * DAY).run(
        announcements.announce_reservation_tender,
        zone_id=stage.all(Zone)[0].public_id,
        direction=Direction.DOWN,
        mw=Decimal(6),
        first_day=first_day,
        last_day=add_months(first_day, 2) - DAY,
        from_hour=11,
        until_hour=15,
        expected_intervals=60,
        closes_at=start_of(day_of(now)),
        terms=_TERMS,
    )
    _offer(stage, HYDRO, tender, quantity=4, price=22)
    _offer(stage, AGGREGATOR, tender, quantity=4, price=31)
    stage.clock.now = now


def _short_term(stage: Stage, day: date, length: timedelta) -> Tender:
    start = local_time(day, 21)
    return stage.acting(DISTRIBUTOR).run(
        announcements.announce_congestion_tender,
        zone_id=stage.all(Zone)[0].public_id,
        congestion_id=stage.all(Congestion)[0].public_id,
        direction=Direction.UP,
        needs=[Block(start=start, end=start + length, mw=Decimal(6))],
        tso_may_activate=True,
        terms=_TERMS,
    )


def _offer(stage: Stage, who: Company, tender: Tender, quantity: int, price: int) -> None:
    (resource,) = stage.all(Resource, provider_id=stage.user(who.handle).organisation_id)
    offers = [
        NewTenderOffer(
            lot_id=lot.public_id,
            resource_id=resource.public_id,
            quantity=Decimal(quantity),
            price=Decimal(price),
        )
        for lot in stage.all(TenderLot, tender_id=tender.id)
    ]
    stage.acting(who).run(tender_offers.submit_tender_offers, tender_id=tender.public_id, offers=offers)
