"""Which units the other rules would let in or shut out, and which bids they would have refused."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting
from portal.core.i18n import msg
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import Product
from portal.market.joining.prequalification import Candidate, violations
from portal.services.base.jobs import written
from portal.services.bidding.checks import Book
from portal.services.joining.prequalification import candidate_of
from portal.services.review.bid_trials import as_sent, as_their_provider, new_faults
from portal.services.review.replays.months import MonthReplay
from portal.services.settlement.parts import only
from portal.store.base.receipts import Receipt
from portal.store.bidding.bids import Bid
from portal.store.joining.prequalification import Application
from portal.store.review.replays import ReplayEligibility, ReplayRefusal, ReplayTopic

MOST_REFUSED_BIDS = 10_000

# These say that a bid could not be judged, not that it breaks a rule.
_UNDECIDED = (Code.MISSING_INPUT, Code.UNDEFINED_RESULT, Code.NOT_IN_FORCE)
_BID_OCCASIONS = ("gate", "bid")
_READ_BESIDE_CHECKS = ("gate_closes_at", "link_reach_intervals")


def judge_units(replay: MonthReplay) -> None:
    day, undecided = replay.month.days[-1], list[Problem]()
    replay.held_fixed(
        ReplayTopic.ELIGIBILITY,
        msg(
            "Units are judged on the month's last day, as they last applied. An application that was refused "
            "on arrival is not kept, so a unit that never got further is not seen."
        ),
    )
    for application, candidate in _candidates(replay):
        with collecting(undecided):
            before, after = (
                violations(rules.on(day), candidate, day) for rules in (replay.before, replay.after)
            )
            if bool(before) != bool(after):
                replay.add(
                    ReplayEligibility,
                    party_id=application.provider_id,
                    unit_id=application.unit_id,
                    product=candidate.product,
                    gains=not after,
                    applied=candidate.product is application.product,
                    problems=written(before or after),
                )
    if undecided:
        replay.not_replayed(ReplayTopic.ELIGIBILITY, msg("Some units could not be judged."), undecided)


def _candidates(replay: MonthReplay) -> Iterator[tuple[Application, Candidate]]:
    """A product that a unit never applied for is tried with the reserve of its last application."""
    query = select(Application).filter_by(**only(replay.provider_id)).order_by(col(Application.id))
    applications = replay.call.session.exec(
        query.where(col(Application.submitted_at) < replay.month.end)
    ).all()
    by_product = {(each.unit_id, each.product): each for each in applications}
    for unit_id, last in {each.unit_id: each for each in applications}.items():
        for product in Product:
            if own := by_product.get((unit_id, product)):
                yield own, candidate_of(replay.call, own, own.reserve_mw)
            elif product is not Product.SPECIFIC:
                candidate = candidate_of(replay.call, last, last.reserve_mw)
                yield last, replace(candidate, product=product, symmetric=True, specific_product=None)


def judge_bids(replay: MonthReplay) -> None:
    replay.held_fixed(
        ReplayTopic.BIDS,
        msg(
            "Each bid is judged at its moment of receipt, beside the bids that stood then. "
            "Qualifications, declarations and notifications are the last ones for its interval."
        ),
    )
    if not _bears_on_bids(replay):
        return
    refused, undecided = 0, list[Problem]()
    for receipt, bids in _submissions(replay):
        with collecting(undecided):
            for bid, problems in _new_faults(replay, receipt, bids):
                undecided += (each for each in problems if each.code in _UNDECIDED)
                if broken := [each for each in problems if each.code not in _UNDECIDED]:
                    refused += 1
                    if refused <= MOST_REFUSED_BIDS:
                        report_refusal(replay, bid.provider_id, receipt.received_at, broken, bid_id=bid.id)
    if undecided:
        replay.not_replayed(ReplayTopic.BIDS, msg("Some bids could not be judged by every rule."), undecided)
    if refused > MOST_REFUSED_BIDS:
        message = msg(
            "Bids that would be refused: {count}. Only the first {limit} are listed.",
            count=refused,
            limit=MOST_REFUSED_BIDS,
        )
        replay.not_replayed(ReplayTopic.BIDS, message)


def report_refusal(
    replay: MonthReplay,
    provider_id: int,
    received_at: datetime,
    problems: Sequence[Problem],
    *,
    bid_id: int | None = None,
    offer_id: int | None = None,
) -> None:
    replay.add(
        ReplayRefusal,
        party_id=provider_id,
        bid_id=bid_id,
        offer_id=offer_id,
        received_at=received_at,
        problems=written(problems),
    )


def _bears_on_bids(replay: MonthReplay) -> bool:
    for edition in (each for pair in replay.pairs for each in pair):
        checks = (check.id for occasion in _BID_OCCASIONS for check in edition.checks(occasion))
        if any(
            replay.changed.intersection(edition.reached_from(name))
            for name in (*checks, *_READ_BESIDE_CHECKS)
        ):
            return True
    return False


def _submissions(replay: MonthReplay) -> Iterator[tuple[Receipt, Sequence[Bid]]]:
    call, month = replay.call, replay.month
    in_month = col(Bid.start) >= month.start, col(Bid.start) < month.end
    receipts = select(Bid.receipt_id).filter_by(**only(replay.provider_id)).where(*in_month).distinct()
    for number in sorted(call.session.exec(receipts)):
        query = select(Bid).filter_by(receipt_id=number, **only(replay.provider_id)).where(*in_month)
        yield call.get(Receipt, number), call.session.exec(query.order_by(col(Bid.id))).all()


def _new_faults(
    replay: MonthReplay, receipt: Receipt, bids: Sequence[Bid]
) -> Iterator[tuple[Bid, list[Problem]]]:
    sent = list(map(as_sent, bids))

    def faults(rules: Rulebook) -> Mapping[int, list[Problem]]:
        then = replace(as_their_provider(replay.call, bids, rules), now=receipt.received_at)
        return Book(then, sent, receipt.id).faults.by_item

    for index, problems in new_faults(faults, replay.before, replay.after).items():
        yield bids[index], problems
