"""Dispatch orders go to providers, who answer them directly or with an ENTSO-E Activation document."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.validation import REASON_LENGTH, text_problems
from portal.engine.rulebook import Rulebook
from portal.formats.entsoe.activations import (
    ActivationDocument,
    DocumentType,
    Series,
    SeriesStatus,
    read_activation_document,
    write_order,
)
from portal.formats.entsoe.writing import ID_LENGTH
from portal.formats.summaries import summarised
from portal.formats.tables.reading import Imported
from portal.market.base.blocks import Block, minutes_between
from portal.market.base.terms import Direction, Product, Purpose
from portal.services.base.access import Action
from portal.services.base.calls import Call, Turn, file_use_case, not_found, use_case
from portal.services.base.tso import the_tso
from portal.services.power.shortfalls import announce_changed_cover
from portal.store.accounts.parties import Organisation
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation
from portal.store.dispatch.orders import DispatchLine, DispatchOrder, OrderKind, OrderStatus
from portal.store.joining.units import Member, Unit

_DOCUMENT_TYPES = {OrderKind.DIRECT: DocumentType.DIRECT, OrderKind.CANCELLATION: DocumentType.DEACTIVATION}


@dataclass(frozen=True)
class Instruction:
    direction: Direction
    mw: Decimal
    bid: Bid | None = None
    member: Member | None = None

    def reference(self, unit: Unit) -> str:
        if self.bid and len(self.bid.reference) <= ID_LENGTH:
            return self.bid.reference
        return (self.bid or self.member or unit).public_id


def issue_order(
    call: Call,
    unit: Unit,
    kind: OrderKind,
    block: Block,
    instructions: Sequence[Instruction],
    *,
    activation: Activation | None = None,
    reason: str | None = None,
    cancels_id: int | None = None,
    starts_unit: bool = False,
) -> DispatchOrder:
    """The provider reads `reason`, so a run's own reason, which may name a rival, is not passed on."""
    product = activation.product if activation else None
    order = call.add(
        DispatchOrder(
            provider_id=unit.provider_id,
            unit_id=unit.id,
            activation_id=activation.id if activation else None,
            cancels_id=cancels_id,
            kind=kind,
            product=product,
            purpose=activation.purpose if activation else Purpose.CONGESTION,
            start=block.start,
            end=block.end,
            reason=reason,
            starts_unit=starts_unit,
            issued_at=call.now,
            late=_is_late(call, block, product if kind is OrderKind.SCHEDULED else None),
        )
    )
    call.session.add_all(
        DispatchLine(
            order_id=order.id,
            provider_id=order.provider_id,
            bid_id=each.bid.id if each.bid else None,
            member_id=each.member.id if each.member else None,
            reference=each.reference(unit),
            direction=each.direction,
            mw=each.mw,
        )
        for each in instructions
    )
    call.record("dispatch_order.issued", order, order.provider_id)
    return order


@use_case(Action.ANSWER_ORDER)
def acknowledge_order(call: Call, *, order_id: str, unavailable_reason: str | None = None) -> DispatchOrder:
    """An order binds whatever the answer: saying that the unit is unavailable changes no transaction."""
    order = call.find(DispatchOrder, order_id, "order_id")
    refuse_if_any(_answer_problems(order, unavailable_reason))
    return _answer(call, order, unavailable_reason)


@file_use_case(Action.ANSWER_ORDER)
def submit_activation_response(rules: Rulebook, *, file: File) -> Turn[DispatchOrder]:
    response = read_activation_document(file)
    summarised(rules, file, Imported(list(response.series), []))

    def store(call: Call) -> DispatchOrder:
        order = call.find_all(DispatchOrder, [response.order]).get(response.order)
        unavailable = [each for each in response.series if each.status is SeriesStatus.UNAVAILABLE]
        reason = (
            "; ".join(": ".join(filter(None, (each.id, each.reason))) for each in unavailable)[:REASON_LENGTH]
            or None
        )
        if order is None:
            raise Refusal(not_found(response.order, "file").at(file.name))
        (ordered,) = _documents(call, [order])
        problems = [*_response_problems(response, ordered), *_answer_problems(order, reason)]
        refuse_if_any(replace(problem, field="file").at(file.name) for problem in problems)
        return _answer(call, order, reason)

    return store


def order_files(call: Call, order_ids: Sequence[int]) -> list[File]:
    found = call.session.exec(select(DispatchOrder).where(col(DispatchOrder.id).in_(order_ids))).all()
    files = {
        order.id: write_order(document, order.product, balancing=order.purpose is not Purpose.CONGESTION)
        for order, document in zip(found, _documents(call, found), strict=True)
    }
    return [files[number] for number in order_ids]


