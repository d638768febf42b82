"""Needs and transfers are given as blocks: the same MW over a run of intervals."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of, format_instant
from portal.core.quantities import POWER
from portal.core.validation import list_problems, positive_problems
from portal.engine.editions import Edition
from portal.market.base.calendar import alignment_problems, interval_length
from portal.market.base.terms import Direction, Product

# Above a month of quarter-hours in both directions.
MOST_INTERVALS = 10_000

Slot = tuple[datetime, Direction | None]
"""The start of an interval, and a direction unless the product is symmetric."""


@dataclass(frozen=True, kw_only=True)
class Block:
    """With no end, it is one interval."""

    start: datetime
    mw: Decimal
    direction: Direction | None = None
    end: datetime | None = None


@dataclass(frozen=True)
class Piece:
    """One interval of the block at `index`."""

    index: int
    start: datetime
    end: datetime
    direction: Direction | None
    mw: Decimal


def pieces_of(
    blocks: Sequence[Block],
    field: str,
    edition: Edition,
    product: Product | None,
    further_problems: Callable[[Block], Sequence[Problem]] = lambda _: (),
) -> list[Piece]:
    """In the order of time. Refuses blocks that are malformed or that overlap."""
    refuse_if_any(list_problems(field, blocks, MOST_INTERVALS))
    pieces: dict[Slot, Piece] = {}
    problems: list[Problem] = []
    total = 0
    for index, block in enumerate(blocks):
        own = list(_form_problems(block, edition, product))
        if not own:
            length = interval_length(edition, day_of(block.start))
            count = (block.end - block.start) // length if block.end else 1
            if (total := total + count) > MOST_INTERVALS:
                message = msg("The blocks cover more than {limit} intervals.", limit=MOST_INTERVALS)
                raise refusal(Code.TOO_LARGE, message, field)
            starts = [block.start + number * length for number in range(count)]
            if twice := next((start for start in starts if (start, block.direction) in pieces), None):
                message = msg("An earlier block already covers {start}.", start=format_instant(twice))
                own.append(Problem(Code.DUPLICATE, message, "start"))
            own += further_problems(block)
            for start in starts:
                pieces[start, block.direction] = Piece(
                    index, start, start + length, block.direction, block.mw
                )
        problems += (problem.under(f"{field}.{index}") for problem in own)
    refuse_if_any(problems)
    return sorted(pieces.values(), key=lambda piece: (piece.start, piece.direction is Direction.DOWN))


def direction_problems(
    edition: Edition, product: Product, start: datetime, direction: Direction | None
) -> Iterator[Problem]:
    is_symmetric = edition.scope({"day": day_of(start), "product": product})["capacity_symmetric"]
    if is_symmetric == (direction is not None):
        message = (
            msg("This product is bought as one band for both directions. Leave the direction out.")
            if is_symmetric
            else msg("This product is bought separately upward and downward. Give the direction.")
        )
        rule = edition.rule("capacity_symmetric")
        yield Problem(Code.INVALID, message, "direction", rule.id, rule.stated.citation)


def end_problems(edition: Edition, start: datetime, end: datetime | None) -> Iterator[Problem]:
    if end and end <= start:
        yield Problem(Code.INVALID, msg("The end must come after the start."), "end")
    elif end:
        yield from alignment_problems(edition, end, "end")


def _form_problems(block: Block, edition: Edition, product: Product | None) -> Iterator[Problem]:
    yield from alignment_problems(edition, block.start)
    yield from end_problems(edition, block.start, block.end)
    if product:
        yield from direction_problems(edition, product, block.start, block.direction)
    yield from positive_problems("mw", block.mw, POWER)
