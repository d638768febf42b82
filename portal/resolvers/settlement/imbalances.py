"""Imbalance prices, the system's balance, and the parties' positions."""

from datetime import date
from functools import partial
from typing import Annotated

from portal.core.intervals import Month
from portal.market.settlement.pricing import Stage
from portal.resolvers.base.filters import Day, ForMonth, ForParty, of_party
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Since,
    Until,
    WithSuperseded,
    between,
    current,
    root_page,
    where,
)
from portal.schema.settlement.imbalances import (
    ImbalanceReport,
    IntervalPrice,
    MonthlyImbalance,
    PartyPosition,
    SystemBalance,
)
from portal.services.base.access import ANYONE
from portal.services.settlement.imbalance_prices import last_priced_day, published_on
from portal.services.settlement.imbalance_reports import reports_of
from portal.store.settlement import imbalances as stored


@output
class ImbalanceQueries:
    """Imbalances."""

    @resolver
    async def imbalance_prices(
        self,
        info: Info,
        day: Day,
        stage: Annotated[Stage | None, argument("Only this stage.")] = None,
        with_superseded: WithSuperseded = False,
    ) -> list[IntervalPrice]:
        """A day's estimated, initial and final imbalance prices. Needs no key."""
        read = partial(
            published_on, table=stored.IntervalPrice, day=day, with_superseded=with_superseded, stage=stage
        )
        return IntervalPrice.each(await info.context.read_as(ANYONE, read))

    @resolver
    async def last_priced_day(
        self, info: Info, before: Annotated[date | None, argument("Only days before this one.")] = None
    ) -> date | None:
        """The latest delivery day that has imbalance prices. Needs no key."""
        return await info.context.read_as(ANYONE, partial(last_priced_day, before=before))

    @resolver
    async def system_balances(
        self, info: Info, day: Day, with_superseded: WithSuperseded = False
    ) -> list[SystemBalance]:
        """The system's imbalance and costs in each settled interval of a day. Needs no key."""
        read = partial(published_on, table=stored.SystemBalance, day=day, with_superseded=with_superseded)
        return SystemBalance.each(await info.context.read_as(ANYONE, read))

    @resolver
    async def imbalance_reports(
        self, info: Info, month: Annotated[Month, argument("The delivery month.")]
    ) -> list[ImbalanceReport]:
        """One report for each run that settled the month's imbalances. The last one stands. Needs no key."""
        return ImbalanceReport.each(await info.context.read_as(ANYONE, partial(reports_of, month=month)))

    @resolver
    async def party_positions(
        self,
        info: Info,
        party_id: ForParty = None,
        since: Since = None,
        until: Until = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[PartyPosition]:
        """Contractual and measured positions, and imbalances, as they were settled."""
        filters = of_party("party_id", party_id) + between(since, until) + current(with_superseded)
        return await root_page(info, PartyPosition, first, after, *filters)

    @resolver
    async def monthly_imbalances(
        self,
        info: Info,
        month: ForMonth = None,
        party_id: ForParty = None,
        with_superseded: WithSuperseded = False,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[MonthlyImbalance]:
        """Each party's surpluses and deficits in a settled month."""
        filters = where(month=month) + of_party("party_id", party_id) + current(with_superseded)
        return await root_page(info, MonthlyImbalance, first, after, *filters)
