"""Prices that others publish, whichever file they come in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import Text, msg

ROMANIA = "10YRO-TEL------P"
"""The EIC of the bidding zone and of the control area."""


@dataclass(frozen=True, kw_only=True)
class Quote:
    """A price for one MWh in one period. Two are equal wherever they were found."""

    start: datetime
    end: datetime
    price: Decimal
    currency: str
    area: str
    place: Text = field(compare=False)


@dataclass(frozen=True, kw_only=True)
class ImbalanceQuote:
    start: datetime
    end: datetime
    deficit_price: Decimal
    surplus_price: Decimal
    currency: str
    area: str
    place: Text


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


def foreign_areas(quotes: Sequence[Quote | ImbalanceQuote]) -> list[Text]:
    return [
        msg("These prices are for the area {area}, not for Romania ({romania}).", area=area, romania=ROMANIA)
        for area in sorted({quote.area for quote in quotes} - {ROMANIA})
    ]
