"""What the imbalances are worked out from."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.market.settlement import positions, system_balance
from portal.market.settlement.positions import ExchangeKind
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Record
from portal.store.figures import positions as stored
from portal.store.figures.positions import DesignationKind

_START = "The start of the interval."
_SUPERSEDED = "When a correction replaced it."

publish(
    "Why energy passes between two balance responsible parties.",
    {
        ExchangeKind.TRADE: msg("trade"),
        ExchangeKind.AGGREGATION: msg("transfer between an aggregator and a supplier or producer"),
        ExchangeKind.CONGESTION: msg("congestion energy"),
    },
)
publish(
    "The special parts that a balance responsible party can have.",
    {
        DesignationKind.TRANSFER_AGENT: msg("transfer agent"),
        DesignationKind.NETWORK_LOSSES: msg("holder of a network's losses"),
    },
)


@output
class BlockExchange(Record[stored.BlockExchange]):
    """Approved energy from one balance responsible party to another."""

    start: datetime = field(_START)
    seller: Party = party("seller_id", "The party that delivers.")
    buyer: Party = party("buyer_id", "The party that receives.")
    mwh: Decimal = field("The energy. Zero if it was withdrawn.")
    kind: ExchangeKind = field("Why it passes.")
    reference: str = field("Tells apart several of one kind. It may be empty.")
    superseded_at: datetime | None = field(_SUPERSEDED)


@unpacks_to(positions.BlockExchange)
@input_type
class BlockExchangeInput:
    """Approved energy from one balance responsible party to another."""

    start: datetime = field(_START)
    seller_id: strawberry.ID = field("The party that delivers.")
    buyer_id: strawberry.ID = field("The party that receives.")
    mwh: Decimal = field("The energy. Zero withdraws an earlier exchange.")
    kind: ExchangeKind = field("Why it passes.", default=ExchangeKind.TRADE)
    reference: str | None = field("Tells apart several of one kind.", default=None)


@input_type
class BlockExchangesSubmitInput(Creation):
    """Exchanges, each of which replaces any earlier one with its interval, parties, kind and reference."""

    exchanges: list[BlockExchangeInput] = field("The exchanges.")


@output
class BorderExchange(Record[stored.BorderExchange]):
    """A party's approved imports and exports over one border."""

    start: datetime = field(_START)
    party: Party = party("party_id", "The balance responsible party.")
    zone: str = field("The bidding zone on the other side.")
    import_mwh: Decimal = field("From that zone.")
    export_mwh: Decimal = field("To that zone.")
    superseded_at: datetime | None = field(_SUPERSEDED)


@unpacks_to(positions.BorderExchange)
@input_type
class BorderExchangeInput:
    """A party's approved imports and exports over one border."""

    start: datetime = field(_START)
    party_id: strawberry.ID = field("The balance responsible party.")
    zone: str = field("The code of the bidding zone on the other side, such as HU.")
    import_mwh: Decimal = field("From that zone.")
    export_mwh: Decimal = field("To that zone.")


@input_type
class BorderExchangesSubmitInput(Creation):
    """Imports and exports, which replace any earlier ones for their interval, party and zone."""

    exchanges: list[BorderExchangeInput] = field("The exchanges.")


@output
class MeasuredPosition(Record[stored.MeasuredPosition]):
    """The meter readings of everyone that a party answers for, added up."""

    start: datetime = field(_START)
    party: Party = party("party_id", "The balance responsible party.")
    production_mwh: Decimal = field("Net production.")
    consumption_mwh: Decimal = field("Net consumption, with any network losses.")
    superseded_at: datetime | None = field(_SUPERSEDED)


@unpacks_to(positions.MeasuredPosition)
@input_type
class MeasuredPositionInput:
    """A party's summed meter readings in an interval that has ended. Neither volume is negative."""

    start: datetime = field(_START)
    party_id: strawberry.ID = field("The balance responsible party.")
    production_mwh: Decimal = field("Net production.")
    consumption_mwh: Decimal = field("Net consumption, with any network losses.")


@input_type
class MeasuredPositionsSubmitInput(Creation):
    """Positions, each of which replaces any earlier one for its interval and party."""

    positions: list[MeasuredPositionInput] = field("The positions.")
    approved: bool = field("These are approved values: settle their months again, if settled.", default=False)


