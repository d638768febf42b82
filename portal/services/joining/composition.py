"""What units and groups are made of, on any day. Read members only through here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import ROUND_DOWN, Decimal
from functools import cache
from typing import Any, NamedTuple

from sqlalchemy import Select, func
from sqlalchemy import select as select_columns
from sqlmodel import col, select

from portal.core.quantities import POWER, ZERO
from portal.market.base.terms import AssetKind, Technology, UnitKind
from portal.services.base.calls import Call
from portal.store.base.parameters import UNIT_IDS
from portal.store.joining.units import Member, Unit

Mix = dict[Technology, Decimal]


def members_of(call: Call, unit_id: int, **equal: object) -> Sequence[Member]:
    """Past, present and coming."""
    query = select(Member).filter_by(unit_id=unit_id, admitted=True, **equal)
    return call.session.exec(query.order_by(col(Member.id))).all()


def members_on(call: Call, day: date, unit_id: int, **equal: object) -> list[Member]:
    return [each for each in members_of(call, unit_id, **equal) if each.covers(day)]


def tradable(mw: Decimal) -> Decimal:
    """Members count to the watt, but the market only in whole kW."""
    return mw.quantize(POWER.step, ROUND_DOWN)


def shared_technology(technologies: Iterable[Technology]) -> Technology:
    distinct = set(technologies)
    return distinct.pop() if len(distinct) == 1 else Technology.MIXED


class _Part(NamedTuple):
    """The members of one technology that are in a group for the same days."""

    technology: Technology
    first: date
    last: date
    mw: Decimal
    mwh: Decimal | None


@cache
def _parts() -> Select[Any]:
    key: list[Any] = [Member.unit_id, Member.technology, Member.first_day, Member.last_day]
    sums: list[Any] = [func.sum(Member.installed_mw), func.sum(Member.storage_mwh)]
    query = select_columns(*key, *sums).group_by(*key, col(Member.storage_mwh).is_(None))
    return query.where(col(Member.admitted), col(Member.unit_id).in_(UNIT_IDS))


class Composition:
    """The database adds the members up, so a large group costs little more than a small one."""

    def __init__(self, call: Call, unit_ids: Iterable[int]) -> None:
        self._parts: dict[int, list[_Part]] = defaultdict(list)
        self._mixes: dict[tuple[date, int], Mix] = {}
        rows: Iterable[Any] = call.session.connection().execute(_parts(), {"unit_ids": list(unit_ids)})
        for unit_id, technology, first, last, mw, mwh in rows:
            part = _Part(technology, first or date.min, last or date.max, mw, mwh)
            self._parts[unit_id].append(part)

    def members_mw(self, day: date, unit_id: int) -> Decimal | None:
        """None for a unit that is no group."""
        return sum(self._mix(day, unit_id).values(), ZERO) if unit_id in self._parts else None

    def technologies(self, day: date, unit: Unit) -> Mix:
        """Its installed power by technology."""
        if not unit.covers(day):
            return {}
        return self._mix(day, unit.id) if unit.kind is UnitKind.GFR else {unit.technology: unit.installed_mw}

    def installed_mw(self, day: date, unit: Unit) -> Decimal:
        return tradable(sum(self.technologies(day, unit).values(), ZERO))

    def technology(self, day: date, unit: Unit) -> Technology:
        return shared_technology(self.technologies(day, unit) or [unit.technology])

    def storage_mwh(self, day: date, unit: Unit) -> Decimal | None:
        """Its members' sum. If one that stores gives none, a figure given for the whole comes first."""
        stores = [
            each.mwh for each in self._on(day, unit.id) if each.technology.asset_kind is AssetKind.STORAGE
        ]
        known = sum(filter(None, stores), ZERO) or None
        return known if stores and all(stores) else unit.storage_mwh or known

    def ever_stores(self, unit: Unit) -> bool:
        return bool(unit.storage_mwh) or any(each.mwh for each in self._parts.get(unit.id, ()))

    def _on(self, day: date, unit_id: int) -> list[_Part]:
        return [each for each in self._parts.get(unit_id, ()) if each.first <= day <= each.last]

    def _mix(self, day: date, unit_id: int) -> Mix:
        if (day, unit_id) not in self._mixes:
            mix = self._mixes[day, unit_id] = {}
            for part in self._on(day, unit_id):
                mix[part.technology] = mix.get(part.technology, ZERO) + part.mw
        return self._mixes[day, unit_id]


def nearest_day(unit: Unit, day: date) -> date:
    """On which its provider has it: a unit that is to come, or has gone, is shown as it then is."""
    return min(max(day, unit.since), unit.until)


def as_they_stand(call: Call, unit_ids: Sequence[int]) -> list[tuple[Decimal, Technology, Decimal | None]]:
    """For units that the caller may see."""
    units = {each.id: each for each in call.session.exec(select(Unit).where(col(Unit.id).in_(unit_ids)))}
    composition = Composition(call, unit_ids)
    days = [(nearest_day(units[number], call.today), units[number]) for number in unit_ids]
    return [
        (composition.installed_mw(*each), composition.technology(*each), composition.storage_mwh(*each))
        for each in days
    ]


def installed_today(call: Call, unit: Unit) -> Decimal:
    return Composition(call, [unit.id]).installed_mw(nearest_day(unit, call.today), unit)
