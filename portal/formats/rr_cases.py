"""A case of the RR auction from JSON, and its result as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.files import File
from portal.core.quantities import format_decimal, trimmed
from portal.formats.json_documents import decimal, list_of, one_of, parse_json, record, text, whole
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction.case import Bid, Border, Case, DesiredFlow, Need, ZoneLimit
from portal.market.dispatch.rr_auction.results import Result
from portal.market.dispatch.rr_auction.validation import case_problems


def _limits(value: object) -> Sequence[Decimal]:
    return list_of(decimal)(value) if isinstance(value, list) else [decimal(value)]


_ENDS = {"from": "from_zone", "to": "to_zone"}
_KEYS = {name: key for key, name in _ENDS.items()}
_ORDER = {
    "id": text,
    "zone": text,
    "quarter": whole,
    "direction": one_of(Direction),
    "mw": decimal,
    "price": decimal,
    "linked": text,
}
_BID = {**_ORDER, "min_mw": decimal, "step_mw": decimal, "exclusive": text, "multipart": text}
_RANGE = {"quarter": whole, "min_mw": decimal, "max_mw": decimal, "requested_by": text}
_read_case = record(
    Case,
    {
        "zones": list_of(text),
        "quarters": whole,
        "borders": list_of(record(Border, {"from": text, "to": text, "mw": _limits, "loss": decimal}, _ENDS)),
        "needs": list_of(record(Need, {**_ORDER, "tolerance_mw": decimal})),
        "bids": list_of(record(Bid, _BID)),
        "desired_flows": list_of(record(DesiredFlow, {"from": text, "to": text, **_RANGE}, _ENDS)),
        "zone_limits": list_of(
            record(ZoneLimit, {"zone": text, "quarter": whole, "export_mw": decimal, "import_mw": decimal})
        ),
    },
)


def read_case(file: File) -> Case:
    document = parse_json(file)
    try:
        case = _read_case(document)
        refuse_if_any(case_problems(case))
    except Refusal as refused:
        raise Refusal(*(_placed(problem, file) for problem in refused.problems)) from None
    return case


def _placed(problem: Problem, file: File) -> Problem:
    steps = problem.field.split(".") if problem.field else []
    path = "".join(f"[{step}]" if step.isdigit() else f".{_KEYS.get(step, step)}" for step in steps).lstrip(
        "."
    )
    return problem.at(f"{file.name}, {path}" if path else file.name)


def plain_case(case: Case) -> object:
    """Ready for JSON, in the form that `read_case` takes."""
    return _plain(asdict(case))


def _plain(value: object) -> object:
    match value:
        case dict():
            return {_KEYS.get(key, key): _plain(each) for key, each in value.items() if each is not None}
        case list() | tuple():
            return [_plain(each) for each in value]
        case Decimal():
            return format_decimal(trimmed(value))
    return value


def plain_result(result: Result) -> dict[str, object]:
    """Ready for JSON: decimals as text."""
    return {
        "status": result.status,
        "welfare": format_decimal(result.welfare),
        "welfare_gap": _money(result.welfare_gap),
        "accepted": {each.bid.id: _mw(each.accepted_mw) for each in result.bids},
        "paid_as_bid": {each.bid.id: _money(each.price) for each in result.bids if each.paid_as_bid},
        "rejected_in_the_money": [each.bid.id for each in result.bids if each.rejected_in_the_money],
        "satisfied": {each.need.id: _mw(each.satisfied_mw) for each in result.needs},
        "shortfall": {each.need.id: _mw(each.shortfall_mw) for each in result.needs if each.shortfall_mw},
        "tolerance_used": {each.need.id: _mw(mw) for each in result.needs if (mw := each.tolerance_used_mw)},
        "flows": [
            {
                "from": flow.from_zone,
                "to": flow.to_zone,
                "quarter": flow.quarter,
                "mw": _mw(flow.mw),
                **({} if flow.received_mw == flow.mw else {"received_mw": _mw(flow.received_mw)}),
            }
            for flow in result.flows
        ],
        "desired_flows": [
            {
                "from": each.desired.from_zone,
                "to": each.desired.to_zone,
                "quarter": each.desired.quarter,
                "net_mw": _mw(each.net_mw),
                "missed_mw": _mw(each.missed_mw),
            }
            for each in result.desired_flows
        ],
        "prices": [
            {"zone": each.zone, "quarter": each.quarter, "price": _money(each.price)} for each in result.zones
        ],
        "settlement": [
            {
                "zone": each.zone,
                "quarter": each.quarter,
                "net_position_mw": _mw(each.net_position_mw),
                "exchange_amount": _money(each.exchange_amount),
                "congestion_rent": _money(each.congestion_rent),
                "desired_flow_amount": _money(each.desired_flow_amount),
                "total_amount": _money(each.total_amount),
            }
            for each in result.zones
        ],
    }


def _mw(value: Decimal) -> str:
    return format_decimal(trimmed(value))


def _money(value: Decimal | None) -> str | None:
    return None if value is None else format_decimal(value)
