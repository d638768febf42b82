"""The steps of an application."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.records import Record
from portal.store.joining import prequalification as stored
from portal.store.joining.prequalification import StepKind


@output
class DossierStep(Record[stored.DossierStep]):
    """A question, an answer or a test."""

    kind: StepKind = field("What happened.")
    at: datetime = field("When it was entered.")
    text: str = field("In its author's words.")
    test_starts_at: datetime | None = field("When a scheduled test starts.")
    passed: bool | None = field("Whether a reported test was passed.")
    measured_mw: Decimal | None = field("The reserve that it showed.")


@input_type
class ApplicationDocumentsAttachInput(Creation):
    """More documents for a dossier."""

    application_id: strawberry.ID = field("An application that awaits its decision.")
    documents: list[FileInput] = field("The documents.")


@input_type
class InformationRequestInput(Creation):
    """A question to the applicant."""

    application_id: strawberry.ID = field("An application that awaits its decision.")
    text: str = field("What is needed.")


@input_type
class InformationProvideInput(Creation):
    """The answer, before the application's `informationDueBy`."""

    application_id: strawberry.ID = field("The application.")
    text: str = field("The answer.")
    documents: list[FileInput] | None = field("Documents that go with it.", default=None)


@input_type
class TestScheduleInput(Creation):
    """A test, or a new time for it."""

    application_id: strawberry.ID = field("The application.")
    starts_at: datetime = field("When it starts.")
    text: str = field("What is tested, and by whom.")


@input_type
class TestReportInput(Creation):
    """The result of a scheduled test that has started."""

    application_id: strawberry.ID = field("The application.")
    passed: bool = field("Whether the unit passed.")
    measured_mw: Decimal = field("The reserve that it showed.")
    text: str = field("The findings.")
    documents: list[FileInput] | None = field("The records of the test.", default=None)


@input_type
class DossierConfirmInput(Creation):
    """The TSO's word that nothing is missing."""

    application_id: strawberry.ID = field("An application that awaits its decision.")
    text: str = field("Shown to the provider.")
