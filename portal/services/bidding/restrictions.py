"""Bids that cannot be activated: reported by their provider, marked by the TSO, or void."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.core.validation import REASON_LENGTH, list_problems, text_problems
from portal.market.base.blocks import minutes_between
from portal.market.base.terms import Direction, Product
from portal.market.bidding.bids import in_one_offer, offered_mw
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.changes import QualificationChanged, RegistrationEnded
from portal.services.base.intake.receipts import MOST_ITEMS, issue_receipt
from portal.services.base.periods import ending_after
from portal.services.bidding.gates import Gates
from portal.services.joining.qualifications import QualifiedPower
from portal.services.power.promises import paid_on_bids_alone
from portal.store.base.bulk import batches, insert_all
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.bidding.bids import Bid, BidRestriction, RestrictionKind
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.joining.units import Unit


@use_case(Action.BID)
def report_unavailable(call: Call, *, bid_ids: Sequence[str], reason: str) -> Receipt:
    return _restrict(call, bid_ids, reason, RestrictionKind.UNAVAILABLE, ReceiptKind.UNAVAILABILITY)


@use_case(Action.OVERSEE_BIDDING)
def mark_bids(call: Call, *, bid_ids: Sequence[str], reason: str) -> Receipt:
    return _restrict(call, bid_ids, reason, RestrictionKind.MARKED, ReceiptKind.MARKING)


def restrictions_of(call: Call, bid_ids: Sequence[int]) -> dict[int, set[RestrictionKind]]:
    """Only bids that have any are listed."""
    found: dict[int, set[RestrictionKind]] = {}
    for batch in batches(bid_ids):
        for each in call.session.exec(select(BidRestriction).where(col(BidRestriction.bid_id).in_(batch))):
            found.setdefault(each.bid_id, set()).add(each.kind)
    return found


def void_unqualified(call: Call, change: QualificationChanged) -> None:
    """Offers that the unit's qualifications covered when they were made, and no longer do.

    Those that are only trimmed stay as they are: the account of power counts them up to the qualification.
    """
    unit_id = change.unit_id
    power = QualifiedPower(call, [unit_id])
    offers: dict[tuple[datetime, Product, Direction], list[Bid]] = defaultdict(list)
    for bid in _coming(call, call.now, unit_id=unit_id):
        offers[bid.start, bid.product, bid.direction].append(bid)
    # There, a trimmed bid would still be paid for in full.
    untrimmable = paid_on_bids_alone(call, call.get(Unit, unit_id).provider_id)
    excess = []
    for (start, product, direction), bids in offers.items():
        day = day_of(start)
        qualified = power.on(day, unit_id, product, direction)
        scope = call.rules.on(day).scope({"day": day})
        is_bound = "bids_exceed_qualification" in scope.edition.rules
        is_trimmed = scope.holds("cut_qualification_trims_bids") and start not in untrimmable
        if not qualified or (is_bound and not is_trimmed and offered_mw(bids) > qualified):
            excess += bids
    _add(call, excess, RestrictionKind.VOID, change.reason)


def void_unregistered(call: Call, ended: RegistrationEnded) -> None:
    _add(
        call, _coming(call, ended.ends_at, provider_id=ended.provider_id), RestrictionKind.VOID, ended.reason
    )


def _coming(call: Call, since: datetime, **equal: object) -> Sequence[Bid]:
    """Standing bids whose interval ends after `since`."""
    query = (
        select(Bid).filter_by(superseded_at=None, **equal).where(ending_after(Bid, since), col(Bid.mw) > ZERO)
    )
    return call.session.exec(query).all()


def _restrict(
    call: Call, bid_ids: Sequence[str], reason: str, kind: RestrictionKind, receipt: ReceiptKind
) -> Receipt:
    refuse_if_any(
        [*list_problems("bid_ids", bid_ids, MOST_ITEMS), *text_problems("reason", reason, REASON_LENGTH)]
    )
    bids = call.find_all(Bid, bid_ids)
    starts = [bid.start for bid in bids.values()] or [call.now]
    gates = Gates(call, min(starts), max(starts))
    problems: list[Problem] = []
    for index, public_id in enumerate(bid_ids):
        own = (
            _problems(call, bids[public_id], gates, kind) if public_id in bids else [not_found(public_id, "")]
        )
        problems += (problem.under(f"bid_ids.{index}") for problem in own)
    refuse_if_any(problems)
    named = list(bids.values())
    if kind is RestrictionKind.UNAVAILABLE:
        named = list({each.id: each for bid in named for each in _with_its_group(call, bid)}.values())
    _add(call, named, kind, reason.strip())
    return issue_receipt(call, receipt, len(bids))


def _problems(call: Call, bid: Bid, gates: Gates, kind: RestrictionKind) -> Iterator[Problem]:
    if bid.superseded_at or not bid.mw:
        yield Problem(Code.CONFLICT, msg("This bid has been replaced or cancelled."))
    if call.now >= bid.end:
        yield Problem(Code.CONFLICT, msg("This interval is over."))
    facts = {
        "day": day_of(bid.start),
        "received_at": call.now,
        "gate_closes_at": gates.closes_at(bid.product, bid.start),
    }
    scope = call.rules.on(day_of(bid.start)).scope(facts)
    yield from scope.violations("bid_restriction")
    if kind is RestrictionKind.UNAVAILABLE and call.now < bid.end:
        taken = select(Transaction.id).filter_by(status=TransactionStatus.COMMITTED, superseded_at=None)
        taken = taken.where(col(Transaction.bid_id) == bid.id, col(Transaction.mw) > ZERO)
        # An extended gate moves the time for reports with it.
        moved = gates.extension(bid.product, bid.start)
        scope.update(
            product=bid.product,
            direct_activation=bid.direct_activation,
            notice_minutes=minutes_between(call.now, bid.start + moved),
            bid_activated=call.session.exec(taken).first() is not None,
        )
        yield from scope.violations("bid_unavailability")


def _with_its_group(call: Call, bid: Bid) -> list[Bid]:
    day = day_of(bid.start)
    if not (
        in_one_offer(bid, bid) and call.rules.on(day).scope({"day": day}).holds("group_unavailable_as_one")
    ):
        return [bid]
    beside = _coming(call, bid.start, unit_id=bid.unit_id, start=bid.start)
    return [other for other in beside if in_one_offer(bid, other)]


def _add(call: Call, bids: Sequence[Bid], kind: RestrictionKind, reason: str) -> None:
    known = restrictions_of(call, [bid.id for bid in bids])
    new = [bid for bid in bids if kind not in known.get(bid.id, ())]
    shared = {"kind": kind, "reason": reason, "at": call.now}
    insert_all(
        call.session,
        BidRestriction,
        [{"bid_id": bid.id, "provider_id": bid.provider_id, **shared} for bid in new],
    )
    for bid in new:
        call.record(f"bid.{kind}", bid, bid.provider_id)
