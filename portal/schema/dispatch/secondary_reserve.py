"""The secondary reserve, and the energy realised in it and in frequency containment."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.market.dispatch.secondary_reserve import Setpoint
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Record, link
from portal.schema.dispatch.activations import Activation
from portal.schema.joining.units import Unit
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.dispatch.fcr_energy import Containment
from portal.store.dispatch import activations
from portal.store.dispatch import secondary_reserve as stored
from portal.store.joining import units


@output
class SecondaryReserve(Record[stored.SecondaryReserve]):
    """One selection of the secondary reserve."""

    start: datetime = field("The start of the interval.")
    up: Activation | None = link(activations.Activation, "up_id", "The upward side, if it was asked for.")
    down: Activation | None = link(
        activations.Activation, "down_id", "The downward side, if it was asked for."
    )


@output
class SecondarySignal(Record[stored.SecondarySignal]):
    """What the central regulator called from the reserve in one interval."""

    start: datetime = field("The start of the interval.")
    up_mwh: Decimal = field("The energy realised upward.")
    down_mwh: Decimal = field("The energy realised downward.")
    recorded_at: datetime = field("When the TSO recorded it.")
    superseded_at: datetime | None = field("When a newer record replaced it.")


@output
class FcrEnergy(Record[stored.FcrEnergy]):
    """What a unit realised in frequency containment in one interval. It is not paid."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    start: datetime = field("The start of the interval.")
    mwh: Decimal = field("Upward is positive.")
    edition: Edition = deciding_edition("The edition that gave the formula.")
    superseded_at: datetime | None = field("When a newer record replaced it.")


@input_type
class SecondaryReserveSelectInput(Creation):
    """The reserve needed beyond what is already held: a band, or each direction, as the edition says."""

    start: datetime = field("The start of the interval.")
    band_mw: Decimal | None = field("The whole symmetric band, half of it in each direction.", default=None)
    up_mw: Decimal | None = field("The upward reserve.", default=None)
    down_mw: Decimal | None = field("The downward reserve.", default=None)


@unpacks_to(Setpoint)
@input_type
class SetpointInput:
    """What the central regulator asked of all units together, and for how long."""

    seconds: int = field("How long it lasted.")
    mw: Decimal = field("Upward is positive.")


@input_type
class SecondarySignalRecordInput(Creation):
    """The signal of an interval that has ended."""

    start: datetime = field("The start of the interval.")
    setpoints: list[SetpointInput] = field("They must last as long as the interval.")


@unpacks_to(Containment)
@input_type
class ContainmentInput:
    """A unit that took part in frequency containment."""

    unit_id: strawberry.ID = field("Its characteristics must have `fcrMwPerHz`.")
    minutes: Decimal | None = field("For how long. By default, the whole interval.", default=None)


@input_type
class FcrEnergyRecordInput(Creation):
    """The frequency of an interval that has ended."""

    start: datetime = field("The start of the interval.")
    mean_frequency_hz: Decimal = field("As the central regulator measured it.")
    units: list[ContainmentInput] = field("The units that took part.")


@output
class SecondaryReservePayload(Payload):
    """The selection, or why it was refused."""

    reserve: SecondaryReserve | None = field("Null if refused.")


@output
class SecondarySignalPayload(Payload):
    """The realised energy, or why the signal was refused."""

    signal: SecondarySignal | None = field("Null if refused.")
