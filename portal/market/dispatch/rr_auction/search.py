"""Finds the best volumes that the market allows."""

from collections.abc import Iterator, Sequence

from portal.market.dispatch.rr_auction.book import Book
from portal.market.dispatch.rr_auction.focus import Focus, Levels
from portal.market.dispatch.rr_auction.model import Aims, Model
from portal.market.dispatch.rr_auction.solver import NOISE, Deadline, NoResult, Terms, Values, value_of


def best_levels(book: Book, aims: Aims, deadline: Deadline) -> Levels:
    if not book.orders:
        return dict.fromkeys(book.lines, 0)
    # Steering weighs each bid by what it had before, so no two are alike.
    focus = Focus(book, priced=aims.priced, merging=not aims.steering)
    model = Model(book, focus, aims, deadline)
    levels = model.levels(model.program.minimise_in_turn(_objectives(model)))
    if not focus.sharpen_for(levels):
        return levels
    focus.narrow_to(levels)
    while True:
        model = Model(book, focus, aims, deadline)
        for values in _optima(model):
            levels = model.levels(values)
            if focus.sharpen_for(levels):
                break
        else:
            return levels


def _objectives(model: Model) -> list[Terms]:
    return [*model.duties, model.cost, *model.tie_breaks, model.precedence]


def _optima(model: Model) -> Iterator[Values]:
    """The optimum in welfare, then each better one that a tie-break finds."""
    program, objectives = model.program, _objectives(model)
    best = program.minimise_in_turn(objectives)
    if not program.integers:
        yield best
        return
    # Whole numbers seldom keep a duty from being done as well as it is without them.
    found = program.minimise(model.cost, model.duties, best) or _cheapest_after_duties(model)
    # A second, linear pass clears away what the solver's tolerances let through.
    best = program.minimise_in_turn(objectives, found)
    yield best
    kept = [*model.duties, model.cost]
    for tie_break in filter(None, model.tie_breaks):
        rival = program.minimise(tie_break, kept, best)
        kept.append(tie_break)
        if rival and value_of(tie_break, rival) < value_of(tie_break, best) - NOISE:
            rival = program.minimise_in_turn(objectives, rival)
            if _is_better(rival, best, kept):
                best = rival
                yield best


def _cheapest_after_duties(model: Model) -> Values:
    kept: list[Terms] = []
    best: Values = []
    for objective in [*filter(None, model.duties), model.cost]:
        if (found := model.program.minimise(objective, kept, best)) is None:
            raise NoResult
        kept.append(objective)
        best = model.program.minimise_in_turn(kept, found)
    return best


def _is_better(one: Values, other: Values, objectives: Sequence[Terms]) -> bool:
    for objective in objectives:
        if abs(difference := value_of(objective, one) - value_of(objective, other)) > NOISE:
            return difference < 0
    return False
