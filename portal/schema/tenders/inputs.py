"""What operators and participants send about tenders."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.market.base.terms import Direction
from portal.schema.base.fields import field, input_type
from portal.schema.base.inputs import Creation, unpacks_to
from portal.services.capacity.blocks import Block
from portal.services.tenders.announcements import ReactiveNeed
from portal.services.tenders.offers import NewTenderOffer

_CONGESTION = "Only offers that relieve it are taken. With none, all in the zone help."
_RESTRICTED = "Whether resources of restricted use can offer."
_TERMS = "The framework contract, or where to read it."
_ENERGY_LIMIT = "For its energy in short-term tenders: a cap upward, a floor downward."


@unpacks_to(Block)
@input_type
class CongestionNeedInput:
    """The same MW in each interval of a stretch."""

    start: datetime = field("The start of its first interval.")
    end: datetime | None = field("By default, it is one interval.", default=None)
    mw: Decimal = field("The power to activate.")


@input_type
class CongestionTenderAnnounceInput(Creation):
    """A short-term tender, for one delivery day. The rules give its gates."""

    zone_id: strawberry.ID = field("A zone of your network.")
    direction: Direction = field("In which offers will be activated.")
    needs: list[CongestionNeedInput] = field("Each of their intervals becomes a lot.")
    congestion_id: strawberry.ID | None = field(_CONGESTION, default=None)
    price_cap: Decimal | None = field("A technical limit on the price, in lei for one MWh.", default=None)
    tso_may_activate: bool = field("Whether the TSO may select and redispatch in your name.", default=False)
    admits_restricted_use: bool = field(_RESTRICTED, default=False)
    terms: str | None = field(_TERMS, default=None)


@input_type
class LongTenderInput(Creation):
    """A tender for a period of whole days."""

    zone_id: strawberry.ID = field("A zone of your network.")
    first_day: date = field("The first day of delivery.")
    last_day: date = field("The last one.")
    closes_at: datetime = field("When the gate closes.")
    terms: str = field(_TERMS)


@input_type
class ReservationTenderAnnounceInput(LongTenderInput):
    """A long-term reservation of capacity."""

    direction: Direction = field("In which the capacity will be used.")
    mw: Decimal = field("The most that is needed.")
    from_hour: int = field("The first hour of each day, in Bucharest, from 0.")
    until_hour: int = field("The hour at which it ends each day, up to 24.")
    expected_intervals: int = field("In about how many intervals it will be used.")
    congestion_id: strawberry.ID | None = field(_CONGESTION, default=None)
    price_cap: Decimal | None = field("The highest price, in lei for one MW for an hour.", default=None)
    energy_price_limit: Decimal | None = field(_ENERGY_LIMIT, default=None)
    asks_energy_price: bool = field("Whether each offer states its own such limit.", default=False)
    admits_restricted_use: bool = field(_RESTRICTED, default=False)


@unpacks_to(ReactiveNeed)
@input_type
class ReactiveNeedInput:
    """One kind of reactive energy."""

    min_mvar: Decimal = field("The fewest MVArh in an hour.")
    max_mvar: Decimal = field("The most. Offers are taken up to this.")
    total_mvarh: Decimal = field("About how many in the whole period.")


@input_type
class ReactiveTenderAnnounceInput(LongTenderInput):
    """A tender for reactive energy."""

    node_id: strawberry.ID | None = field("If it is needed at one node of the zone.", default=None)
    inductive: ReactiveNeedInput | None = field("The inductive energy needed.", default=None)
    capacitive: ReactiveNeedInput | None = field("The capacitive energy needed.", default=None)


@unpacks_to(NewTenderOffer)
@input_type
class TenderOfferInput:
    """It replaces the offer with the same lot, resource and reference."""

    lot_id: strawberry.ID = field("A lot of the tender.")
    resource_id: strawberry.ID = field("One of yours.")
    quantity: Decimal = field("MW, or MVAr. 0 withdraws the offer.")
    price: Decimal = field("In lei for one MWh, one MW for an hour, or one MVArh.")
    min_quantity: Decimal | None = field("For reactive energy, the least that you will give.", default=None)
    energy_price: Decimal | None = field("If a reservation tender asks for it.", default=None)
    reference: str | None = field("To make several offers from one resource. By default, 1.", default=None)


@input_type
class TenderOffersSubmitInput(Creation):
    """Offers, taken whole or not at all."""

    tender_id: strawberry.ID = field("The tender.")
    offers: list[TenderOfferInput] = field("The offers.")


@input_type
class TenderPreviewInput:
    """Which of a tender's offers to weigh."""

    tender_id: strawberry.ID = field("One of yours.")
    lot_ids: list[strawberry.ID] | None = field("By default, all that can be selected now.", default=None)
    excluded_resource_ids: list[strawberry.ID] | None = field(
        "Those that would cause another congestion.", default=None
    )
    with_marked_bids: bool = field(
        "TSO: add marked balancing bids where the offers fall short.", default=False
    )


@input_type
class TenderSelectInput(TenderPreviewInput, Creation):
    """A selection to commit."""

    expected_cost: Decimal | None = field(
        "The preview's cost. If it has changed, nothing is done.", default=None
    )


@input_type
class TenderInput:
    """A tender."""

    tender_id: strawberry.ID = field("One of yours.")


@input_type
class TenderCancelInput(TenderInput):
    """A tender that has lots still to be selected."""

    reason: str = field("It is public, and those who offered are told.")


@input_type
class TenderFailureReportInput(TenderInput, Creation):
    """A reservation tender that closed with no offer."""

    description: str = field("The situation, for ANRE.")


@input_type
class TenderRepeatInput(TenderInput, Creation):
    """A failed tender again, with easier limits. One that is left out is lifted."""

    closes_at: datetime = field("When the new gate closes.")
    price_cap: Decimal | None = field("The highest price, in lei for one MW for an hour.", default=None)
    energy_price_limit: Decimal | None = field(_ENERGY_LIMIT, default=None)
