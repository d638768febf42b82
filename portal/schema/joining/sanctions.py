"""Failures to deliver, and qualifications that shrink or end."""

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.market.base.terms import Product
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation
from portal.schema.base.records import Record, link
from portal.schema.joining.units import Unit
from portal.store.joining import prequalification as stored
from portal.store.joining import units


@output
class Failure(Record[stored.Failure]):
    """An occasion on which a unit did not meet its product's technical terms."""

    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    occurred_at: datetime = field("When.")
    description: str = field("In the TSO's words.")
    explanation: str | None = field("In the provider's.")
    sanctioned_at: datetime | None = field("When it led to a reduction.")


@input_type
class FailureRecordInput(Creation):
    """A failure that the TSO has seen."""

    unit_id: strawberry.ID = field("The unit or group.")
    product: Product = field("The product.")
    occurred_at: datetime = field("When.")
    description: str = field("What went wrong.")


@input_type
class FailureExplainInput:
    """The provider's side."""

    failure_id: strawberry.ID = field("The failure.")
    explanation: str = field("Why it happened.")


@input_type
class QualificationReduceInput(Creation):
    """A lower qualification in both directions, from the end of any notice that the rules give."""

    unit_id: strawberry.ID = field("The unit or group.")
    product: Product = field("The product.")
    mw: Decimal = field("What is left. 0 withdraws the qualification.")
    reason: str = field("The reasoning, which answers the provider's explanations.")


@input_type
class QualificationRecheckInput(Creation):
    """The result of a new check of a qualified unit."""

    application_id: strawberry.ID = field("The application that led to the qualification.")
    passed: bool = field("If not, the qualification is withdrawn from today.")
    text: str = field("The findings.")


@input_type
class Limiting(Creation):
    """What every limit, and its lifting, names."""

    product: Product | None = field("The product. By default, all.", default=None)
    first_day: date | None = field("The first delivery day. By default, today.", default=None)
    reason: str = field("The grounds.")


@input_type
class MemberLimitSetInput(Limiting):
    """What one member of a group may give."""

    member_id: strawberry.ID = field("The member.")
    mw: Decimal | None = field("0 excludes it. With none, its limit is lifted.", default=None)
    last_day: date | None = field("The last delivery day. With none, until further notice.", default=None)


@input_type
class UnitSuspendInput(Limiting):
    """Days on which a unit may give nothing."""

    unit_id: strawberry.ID = field("The unit or group.")
    last_day: date | None = field("The last delivery day. With none, until it is reinstated.", default=None)


@input_type
class UnitReinstateInput(Limiting):
    """The end of a suspension."""

    unit_id: strawberry.ID = field("The unit or group.")


@input_type
class UnitRetireInput(Creation):
    """The end of all a unit's qualifications."""

    unit_id: strawberry.ID = field("One of your units.")
    last_day: date = field("Its last delivery day.")
    reason: str = field("Why.")


@output
class FailurePayload(Payload):
    """The failure, or why it was refused."""

    failure: Failure | None = field("Null if refused.")


@output
class UnitPayload(Payload):
    """The unit, or why the change was refused."""

    unit: Unit | None = field("Null if refused.")
