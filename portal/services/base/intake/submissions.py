"""What batches of bids, declarations and notifications share, whether sent as input or as a file."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import TypeVar

from sqlmodel import select

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of
from portal.engine.editions import Edition
from portal.market.base.calendar import interval_starts
from portal.services.base.calls import Call
from portal.services.base.intake.file_places import Locate
from portal.services.base.intake.receipts import start_problems
from portal.services.base.visibility import visible
from portal.store.joining.units import Unit

H = TypeVar("H", bound=Hashable)


class Faults:
    """The problems of a submission, by item."""

    def __init__(self) -> None:
        self.by_item: dict[int, list[Problem]] = defaultdict(list)

    def add(self, index: int, problems: Iterable[Problem]) -> None:
        for problem in problems:
            self.by_item[index].append(problem)

    def add_each(self, column: Sequence[H], check: Callable[[H], Iterable[Problem]]) -> None:
        """Checks each distinct value once."""
        bad = {value: problems for value in set(column) if (problems := list(check(value)))}
        for index, value in enumerate(column if bad else ()):
            self.add(index, bad.get(value, ()))

    def add_among(self, indexes: Sequence[int], found: Mapping[int, Iterable[Problem]]) -> None:
        for position, problems in found.items():
            self.add(indexes[position], problems)

    def refuse(self, locate: Locate) -> None:
        refuse_if_any(locate(index, each) for index in sorted(self.by_item) for each in self.by_item[index])


@dataclass(frozen=True)
class DeliveryDay:
    day: date
    edition: Edition
    minutes: int


class Calendar:
    """The delivery day of each start that is one."""

    def __init__(self, call: Call, starts: Iterable[datetime]) -> None:
        self._call = call
        self.days: dict[datetime, DeliveryDay] = {}
        for start in set(starts):
            if start not in self.days and (edition := call.rules.governing(day := day_of(start))):
                first, second, *_ = every = interval_starts(edition, day)
                self.days |= dict.fromkeys(every, DeliveryDay(day, edition, (second - first) // MINUTE))

    def problems(self, start: datetime) -> list[Problem]:
        return [] if start in self.days else start_problems(self._call, start)

    def length_problems(self, start: datetime, end: datetime) -> Iterator[Problem]:
        if (day := self.days.get(start)) and end - start != day.minutes * MINUTE:
            yield Problem(
                Code.INVALID, msg("Each point must cover one interval of {minutes} min.", minutes=day.minutes)
            )

    def by_day(
        self, starts: Sequence[datetime], indexes: Iterable[int]
    ) -> list[tuple[DeliveryDay, list[int]]]:
        grouped: dict[date, list[int]] = defaultdict(list)
        for index in indexes:
            grouped[self.days[starts[index]].day].append(index)
        return [(self.days[starts[own[0]]], own) for own in grouped.values()]


def unit_ids_by_code(
    call: Call, codes: Sequence[str], locate: Locate, *, own_only: bool = False
) -> list[str]:
    """Files name units by their codes or, where two providers share a code, by their ids."""
    query = select(Unit).where(visible(call.caller, Unit))
    named: dict[str, list[str]] = defaultdict(list)
    for unit in call.session.exec(query.filter_by(provider_id=call.organisation_id) if own_only else query):
        for name in {unit.code, unit.public_id.upper()}:
            named[name].append(unit.public_id)

    def check(code: str) -> Iterable[Problem]:
        if not (found := named.get(code.upper())):
            yield Problem(
                Code.NOT_FOUND, msg("You have no unit with the code “{code}”.", code=quoted(code)), "unit"
            )
        elif len(found) > 1:
            message = msg(
                "Several units have the code “{code}”. Name one by its id: {ids}.",
                code=quoted(code),
                ids=found,
            )
            yield Problem(Code.INVALID, message, "unit")

    faults = Faults()
    faults.add_each(codes, check)
    faults.refuse(locate)
    ids = {code: named[code.upper()][0] for code in set(codes)}
    return [ids[code] for code in codes]
