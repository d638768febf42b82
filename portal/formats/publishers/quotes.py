"""Prices that others publish, whichever file they come in."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Protocol, TypeVar

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count

ROMANIA = "10YRO-TEL------P"
"""The EIC of the bidding zone and of the control area."""
NO_AREA = msg("These prices name no area. To store them as Romania's, give the option “area” as RO.")


@dataclass(frozen=True, kw_only=True)
class Quote:
    """A price for one MWh in one period. Two are equal wherever they were found."""

    start: datetime
    end: datetime
    price: Decimal
    currency: str
    area: str
    """Empty where the file names none."""
    place: Text = field(compare=False)
    final: bool | None = field(compare=False, default=None)
    """None where the file gives no status."""


@dataclass(frozen=True, kw_only=True)
class ImbalanceQuote:
    start: datetime
    end: datetime
    deficit_price: Decimal
    surplus_price: Decimal
    currency: str
    area: str
    place: Text
    final: bool | None


class _Published(Protocol):
    @property
    def start(self) -> datetime: ...
    @property
    def end(self) -> datetime: ...
    @property
    def final(self) -> bool | None: ...


T = TypeVar("T", bound=_Published)


def preferring_final(file: File, values: Sequence[T], warnings: list[Text]) -> list[T]:
    """Of one kind of figure. A provisional value gives way to a final one for the same time."""
    finals = sorted((value.start, value.end) for value in values if value.final)

    def is_replaced(value: T) -> bool:
        begun = bisect_left(finals, (value.end,))
        return not value.final and begun > 0 and finals[begun - 1][1] > value.start

    kept = [value for value in values if not is_replaced(value)]
    if count := len(values) - len(kept):
        warning = msg_count(
            "{file}: {count} provisional value gives way to a final one (status A02).",
            "{file}: {count} provisional values give way to final ones (status A02).",
            count,
            file=file.name,
        )
        warnings.append(warning)
    return kept


def in_order(quotes: Iterable[Quote]) -> list[Quote]:
    """One price for each moment. Downloads repeat days, so an exact repeat is no conflict."""
    ordered: list[Quote] = []
    problems: dict[tuple[int, int], Problem] = {}
    for quote in sorted(dict.fromkeys(quotes), key=lambda quote: quote.start):
        if ordered and quote.start < (earlier := ordered[-1]).end:
            cause = msg(
                "{start} already has another price, at {place}.", start=quote.start, place=earlier.place
            )
            problem = Problem(Code.DUPLICATE, cause).at(quote.place)
            # Keyed, because the intervals of one point are at fault once.
            problems.setdefault((id(quote.place), id(earlier.place)), problem)
        else:
            ordered.append(quote)
    refuse_if_any(problems.values())
    return ordered


def area_named(written: str) -> str:
    """Romania's EIC for any of its names, such as `BZN|RO`. Other areas stay as they are written."""
    return ROMANIA if written.strip().upper().rpartition("|")[2] in ("RO", ROMANIA) else quoted(written)


def foreign_areas(quotes: Sequence[Quote | ImbalanceQuote]) -> list[Text]:
    return [
        msg("These prices are for the area {area}, not for Romania ({romania}).", area=area, romania=ROMANIA)
        if area
        else NO_AREA
        for area in sorted({quote.area for quote in quotes} - {ROMANIA})
    ]
