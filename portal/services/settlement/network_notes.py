"""A network operator's notes: for energy against congestion, reservations and reactive energy."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of, format_instant
from portal.engine.editions import Edition, Scope
from portal.engine.values import Value
from portal.market.base.blocks import Block
from portal.market.base.terms import Direction, NoteKind
from portal.market.settlement.notes import Line, LineKind, NoteSubject, Side, amount_of
from portal.market.tenders.selection import hours_of
from portal.services.base.calls import Call, Step
from portal.services.base.editions import kept
from portal.services.figures.prices import DayAheadPrices, no_rate
from portal.services.settlement.notes import Heading, note_steps
from portal.services.settlement.parts import MonthRun
from portal.services.tenders.contracts import Versions
from portal.services.tenders.redispatch import stored_day_ahead_price
from portal.services.tenders.reservations import windows_of
from portal.services.tenders.resource_costs import Generator, certificate_facts, costs_in_force
from portal.store.accounts.parties import Organisation
from portal.store.joining.units import Unit
from portal.store.tenders.contracts import MOVING_ENERGY, Contract, ContractKind, ReactiveReading
from portal.store.tenders.resources import CurtailmentSplit, Resource


def regularise(call: Call, run: MonthRun) -> list[Step]:
    return _steps(call, run, NoteSubject.CONGESTION, NoteKind.REGULARISATION)


def settle(call: Call, run: MonthRun) -> list[Step]:
    steps: list[Step] = []
    problems: list[Problem] = []
    for subject in _CONTRACTS:
        with collecting(problems):
            steps += _steps(call, run, subject, NoteKind.INFORMATION)
    refuse_if_any(problems)
    return steps


def _steps(call: Call, run: MonthRun, subject: NoteSubject, kind: NoteKind) -> list[Step]:
    query = select(Contract).filter_by(operator_id=run.operator_id, superseded_at=None)
    query = query.where(
        col(Contract.kind).in_(_CONTRACTS[subject]),
        Contract.start < run.month.end,
        Contract.end > run.month.start,
    )
    lines: list[Line] = []
    problems: list[Problem] = []
    for contract in call.session.exec(query.order_by(col(Contract.start), col(Contract.id))).all():
        with collecting(problems):
            lines += _LINES[contract.kind](call, run, contract)
    refuse_if_any(problems)
    heading = Heading(subject=subject, kind=kind, issuer_id=run.operator_id, counterparty_id=run.operator_id)
    return note_steps(call, run, heading, lines)


def _activation_lines(call: Call, run: MonthRun, contract: Contract) -> Iterator[Line]:
    scope = _scope(
        call, contract, contract.start, direction=Direction(contract.service), contract_mwh=contract.mwh
    )
    side = Side.RECEIVABLE if scope["congestion_receivable"] else Side.PAYABLE
    yield _line(
        contract, scope, contract.start, LineKind.CONGESTION_ENERGY, "congestion_amount", "contract_mwh", side
    )


def _redispatch_lines(call: Call, run: MonthRun, contract: Contract) -> Iterator[Line]:
    scope = _scope(call, contract, contract.start, contract_mwh=contract.mwh)
    scope.update(_compensation_facts(call, contract, scope.edition))
    if contract.mwh and _loses_certificates(scope):
        scope.update(_metered_certificates(call, contract, run.month))
    compensation = scope.number("resource_compensation")
    side = Side.RECEIVABLE if compensation >= 0 else Side.PAYABLE
    line = _line(
        contract, scope, contract.start, LineKind.REDISPATCH, "redispatch_amount", "contract_mwh", side
    )
    yield replace(line, price=compensation)


def _reservation_lines(call: Call, run: MonthRun, contract: Contract) -> Iterator[Line]:
    versions = Versions(call, contract)
    for window in windows_of(call, contract):
        if run.month.start <= window.start < run.month.end:
            version = versions.at(window.start)
            scope = _scope(call, version, window.start, contract_hours=hours_of([window]))
            yield _line(
                version, scope, window.start, LineKind.RESERVATION, "reservation_amount", "reserved_mwh"
            )


def _reactive_lines(call: Call, run: MonthRun, contract: Contract) -> Iterator[Line]:
    query = select(ReactiveReading).filter_by(
        contract_id=contract.first_id or contract.id, superseded_at=None
    )
    query = query.where(ReactiveReading.start >= run.month.start, ReactiveReading.start < run.month.end)
    readings = call.session.exec(query.order_by(col(ReactiveReading.start))).all()
    ends = [max(contract.start, run.month.start), *(each.end for each in readings)]
    starts = [*(each.start for each in readings), min(contract.end, run.month.end)]
    refuse_if_any(
        Problem(
            Code.MISSING_INPUT,
            msg(
                "There is no metering for {contract} from {start} to {end}.",
                contract=contract.public_id,
                start=format_instant(since),
                end=format_instant(until),
            ),
        )
        for since, until in zip(ends, starts, strict=True)
        if since < until
    )
    versions = Versions(call, contract)
    for each in readings:
        version, hours = versions.at(each.start), hours_of([Block(each.start, each.end)])
        scope = _scope(call, version, each.start, contract_hours=hours, metered_mvarh=each.mvarh)
        yield _line(
            version, scope, each.start, LineKind.REACTIVE_ENERGY, "reactive_amount", "reactive_paid_mvarh"
        )


def _compensation_facts(call: Call, contract: Contract, edition: Edition) -> Mapping[str, Value]:
    """As recorded with the order, but with the day-ahead price that is stored by now, if there is one."""
    facts = edition.read(contract.facts)
    if (price := stored_day_ahead_price(call, edition, contract.start)) is not None:
        return facts | {"day_ahead_price": price}
    if published := DayAheadPrices(call).at(contract.start):
        # It lacks a rate, which holds up only a compensation that rests on it.
        facts.pop("day_ahead_price", None)
        try:
            edition.scope(facts).number("resource_compensation")
        except Refusal:
            raise Refusal(no_rate(day_of(contract.start) - DAY, published[1])) from None
    return facts


def _loses_certificates(scope: Scope) -> bool:
    if "certificates_compensated" in scope.edition.rules:
        return bool(scope["certificates_compensated"])
    return scope["direction"] == Direction.DOWN and bool(scope["has_certificates"])


def _metered_certificates(call: Call, contract: Contract, month: Month) -> Mapping[str, Value]:
    """Where all the generators earn the same, their shares do not matter."""
    query = select(CurtailmentSplit).filter_by(
        resource_id=contract.resource_id, month=month, superseded_at=None
    )
    if split := call.session.exec(query).first():
        return certificate_facts(split.generators)
    costs = costs_in_force(call, contract.resource_id, month)
    if costs and len({Generator.from_stored(each).certificates for each in costs.generators}) > 1:
        message = msg(
            "The generators of {resource} earn different certificates. Record how its curtailment was split.",
            resource=Resource.public_id_of(contract.resource_id),
        )
        raise refusal(Code.MISSING_INPUT, message)
    return {}


def _scope(call: Call, contract: Contract, start: datetime, **facts: Value | None) -> Scope:
    """A contract is paid under the edition of its tender, whatever the law of the day has become."""
    terms = {"contract_price": contract.price, "contract_quantity": contract.quantity}
    return kept(call, contract.edition_hash).scope({"day": day_of(start), **terms, **facts})


def _line(
    contract: Contract,
    scope: Scope,
    start: datetime,
    kind: LineKind,
    rule: str,
    volume: str,
    side: Side = Side.RECEIVABLE,
) -> Line:
    return Line(
        party=Organisation.public_id_of(contract.provider_id),
        unit=Unit.public_id_of(contract.unit_id),
        contract=contract.public_id,
        start=start,
        kind=kind,
        side=side,
        direction=contract.service.direction,
        mwh=scope.number(volume),
        price=contract.price,
        amount=amount_of(scope, rule),
        edition=scope.edition,
        rule=rule,
        inputs=scope.facts,
    )


_CONTRACTS: Mapping[NoteSubject, Sequence[ContractKind]] = {
    NoteSubject.CONGESTION: MOVING_ENERGY,
    NoteSubject.RESERVATION: [ContractKind.RESERVATION],
    NoteSubject.REACTIVE: [ContractKind.REACTIVE],
}
_LINES: Mapping[ContractKind, Callable[[Call, MonthRun, Contract], Iterator[Line]]] = {
    ContractKind.ACTIVATION: _activation_lines,
    ContractKind.REDISPATCH: _redispatch_lines,
    ContractKind.RESERVATION: _reservation_lines,
    ContractKind.REACTIVE: _reactive_lines,
}
