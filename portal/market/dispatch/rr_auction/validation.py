"""Whether a case makes sense. Each problem names its item, and its field is a path into the case."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

from portal.core.errors import Code, Problem, quoted
from portal.core.i18n import msg
from portal.core.quantities import POWER, PRICE, RATE
from portal.core.validation import (
    list_problems,
    number_problems,
    positive_problems,
    text_problems,
    unsigned_problems,
)
from portal.market.dispatch.rr_auction.case import Bid, Border, Case, DesiredFlow, Need, ZoneLimit

MOST_ZONES = 50
MOST_QUARTERS = 100
MOST_ITEMS = 100_000

_GROUP_KINDS = ("exclusive", "multipart", "linked")


def case_problems(case: Case) -> Iterator[Problem]:
    if frame := list(_frame_problems(case)):
        yield from frame
        return
    for index, border in enumerate(case.borders):
        yield from _named(_border_problems(case, border), f"borders.{index}", _route(border))
    neighbours = {frozenset([border.from_zone, border.to_zone]) for border in case.borders}
    for index, desired in enumerate(case.desired_flows):
        yield from _named(
            _desired_problems(case, desired, neighbours), f"desired_flows.{index}", _route(desired)
        )
    for index, limit in enumerate(case.zone_limits):
        yield from _named(_limit_problems(case, limit), f"zone_limits.{index}", limit.zone)
    for index, need in enumerate(case.needs):
        yield from _named(_need_problems(case, need), f"needs.{index}", need.id)
    for index, bid in enumerate(case.bids):
        yield from _named(_bid_problems(case, bid), f"bids.{index}", bid.id)
    yield from repeat_problems("borders.{}", map(_route, case.borders))
    yield from repeat_problems(
        "desired_flows.{}", (f"{_route(each)}, {each.quarter}" for each in case.desired_flows)
    )
    yield from repeat_problems("needs.{}.id", (need.id for need in case.needs))
    yield from repeat_problems("bids.{}.id", (bid.id for bid in case.bids))
    yield from _group_problems("needs", case.needs, "linked")
    yield from _group_problems("bids", case.bids, "linked")
    yield from _group_problems("bids", case.bids, "multipart")


def _frame_problems(case: Case) -> Iterator[Problem]:
    yield from list_problems("zones", case.zones, MOST_ZONES)
    for index, zone in enumerate(case.zones):
        yield from text_problems(f"zones.{index}", zone)
    yield from repeat_problems("zones.{}", case.zones)
    yield from _range_problems("quarters", case.quarters, MOST_QUARTERS)
    for name in ("borders", "needs", "bids", "desired_flows", "zone_limits"):
        if items := getattr(case, name):
            yield from list_problems(name, items, MOST_ITEMS)


def _route(item: Border | DesiredFlow) -> str:
    return f"{item.from_zone} → {item.to_zone}"


def _named(problems: Iterable[Problem], path: str, name: str) -> list[Problem]:
    return [problem.under(path).at(quoted(name)) for problem in problems]


def repeat_problems(path: str, names: Iterable[Hashable]) -> Iterator[Problem]:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            yield Problem(Code.DUPLICATE, msg("“{key}” appears twice.", key=quoted(name)), path.format(index))
        seen.add(name)


def _range_problems(field: str, number: int, most: int) -> Iterator[Problem]:
    if not 1 <= number <= most:
        yield Problem(
            Code.INVALID, msg("{value} is not between 1 and {most}.", value=number, most=most), field
        )


def _zone_problems(case: Case, field: str, zone: str) -> Iterator[Problem]:
    if zone not in case.zones:
        message = msg(
            "There is no zone “{name}”. The zones are {known}.", name=quoted(zone), known=list(case.zones)
        )
        yield Problem(Code.NOT_FOUND, message, field)


def _border_problems(case: Case, border: Border) -> Iterator[Problem]:
    yield from _zone_problems(case, "from_zone", border.from_zone)
    yield from _zone_problems(case, "to_zone", border.to_zone)
    if border.from_zone == border.to_zone:
        yield Problem(Code.INVALID, msg("A border joins two different zones."), "to_zone")
    if len(border.mw) not in (1, case.quarters):
        yield Problem(Code.INVALID, msg("Give one limit, or one for each quarter."), "mw")
    for mw in border.mw:
        yield from unsigned_problems("mw", mw, POWER)
    if border.loss >= 1:
        yield Problem(Code.INVALID, msg("A loss is a fraction below 1, such as 0.02."), "loss")
    else:
        yield from unsigned_problems("loss", border.loss, RATE)


def _desired_problems(case: Case, desired: DesiredFlow, neighbours: set[frozenset[str]]) -> Iterator[Problem]:
    yield from _zone_problems(case, "requested_by", desired.requested_by)
    yield from _range_problems("quarter", desired.quarter, case.quarters)
    if frozenset([desired.from_zone, desired.to_zone]) not in neighbours:
        yield Problem(Code.NOT_FOUND, msg("No border joins these zones."), "to_zone")
    least, most = desired.min_mw, desired.max_mw
    for field, mw in (("min_mw", least), ("max_mw", most)):
        if mw is not None:
            yield from number_problems(field, mw, POWER)
    if least is None and most is None:
        yield Problem(Code.INVALID, msg("Give a least flow, a greatest flow, or both."), "min_mw")
    elif least is not None and most is not None and least > most:
        yield Problem(
            Code.INVALID, msg("The minimum, {least}, is above {most}.", least=least, most=most), "min_mw"
        )


def _limit_problems(case: Case, limit: ZoneLimit) -> Iterator[Problem]:
    yield from _zone_problems(case, "zone", limit.zone)
    yield from _range_problems("quarter", limit.quarter, case.quarters)
    for field, mw in (("export_mw", limit.export_mw), ("import_mw", limit.import_mw)):
        if mw is not None:
            yield from unsigned_problems(field, mw, POWER)
    if limit.export_mw is None and limit.import_mw is None:
        yield Problem(Code.INVALID, msg("Give a limit on exports, on imports, or both."), "export_mw")


def _order_problems(case: Case, order: Bid | Need) -> Iterator[Problem]:
    yield from text_problems("id", order.id)
    yield from _zone_problems(case, "zone", order.zone)
    yield from _range_problems("quarter", order.quarter, case.quarters)
    yield from unsigned_problems("mw", order.mw, POWER)
    if order.price is not None:
        yield from number_problems("price", order.price, PRICE)


def _need_problems(case: Case, need: Need) -> Iterator[Problem]:
    yield from _order_problems(case, need)
    yield from unsigned_problems("tolerance_mw", need.tolerance_mw, POWER)
    if need.linked is not None:
        yield from text_problems("linked", need.linked)


def _bid_problems(case: Case, bid: Bid) -> Iterator[Problem]:
    yield from _order_problems(case, bid)
    if bid.min_mw > bid.mw >= 0:
        message = msg("The minimum, {least}, is above {most}.", least=bid.min_mw, most=bid.mw)
        yield Problem(Code.INVALID, message, "min_mw")
    elif bid.min_mw:
        yield from unsigned_problems("min_mw", bid.min_mw, POWER)
    if bid.step_mw is not None:
        yield from positive_problems("step_mw", bid.step_mw, POWER)
    groups = {kind: name for kind in _GROUP_KINDS if (name := getattr(bid, kind)) is not None}
    for kind, name in groups.items():
        yield from text_problems(kind, name)
    if len(groups) > 1 and "linked" in groups:
        message = msg(
            "A linked bid can be in one group only, not in {groups}.",
            groups=list(map(quoted, groups.values())),
        )
        yield Problem(Code.INVALID, message, next(reversed(groups)))


def _group_problems(path: str, orders: Sequence[Bid | Need], kind: str) -> Iterator[Problem]:
    groups = defaultdict(list)
    for index, order in enumerate(orders):
        if name := getattr(order, kind):
            groups[name].append(index)
    shared = ("zone", "direction", "quarter", "exclusive") if kind == "multipart" else ("zone", "direction")
    for name, (first, *others) in groups.items():
        for index in others:
            for field in shared:
                if getattr(orders[index], field) != getattr(orders[first], field):
                    message = msg(
                        "“{one}” and “{other}” are in the group “{group}”, so their {field} must match.",
                        one=quoted(orders[first].id),
                        other=quoted(orders[index].id),
                        group=quoted(name),
                        field=field,
                    )
                    yield Problem(Code.INVALID, message, f"{path}.{index}.{field}")
