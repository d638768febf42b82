"""What units are qualified for, on any day."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.store.joining.prequalification import MemberLimit, Qualification
from portal.store.joining.units import Member, Unit


class QualifiedPower:
    def __init__(self, call: Call, unit_ids: Iterable[int]) -> None:
        unit_ids = set(unit_ids)
        query = select(Qualification).where(col(Qualification.unit_id).in_(unit_ids))
        self._newest_first: dict[tuple[int, Product, Direction], list[Qualification]] = {}
        for each in call.session.exec(query.order_by(col(Qualification.id).desc())):
            self._newest_first.setdefault((each.unit_id, each.product, each.direction), []).append(each)
        limits = (
            select(MemberLimit, col(Member.installed_mw), col(Unit.installed_mw))
            .join(Member, col(Member.id) == MemberLimit.member_id)
            .join(Unit, col(Unit.id) == MemberLimit.unit_id)
            .where(col(MemberLimit.unit_id).in_(unit_ids))
        )
        self._limits: dict[tuple[int, Product], list[tuple[MemberLimit, Decimal]]] = {}
        self._installed: dict[int, Decimal] = {}
        for limit, member_mw, group_mw in call.session.exec(limits.order_by(col(MemberLimit.id))):
            withheld = ZERO if limit.mw is None else member_mw - limit.mw
            self._limits.setdefault((limit.unit_id, limit.product), []).append((limit, withheld))
            self._installed[limit.unit_id] = group_mw

    def on(self, day: date, unit_id: int, product: Product, direction: Direction) -> Decimal:
        """A group with limited members can give no more than its members may give together."""
        found = _counting(self._newest_first.get((unit_id, product, direction), ()), day)
        if not found:
            return ZERO
        limits = self._limits.get((unit_id, product), ())
        withheld = sum({each.member_id: mw for each, mw in limits if each.valid_from <= day}.values())
        return min(found.mw, self._installed[unit_id] - withheld) if withheld else found.mw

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


def _counting(newest_first: Iterable[Qualification], day: date) -> Qualification | None:
    begun = next((each for each in newest_first if each.valid_from <= day), None)
    return begun if begun and day <= (begun.valid_until or day) else None
