"""Stored bids, checked again under other rules."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from portal.core.errors import Problem
from portal.core.quantities import trimmed
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import LinkCondition, Role
from portal.market.bidding.bids import Link, NewBid
from portal.services.base.access import Caller
from portal.services.base.calls import Call
from portal.store.bidding.bids import Bid
from portal.store.joining.units import Unit

_COPIED = [name for name in NewBid._fields if name not in ("unit_id", "links")]


Check = Callable[[Rulebook], Mapping[int, list[Problem]]]
"""The problems of some bids, by their index."""


def new_faults(check: Check, own: Rulebook, other: Rulebook) -> dict[int, list[Problem]]:
    """Those that only the other rules find. The rest come from figures that changed after the bid."""
    after = check(other)
    before = check(own) if after else {}
    found = {}
    for index in sorted(after):
        known = {(each.code, each.field) for each in before.get(index, ())}
        if new := [each for each in after[index] if (each.code, each.field) not in known]:
            found[index] = new
    return found


def as_their_provider(call: Call, bids: Sequence[Bid], rules: Rulebook) -> Call:
    return replace(call, caller=Caller(None, bids[0].provider_id, frozenset([Role.PROVIDER])), rules=rules)


def as_sent(bid: Bid) -> NewBid:
    links = [Link(each["reference"], LinkCondition(each["condition"])) for each in bid.links or ()]
    copied = {name: getattr(bid, name) for name in _COPIED}
    copied |= {name: trimmed(copied[name]) for name in ("mw", "min_mw")}
    return NewBid(unit_id=Unit.public_id_of(bid.unit_id), links=links or None, **copied)
