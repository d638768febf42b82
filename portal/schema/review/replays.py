"""Settled months under another edition or a draft."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Any

import strawberry

from portal.core.intervals import Month
from portal.market.settlement.notes import LineKind
from portal.market.settlement.pricing import Stage
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Info
from portal.schema.base.errors import Payload
from portal.schema.base.exports import download_url
from portal.schema.base.fields import argument, field, input_type, output, resolver
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.jobs import JobProblem
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    Record,
    Since,
    Until,
    between,
    linked_to,
    page,
    sorted_page,
    where,
)
from portal.schema.review.replay_results import (
    ReplayAward,
    ReplayCause,
    ReplayCaveat,
    ReplayEligibility,
    ReplayLine,
    ReplayMoney,
    ReplayPrice,
    ReplayRefusal,
    ReplaySweepPoint,
    problems,
)
from portal.schema.review.rules import Edition, InEdition, Rule
from portal.services.base.listing import Filter, Listing
from portal.services.review.replays import sums as replay_sums
from portal.services.review.replays.requests import MOST_MONTHS, MOST_VALUES, Sweep
from portal.services.review.replays.sums import ReplayGrouping
from portal.store.accounts.parties import Organisation
from portal.store.base.jobs import JobStatus
from portal.store.review import replays as stored

_PartyId = Annotated[strawberry.ID | None, argument("Only this party's.")]
_Category = Annotated[LineKind | None, argument("Only this category.")]
_Day = Annotated[date | None, argument("Only this delivery day.")]


def _narrowed(
    party_id: str | None, category: LineKind | None = None, day: date | None = None
) -> list[Filter]:
    return [*linked_to(Organisation, "party_id", party_id), *where(category=category, day=day)]


def _results(table: type[stored.ReplayResult], replay: stored.Replay, *filters: Filter) -> tuple[Any, int]:
    return Listing(table, filters, "replay_id"), replay.results_key


def _by_party(table: type[stored.ReplayResult], description: str) -> Any:
    async def resolve(  # type: ignore[no-untyped-def]
        root: Any, info: Info, party_id: _PartyId = None, first: First = USUAL_PAGE, after: After = None
    ):
        return await page(info.context, *_results(table, root.source, *_narrowed(party_id)), first, after)

    return strawberry.field(resolver=resolve, description=description)


@output
class Replay(Record[stored.Replay]):
    """Settled months under other rules. It changes nothing real, and has results once it is done."""

    first_month: Month = field("The first month.")
    last_month: Month = field("The last month.")
    provider: Party | None = party("provider_id", "Whose data alone it reads. Null for the whole market.")
    status: JobStatus = field("Where it stands.")
    requested_at: datetime = field("When it was asked for.")
    finished_at: datetime | None = field("When it was done, or failed.")
    steps_done: int = field("Its progress.")
    steps: int = field("All its steps. 0 while it is queued.")
    problems: list[JobProblem] = problems("If it failed, why.")
    eligibility: Connection[ReplayEligibility] = _by_party(
        stored.ReplayEligibility, "Units that gain or lose the right to apply for a product."
    )
    refusals: Connection[ReplayRefusal] = _by_party(
        stored.ReplayRefusal, "Bids and offers of capacity that would have been refused."
    )
    awards: Connection[ReplayAward] = _by_party(
        stored.ReplayAward, "Results of capacity auctions that differ."
    )
    download_url: str = download_url()

    @resolver
    async def edition(self, info: Info) -> Edition:
        """The edition or draft that is tried."""
        return Edition.of(await info.context.kept_edition(self.source.edition_hash))

    @resolver
    async def own_editions(self, info: Info) -> list[Edition]:
        """Those under which the months were settled."""
        return Edition.each(await info.context.read(replay_sums.own_editions, self.source))

    @resolver
    async def caveats(self, info: Info) -> list[ReplayCaveat]:
        """What is held fixed, and what could not be replayed. Read these before the figures."""
        return ReplayCaveat.each(await info.context.rows(*_results(stored.ReplayCaveat, self.source)))

    @resolver
    async def total(
        self, info: Info, party_id: _PartyId = None, category: _Category = None, day: _Day = None
    ) -> ReplayMoney | None:
        """All the money that was replayed. Null until it is done."""
        filters = _narrowed(party_id, category, day)
        return ReplayMoney.maybe(await info.context.read(replay_sums.total, self.source, *filters))

    @resolver
    async def money(
        self,
        info: Info,
        by: Annotated[
            list[ReplayGrouping] | None, argument("What to add up by. By default, the party.")
        ] = None,
        party_id: _PartyId = None,
        category: _Category = None,
        day: _Day = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[ReplayMoney]:
        """Who gains and who loses, on what, and when."""
        grouping, filters = [ReplayGrouping.PARTY] if by is None else by, _narrowed(party_id, category, day)
        sums = await info.context.read(replay_sums.money, self.source, grouping, *filters)
        return sorted_page({f"{n:09}": ReplayMoney.of(each) for n, each in enumerate(sums)}, first, after)

    @resolver
    async def lines(
        self,
        info: Info,
        party_id: _PartyId = None,
        category: _Category = None,
        day: _Day = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[ReplayLine]:
        """The lines whose amounts differ, in the order of time."""
        filters = _narrowed(party_id, category, day)
        return await page(info.context, *_results(stored.ReplayLine, self.source, *filters), first, after)

    @resolver
    async def line(self, info: Info, id: Id) -> ReplayLine | None:
        """One of its lines."""
        filters = linked_to(stored.ReplayLine, "id", id)
        found = await info.context.rows(*_results(stored.ReplayLine, self.source, *filters))
        return ReplayLine.of(found[0]) if found else None

    @resolver
    async def causes(
        self, info: Info, party_id: _PartyId = None, category: _Category = None
    ) -> list[ReplayCause]:
        """The difference, shared out among the changed rules and their interaction."""
        filters = _narrowed(party_id, category)
        return ReplayCause.each(await info.context.read(replay_sums.causes, self.source, *filters))

    @resolver
    async def award_totals(self, info: Info) -> list[ReplayMoney]:
        """The value of each provider's `awards`. It is not part of `money`."""
        return ReplayMoney.each(await info.context.read(replay_sums.award_totals, self.source))

    @resolver
    async def swept_rule(self, info: Info) -> Rule | None:
        """The rule whose value is swept, if any."""
        edition, name = await info.context.kept_edition(self.source.edition_hash), self.source.sweep_rule
        return Rule.of(InEdition(edition, edition.rule(name))) if name else None

    @resolver
    async def sweep(
        self, info: Info, party_id: _PartyId = None, category: _Category = None
    ) -> list[ReplaySweepPoint]:
        """The difference at each value of the swept rule."""
        filters = _narrowed(party_id, category)
        return ReplaySweepPoint.each(await info.context.read(replay_sums.sweep_points, self.source, *filters))

    @resolver
    async def prices(
        self,
        info: Info,
        stage: Annotated[Stage, argument("INITIAL or FINAL.")] = Stage.FINAL,
        changed: Annotated[bool | None, argument("Only those that differ, or only the others.")] = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[ReplayPrice]:
        """Imbalance prices on both sides."""
        filters = [*where(stage=stage, changed=changed), *between(since, until)]
        return await page(info.context, *_results(stored.ReplayPrice, self.source, *filters), first, after)


@unpacks_to(Sweep)
@input_type
class ReplaySweepInput:
    """A range of values for one rule."""

    rule: str = field("The id of a rule that states a number.")
    first: Decimal = field("The first value.")
    last: Decimal = field("No value is above it.")
    step: Decimal = field(f"From one value to the next. There are at most {MOST_VALUES}.")


@input_type
class ReplayStartInput(Creation):
    """Settled months, and the rules to try on them."""

    edition: str = field("The id of an edition or of a draft's version, or a day for its law.")
    first_month: Month = field("The first month.")
    last_month: Month | None = field(f"By default the first. At most {MOST_MONTHS} in all.", default=None)
    sweep: ReplaySweepInput | None = field("Also try the edition at these values.", default=None)


@output
class ReplayPayload(Payload):
    """The queued replay."""

    replay: Replay | None = field("Null if refused.")
