"""The TSO enters each zone's needs, borders and anonymised bids for the RR auction."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import trimmed
from portal.core.validation import REASON_LENGTH, text_problems
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction.case import Bid, Border, Case, DesiredFlow, Need, ZoneLimit
from portal.market.dispatch.rr_auction.pooling import pooled
from portal.market.dispatch.rr_auction.validation import case_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import keep
from portal.services.base.identifiers import ZONE_CODE
from portal.services.dispatch.rr.hours import HOME_ZONE, Hour, open_hour, submissions_for
from portal.services.dispatch.rr.offers import home_offers
from portal.store.dispatch.rr_auction import CASES, RrSubmission


@use_case(Action.ACTIVATE)
def submit_zone(
    call: Call,
    *,
    start: datetime,
    zone: str = HOME_ZONE,
    needs: Sequence[Need] = (),
    bids: Sequence[Bid] = (),
    borders: Sequence[Border] = (),
    desired_flows: Sequence[DesiredFlow] = (),
    zone_limits: Sequence[ZoneLimit] = (),
    exemption_reason: str | None = None,
) -> RrSubmission:
    """Replaces all that the zone sent for the hour. Its needs, bids and requests are given its name."""
    hour = open_hour(call, start)
    part = Case(
        zones=sorted({zone, *(end for border in borders for end in (border.from_zone, border.to_zone))}),
        quarters=hour.quarters,
        borders=borders,
        needs=[replace(need, zone=zone) for need in needs],
        bids=[replace(bid, zone=zone) for bid in bids],
        desired_flows=[replace(desired, requested_by=zone) for desired in desired_flows],
        zone_limits=zone_limits,
    )
    problems = list(_zone_problems(zone, part))
    problems += [] if problems else case_problems(part)
    problems += [] if problems else _need_problems(call, hour, zone, part, exemption_reason is not None)
    if exemption_reason is not None:
        problems += text_problems("exemption_reason", exemption_reason, REASON_LENGTH)
    refuse_if_any(
        hour.edition.scope({"start": start, "received_at": call.now}).violations("rr_submission") + problems
    )

    others = submissions_for(call, hour)
    others.pop(zone, None)
    # Now, while it can still be put right: after the gate, a case that is refused stays so.
    together = pooled([*(other.case for other in others.values()), part], hour.quarters)
    refuse_if_any(replace(problem, field=None) for problem in case_problems(together))
    submission = call.replace(
        RrSubmission(
            start=start,
            zone=zone,
            content=CASES.dump_python(part, mode="json"),
            exemption_reason=exemption_reason and exemption_reason.strip(),
            received_at=call.now,
            edition_hash=keep(call, hour.edition),
        ),
        "start",
        "zone",
    )
    call.record("rr.submitted", submission, call.organisation_id, zone=zone)
    return submission


def _zone_problems(zone: str, part: Case) -> Iterator[Problem]:
    codes = {"zone": zone}
    for index, border in enumerate(part.borders):
        codes |= {f"borders.{index}.from_zone": border.from_zone, f"borders.{index}.to_zone": border.to_zone}
        if zone not in (border.from_zone, border.to_zone):
            yield Problem(Code.INVALID, msg("A zone can limit only its own borders."), f"borders.{index}")
    for field, code in codes.items():
        if not ZONE_CODE.fullmatch(code):
            yield Problem(
                Code.INVALID, msg("A zone's code is 2 to 16 capitals and digits, such as HU."), field
            )
    if zone == HOME_ZONE and part.bids:
        yield Problem(Code.INVALID, msg("Romanian bids come from their providers."), "bids")


def _need_problems(call: Call, hour: Hour, zone: str, part: Case, exempt: bool) -> Iterator[Problem]:
    offers = [offer.open for offer in home_offers(call, hour)] if zone == HOME_ZONE else part.bids
    needed, offered = _totals(part.needs), _totals(offers)
    for index, need in enumerate(part.needs):
        scope = hour.edition.scope(
            {
                "rr_need_mw": need.mw,
                "rr_tolerance_mw": need.tolerance_mw,
                "rr_zone_needs_mw": needed[need.quarter, need.direction],
                "rr_zone_offers_mw": trimmed(offered[need.quarter, need.direction]),
                "rr_need_exempt": exempt,
            }
        )
        yield from (problem.under(f"needs.{index}") for problem in scope.violations("rr_need"))


def _totals(orders: Iterable[Bid | Need]) -> dict[tuple[int, Direction], Decimal]:
    totals: dict[tuple[int, Direction], Decimal] = defaultdict(Decimal)
    for order in orders:
        totals[order.quarter, order.direction] += order.mw
    return totals
