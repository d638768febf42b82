"""Places claims on a provider's units so that no MW serves two of them.

This is a maximum flow from each claim, through a unit's room in one direction, to that unit's whole range.
A later claim may move an earlier one to another unit, but never makes it smaller.
"""

from collections import defaultdict, deque
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from portal.core.quantities import ZERO
from portal.market.base.terms import Direction

_END = None


class Room(NamedTuple):
    up_mw: Decimal
    down_mw: Decimal
    range_mw: Decimal
    """For both directions together."""

    def mw(self, direction: Direction | None) -> Decimal:
        """With no direction, for a symmetric band."""
        if direction is None:
            return min(self.up_mw, self.down_mw, self.range_mw / 2)
        return self.up_mw if direction is Direction.UP else self.down_mw


class Sharing:
    def __init__(self, rooms: Mapping[int, Room]) -> None:
        self._rooms = rooms
        self._left: dict[Hashable, dict[Hashable, Decimal]] = defaultdict(dict)

    def place(
        self, claim: Hashable, direction: Direction, mw: Decimal, limits: Mapping[int, Decimal]
    ) -> Decimal:
        """How much of it fits, with no unit above its limit. The units named first are filled first."""
        source, wanted = (claim, direction), mw
        for unit, limit in limits.items():
            if not limit:
                continue
            side, room = (unit, direction), self._rooms[unit]
            self._left[source][side] = limit
            self._left[side].setdefault(unit, room.mw(direction))
            self._left[unit].setdefault(_END, room.range_mw)
            if wanted:
                wanted -= self._push((source, side, unit, _END), wanted)
        while wanted and (path := self._path_from(source)):
            wanted -= self._push(path, wanted)
        return mw - wanted

    def share(self, claim: Hashable, direction: Direction, unit: int) -> Decimal:
        return self._left[unit, direction].get((claim, direction), ZERO)

    def _push(self, path: Sequence[Hashable], most: Decimal) -> Decimal:
        steps = list(pairwise(path))
        mw = min(most, *(self._left[here][there] for here, there in steps))
        for here, there in steps:
            self._left[here][there] -= mw
            self._left[there][here] = self._left[there].get(here, ZERO) + mw
        return mw

    def _path_from(self, source: Hashable) -> Sequence[Hashable]:
        paths: dict[Hashable, tuple[Hashable, ...]] = {source: (source,)}
        waiting = deque([source])
        while waiting and _END not in paths:
            here = waiting.popleft()
            for there, mw in self._left[here].items():
                if mw > 0 and there not in paths:
                    paths[there] = (*paths[here], there)
                    waiting.append(there)
        return paths.get(_END, ())