def _is_late(call: Call, block: Block, scheduled: Product | None) -> bool:
    day, notice = day_of(block.start), minutes_between(call.now, block.start)
    scope = call.rules.on(day).scope(
        {"day": day, "notice_minutes": notice, "scheduled_order": scheduled is not None, "product": scheduled}
    )
    return bool(scope["dispatch_order_late"])


def _documents(call: Call, orders: Sequence[DispatchOrder]) -> list[ActivationDocument]:
    query = (
        select(DispatchLine, col(Member.name))
        .outerjoin(Member, col(Member.id) == DispatchLine.member_id)
        .where(col(DispatchLine.order_id).in_(order.id for order in orders))
    )
    lines = defaultdict(list)
    for line, member in call.session.exec(query.order_by(col(DispatchLine.id))):
        lines[line.order_id].append((line, member))
    named = select(col(Unit.id), col(Unit.code), col(Organisation.eic)).join(
        Organisation, col(Organisation.id) == Unit.provider_id
    )
    ordered = named.where(col(Unit.id).in_({order.unit_id for order in orders}))
    units = {number: (code, eic or "") for number, code, eic in call.session.exec(ordered)}
    sender = (tso.eic if (tso := the_tso(call)) else None) or ""
    return [_document(order, lines[order.id], sender, *units[order.unit_id]) for order in orders]


def _document(
    order: DispatchOrder,
    lines: Sequence[tuple[DispatchLine, str | None]],
    sender: str,
    unit: str,
    receiver: str,
) -> ActivationDocument:
    cancels = order.kind is OrderKind.CANCELLATION
    return ActivationDocument(
        id=order.public_id,
        type=_DOCUMENT_TYPES.get(order.kind, DocumentType.SCHEDULED),
        order=order.public_id,
        sender=sender,
        receiver=receiver,
        created_at=order.issued_at,
        series=tuple(
            Series(
                id=line.reference,
                unit=unit,
                direction=line.direction,
                start=order.start,
                end=order.end,
                mw=line.mw,
                status=SeriesStatus.CANCELLED if cancels else SeriesStatus.ORDERED,
                reason=member or order.reason,
            )
            for line, member in lines
        ),
    )


def _response_problems(response: ActivationDocument, order: ActivationDocument) -> Iterator[Problem]:
    if response.type is not DocumentType.RESPONSE:
        yield Problem(
            Code.INVALID, msg("This is an order. A response has the type {type}.", type=DocumentType.RESPONSE)
        )
        return
    if response.sender.upper() != order.receiver:
        message = msg(
            "The sender is {sender}, but your EIC is {eic}.",
            sender=quoted(response.sender),
            eic=order.receiver,
        )
        yield Problem(Code.INVALID, message)
    unanswered = {each.id: each for each in order.series}
    for each in response.series:
        asked = unanswered.pop(each.id, None)
        if asked is None:
            cause = msg("The order has no such series, or it is answered twice.")
        elif each.status is SeriesStatus.UNAVAILABLE:
            continue
        elif each.status is not (agreed := _agreement(asked)):
            cause = msg(
                "“{value}” is not one of {choices}.",
                value=each.status,
                choices=[agreed, SeriesStatus.UNAVAILABLE],
            )
        elif (each.direction, each.start, each.end, each.mw) != (
            asked.direction,
            asked.start,
            asked.end,
            asked.mw,
        ):
            cause = msg("The direction, period and quantity must be those of the order.")
        else:
            continue
        yield Problem(Code.INVALID, cause).at(quoted(each.id))
    for reference in unanswered:
        yield Problem(Code.INVALID, msg("This series of the order is not answered.")).at(quoted(reference))


def _agreement(asked: Series) -> SeriesStatus:
    return SeriesStatus.ACTIVATED if asked.status is SeriesStatus.ORDERED else asked.status


def _answer_problems(order: DispatchOrder, reason: str | None) -> Iterator[Problem]:
    if reason is not None:
        yield from text_problems("unavailable_reason", reason, REASON_LENGTH)
    if order.status is not OrderStatus.ISSUED:
        yield Problem(Code.CONFLICT, msg("This order has already been answered."), "order_id")


def _answer(call: Call, order: DispatchOrder, reason: str | None) -> DispatchOrder:
    order.status = OrderStatus.ACKNOWLEDGED if reason is None else OrderStatus.UNAVAILABLE
    order.answered_at, order.answer_reason = call.now, reason and reason.strip()
    call.record(f"dispatch_order.{order.status}", order, order.provider_id)
    if reason is not None:
        announce_changed_cover(call, order.provider_id, Block(order.start, order.end))
    return order
