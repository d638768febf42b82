"""After each delivery day, the TSO confirms how much of its capacity each provider made available."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from sqlmodel import col, select

from portal.core.intervals import Month, end_of, start_of
from portal.core.quantities import POWER, round_to
from portal.engine.editions import Edition
from portal.market.settlement.capacity import realised_mw
from portal.services.base.calls import Call
from portal.services.base.editions import keep, kept
from portal.services.capacity.obligations import holders, obligations_of
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import insert_columns, select_rows
from portal.store.capacity.auctions import CapacityAnnexLine, CapacityAuction
from portal.store.capacity.confirmations import CapacityConfirmation, CapacityConfirmationLine

_CONFIRMED = ("product", "direction", "start", "end", "contracted_mw", "realised_mw")
_Line = tuple[object, ...]


@dataclass(frozen=True)
class Unconfirmed:
    """A provider's day, of which its current confirmation says something else, or nothing."""

    day: date
    provider_id: int
    lines: list[_Line]
    edition: Edition

    def issue(self, call: Call, run_id: int | None = None) -> CapacityConfirmation:
        day, provider_id = self.day, self.provider_id
        scope = self.edition.scope(
            {"day": day, "last_delivery_day": Month.of(day).days[-1], "made_available_at": call.now}
        )
        confirmation = call.replace(
            CapacityConfirmation(
                run_id=run_id,
                provider_id=provider_id,
                day=day,
                made_available_at=call.now,
                due_by=scope.instant("capacity_confirmation_due_by"),
                contest_by=scope.instant("capacity_confirmation_contest_by"),
                edition_hash=keep(call, self.edition),
            ),
            "day",
            "provider_id",
        )
        columns = {name: [line[place] for line in self.lines] for place, name in enumerate(_CONFIRMED)}
        shared = {"confirmation_id": confirmation.id, "provider_id": provider_id}
        insert_columns(call.session, CapacityConfirmationLine, columns, **shared)
        call.record("capacity_confirmation.issued", confirmation, provider_id)
        return confirmation


def confirm_day(call: Call, day: date, provider_id: int) -> CapacityConfirmation | None:
    """The new confirmation, or None if it would say what the current one does."""
    return next((each.issue(call) for each in unconfirmed_capacity(call, day, [provider_id])), None)


def unconfirmed_capacity(call: Call, day: date, provider_ids: Sequence[int] = ()) -> list[Unconfirmed]:
    """By default, of all who hold some on that day."""
    provider_ids = provider_ids or holders(call, start_of(day), end_of(day))
    now, confirmed = _lines_now(call, day, provider_ids), _lines_confirmed(call, day, provider_ids)
    return [
        Unconfirmed(day, each, now[each], edition_of_day(call, day, each))
        for each in provider_ids
        if now[each] != confirmed[each]
    ]


def outdated_confirmations(call: Call, day: date) -> list[CapacityConfirmation]:
    current = call.session.exec(select(CapacityConfirmation).filter_by(day=day, superseded_at=None)).all()
    provider_ids = [each.provider_id for each in current]
    now, confirmed = _lines_now(call, day, provider_ids), _lines_confirmed(call, day, provider_ids)
    return [each for each in current if now[each.provider_id] != confirmed[each.provider_id]]


def edition_of_day(call: Call, day: date, provider_id: int) -> Edition:
    """The one that sets a confirmation's terms: that of the first auction in the provider's day."""
    start = col(CapacityAnnexLine.start)
    query = (
        select(CapacityAuction.edition_hash)
        .join(CapacityAnnexLine)
        .where(col(CapacityAnnexLine.provider_id) == provider_id, start >= start_of(day), start < end_of(day))
        .order_by(col(CapacityAuction.id))
    )
    return kept(call, call.session.exec(query.limit(1)).one())


def _lines_confirmed(call: Call, day: date, provider_ids: Sequence[int]) -> dict[int, list[_Line]]:
    line, confirmation = CapacityConfirmationLine, CapacityConfirmation
    query = select(line.provider_id, *(getattr(line, name) for name in _CONFIRMED)).join(confirmation)
    query = query.filter_by(day=day, superseded_at=None).where(
        col(confirmation.provider_id).in_(provider_ids)
    )
    found = defaultdict(list)
    for row in select_rows(call.session, query.order_by(col(line.id))):
        found[row[0]].append(row[1:])
    return found


def _lines_now(call: Call, day: date, provider_ids: Sequence[int]) -> dict[int, list[_Line]]:
    found: dict[str, list[_Line]] = defaultdict(list)
    figures = cache(lambda supply: (supply.contracted_mw, round_to(realised_mw(supply), POWER.step)))
    for provider, direction, start, end, supply in obligations_of(
        call, provider_ids, start_of(day), end_of(day)
    ):
        found[provider].append((supply.product, direction, start, end, *figures(supply)))
    return {each: found[Organisation.public_id_of(each)] for each in provider_ids}
