"""How a topic tells those above it that something has changed, without knowing who acts on it.

`services/reactions.py` says what follows each change. It runs in the same transaction.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime
from functools import cached_property
from typing import Any, TypeVar

from portal.core.errors import Problem
from portal.core.intervals import Month, day_of
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.store.base.stale_marks import Figure

C = TypeVar("C")

_HELD = "figures corrected"


@dataclass(frozen=True)
class FiguresCorrected:
    """Something that these intervals are settled on: in an operator's own month, or else the market's."""

    starts: Collection[datetime]
    operator_id: int | None = None
    _: KW_ONLY
    figure: Figure = Figure.CONTRACT
    party_ids: Collection[int] | None = None
    """Whose figures they are, unless they are everyone's."""
    provisional: bool = False
    """The final figures are still to come, so documents are marked and not issued again."""
    heard: bool = False
    """It comes of a dispute, a correction or another party, so the issuer's own term does not run."""

    @property
    def is_for_every_operator(self) -> bool:
        """Published figures count in each network operator's month, as well as in the market's."""
        return self.figure in (Figure.DAY_AHEAD_PRICE, Figure.EXCHANGE_RATE)

    @cached_property
    def days(self) -> list[date]:
        return sorted(set(map(day_of, set(self.starts))))

    @property
    def days_by_month(self) -> dict[Month, list[date]]:
        months = defaultdict(list)
        for day in self.days:
            months[Month.of(day)].append(day)
        return months


@dataclass(frozen=True)
class SystemFiguresArrived:
    starts: Collection[datetime]


@dataclass(frozen=True)
class QualificationChanged:
    """Or anything else that the TSO holds a unit able to give."""

    unit_id: int
    reason: str


@dataclass(frozen=True)
class BidsWithdrawn:
    """In bulk, whether or not others took their place."""

    provider_id: int
    offers: Collection[tuple[Product, Direction, datetime]]


@dataclass(frozen=True)
class WithdrawalAsked:
    provider_id: int
    last_day: date


@dataclass(frozen=True)
class RegistrationEnded:
    provider_id: int
    ends_at: datetime
    reason: str


_reactions: dict[type, list[Callable[[Call, Any], None]]] = defaultdict(list)
_objectors: dict[type, list[Callable[[Call, Any], Iterable[Problem]]]] = defaultdict(list)


def after(kind: type[C], react: Callable[[Call, C], None]) -> None:
    _reactions[kind].append(react)


def before(kind: type[C], object_to: Callable[[Call, C], Iterable[Problem]]) -> None:
    _objectors[kind].append(object_to)


def announce(call: Call, change: object) -> None:
    if isinstance(change, FiguresCorrected) and _HELD in call.session.info:
        call.session.info[_HELD].append(change)
        return
    for react in _reactions[type(change)]:
        react(call, change)


@contextmanager
def as_one(call: Call, *, heard: bool = False) -> Iterator[None]:
    """Holds corrected figures back until all are stored, so that nothing is worked out from half of them."""
    if _HELD in call.session.info:
        yield
        return
    call.session.info[_HELD] = []
    try:
        yield
    finally:
        held = call.session.info.pop(_HELD)
    alike: dict[FiguresCorrected, list[FiguresCorrected]] = defaultdict(list)
    for each in held:
        alike[replace(each, starts=(), party_ids=None, heard=heard)].append(each)
    for kind, own in alike.items():
        party_ids = {number for each in own for number in each.party_ids or ()}
        starts = {start for each in own for start in each.starts}
        everyones = any(each.party_ids is None for each in own)
        announce(call, replace(kind, starts=starts, party_ids=None if everyones else party_ids))


def objections(call: Call, change: object) -> list[Problem]:
    """Why other topics cannot allow a change that is not made yet."""
    return [problem for object_to in _objectors[type(change)] for problem in object_to(call, change)]
