"""The moves, and how often each is dealt at a stop of the clock."""

from collections.abc import Callable
from typing import NamedTuple

from tests.simulation.stage import Phase

MOVES = []
STRAYS = 0.4


class Move(NamedTuple):
    play: Callable
    topic: str
    times: dict[Phase, float]


def move(topic, **times):
    """`times` is the mean number of plays at each stop of a phase."""

    def enter(play):
        MOVES.append(Move(play, topic, {Phase[name.upper()]: each for name, each in times.items()}))
        return play

    return enter


def deal(dice, phase, length):
    """The phase's moves in any order, and now and then one that is out of season."""

    def count(mean):
        return int(mean * length + dice.random())

    # Sorted, so that a seed does not depend on the order of imports.
    moves = sorted(MOVES, key=lambda each: each.play.__name__)
    hand = [each for each in moves for _ in range(count(each.times.get(phase, 0)))]
    hand += dice.choices([each for each in moves if each.topic != "law"], k=count(STRAYS))
    dice.shuffle(hand)
    return hand
