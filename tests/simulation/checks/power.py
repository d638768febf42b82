"""No unit is committed past what it can give: its room, its qualification, its bids or its stored energy."""

from collections import Counter, defaultdict
from decimal import Decimal

from tests.simulation.fleet import STORAGE_MWH
from tests.simulation.stage import HOUR, MINUTE, SIGN

# What may leave a unit further past a limit. An outage or a sanction strikes what is already committed. A
# correction records what was delivered. A notification is the provider's word on its own store. A
# reservation runs for months, and is awarded whatever has been notified for its first day.
_EXCUSED = {
    "room": ("outages", "units"),
    "reserved": ("outages", "units", "reservations"),
    "qualification": ("units", "corrections"),
    "storage": ("outages", "schedules", "corrections"),
}
# Energy is rounded to a kWh.
_ROUNDING_MWH = Decimal("0.005")


def check_power(world, topic, before, after):
    for key, (excess, message) in after.items():
        if topic not in _EXCUSED.get(key[0], ()) and excess > before.get(key, (0,))[0]:
            world.journal.fault(key[0], message)


def excesses(world, loads):
    """By check and place: how far a limit is passed, and that in words."""
    found = {}
    for unit in world.units:
        by_minute = defaultdict(list)
        for load in loads:
            for minute in range((load.end - load.start) // MINUTE) if load.unit == unit.id else ():
                by_minute[load.start + minute * MINUTE].append(load)
        for moment, own in by_minute.items():
            if len({each.kind for each in own if each.mw}) > 1:
                world.saw("unit with two duties")
            for check, what, mw, limit in (
                *_against_room(world, unit, moment, own),
                *_against_offers(unit, own),
            ):
                if mw > limit:
                    held = ", ".join(f"{each.kind} {each.mw} {each.direction}" for each in own)
                    message = f"At {moment:%H:%M} {unit.id} has {limit} MW for {what}, but holds: {held}."
                    found[check, unit, what, moment] = mw - limit, message
        for direction in SIGN if unit.stores else ():
            if (mwh := _drawn_mwh(world, unit, direction, by_minute)) > STORAGE_MWH + _ROUNDING_MWH:
                message = (
                    f"{unit.id} stores {STORAGE_MWH} MWh, but must run {mwh:.3f} MWh {direction} unbroken."
                )
                found["storage", unit, direction] = round(mwh, 2), message
    return found


def by_kind(loads):
    mw = Counter()
    for each in loads:
        mw[each.kind, each.direction] += each.mw
    return mw


def _called_mw(mw, direction):
    """Opposite energies cancel. A band may be called at any time, so nothing offsets it."""
    (opposite,) = set(SIGN) - {direction}
    return (
        sum(mw[kind, direction] - mw[kind, opposite] for kind in ("energy", "contract"))
        + mw["band", direction]
    )


def _against_room(world, unit, moment, loads):
    mw = by_kind(loads)
    for direction in SIGN:
        called, room = _called_mw(mw, direction), unit.room_mw(world.start_of(moment), direction)
        yield "room", direction, called, room
        if (uncalled := mw["reservation", direction] - mw["contract", direction]) > 0:
            yield "reserved", direction, called + uncalled, room


def _against_offers(unit, loads):
    of_bids = [each for each in loads if each.bid]
    for bid in (each.bid for each in of_bids):
        yield "bid", bid["id"], sum(each.mw for each in of_bids if each.bid == bid), Decimal(bid["mw"])
    for side in dict.fromkeys((each.product, each.direction) for each in of_bids):
        taken = sum(each.mw for each in of_bids if (each.product, each.direction) == side)
        yield "qualification", " ".join(side), taken, unit.qualified_mw(side[0])


def _drawn_mwh(world, unit, direction, by_minute):
    """The most in any row of intervals that all draw on it, and in one of which it is committed."""
    minutes = world.interval // MINUTE
    drawn = Counter({start: SIGN[direction] * unit.running_mw(start) * minutes for start in unit.notified})
    committed = set()
    for moment, loads in by_minute.items():
        drawn[world.start_of(moment)] += (called := _called_mw(by_kind(loads), direction))
        committed |= {world.start_of(moment)} if called > 0 else set()

    def row_from(start, step):
        return drawn[start] + row_from(start + step, step) if drawn[start] > 0 else 0

    rows = (
        row_from(each, world.interval) + row_from(each - world.interval, -world.interval)
        for each in committed
    )
    return Decimal(max(rows, default=0)) / (HOUR // MINUTE)
