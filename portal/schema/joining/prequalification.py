"""Applications and qualifications."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.market.base.terms import Direction, Product, SpecificProduct, UnitKind
from portal.schema.accounts.parties import Party, party
from portal.schema.base.attachments import Attachment
from portal.schema.base.context import Info
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.joining.dossiers import DossierStep
from portal.schema.joining.units import Unit, UnitInput
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.joining import oversight
from portal.store.base import attachments
from portal.store.joining import prequalification as stored
from portal.store.joining import units
from portal.store.joining.prequalification import ApplicationStatus

publish(
    "A product that is traded only nationally.",
    {
        SpecificProduct.LOCAL_STANDARD: msg("standard product traded locally"),
        SpecificProduct.SLOW_AFRR: msg("aFRR with a slow ramp"),
        SpecificProduct.SLOW_START: msg("slow start"),
    },
)


@output
class Qualification(Record[stored.Qualification]):
    """The power that a unit may offer in one product and direction."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    mw: Decimal = field("The qualified power.")
    valid_from: date = field("The first delivery day.")
    valid_until: date | None = field("The last delivery day, if there is one.")
    reason: str | None = field("Why it is lower than the one before, if it was reduced or ended.")


@output
class Application(Record[stored.Application]):
    """A provider's request to have a unit or group qualified for a product."""

    provider: Party = party("provider_id", "Who applied.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    directions: list[Direction] = field("The directions.")
    reserve_mw: Decimal = field("The power applied for, in each direction.")
    specific_product: SpecificProduct | None = field("Which specific product, if it is one.")
    start_up_minutes: int | None = field("The start-up time of a slow start.")
    status: ApplicationStatus = computed(lambda own, context: own.status_at(context.now), "Where it stands.")
    information_due_by: datetime | None = field("With no answer by then, it counts as withdrawn.")
    steps: Connection[DossierStep] = children(
        stored.DossierStep, "application_id", "Its questions and tests."
    )
    documents: Connection[Attachment] = children(attachments.Attachment, "application_id", "Its dossier.")
    submitted_at: datetime = field("When it arrived.")
    edition: Edition = deciding_edition("The edition of that day, which judges it.")
    review_by: datetime | None = field("By when the TSO confirms the dossier, or asks for more.")
    confirmed_at: datetime | None = field("When it confirmed that the dossier is complete.")
    decide_by: datetime | None = field("By when it decides, once it has confirmed that.")
    decided_at: datetime | None = field("When the TSO decided.")
    decision_reason: str | None = field("Why it was rejected, or why its tests were waived.")
    qualifications: Connection[Qualification] = children(
        stored.Qualification, "application_id", "What it led to."
    )

    @resolver
    async def recheck_by(self, info: Info) -> datetime | None:
        """By when the TSO checks the unit again, while this qualification stands."""
        return await info.context.batched(Application, self.source.id, oversight.next_rechecks)


@input_type
class PrequalificationCheckInput:
    """A unit or group to try against the rules."""

    kind: UnitKind = field("Unit or group.")
    product: Product = field("The product.")
    installed_mw: Decimal = field("Its installed power.")
    reserve_mw: Decimal = field("The power that it would offer.")
    balance_party_count: int = field(
        "How many balance responsible parties a group's members have.", default=1
    )
    dispatch_centre_count: int = field("How many dispatch centres they are run from.", default=1)


@input_type
class ApplicationSubmitInput(Creation):
    """An application, with either a new unit or an existing one."""

    product: Product = field("The product.")
    reserve_mw: Decimal = field("The power to qualify, in each direction.")
    directions: list[Direction] | None = field("By default, both.", default=None)
    unit: UnitInput | None = field("A new unit or group.", default=None)
    unit_id: strawberry.ID | None = field("One of your units.", default=None)
    specific_product: SpecificProduct | None = field("Needed when the product is SPECIFIC.", default=None)
    start_up_minutes: int | None = field("Needed for a slow start.", default=None)
    documents: list[FileInput] | None = field("The dossier.", default=None)


@input_type
class ApplicationQualifyInput(Creation):
    """The TSO's decision to qualify."""

    application_id: strawberry.ID = field("The application.")
    mw: Decimal | None = field(
        "By default, what was applied for, or what the test showed if less.", default=None
    )
    down_mw: Decimal | None = field("The downward power, where it differs.", default=None)
    test_waiver: str | None = field(
        "How the unit was tested, if its final test is not in the dossier.", default=None
    )
    valid_from: date | None = field("The first delivery day. By default, today.", default=None)
    valid_until: date | None = field("The last delivery day. By default, there is none.", default=None)


@input_type
class ApplicationWithdrawInput:
    """An application that you no longer pursue."""

    application_id: strawberry.ID = field("The application.")


@input_type
class ApplicationRejectInput:
    """The TSO's decision not to qualify."""

    application_id: strawberry.ID = field("The application.")
    reason: str = field("Shown to the provider.")


@output
class ApplicationPayload(FilePayload):
    """The application, or why it was refused."""

    application: Application | None = field("Null if refused.")
