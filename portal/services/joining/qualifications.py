"""What units are qualified for, on any day."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.store.joining.prequalification import Qualification
from portal.store.joining.units import Unit


class QualifiedPower:
    def __init__(self, call: Call, unit_ids: Iterable[int]) -> None:
        query = select(Qualification).where(col(Qualification.unit_id).in_(set(unit_ids)))
        self._newest_first: dict[tuple[int, Product, Direction], list[Qualification]] = {}
        for each in call.session.exec(query.order_by(col(Qualification.id).desc())):
            self._newest_first.setdefault((each.unit_id, each.product, each.direction), []).append(each)

    def on(self, day: date, unit_id: int, product: Product, direction: Direction) -> Decimal:
        found = _counting(self._newest_first.get((unit_id, product, direction), ()), day)
        return found.mw if found else ZERO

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
