"""Changes to a unit: other members, or another provider."""

from datetime import date, datetime

import strawberry

from portal.core.i18n import msg
from portal.schema.accounts.parties import Party, party
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.joining.units import Member, MemberInput, Unit
from portal.store.joining import changes as stored
from portal.store.joining import units
from portal.store.joining.changes import UnitChangeStatus

publish(
    "Where a change to a unit stands.",
    {
        UnitChangeStatus.AWAITS_RECEIVER: msg("awaits the new provider"),
        UnitChangeStatus.AWAITS_TSO: msg("awaits the TSO"),
        UnitChangeStatus.APPROVED: msg("approved"),
        UnitChangeStatus.REFUSED: msg("refused"),
    },
)


@output
class UnitChangeLine(Record[stored.UnitChangeLine]):
    """A member that joins or leaves."""

    joins: bool = field("If not, it leaves.")
    member: Member = link(units.Member, "member_id", "The member.")


@output
class UnitChange(Record[stored.UnitChange]):
    """Members that join or leave a group, or a unit's move to another provider."""

    provider: Party = party("provider_id", "Who proposed it.")
    unit: Unit | None = link(units.Unit, "unit_id", "The unit or group. Null to the receiver of a move.")
    unit_name: str = field("Its name.")
    first_day: date = field("The first delivery day after the change.")
    status: UnitChangeStatus = field("Where it stands.")
    proposed_at: datetime = field("When it was proposed.")
    lines: Connection[UnitChangeLine] = children(stored.UnitChangeLine, "change_id", "Who joins and leaves.")
    receiver: Party | None = party("receiver_id", "The new provider, in a move.")
    new_unit: Unit | None = link(
        units.Unit,
        "new_unit_id",
        "The receiver's unit, once a move is approved. Null to the former provider.",
    )
    decided_at: datetime | None = field("When it was approved or refused.")
    decision_reason: str | None = field("The TSO's findings, or why it was refused.")


@input_type
class GroupChange(Creation):
    """What every change of members names."""

    unit_id: strawberry.ID = field("One of your groups.")
    first_day: date = field("The first delivery day with the new members and without the old. After today.")


@input_type
class GroupChangeProposeInput(GroupChange):
    """Members that join or leave. To change one's details, let it do both."""

    joining: list[MemberInput] | None = field("The new members.", default=None)
    leaving: list[str] | None = field("The metering points of those that leave.", default=None)


@input_type
class GroupChangeTableProposeInput(GroupChange):
    """A table of the members that join or leave."""

    file: FileInput = field("CSV or Excel, as in the template `members`.")


@input_type
class UnitMoveProposeInput(Creation):
    """A unit's move to another provider, with its members and qualifications."""

    unit_id: strawberry.ID = field("One of your units or groups.")
    receiver_id: strawberry.ID = field("The new provider: one of `parties`.")
    first_day: date = field("Its first delivery day. After today.")


@input_type
class UnitMoveAcceptInput:
    """The new provider's consent."""

    change_id: strawberry.ID = field("The move.")
    code: str = field("Your code for the unit, as in your bid documents.")


@input_type
class UnitChangeApproveInput:
    """The TSO's approval, before the change's first day."""

    change_id: strawberry.ID = field("The change.")
    findings: str | None = field(
        "What the check of the changed group found, where the rules ask for one.", default=None
    )


@input_type
class UnitChangeRefuseInput:
    """The end of a change that is not approved yet."""

    change_id: strawberry.ID = field("The change.")
    reason: str = field("Why.")


@output
class UnitChangePayload(FilePayload):
    """The change, or why the step was refused."""

    change: UnitChange | None = field("Null if refused.")
