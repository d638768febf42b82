"""How a topic tells those above it that something has changed, without knowing who acts on it.

`services/reactions.py` says what follows each change. It runs in the same transaction.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, TypeVar

from portal.core.errors import Problem
from portal.services.base.calls import Call

C = TypeVar("C")


@dataclass(frozen=True)
class FiguresCorrected:
    """Something that these intervals were settled on: in an operator's own month, or else the market's."""

    starts: Collection[datetime]
    operator_id: int | None = None


@dataclass(frozen=True)
class SystemFiguresArrived:
    starts: Collection[datetime]


@dataclass(frozen=True)
class QualificationChanged:
    unit_id: int
    reason: str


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
    for react in _reactions[type(change)]:
        react(call, change)


def objections(call: Call, change: object) -> list[Problem]:
    """Why other topics cannot allow a change that is not made yet."""
    return [problem for object_to in _objectors[type(change)] for problem in object_to(call, change)]