@output
class SystemFigures(Record[stored.SystemFigures]):
    """What only the TSO knows of an interval. Exports are positive, and money is in lei."""

    start: datetime = field(_START)
    unintended_exchange_mwh: Decimal = field("Measured less planned exchange.")
    frequency_exchange_mwh: Decimal = field("Exchange for frequency containment.")
    netting_mwh: Decimal = field("Exchange through imbalance netting.")
    platform_exchange_mwh: Decimal | None = field("Exchange between TSOs, for balancing.")
    consumption_mwh: Decimal | None = field("National consumption.")
    netting_cost: Decimal | None = field("Paid for imbalance netting.")
    netting_revenue: Decimal | None = field("Received for it.")
    unintended_cost: Decimal | None = field("Paid for unintended exchange.")
    unintended_revenue: Decimal | None = field("Received for it.")
    frequency_cost: Decimal | None = field("Paid for frequency containment.")
    frequency_revenue: Decimal | None = field("Received for it.")
    platform_cost: Decimal | None = field("Paid to other TSOs for balancing.")
    platform_revenue: Decimal | None = field("Received from them.")
    trial_cost: Decimal | None = field("Paid for the energy of plants on trial.")
    trial_mwh: Decimal | None = field("What they delivered.")
    best_up_offer: Decimal | None = field("The lowest upward bid.")
    best_down_offer: Decimal | None = field("The highest downward bid.")
    deferred_to: Month | None = field(
        "For a small revision of a European invoice: the month from which it counts."
    )
    superseded_at: datetime | None = field(_SUPERSEDED)


@unpacks_to(system_balance.SystemFigures)
@input_type
class SystemFiguresInput:
    """An interval that has ended. Exports are positive, and money is in lei. A figure left out is unknown."""

    start: datetime = field(_START)
    unintended_exchange_mwh: Decimal = field("Measured less planned exchange.")
    frequency_exchange_mwh: Decimal = field("Exchange for frequency containment.")
    netting_mwh: Decimal = field("Exchange through imbalance netting.")
    platform_exchange_mwh: Decimal | None = field("Exchange between TSOs, for balancing.", default=None)
    consumption_mwh: Decimal | None = field("National consumption.", default=None)
    netting_cost: Decimal | None = field("Paid for imbalance netting.", default=None)
    netting_revenue: Decimal | None = field("Received for it.", default=None)
    unintended_cost: Decimal | None = field("Paid for unintended exchange.", default=None)
    unintended_revenue: Decimal | None = field("Received for it.", default=None)
    frequency_cost: Decimal | None = field("Paid for frequency containment.", default=None)
    frequency_revenue: Decimal | None = field("Received for it.", default=None)
    platform_cost: Decimal | None = field("Paid to other TSOs for balancing.", default=None)
    platform_revenue: Decimal | None = field("Received from them.", default=None)
    trial_cost: Decimal | None = field("Paid for the energy of plants on trial.", default=None)
    trial_mwh: Decimal | None = field("What they delivered. Zero, if left out with no cost.", default=None)
    best_up_offer: Decimal | None = field("The lowest upward bid.", default=None)
    best_down_offer: Decimal | None = field("The highest downward bid.", default=None)


@input_type
class SystemFiguresSubmitInput(Creation):
    """Figures, which replace all earlier ones for their intervals."""

    figures: list[SystemFiguresInput] = field("One for each interval.")
    revised_invoice: bool = field(
        "They follow a revised European invoice. A small revision may wait for a yearly settlement.",
        default=False,
    )


@output
class Designation(Record[stored.Designation]):
    """A balance responsible party's special part. A later one for the same agent or network prevails."""

    kind: DesignationKind = field("The part.")
    operator: Party | None = party("operator_id", "For network losses: the network's operator.")
    party: Party = party("party_id", "The balance responsible party.")
    first_day: date = field("The first delivery day.")
    last_day: date | None = field("The last one, if it ends.")


@input_type
class BalancePartyDesignateInput(Creation):
    """A special part for a balance responsible party. It takes over from any earlier one on its first day."""

    party_id: strawberry.ID = field("The balance responsible party.")
    kind: DesignationKind = field("Its part.")
    operator_id: strawberry.ID | None = field("For network losses: the network's operator.", default=None)
    first_day: date = field("The first delivery day.")
    last_day: date | None = field("The last one, if it ends.", default=None)


@output
class DesignationPayload(Payload):
    """The designation, or why it was refused."""

    designation: Designation | None = field("Null if refused.")
