"""A holder proposes to hand capacity over, the receiver accepts, and the TSO decides."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of, format_instant
from portal.core.quantities import ZERO, trimmed
from portal.core.validation import REASON_LENGTH, text_problems
from portal.engine.editions import Edition, Scope
from portal.market.base.terms import Product, Role
from portal.market.capacity.transfers import cheapest_first
from portal.services.accounts.parties import party_with_role
from portal.services.base.access import THE_PORTAL, Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.capacity.blocks import Block, Piece, Slot, pieces_of
from portal.services.capacity.holdings import Change, holdings, issue_annex
from portal.services.capacity.room import Room
from portal.store.base.bulk import insert_all
from portal.store.capacity.auctions import CapacityAnnexKind, CapacityAuction
from portal.store.capacity.transfers import PENDING, CapacityTransfer, CapacityTransferLine
from portal.store.capacity.transfers import CapacityTransferStatus as Status

_ByPrice = dict[Slot, dict[Decimal, Decimal]]


@use_case(Action.SELL_CAPACITY)
def propose_transfer(
    call: Call, *, auction_id: str, receiver_id: str, blocks: Sequence[Block]
) -> CapacityTransfer:
    """Sets the MW aside until the transfer ends, so that no other transfer can promise them."""
    auction = call.find(CapacityAuction, auction_id, "auction_id")
    edition, giver_id = kept(call, auction.edition_hash), call.organisation_id
    problems: list[Problem] = []
    with collecting(problems):
        receiver = party_with_role(call, receiver_id, Role.PROVIDER, "receiver_id")
        if receiver.id == giver_id:
            raise refusal(Code.INVALID, msg("The receiver must be another provider."), "receiver_id")
    with collecting(problems):
        pieces = pieces_of(blocks, "blocks", edition, auction.product)
        free = _held(call, giver_id, auction, less=_set_aside(call, giver_id, auction))
        problems += _proposal_problems(call, edition, auction.product, pieces, free)
    refuse_if_any(problems)

    transfer = call.add(
        CapacityTransfer(
            giver_id=giver_id,
            receiver_id=receiver.id,
            auction_id=auction.id,
            product=auction.product,
            status=Status.PROPOSED,
            proposed_at=call.now,
            approve_by=_timing(call, edition, auction.product, pieces[0].start).instant(
                "capacity_transfer_by"
            ),
        )
    )
    common = {"transfer_id": transfer.id, "giver_id": giver_id, "receiver_id": receiver.id}
    rows = [
        common
        | {"direction": piece.direction, "start": piece.start, "end": piece.end, "mw": mw, "price": price}
        for piece in pieces
        for price, mw in cheapest_first(piece.mw, free[piece.start, piece.direction]).items()
    ]
    insert_all(call.session, CapacityTransferLine, rows)
    return _tell_both(call, transfer)


@use_case(Action.SELL_CAPACITY)
def accept_transfer(call: Call, *, transfer_id: str) -> CapacityTransfer:
    transfer = _pending(call, transfer_id, party="receiver_id")
    if transfer.status is Status.ACCEPTED:
        raise refusal(Code.CONFLICT, msg("The receiver has already accepted this."), "transfer_id")
    auction = call.get(CapacityAuction, transfer.auction_id)
    room = Room(call, transfer.receiver_id, auction).with_promises()
    refuse_if_any(_receiver_problems(call, auction, room, _lines(call, transfer)))
    transfer.status, transfer.accepted_at = Status.ACCEPTED, call.now
    return _tell_both(call, transfer)


@use_case(Action.SELL_CAPACITY)
def decline_transfer(call: Call, *, transfer_id: str) -> CapacityTransfer:
    transfer = _pending(call, transfer_id, party="receiver_id")
    if transfer.status is Status.ACCEPTED:
        raise refusal(Code.CONFLICT, msg("The receiver has already accepted this."), "transfer_id")
    return _end(call, transfer, Status.DECLINED)


@use_case(Action.SELL_CAPACITY)
def withdraw_transfer(call: Call, *, transfer_id: str) -> CapacityTransfer:
    return _end(call, _pending(call, transfer_id, party="giver_id"), Status.WITHDRAWN)


@use_case(Action.BUY_CAPACITY)
def approve_transfer(call: Call, *, transfer_id: str) -> CapacityTransfer:
    """Checks both sides again: a qualification may have been cut since the acceptance."""
    transfer = _pending(call, transfer_id)
    if transfer.status is not Status.ACCEPTED:
        raise refusal(Code.CONFLICT, msg("The receiver has not accepted this yet."), "transfer_id")
    auction, lines = call.get(CapacityAuction, transfer.auction_id), _lines(call, transfer)
    problems = list(_receiver_problems(call, auction, Room(call, transfer.receiver_id, auction), lines))
    # An approval that waited its turn past the deadline may find that the MW were freed and given to another.
    if not _holds(call, transfer.giver_id, auction, lines):
        problems.append(
            Problem(Code.CONFLICT, msg("The giver no longer holds this capacity."), "transfer_id")
        )
    refuse_if_any(problems)
    for party_id, kind, sign in (
        (transfer.giver_id, CapacityAnnexKind.GIVEN, -1),
        (transfer.receiver_id, CapacityAnnexKind.RECEIVED, 1),
    ):
        changes = [Change(line.direction, line.start, line.end, sign * line.mw, line.price) for line in lines]
        issue_annex(call, party_id, kind, auction, changes, transfer.id)
    return _end(call, transfer, Status.APPROVED)


@use_case(Action.BUY_CAPACITY)
def refuse_transfer(call: Call, *, transfer_id: str, reason: str) -> CapacityTransfer:
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    with collecting(problems):
        transfer = _pending(call, transfer_id)
    refuse_if_any(problems)
    transfer.decision_reason = reason.strip()
    return _end(call, transfer, Status.REFUSED)


def refuse_unbacked_transfers(call: Call, auction: CapacityAuction) -> None:
    """Ends the pending ones whose MW a corrected result has taken away or repriced, the newest first."""
    query = select(CapacityTransfer).filter_by(auction_id=auction.id).order_by(col(CapacityTransfer.id))
    backed: dict[int, list[CapacityTransferLine]] = defaultdict(list)
    for transfer in call.session.exec(query).all():
        if transfer.status_at(call.now) in PENDING:
            lines = [*backed[transfer.giver_id], *_lines(call, transfer)]
            if _holds(call, transfer.giver_id, auction, lines):
                backed[transfer.giver_id] = lines
            else:
                transfer.decision_reason = "The auction's result was corrected."
                _end(call, transfer, Status.REFUSED)


def _pending(call: Call, transfer_id: str, party: str | None = None) -> CapacityTransfer:
    """A transfer that can still change. `party` is the side whose step this is, unless it is the TSO's."""
    transfer = call.find(CapacityTransfer, transfer_id, "transfer_id")
    if party and getattr(transfer, party) != call.organisation_id:
        raise refusal(
            Code.FORBIDDEN, msg("This step belongs to the other side of the transfer."), "transfer_id"
        )
    if transfer.status not in PENDING:
        raise refusal(Code.CONFLICT, msg("This has already been decided."), "transfer_id")
    edition = kept(call, call.get(CapacityAuction, transfer.auction_id).edition_hash)
    timing = _timing(call, edition, transfer.product, _lines(call, transfer)[0].start)
    refuse_if_any(problem.under("transfer_id") for problem in timing.violations("capacity_transfer"))
    return transfer


