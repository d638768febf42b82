"""Deadlines that operators have missed."""

from datetime import date
from typing import Annotated

import strawberry

from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, sorted_page
from portal.schema.review.missed_deadlines import MissedDeadline
from portal.services.review.missed_deadlines import missed_deadlines


@output
class MissedDeadlineQueries:
    """Deadlines that operators have missed."""

    @resolver
    async def missed_deadlines(
        self,
        info: Info,
        kind: Annotated[str | None, argument("Only those with this code.")] = None,
        operator_id: Annotated[strawberry.ID | None, argument("Only this organisation's.")] = None,
        outstanding: Annotated[
            bool | None, argument("Only those still not met, or only those met late.")
        ] = None,
        since: Annotated[date | None, argument("Only terms that ended on this day or later.")] = None,
        through: Annotated[date | None, argument("Only terms that ended on this day or earlier.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[MissedDeadline]:
        """By deadline. The regulator gets those of all operators, and an operator its own."""
        found = await info.context.read(
            missed_deadlines,
            kind=kind,
            operator_id=operator_id,
            outstanding=outstanding,
            since=since,
            through=through,
        )
        return sorted_page({each.key: MissedDeadline.of(each) for each in found}, first, after)
