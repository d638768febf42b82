"""What the TSO sends to deal with a network restriction."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.market.base.terms import Direction, Purpose
from portal.schema.base.fields import field, input_type
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.dispatch.activations import NeedInput, OutputInput
from portal.services.dispatch.network_restrictions import Shift


@input_type
class TransactionCancelInput(Creation):
    """A transaction whose delivery would endanger the network."""

    transaction_id: strawberry.ID = field("A tertiary transaction whose delivery has not begun.")
    reason: str = field("Shown to its provider.")
    excluded_unit_ids: list[strawberry.ID] | None = field(
        "Other units that must not replace it.", default=None
    )


@input_type
class CongestionRelieveInput(NeedInput):
    """A need that only some units can meet."""

    unit_ids: list[strawberry.ID] = field("The units that relieve the congestion.")
    reason: str = field("The congestion, for the record.")
    outputs: list[OutputInput] | None = field("Units that run above their notification.", default=None)


@input_type
class OutsideMarketActivateInput(NeedInput):
    """A need that bids cannot meet. The product says how long the units have to ramp."""

    purpose: Purpose = field("Why the power is needed.")
    reason: str = field("The circumstances, for the record.")
    day_ahead_price: Decimal | None = field("In lei. It stands only if none is stored.", default=None)
    unit_ids: list[strawberry.ID] | None = field(
        "The units that can help. By default, all that have notified the interval.", default=None
    )


@unpacks_to(Shift)
@input_type
class ShiftInput:
    """A change in one member's power."""

    member_id: strawberry.ID = field("A member of the group.")
    direction: Direction = field("The direction.")
    mw: Decimal = field("The power.")


@input_type
class GroupRedistributeInput(Creation):
    """Changes within a group that leave its total as it is."""

    unit_id: strawberry.ID = field("The group.")
    start: datetime = field("The start of the interval.")
    shifts: list[ShiftInput] = field("Upward and downward must add up to the same power.")
    reason: str = field("Shown to the provider.")
