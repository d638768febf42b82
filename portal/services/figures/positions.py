"""Exchanges, measured positions and the system's figures arrive. Later ones supersede earlier ones."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import fields, replace
from datetime import date
from functools import cache, partial
from typing import Any, TypeVar

from portal.core.errors import Code, Problem, quoted, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.core.quantities import ENERGY, MONEY, PRICE, Scale
from portal.core.validation import list_problems, number_problems, text_problems, unsigned_problems
from portal.engine.editions import Edition
from portal.market.base.terms import Role
from portal.market.settlement.positions import BlockExchange, BorderExchange, ExchangeKind, MeasuredPosition
from portal.market.settlement.system_balance import SYSTEM_FIGURES, SystemFigures
from portal.services.accounts.parties import directory
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, bulk_use_case, not_found, use_case
from portal.services.base.changes import FiguresCorrected, SystemFiguresArrived, announce
from portal.services.base.identifiers import ZONE_CODE
from portal.services.base.intake.receipts import (
    MOST_ITEMS,
    issue_receipt,
    new_receipt,
    past_interval_problems,
    plan_versions,
    repeat_problems,
    start_problems,
    store_versions,
)
from portal.services.figures.system_figures import deferrals
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.stale_marks import Figure
from portal.store.figures import positions as stored

T = TypeVar("T", BlockExchange, BorderExchange, MeasuredPosition, SystemFigures)

PARTY_FIELDS = ("party_id", "seller_id", "buyer_id")
_KEYS: dict[type, tuple[str, ...]] = {
    BlockExchange: ("start", "seller_id", "buyer_id", "kind", "reference"),
    BorderExchange: ("start", "party_id", "zone"),
    MeasuredPosition: ("start", "party_id"),
    SystemFigures: ("start",),
}
_NEVER_NEGATIVE = ("consumption_mwh", "trial_mwh")
# Low enough that a month's sum of such figures is still an amount.
_INTERVAL_MONEY = Scale(MONEY.places, 10**10)


@bulk_use_case(Action.SUBMIT_POSITIONS)
def submit_block_exchanges(call: Call, *, exchanges: Sequence[BlockExchange]) -> Plan[Receipt]:
    refuse_if_any(list_problems("exchanges", exchanges, MOST_ITEMS))
    receipt, rows = new_receipt(call, ReceiptKind.BLOCK_EXCHANGES, len(exchanges)), _blocks(call, exchanges)
    return plan_versions(call, receipt, stored.BlockExchange, _KEYS[BlockExchange], rows)


def record_block_exchanges(
    call: Call, exchanges: Sequence[BlockExchange], *, agreed_under: Edition | None = None
) -> None:
    """For any use case that moves energy between two parties.

    Each replaces the one with the same interval, parties, kind and reference, and zero withdraws it.
    Those of a contract are judged by the edition that it was `agreed_under`, not by the law of their day.
    """
    if rows := _blocks(call, exchanges, agreed_under):
        store_versions(call, None, stored.BlockExchange, _KEYS[BlockExchange], rows)


def _blocks(
    call: Call, exchanges: Sequence[BlockExchange], agreed_under: Edition | None = None
) -> list[dict[str, Any]]:
    parties, starts = _Parties(call), cache(partial(start_problems, call))

    @cache
    def congestion_problems(day: date) -> list[Problem]:
        return (agreed_under or call.rules.on(day)).scope({"day": day}).violations("congestion_exchange")

    def problems(each: BlockExchange) -> Iterator[Problem]:
        yield from starts(each.start)
        yield from parties.problems(each, "seller_id", "buyer_id")
        yield from unsigned_problems("mwh", each.mwh, ENERGY)
        yield from text_problems("reference", each.reference) if each.reference else ()
        if each.seller_id == each.buyer_id:
            yield Problem(Code.INVALID, msg("A party cannot exchange energy with itself."), "buyer_id")
        if each.kind is ExchangeKind.CONGESTION and not starts(each.start):
            yield from congestion_problems(day_of(each.start))

    return _checked("exchanges", exchanges, problems)


@bulk_use_case(Action.SUBMIT_POSITIONS)
def submit_border_exchanges(call: Call, *, exchanges: Sequence[BorderExchange]) -> Plan[Receipt]:
    refuse_if_any(list_problems("exchanges", exchanges, MOST_ITEMS))
    parties, starts = _Parties(call), cache(partial(start_problems, call))

    def problems(each: BorderExchange) -> Iterator[Problem]:
        yield from starts(each.start)
        yield from parties.problems(each, "party_id")
        if not ZONE_CODE.fullmatch(each.zone):
            message = msg("“{value}” is not a zone's code, such as HU.", value=quoted(each.zone))
            yield Problem(Code.INVALID, message, "zone")
        yield from unsigned_problems("import_mwh", each.import_mwh, ENERGY)
        yield from unsigned_problems("export_mwh", each.export_mwh, ENERGY)

    rows = _checked("exchanges", [replace(each, zone=each.zone.upper()) for each in exchanges], problems)
    receipt = new_receipt(call, ReceiptKind.BORDER_EXCHANGES, len(rows))
    return plan_versions(call, receipt, stored.BorderExchange, _KEYS[BorderExchange], rows)


@bulk_use_case(Action.SUBMIT_POSITIONS)
def submit_measured_positions(
    call: Call, *, positions: Sequence[MeasuredPosition], approved: bool = False
) -> Plan[Receipt]:
    """Approved values also queue a new run of each settled month that they touch."""
    refuse_if_any(list_problems("positions", positions, MOST_ITEMS))
    parties, starts = _Parties(call), cache(partial(past_interval_problems, call))

    def problems(each: MeasuredPosition) -> Iterator[Problem]:
        yield from starts(each.start)
        yield from parties.problems(each, "party_id")
        yield from unsigned_problems("production_mwh", each.production_mwh, ENERGY)
        yield from unsigned_problems("consumption_mwh", each.consumption_mwh, ENERGY)

    rows = _checked("positions", positions, problems)
    receipt = new_receipt(call, ReceiptKind.MEASURED_POSITIONS, len(rows))
    rows = [row | {"approved": approved} for row in rows]
    return plan_versions(
        call, receipt, stored.MeasuredPosition, _KEYS[MeasuredPosition], rows, approved=approved
    )


@use_case(Action.SUBMIT_POSITIONS)
def submit_system_figures(
    call: Call, *, figures: Sequence[SystemFigures], revised_invoice: bool = False
) -> Receipt:
    """Also publishes the estimated price of each interval for which it has enough."""
    refuse_if_any(list_problems("figures", figures, MOST_ITEMS))

    def problems(each: SystemFigures) -> Iterator[Problem]:
        yield from past_interval_problems(call, each.start)
        for name in SYSTEM_FIGURES:
            if (value := getattr(each, name)) is not None:
                scale = (
                    ENERGY if name.endswith("_mwh") else PRICE if name.endswith("_offer") else _INTERVAL_MONEY
                )
                yield from (unsigned_problems if name in _NEVER_NEGATIVE else number_problems)(
                    name, value, scale
                )

    rows = _checked("figures", figures, problems)
    if revised_invoice:
        deferred = deferrals(call, figures)
        rows = [row | {"deferred_to": deferred.get(Month.of(day_of(row["start"])))} for row in rows]
    receipt = issue_receipt(call, ReceiptKind.SYSTEM_FIGURES, len(rows))
    news = store_versions(call, receipt, stored.SystemFigures, _KEYS[SystemFigures], rows)
    announce(call, SystemFiguresArrived({each.start for each in figures}))
    counting = {row["start"] for row in news if not row.get("deferred_to")}
    announce(call, FiguresCorrected(counting, figure=Figure.SYSTEM_FIGURES))
    return receipt


def _checked(
    field: str, items: Sequence[T], problems_of: Callable[[T], Iterable[Problem]]
) -> list[dict[str, Any]]:
    """The items as rows to store, or a refusal with the faults of all."""
    keys = (tuple(getattr(each, name) for name in _KEYS[type(each)]) for each in items)
    problems = list(repeat_problems(field, keys))
    for index, each in enumerate(items):
        problems += (problem.under(f"{field}.{index}") for problem in problems_of(each))
    refuse_if_any(problems)
    number_in = cache(Organisation.number_in)
    names = [each.name for each in fields(items[0])] if items else []
    return [
        {
            name: number_in(getattr(each, name)) if name in PARTY_FIELDS else getattr(each, name)
            for name in names
        }
        for each in items
    ]


class _Parties:
    def __init__(self, call: Call) -> None:
        self._all = {Organisation.public_id_of(each.id): each for each in directory(call)}

    def problems(self, item: object, *names: str) -> Iterator[Problem]:
        for name in names:
            if (party := self._all.get(public_id := getattr(item, name))) is None:
                yield not_found(public_id, name)
            else:
                yield from party.role_problems(Role.BALANCE_RESPONSIBLE_PARTY, name)
