"""After each delivery day, the TSO confirms how much of its capacity each provider made available."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlmodel import col, select

from portal.core.intervals import Month, end_of, start_of
from portal.core.quantities import POWER, round_to
from portal.engine.editions import Edition
from portal.market.settlement.capacity import realised_mw
from portal.services.base.calls import Call
from portal.services.base.editions import keep, kept
from portal.services.capacity.obligations import holders, obligations
from portal.store.base.bulk import insert_all
from portal.store.capacity.auctions import CapacityAnnexLine, CapacityAuction
from portal.store.capacity.confirmations import CapacityConfirmation, CapacityConfirmationLine

_CONFIRMED = {"product", "direction", "start", "end", "contracted_mw", "realised_mw"}


@dataclass(frozen=True)
class Unconfirmed:
    """A provider's day, of which its current confirmation says something else, or nothing."""

    day: date
    provider_id: int
    lines: list[dict[str, object]]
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
        shared = {"confirmation_id": confirmation.id, "provider_id": provider_id}
        insert_all(call.session, CapacityConfirmationLine, [shared | line for line in self.lines])
        call.record("capacity_confirmation.issued", confirmation, provider_id)
        return confirmation


def confirm_day(call: Call, day: date, provider_id: int) -> CapacityConfirmation | None:
    """The new confirmation, or None if it would say what the current one does."""
    return next((each.issue(call) for each in unconfirmed_capacity(call, day, [provider_id])), None)


def unconfirmed_capacity(call: Call, day: date, provider_ids: Sequence[int] = ()) -> list[Unconfirmed]:
    """By default, of all who hold some on that day."""
    query = select(CapacityConfirmation).filter_by(day=day, superseded_at=None)
    current = {each.provider_id: each for each in call.session.exec(query)}
    return [
        Unconfirmed(day, provider_id, lines, edition_of_day(call, day, provider_id))
        for provider_id in provider_ids or holders(call, start_of(day), end_of(day))
        if (lines := _lines_now(call, day, provider_id))
        != (_lines_of(call, current[provider_id]) if provider_id in current else [])
    ]


def outdated_confirmations(call: Call, day: date) -> list[CapacityConfirmation]:
    current = call.session.exec(select(CapacityConfirmation).filter_by(day=day, superseded_at=None)).all()
    return [each for each in current if _lines_of(call, each) != _lines_now(call, day, each.provider_id)]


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


def _lines_of(call: Call, confirmation: CapacityConfirmation) -> list[dict[str, object]]:
    query = select(CapacityConfirmationLine).filter_by(confirmation_id=confirmation.id)
    found = call.session.exec(query.order_by(col(CapacityConfirmationLine.id)))
    return [line.model_dump(include=_CONFIRMED) for line in found]


def _lines_now(call: Call, day: date, provider_id: int) -> list[dict[str, object]]:
    return [
        {name: getattr(each, name) for name in sorted(_CONFIRMED - {"realised_mw"})}
        | {"realised_mw": round_to(realised_mw(each), POWER.step)}
        for each in obligations(call, provider_id, start_of(day), end_of(day))
    ]
