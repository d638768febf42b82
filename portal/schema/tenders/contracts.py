"""Contracts between a network operator and a participant."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.market.tenders.selection import Service
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import View, computed, field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Record, link
from portal.schema.tenders.resources import Resource
from portal.schema.tenders.tenders import TenderLot, TenderOffer
from portal.services.tenders import reservations
from portal.services.tenders.reactive_metering import NewReactiveReading
from portal.store.tenders import contracts as stored
from portal.store.tenders import resources, tenders
from portal.store.tenders.contracts import ContractKind

publish(
    "What a contract with a network operator is for.",
    {
        ContractKind.ACTIVATION: msg("energy against congestion"),
        ContractKind.REDISPATCH: msg("redispatch outside the market"),
        ContractKind.RESERVATION: msg("reserved capacity"),
        ContractKind.REACTIVE: msg("reactive energy"),
    },
)


@output
class Contract(Record[stored.Contract]):
    """What an operator has bought from one resource, or ordered it to do."""

    number: str = field("Its registration number, which a correction keeps.")
    kind: ContractKind = field("What it is for.")
    operator: Party = party("operator_id", "Who buys.")
    provider: Party = party("provider_id", "Who delivers.")
    resource: Resource = link(resources.Resource, "resource_id", "From where.")
    lot: TenderLot = link(tenders.TenderLot, "lot_id", "The need that it meets.")
    offer: TenderOffer | None = link(tenders.TenderOffer, "offer_id", "Null for redispatch and marked bids.")
    service: Service = field("What is delivered.")
    start: datetime = field("The start of delivery.")
    end: datetime = field("Its end.")
    quantity: Decimal = field("MW, or the most MVAr.")
    min_quantity: Decimal | None = field("The least MVAr.")
    mwh: Decimal | None = field("The energy of an activation or redispatch.")
    price: Decimal = field("In lei: as offered, or the compensation when ordered, negative downward.")
    energy_price: Decimal | None = field("A reservation's limit on its price of energy.")
    balance_party: Party | None = party("balance_party_id", "The participant's side of the block exchange.")
    losses_party: Party | None = party("losses_party_id", "The operator's side.")
    concluded_at: datetime = field("When it was made.")
    activated_by_tso: bool = computed(
        lambda row, _: bool(row.activated_by_tso), "Whether the TSO made it in the operator's name."
    )
    correction_reason: str | None = field("Why this version replaced another.")
    applies_from: datetime | None = field("Until then, earlier versions stand. Null for the whole period.")
    superseded_at: datetime | None = field("When a correction replaced it.")


@output
class ReservationDuty(View[reservations.Duty]):
    """What a reservation's holder had to offer in one short-term lot."""

    lot: TenderLot = computed(lambda each, _: TenderLot.of(each.lot), "The lot.")
    due_mw: Decimal = field("What is reserved.")
    offered_mw: Decimal = field("What was offered within the limit on the price.")
    shortfall_mw: Decimal = field("What was not.")


@output
class ReactiveReading(Record[stored.ReactiveReading]):
    """The reactive energy that a contract delivered in a stretch of time."""

    start: datetime = field("Its start.")
    end: datetime = field("Its end.")
    mvarh: Decimal = field("What the meters read.")


@unpacks_to(NewReactiveReading)
@input_type
class ReactiveReadingInput:
    """An hour, a day or any other stretch within one month."""

    start: datetime = field("Its start.")
    end: datetime = field("Its end.")
    mvarh: Decimal = field("What the meters read.")


@input_type
class ReactiveMeteringSubmitInput(Creation):
    """Readings, each of which replaces the earlier ones that it overlaps."""

    contract_id: strawberry.ID = field("A contract for reactive energy.")
    readings: list[ReactiveReadingInput] = field("The readings.")
    approved: bool = field("Whether to queue a new run of each settled month that they touch.", default=False)


@input_type
class ContractCorrectInput(Creation):
    """A contract that was recorded wrongly, or a redispatch that was not carried out in full."""

    contract_id: strawberry.ID = field("One of yours.")
    quantity: Decimal = field("What it should be.")
    reason: str = field("The participant reads it.")
    first_day: date | None = field(
        "For a reservation or reactive energy, the day from which it applies, today at the latest. "
        "By default, a running contract changes from now on, and any other for its whole period.",
        default=None,
    )


@output
class ContractPayload(Payload):
    """The contract, or why it was refused."""

    contract: Contract | None = field("Null if refused.")
