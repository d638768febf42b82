"""What a swap does to the law: what it starts early, what it undoes, and when it ends."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from portal.core.intervals import DAY
from portal.engine.comparison import compare
from portal.engine.editions import Edition
from portal.engine.law.acts import Act, Acts
from portal.engine.law.carrying import Swap, carried_over
from portal.engine.law.history import word_behind
from portal.engine.rulebook import Rulebook


class SwapEnding(StrEnum):
    ANOTHER_SWAP = "another_swap"
    NEW_REGULATION = "new_regulation"
    NEXT_START = "next_start"
    OVERTAKEN = "overtaken"
    NO_LONGER_FITS = "no_longer_fits"


@dataclass(frozen=True)
class Effect:
    swap: Swap
    starts_early: Sequence[Act]
    undoes: Sequence[Edition]
    """The texts and approved drafts that lose provisions which were to apply that day."""
    undone_until: date | None
    """From the next start, only a draft's own rules are carried over, and the others return."""
    last_day: date | None
    ending: SwapEnding | None


def effect_of(rules: Rulebook, position: int) -> Effect:
    """Of one of `rules.swaps`."""
    swap, acts = rules.swaps[position], rules.law.acts
    early, undone = _moved(acts, swap)
    end, ending = _end(rules, swap, {each.day for each in rules.swaps[position:][1:]})
    return Effect(
        swap,
        [act for act in acts if act.id in early],
        [edition for edition in rules.editions.values() if edition.id in undone],
        next((day - DAY for day, _ in rules.timeline if undone and day > swap.day), None),
        end - DAY if end else None,
        ending,
    )


def _end(rules: Rulebook, swap: Swap, swapped_since: set[date]) -> tuple[date | None, SwapEnding | None]:
    """The first day that it no longer governs, and why."""
    if swap.day in swapped_since:
        return swap.day, SwapEnding.ANOTHER_SWAP
    acts = rules.law.acts
    for day, edition in (period for period in rules.timeline if period[0] > swap.day):
        if day in rules.swapped_on:
            return day, SwapEnding.ANOTHER_SWAP
        if acts.base_on(day) is not acts.base_on(swap.day):
            return day, SwapEnding.NEW_REGULATION
        if edition is rules.law.law_on(day):
            if not (swap.edition.content.started_early or swap.drafted(acts) or swap.repealed):
                return day, SwapEnding.NEXT_START
            fits = carried_over(rules.law, swap, day)
            return day, SwapEnding.OVERTAKEN if fits else SwapEnding.NO_LONGER_FITS
    return None, None


def _moved(acts: Acts, swap: Swap) -> tuple[set[str], set[str]]:
    """The ids of the texts that it applies before their day, and of those that it sets aside."""
    early, undone = set[str](), set[str]()
    if swap.replaced is None:
        return early, undone
    own = {*swap.drafted(acts), *swap.repealed}
    for change in compare(swap.replaced, swap.edition).changes:
        name = change.rule.id
        if name in own:
            continue
        if change.before and change.before.stated.stated_in not in acts.by_id:
            undone.add(change.before.stated.stated_in)
            continue
        words = acts.words_on(name)
        old, new = (_words_heard(acts, each, name, swap.day) for each in (swap.replaced, swap.edition))
        early |= {word.clause.leader(word.act.id) for word in words[old:new] if word.start.day > swap.day}
        lost = words[new:old]
        undone |= {word.act.id for word in lost if word.start.day <= swap.day}
        undone |= {word.clause.leader(word.act.id) for word in lost[-1:] if word.start.day > swap.day}
    return early, undone


def _words_heard(acts: Acts, edition: Edition, name: str, day: date) -> int:
    """How far down the texts' words on a rule the edition has come."""
    words = acts.words_on(name)
    if rule := edition.rules.get(name):
        word = word_behind(acts, name, rule.stated)
        return words.index(word) + 1 if word else 0
    # A repeal leaves no trace, so it counts if the edition has anything else of that text.
    held = {each.stated_in for each in edition.content.rules.values()} | {*edition.content.started_early}
    repeals = (
        count
        for count, word in enumerate(words, 1)
        if word.clause.statement.version.repealed and (word.act.id in held or word.start.day <= day)
    )
    return max(repeals, default=0)
