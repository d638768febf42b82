"""Applications, and the qualifications that they lead to."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint

from portal.core.quantities import POWER
from portal.market.terms import Direction, Product
from portal.store.rows import Row, choice, choices, edition_link, instant, link, scaled


class ApplicationStatus(StrEnum):
    SUBMITTED = "submitted"
    QUALIFIED = "qualified"
    REJECTED = "rejected"


class Application(Row, table=True):
    __tablename__ = "applications"
    PREFIX = "application"

    provider_id: int = link("organisations")
    unit_id: int = link("units")
    product: Product = choice(Product)
    directions: tuple[Direction, ...] = choices(Direction)
    reserve_mw: Decimal = scaled(POWER)
    status: ApplicationStatus = choice(ApplicationStatus)
    submitted_at: datetime = instant()
    edition_hash: str = edition_link()
    decided_at: datetime | None = instant(default=None)
    decision_reason: str | None = None


class Qualification(Row, table=True):
    """Of several for one unit, product and direction, the newest that has begun counts."""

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
