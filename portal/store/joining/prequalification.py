"""Applications with their dossiers, the qualifications that they lead to, and failures to deliver."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint

from portal.core.quantities import POWER
from portal.market.base.terms import Direction, Product, SpecificProduct
from portal.store.base.rows import Row, choice, choices, edition_link, instant, link, scaled


class ApplicationStatus(StrEnum):
    SUBMITTED = "submitted"
    INFORMATION_REQUESTED = "information_requested"
    QUALIFIED = "qualified"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    DEEMED_WITHDRAWN = "deemed_withdrawn"
    """Never stored: it follows from the time."""


class Application(Row, table=True):
    __tablename__ = "applications"
    PREFIX = "application"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    product: Product = choice(Product)
    specific_product: SpecificProduct | None = choice(SpecificProduct)
    start_up_minutes: int | None
    directions: tuple[Direction, ...] = choices(Direction)
    reserve_mw: Decimal = scaled(POWER)
    status: ApplicationStatus = choice(ApplicationStatus)
    submitted_at: datetime = instant()
    edition_hash: str = edition_link()
    information_due_by: datetime | None = instant(default=None)
    review_by: datetime | None = instant(default=None)
    reviewed_at: datetime | None = instant(default=None)
    """When the TSO first confirmed the dossier or asked for more."""
    confirmed_at: datetime | None = instant(default=None)
    decide_by: datetime | None = instant(default=None)
    decided_at: datetime | None = instant(default=None)
    decision_reason: str | None = None

    def status_at(self, now: datetime) -> ApplicationStatus:
        has_lapsed = self.information_due_by and now >= self.information_due_by
        return ApplicationStatus.DEEMED_WITHDRAWN if has_lapsed else self.status

    def is_pending(self, now: datetime) -> bool:
        return self.status_at(now) in (ApplicationStatus.SUBMITTED, ApplicationStatus.INFORMATION_REQUESTED)


class StepKind(StrEnum):
    INFORMATION_REQUESTED = "information_requested"
    INFORMATION_PROVIDED = "information_provided"
    PRELIMINARY_TEST_SCHEDULED = "preliminary_test_scheduled"
    PRELIMINARY_TEST_REPORTED = "preliminary_test_reported"
    FINAL_TEST_SCHEDULED = "final_test_scheduled"
    FINAL_TEST_REPORTED = "final_test_reported"
    CONFIRMED_COMPLETE = "confirmed_complete"
    RECHECKED = "rechecked"


class DossierStep(Row, table=True):
    __tablename__ = "dossier_steps"
    PREFIX = "step"

    provider_id: int = link("organisations", index=False)
    application_id: int = link("applications")
    kind: StepKind = choice(StepKind)
    at: datetime = instant()
    text: str
    test_starts_at: datetime | None = instant(default=None)
    passed: bool | None = None
    measured_mw: Decimal | None = scaled(POWER, default=None)


class Qualification(Row, table=True):
    """Of several for one unit, product and direction, the newest that has begun counts. 0 MW ends one."""

    __tablename__ = "qualifications"
    __table_args__ = (
        CheckConstraint("mw >= 0", "mw"),
        CheckConstraint("valid_until >= valid_from", "validity"),
    )
    PREFIX = "qualification"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    application_id: int = link("applications")
    product: Product = choice(Product)
    direction: Direction = choice(Direction)
    mw: Decimal = scaled(POWER)
    valid_from: date
    valid_until: date | None
    reason: str | None = None
    set_at: datetime | None = instant(default=None)


class Failure(Row, table=True):
    __tablename__ = "failures"
    PREFIX = "failure"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    product: Product = choice(Product)
    occurred_at: datetime = instant()
    description: str
    explanation: str | None = None
    sanctioned_at: datetime | None = instant(default=None)
