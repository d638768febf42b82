"""What the TSO asks of a merit order, and the checks that every such request meets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of
from portal.core.quantities import POWER
from portal.core.validation import number_problems, positive_problems
from portal.engine.editions import Edition
from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import Direction, Product, Purpose
from portal.services.base.calls import Call, not_found
from portal.services.base.intake.receipts import repeat_problems, start_problems
from portal.services.base.periods import interval_at
from portal.services.bidding.gates import Gates
from portal.store.dispatch.activations import Activation, ActivationMode, Transaction
from portal.store.joining.units import Unit


@dataclass(frozen=True, kw_only=True)
class Output:
    """What a unit is measured to give at this moment."""

    unit_id: str
    mw: Decimal


@dataclass(frozen=True, kw_only=True)
class Need:
    """`zone` holds the only units that may serve it, and `excluded` those that may not.

    With a `price` it is elastic: it takes no bid beyond that.
    """

    edition: Edition
    product: Product
    direction: Direction
    interval: Block
    block: Block
    mw: Decimal
    price: Decimal | None = None
    mode: ActivationMode = ActivationMode.SCHEDULED
    purpose: Purpose = Purpose.BALANCING
    reason: str | None = None
    zone: frozenset[int] | None = None
    excluded: frozenset[int] = frozenset()
    near_congestion: frozenset[int] = frozenset()
    outputs: Mapping[int, Decimal] = field(default_factory=dict)

    @property
    def direct(self) -> bool:
        return self.mode is ActivationMode.DIRECT


def block_of(call: Call, row: Activation | Transaction) -> Block:
    return (
        Block(row.block_start, row.block_end)
        if row.block_start and row.block_end
        else interval_at(call, row.start)
    )


def checked_need(
    call: Call,
    product: Product,
    direction: Direction,
    start: datetime,
    mw: Decimal,
    *,
    direct: bool = False,
    block_start: datetime | None = None,
    block_end: datetime | None = None,
    problems: Sequence[Problem] = (),
) -> Need:
    """Refuses with the `problems` that the caller has found, too."""
    if basic := [*start_problems(call, start), *positive_problems("mw", mw, POWER)]:
        refuse_if_any([*basic, *problems])
    edition, interval = call.rules.on(day_of(start)), interval_at(call, start)
    next_minute = start - (start - call.now) // MINUTE * MINUTE
    block = Block(block_start or (max(start, next_minute) if direct else start), block_end or interval.end)
    scope = edition.scope(
        {
            "day": day_of(start),
            "start": start,
            "product": product,
            "need_mw": mw,
            "selected_at": call.now,
            "gate_closes_at": Gates(call, start, start).closes_at(product, start),
            "direct": direct,
            "notice_minutes": minutes_between(call.now, block.start),
            "block_offset_minutes": minutes_between(start, block.start),
            "block_minutes": block.minutes,
        }
    )
    refuse_if_any(
        [
            *scope.violations("activation"),
            *(over_problems(call, interval) or _block_problems(interval, block, direct=direct)),
            *(scope.violations("activation_start") if call.now < interval.end else ()),
            *scope.violations("activation_block"),
            *problems,
        ]
    )
    if direct:
        further = int(scope.number("direct_further_intervals"))
        block = Block(block.start, interval.end + further * (interval.end - start))
    mode = ActivationMode.DIRECT if direct else ActivationMode.SCHEDULED
    return Need(
        edition=edition,
        product=product,
        direction=direction,
        interval=interval,
        block=block,
        mw=mw,
        mode=mode,
    )


def over_problems(call: Call, interval: Block) -> list[Problem]:
    return (
        [Problem(Code.CONFLICT, msg("This interval is over."), "start")] if call.now >= interval.end else []
    )


def unit_numbers(call: Call, name: str, unit_ids: Sequence[str], problems: list[Problem]) -> frozenset[int]:
    """Adds to `problems` each id that names no unit."""
    units = call.find_all(Unit, unit_ids)
    problems += (
        not_found(each, f"{name}.{index}") for index, each in enumerate(unit_ids) if each not in units
    )
    return frozenset(unit.id for unit in units.values())


def measured(call: Call, outputs: Sequence[Output], problems: list[Problem]) -> dict[int, Decimal]:
    unit_numbers(call, "outputs", [each.unit_id for each in outputs], problems)
    problems += repeat_problems("outputs", (each.unit_id for each in outputs))
    for index, each in enumerate(outputs):
        problems += number_problems(f"outputs.{index}.mw", each.mw, POWER)
    return {Unit.number_in(each.unit_id) or 0: each.mw for each in outputs}


def _block_problems(interval: Block, block: Block, *, direct: bool) -> Iterator[Problem]:
    if not interval.start <= block.start < block.end <= interval.end:
        yield Problem(Code.INVALID, msg("A block starts before it ends, within its interval."), "block_start")
    elif direct and block.end != interval.end:
        yield Problem(Code.INVALID, msg("The rules say when a direct activation ends."), "block_end")
