"""What units are qualified for, on any day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property

from sqlmodel import col, select
from sqlmodel.sql.expression import Select, SelectOfScalar

from portal.core.intervals import DAY
from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.services.joining.composition import Composition, tradable
from portal.store.base.parameters import UNIT_IDS
from portal.store.joining.limits import PowerLimit
from portal.store.joining.prequalification import Qualification
from portal.store.joining.units import Member, Unit


@cache
def _limits() -> Select[PowerLimit, str]:
    query = select(PowerLimit, col(Member.metering_point)).outerjoin_from(PowerLimit, Member)
    return query.where(col(PowerLimit.unit_id).in_(UNIT_IDS)).order_by(col(PowerLimit.id))


@cache
def _qualifications() -> SelectOfScalar[Qualification]:
    query = select(Qualification).where(col(Qualification.unit_id).in_(UNIT_IDS))
    return query.order_by(col(Qualification.id).desc())


class Limits:
    """A member's limit goes by its metering point, so leaving and joining again does not shed it."""

    def __init__(self, call: Call, unit_ids: Collection[int]) -> None:
        query, units = _limits(), {"unit_ids": list(unit_ids)}
        self._oldest_first: dict[int, list[tuple[PowerLimit, str | None]]] = defaultdict(list)
        for limit, point in call.session.exec(query, params=units):
            self._oldest_first[limit.unit_id].append((limit, point))
        self._members: dict[int, list[Member]] = defaultdict(list)
        if self._oldest_first:
            points = query.with_only_columns(col(Member.metering_point)).order_by(None).correlate(None)
            members = select(Member).filter_by(admitted=True).where(col(Member.unit_id).in_(UNIT_IDS))
            members = members.where(col(Member.metering_point).in_(points))
            for member in call.session.exec(members, params=units):
                self._members[member.unit_id].append(member)

    @property
    def rows(self) -> list[PowerLimit]:
        return [limit for own in self._oldest_first.values() for limit, _ in own]

    def on(
        self, day: date, unit_id: int, product: Product, before: datetime | None = None
    ) -> dict[str | None, Decimal]:
        """By metering point, and under None the whole unit's."""
        newest = {
            point: limit.mw
            for limit, point in self._oldest_first.get(unit_id, ())
            if limit.covers(day) and limit.product in (None, product) and _is_set(limit, before)
        }
        return {point: mw for point, mw in newest.items() if mw is not None}

    def withheld_mw(self, day: date, unit_id: int, limits: Mapping[str | None, Decimal]) -> Decimal:
        members = (each for each in self._members.get(unit_id, ()) if each.covers(day))
        return sum(
            (
                max(each.installed_mw - limits.get(each.metering_point, each.installed_mw), ZERO)
                for each in members
            ),
            ZERO,
        )

    def turning_days(self, unit_id: int) -> set[date]:
        limits = [limit for limit, _ in self._oldest_first.get(unit_id, ())]
        return {each.since for each in limits} | {
            each.until + DAY for each in limits if each.until < date.max
        }


class QualifiedPower:
    def __init__(self, call: Call, unit_ids: Iterable[int]) -> None:
        unit_ids = list(set(unit_ids))
        self._newest_first: dict[tuple[int, Product, Direction], list[Qualification]] = {}
        for each in call.session.exec(_qualifications(), params={"unit_ids": unit_ids}):
            self._newest_first.setdefault((each.unit_id, each.product, each.direction), []).append(each)
        self._composition, self._limits = Composition(call, unit_ids), Limits(call, unit_ids)

    def on(
        self, day: date, unit_id: int, product: Product, direction: Direction, before: datetime | None = None
    ) -> Decimal:
        """Nothing while it is suspended; for a group, no more than that day's members may give.

        With `before`, by what had been set before that moment.
        """
        history = self._newest_first.get((unit_id, product, direction), ())
        if not (found := _counting((each for each in history if _is_set(each, before)), day)):
            return ZERO
        limits = self._limits.on(day, unit_id, product, before)
        mw = min(found.mw, limits.get(None, found.mw))
        if (members_mw := self._composition.members_mw(day, unit_id)) is None:
            return mw
        return min(mw, tradable(members_mw - self._limits.withheld_mw(day, unit_id, limits)))

    def allowed_mw(
        self, day: date, unit_id: int, direction: Direction, before: datetime | None
    ) -> Decimal | None:
        """What a group's members may give in all its products together. None unless one is held back."""
        products = (each for each in Product if self.on(day, unit_id, each, direction, before))
        if not (limits := [self._limits.on(day, unit_id, each, before) for each in products]):
            return None
        points = set(limits[0]).intersection(*limits)
        if not points or (members_mw := self._composition.members_mw(day, unit_id)) is None:
            return None
        loosest = {point: max(each[point] for each in limits) for point in points}
        return tradable(members_mw - self._limits.withheld_mw(day, unit_id, loosest))

    @cached_property
    def with_limited_members(self) -> set[int]:
        return {each.unit_id for each in self._limits.rows if each.member_id}

    def next_change(self, moment: datetime) -> datetime | None:
        """When anything was next set. Moments that share it share every answer."""
        position = bisect_right(self._changes, moment)
        return self._changes[position] if position < len(self._changes) else None

    @cached_property
    def _changes(self) -> list[datetime]:
        moments = {each.set_at for history in self._newest_first.values() for each in history}
        return sorted(filter(None, moments | {each.set_at for each in self._limits.rows}))

    def from_day(self, day: date) -> list[Qualification]:
        """Those above 0 MW that count on this day or will on a later one."""
        return [each for each in self.course_from(day) if each.mw]

    def course_from(self, day: date) -> list[Qualification]:
        """All that count on this day or will on a later one, endings too, oldest first."""
        found: dict[int, Qualification] = {}
        for history in self._newest_first.values():
            for moment in {day, *(each.valid_from for each in history if each.valid_from > day)}:
                if counting := _counting(history, moment):
                    found[counting.id] = counting
        return sorted(found.values(), key=lambda each: each.id)


def qualified_units(call: Call, provider_id: int, day: date) -> set[int]:
    units = call.session.exec(select(Unit.id).filter_by(provider_id=provider_id))
    return {each.unit_id for each in QualifiedPower(call, units).from_day(day)}


def _is_set(row: Qualification | PowerLimit, before: datetime | None) -> bool:
    return before is None or row.set_at is None or row.set_at < before


def _counting(newest_first: Iterable[Qualification], day: date) -> Qualification | None:
    begun = next((each for each in newest_first if each.valid_from <= day), None)
    return begun if begun and day <= (begun.valid_until or day) else None
