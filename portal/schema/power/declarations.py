"""Availability declarations and physical notifications."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.schema.base.fields import View, field, input_type, output
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.receipts import Receipt
from portal.schema.base.records import Record, link
from portal.schema.joining.units import Unit
from portal.services.power import availability
from portal.services.power.availability import AvailabilityOrigin
from portal.services.power.declarations import NewDeclaration, NewNotification
from portal.store.base import receipts
from portal.store.joining import units
from portal.store.power import declarations as stored

publish(
    "Where an interval's availability comes from.",
    {
        AvailabilityOrigin.AWAITED: msg("not declared yet"),
        AvailabilityOrigin.DEFAULT: msg("default declaration"),
        AvailabilityOrigin.DECLARED: msg("declared"),
        AvailabilityOrigin.CHANGED: msg("changed after the deadline"),
    },
)


@output
class Declaration(Record[stored.Declaration]):
    """One version of what a unit can give in one interval."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    start: datetime = field("The start of the interval.")
    available_mw: Decimal = field("The power that is available.")
    reason: str | None = field("Why it is less than the installed power.")
    dispatcher_request: str | None = field("The number of the request that the dispatcher approved.")
    is_change: bool = field("Whether it came after the day's deadline.")
    receipt: Receipt | None = link(receipts.Receipt, "receipt_id", "The submission, if you may see it.")
    superseded_at: datetime | None = field("When a newer version replaced it.")


@output
class Notification(Record[stored.Notification]):
    """One version of what a unit plans to do in one interval, before any activation."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("Its mean power. Production is positive and consumption negative.")
    is_change: bool = field("Whether it came after the day's deadline.")
    receipt: Receipt | None = link(receipts.Receipt, "receipt_id", "The submission, if you may see it.")
    superseded_at: datetime | None = field("When a newer version replaced it.")


@output
class IntervalAvailability(View[availability.IntervalAvailability]):
    """What counts for a unit in one interval."""

    start: datetime = field("The start of the interval.")
    available_mw: Decimal = field("As declared, or else the installed power.")
    origin: AvailabilityOrigin = field("Where that figure comes from.")
    notified_mw: Decimal | None = field("Its notified power, if there is any.")
    scheduled_mw: Decimal | None = field("That, adjusted by what network operators have contracted.")


@unpacks_to(NewDeclaration)
@input_type
class DeclarationInput:
    """What a unit can give in an interval that has not begun."""

    unit_id: strawberry.ID = field("The unit or group.")
    start: datetime = field("The start of the interval.")
    available_mw: Decimal = field("The power that is available.")
    reason: str | None = field("Needed below the installed power, unless the unit is exempt.", default=None)
    dispatcher_request: str | None = field("Likewise: the number of the approved request.", default=None)


@unpacks_to(NewNotification)
@input_type
class NotificationInput:
    """What a unit plans to do in one interval."""

    unit_id: strawberry.ID = field("The unit or group.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("Its mean power. Production is positive and consumption negative.")


@input_type
class DeclarationsSubmitInput(Creation):
    """Declarations, each of which replaces any earlier one for its unit and interval."""

    declarations: list[DeclarationInput] = field("The declarations.")


@input_type
class NotificationsSubmitInput(Creation):
    """Notifications, each of which replaces any earlier one for its unit and interval."""

    notifications: list[NotificationInput] = field("The notifications.")


@input_type
class DeclarationTableSubmitInput(Creation):
    """Declarations in a table."""

    file: FileInput = field("A table in CSV or .xlsx.")


@input_type
class NotificationTableSubmitInput(Creation):
    """Notifications in a table."""

    file: FileInput = field("A table in CSV or .xlsx.")


@input_type
class NotificationDocumentSubmitInput(Creation):
    """Notifications in an ENTSO-E document."""

    file: FileInput = field("A Schedule document, version 5.2.")
