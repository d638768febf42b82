"""What units can give and plan to give, as their declarations and notifications stand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import Select
from sqlmodel import col, select

from portal.core.errors import Refusal
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO, round_to, trimmed
from portal.engine.values import Facts
from portal.market.base.blocks import Block
from portal.market.base.calendar import interval_starts
from portal.market.base.terms import AssetKind, Direction, Role
from portal.market.power.storage import hours_in
from portal.services.base.calls import Call, not_found
from portal.services.base.visibility import authorise_listing, visible
from portal.services.joining.composition import Composition
from portal.services.joining.register import Responsibility
from portal.store.base.bulk import select_columns, select_rows
from portal.store.base.parameters import FIRST, LAST, UNIT_IDS
from portal.store.joining.units import Unit
from portal.store.power.declarations import Declaration, Notification
from portal.store.tenders.contracts import MOVING_ENERGY, Contract

_S = TypeVar("_S", Declaration, Notification)


@cache
def _current(table: Any, *names: str) -> Select[Any]:
    query: Select[Any] = select(*(getattr(table, name) for name in ("unit_id", "start", *names)))
    query = query.filter_by(superseded_at=None)
    return query.where(table.unit_id.in_(UNIT_IDS), table.start.between(FIRST, LAST))


@cache
def _moving_energy() -> Select[Any]:
    return _current(Contract, "end", "service", "mwh").where(col(Contract.kind).in_(MOVING_ENERGY))


class Schedules:
    """Some units' intervals that start from `first` to `last`."""

    def __init__(
        self,
        call: Call,
        units: Sequence[Unit],
        first: datetime,
        last: datetime,
        composition: Composition | None = None,
    ) -> None:
        ids = [unit.id for unit in units]
        self.composition = composition or Composition(call, ids)

        among = {"unit_ids": ids, "first": first, "last": last}

        def by_interval(table: type, mw: str) -> dict[tuple[int, datetime], Decimal]:
            found: dict[tuple[int, datetime], Decimal] = {}
            for own, starts, values in select_columns(call.session, _current(table, mw), **among):
                found.update(zip(zip(own, starts, strict=True), values, strict=True))
            return found

        self._declared = by_interval(Declaration, "available_mw")
        self._notified = by_interval(Notification, "mw")
        self._days: dict[tuple[int, date], tuple[Decimal, bool, bool]] = {}
        self._moved: dict[tuple[int, datetime], Decimal] = defaultdict(Decimal)
        for unit, start, end, service, mwh in select_rows(call.session, _moving_energy(), **among):
            self._moved[unit, start] += Direction(service).sign * mwh / hours_in(Block(start, end))

    @property
    def stated(self) -> list[Mapping[tuple[int, datetime], Decimal]]:
        """All that it knows of a unit's range and notification that can change within a day."""
        return [self._declared, self._notified]

    def available_mw(self, unit: Unit, start: datetime) -> Decimal:
        """A unit that has declared nothing is available in full."""
        installed, _, _ = self._on(day_of(start), unit)
        # Members may have left since it declared.
        return min(self._declared.get((unit.id, start), installed), installed)

    def notified_mw(self, unit: Unit, start: datetime) -> Decimal | None:
        return self._notified.get((unit.id, start))

    def scheduled_mw(self, unit: Unit, start: datetime) -> Decimal | None:
        """The notification, adjusted by the mean of what network operators have contracted."""
        notified, moved = self.notified_mw(unit, start), self._moved.get((unit.id, start), ZERO)
        return None if notified is None else round_to(notified + moved, POWER.step)

    def span(self, unit: Unit, start: datetime) -> tuple[Decimal, Decimal]:
        """The lowest and the highest power that it can run at. Consumption is negative."""
        available = self.available_mw(unit, start)
        _, only_generates, only_consumes = self._on(day_of(start), unit)
        return ZERO if only_generates else -available, ZERO if only_consumes else available

    def _on(self, day: date, unit: Unit) -> tuple[Decimal, bool, bool]:
        """Its installed power, and whether it only generates, or only consumes."""
        if (key := (unit.id, day)) not in self._days:
            kinds = {each.asset_kind for each in self.composition.technologies(day, unit)}
            installed = self.composition.installed_mw(day, unit)
            self._days[key] = installed, kinds == {AssetKind.GENERATOR}, kinds == {AssetKind.CONSUMER}
        return self._days[key]

    def facts(self, unit: Unit, start: datetime) -> Facts:
        notified, (lowest, highest) = self.notified_mw(unit, start), self.span(unit, start)
        return {
            "available_mw": trimmed(self.available_mw(unit, start)),
            "lowest_mw": trimmed(lowest),
            "highest_mw": trimmed(highest),
            "has_notification": notified is not None,
            "notified_mw": None if notified is None else trimmed(notified),
        }


class AvailabilityOrigin(StrEnum):
    AWAITED = "awaited"
    DEFAULT = "default"
    DECLARED = "declared"
    CHANGED = "changed"


@dataclass(frozen=True)
class IntervalAvailability:
    start: datetime
    available_mw: Decimal
    origin: AvailabilityOrigin
    notified_mw: Decimal | None
    scheduled_mw: Decimal | None


def day_of_unit(call: Call, unit_id: str, day: date) -> list[IntervalAvailability]:
    """The default declaration follows from the deadline, and is not stored."""
    authorise_listing(call.caller, Declaration)
    unit, edition = call.find(Unit, unit_id, "unit_id"), call.rules.on(day)
    starts = interval_starts(edition, day)
    if (
        unit.provider_id != call.caller.organisation_id
        and Role.BALANCE_RESPONSIBLE_PARTY in call.caller.roles
    ):
        assignment = Responsibility(call, [unit.provider_id]).on(day, unit.provider_id)
        # Or the declarations that it cannot see would show as defaults.
        if assignment is None or assignment.balance_party_id != call.caller.organisation_id:
            raise Refusal(not_found(unit_id, "unit_id"))

    def current(table: type[_S]) -> dict[datetime, _S]:
        query = (
            select(table).filter_by(unit_id=unit.id, superseded_at=None).where(visible(call.caller, table))
        )
        return {each.start: each for each in call.session.exec(query.where(col(table.start).in_(starts)))}

    declared, notified = current(Declaration), current(Notification)
    schedules = Schedules(call, [unit], starts[0], starts[-1])
    is_due = call.now >= edition.scope({"day": day}).instant("declaration_due_by")

    def interval(start: datetime) -> IntervalAvailability:
        power = (
            (notified[start].mw, schedules.scheduled_mw(unit, start)) if start in notified else (None, None)
        )
        if own := declared.get(start):
            origin = AvailabilityOrigin.CHANGED if own.is_change else AvailabilityOrigin.DECLARED
            return IntervalAvailability(start, schedules.available_mw(unit, start), origin, *power)
        origin = AvailabilityOrigin.DEFAULT if is_due else AvailabilityOrigin.AWAITED
        return IntervalAvailability(start, schedules.available_mw(unit, start), origin, *power)

    return [interval(start) for start in starts]
