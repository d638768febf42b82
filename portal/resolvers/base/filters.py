"""Arguments that many lists share."""

from datetime import date
from typing import Annotated

import strawberry

from portal.core.intervals import Month
from portal.market.base.terms import Direction, Product
from portal.schema.base.fields import argument
from portal.schema.base.records import linked_to
from portal.services.base.listing import Filter
from portal.store.accounts.parties import Organisation
from portal.store.joining.units import Unit

ForUnit = Annotated[strawberry.ID | None, argument("Only this unit's.")]
ForParty = Annotated[strawberry.ID | None, argument("Only this organisation's.")]
ForProduct = Annotated[Product | None, argument("Only this product.")]
ForDirection = Annotated[Direction | None, argument("Only this direction.")]
ForDay = Annotated[date | None, argument("Only this delivery day.")]
Day = Annotated[date, argument("The delivery day.")]
ForMonth = Annotated[Month | None, argument("Only this delivery month.")]


def of_unit(unit_id: str | None) -> list[Filter]:
    return linked_to(Unit, "unit_id", unit_id)


def of_party(column: str, organisation_id: str | None) -> list[Filter]:
    return linked_to(Organisation, column, organisation_id)
