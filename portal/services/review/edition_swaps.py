"""One person proposes the day from which an edition governs, and another approves it."""

from collections import Counter
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import func
from sqlmodel import select

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.i18n import Language, in_each_language, msg
from portal.core.validation import REASON_LENGTH, text_problems
from portal.engine.definitions import Words
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import keep
from portal.services.base.timeline import swapped_in
from portal.services.base.tso import tso_id
from portal.services.review.drafts import named_edition
from portal.services.review.swap_effects import obstacles, refused_bids, unpublished
from portal.store.base.bulk import insert_all
from portal.store.review.drafts import DraftVersion
from portal.store.review.edition_swaps import EditionSwap, EditionSwapStatus, SwapConflict


@use_case(Action.PROPOSE_EDITION)
def propose_swap(call: Call, *, edition: str, starts_on: date, reason: str) -> EditionSwap:
    problems = list(text_problems("reason", reason, REASON_LENGTH))
    with collecting(problems):
        proposed = call.rules.brought_forward(named_edition(call, edition), starts_on)
        problems += [*unpublished(call, edition), *obstacles(call, proposed, starts_on)]
    refuse_if_any(problems)
    swap = call.add(
        EditionSwap(
            edition_hash=keep(call, proposed),
            draft_version_id=DraftVersion.number_in(edition),
            starts_on=starts_on,
            reason=reason.strip(),
            status=EditionSwapStatus.PROPOSED,
            proposer_id=call.user_id,
            proposed_at=call.now,
        )
    )
    _record(call, swap, edition=edition)
    return swap


@use_case(Action.APPROVE_EDITION)
def approve_swap(call: Call, *, swap_id: str) -> EditionSwap:
    """Checks the date again, as gates have gone on closing. Bids that the new rules would refuse stand."""
    swap = _undecided(call, swap_id)
    edition = swapped_in(call.session, call.rules, swap)
    problems = [replace(each, field="swap_id") for each in obstacles(call, edition, swap.starts_on)]
    if swap.proposer_id == call.user_id:
        problems.append(
            Problem(Code.CONFLICT, msg("You proposed this, so someone else must approve it."), "swap_id")
        )
    refuse_if_any(problems)

    refused = refused_bids(call, edition, swap.starts_on)
    rows = [
        {
            "swap_id": swap.id,
            "bid_id": each.bid.id,
            "provider_id": each.bid.provider_id,
            "problems": [_written(problem) for problem in each.problems],
        }
        for each in refused
    ]
    insert_all(call.session, SwapConflict, rows)
    approvals = call.session.exec(select(func.max(EditionSwap.approval_number))).one() or 0
    _decide(call, swap, EditionSwapStatus.APPROVED)
    swap.approval_number, swap.published_at = approvals + 1, call.now
    _record(call, swap, edition=edition.id, refused_bids=len(refused))
    for provider_id, count in sorted(Counter(each.bid.provider_id for each in refused).items()):
        call.record("edition_swap.bids_in_conflict", swap, provider_id, count=count)
    return swap


@use_case(Action.APPROVE_EDITION)
def reject_swap(call: Call, *, swap_id: str, reason: str) -> EditionSwap:
    """Also how the proposer withdraws it."""
    swap = _undecided(call, swap_id)
    refuse_if_any(text_problems("reason", reason, REASON_LENGTH))
    _decide(call, swap, EditionSwapStatus.REJECTED)
    swap.rejection_reason = reason.strip()
    _record(call, swap)
    return swap


def problems_of(conflict: SwapConflict) -> list[Problem]:
    def words(texts: dict[str, str]) -> Words:
        return Words.model_construct(en=texts[Language.EN], ro=texts[Language.RO])

    return [
        Problem(
            each["code"],
            words(each["message"]),
            each["field"],
            each["rule"],
            each["citation"] and words(each["citation"]),
        )
        for each in conflict.problems
    ]


def _written(problem: Problem) -> dict[str, Any]:
    return {
        "code": problem.code,
        "field": problem.field,
        "rule": problem.rule,
        "message": in_each_language(problem.message),
        "citation": in_each_language(problem.citation) if problem.citation else None,
    }


def _undecided(call: Call, swap_id: str) -> EditionSwap:
    swap = call.find(EditionSwap, swap_id, "swap_id")
    if swap.status is not EditionSwapStatus.PROPOSED:
        raise refusal(Code.CONFLICT, msg("This proposal has already been decided."), "swap_id")
    return swap


def _decide(call: Call, swap: EditionSwap, status: EditionSwapStatus) -> None:
    swap.status, swap.decider_id, swap.decided_at = status, call.user_id, call.now


def _record(call: Call, swap: EditionSwap, **details: object) -> None:
    kind = f"edition_swap.{swap.status}"
    call.record(kind, swap, tso_id(call), starts_on=swap.starts_on, hash=swap.edition_hash, **details)
