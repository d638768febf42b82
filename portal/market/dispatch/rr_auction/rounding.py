"""From the solver's floats to whole kilowatts that balance exactly."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from math import floor

from portal.core.quantities import POWER, ZERO
from portal.market.dispatch.rr_auction.book import Book, Item, Line, Volumes
from portal.market.dispatch.rr_auction.budget import Budget
from portal.market.dispatch.rr_auction.case import Node
from portal.market.dispatch.rr_auction.focus import Levels
from portal.market.dispatch.rr_auction.solver import NOISE, NoResult, Program

_STEPS_PER_MW = 10**POWER.places


@dataclass(frozen=True)
class Allocation:
    volumes: Volumes
    """What each order gives or takes, and what each line is sent."""
    received: Mapping[Line, Decimal]


def exact(book: Book, levels: Levels, budget: Budget) -> Allocation:
    amounts = [(levels.get(order, 0), {order.node: order.side}) for order in book.orders]
    amounts += [
        (levels[line], {line.source: -1} if line.loss else {line.source: -1, line.target: 1})
        for line in book.lines
    ]
    lossy = [line for line in book.lines if line.loss]
    amounts += [(levels[line] * float(1 - line.loss), {line.target: 1}) for line in lossy]
    rounded = [steps * POWER.step if steps else ZERO for steps in _balanced_steps(amounts, budget)]
    items: list[Item] = [*book.orders, *book.lines]
    volumes = dict(zip(items, rounded, strict=False))
    after_loss = dict(zip(lossy, rounded[len(items) :], strict=True))
    return Allocation(volumes, {line: after_loss.get(line, volumes[line]) for line in book.lines})


def _balanced_steps(amounts: list[tuple[float, dict[Node, int]]], budget: Budget) -> list[int]:
    """Losses and linked shares leave fractions. Each goes up or down, so that every node still adds up."""
    program, steps, raised, distance = Program(budget), [], {}, {}
    residues: dict[Node, int] = defaultdict(int)
    balances: dict[Node, dict[int, float]] = defaultdict(dict)
    for index, (mw, signs) in enumerate(amounts):
        whole = floor((mw + NOISE) * _STEPS_PER_MW)
        steps.append(whole)
        for node, sign in signs.items():
            residues[node] += sign * whole
        if (fraction := mw * _STEPS_PER_MW - whole) > NOISE * _STEPS_PER_MW:
            raised[index] = switch = program.switch()
            distance[switch] = 1 - 2 * fraction
            for node, sign in signs.items():
                balances[node][switch] = sign
    if not raised:
        return steps
    for node, terms in balances.items():
        program.row(terms, low=-residues[node], high=-residues[node])
    if (values := program.minimise(distance).values) is None:
        raise NoResult
    for index, switch in raised.items():
        steps[index] += round(values[switch])
    return steps