def _lines(call: Call, transfer: CapacityTransfer) -> Sequence[CapacityTransferLine]:
    query = select(CapacityTransferLine).filter_by(transfer_id=transfer.id)
    return call.session.exec(query.order_by(col(CapacityTransferLine.id))).all()


def _timing(call: Call, edition: Edition, product: Product, start: datetime) -> Scope:
    return edition.scope({"day": day_of(start), "start": start, "product": product, "received_at": call.now})


def _set_aside(call: Call, giver_id: int, auction: CapacityAuction) -> Iterable[CapacityTransferLine]:
    return call.session.exec(
        select(CapacityTransferLine)
        .filter_by(giver_id=giver_id)
        .join(CapacityTransfer)
        .filter_by(auction_id=auction.id)
        .where(col(CapacityTransfer.status).in_(PENDING), col(CapacityTransfer.approve_by) > call.now)
    ).all()


def _held(
    call: Call, provider_id: int, auction: CapacityAuction, less: Iterable[CapacityTransferLine]
) -> _ByPrice:
    held: _ByPrice = defaultdict(lambda: defaultdict(Decimal))
    for holding in holdings(call, provider_id, auction.start, auction.end):
        if holding.auction_id == auction.id:
            held[holding.start, holding.direction][holding.price] += holding.mw
    for line in less:
        held[line.start, line.direction][line.price] -= line.mw
    return held


def _holds(
    call: Call, provider_id: int, auction: CapacityAuction, lines: Iterable[CapacityTransferLine]
) -> bool:
    left = _held(call, provider_id, auction, less=lines)
    return all(mw >= 0 for by_price in left.values() for mw in by_price.values())


def _proposal_problems(
    call: Call, edition: Edition, product: Product, pieces: Sequence[Piece], free: _ByPrice
) -> list[Problem]:
    """Each fault of a block once, at the first interval that has it."""
    found: dict[tuple[int, str], Problem] = {}
    for piece in pieces:
        own = _timing(call, edition, product, piece.start).violations("capacity_transfer")
        if piece.mw > (mw := sum(free[piece.start, piece.direction].values(), ZERO)):
            message = msg(
                "For {start} you hold {mw} MW from this auction that no other transfer has taken.",
                start=format_instant(piece.start),
                mw=trimmed(max(mw, ZERO)),
            )
            own.append(Problem(Code.CONFLICT, message, "mw"))
        for problem in own:
            found.setdefault((piece.index, problem.code), problem.under(f"blocks.{piece.index}"))
    return [found[key] for key in sorted(found)]


def _receiver_problems(
    call: Call, auction: CapacityAuction, room: Room, lines: Sequence[CapacityTransferLine]
) -> Iterator[Problem]:
    edition = kept(call, auction.edition_hash)
    problems = room.provider_problems(edition, (line.start for line in lines))
    for line in lines:
        room.commit(line.start, line.direction, line.mw)
    for slot in dict.fromkeys((line.start, line.direction) for line in lines):
        problems += edition.scope(room.facts(*slot)).violations("capacity_receiver")
    return (problem.under("transfer_id") for problem in problems)


def _end(call: Call, transfer: CapacityTransfer, status: Status) -> CapacityTransfer:
    transfer.status, transfer.decided_at = status, call.now
    return _tell_both(call, transfer)


def _tell_both(call: Call, transfer: CapacityTransfer) -> CapacityTransfer:
    parties = (transfer.giver_id, transfer.receiver_id)
    for party_id in parties:
        # A user reads the events that name it, and one provider's events are not for the other.
        is_others_step = call.organisation_id in parties and call.organisation_id != party_id
        teller = replace(call, caller=THE_PORTAL) if is_others_step else call
        teller.record(f"capacity_transfer.{transfer.status}", transfer, party_id)
    return transfer
