"""When bidding opens and closes, and what the TSO announces about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of
from portal.core.quantities import POWER
from portal.core.validation import REASON_LENGTH, positive_problems, text_problems
from portal.market.base.terms import Direction, Product
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.intake.receipts import start_problems
from portal.services.base.periods import interval_at
from portal.store.bidding.gates import BidCall, GateExtension
from portal.store.dispatch.activations import Activation

_LONGEST_PERIOD = timedelta(days=8)
_MINUTES_IN_A_DAY = 1440


@dataclass(frozen=True)
class Gate:
    opens_at: datetime
    closes_at: datetime
    extended: bool


class Gates:
    """The gates of the intervals that start from `first` to `last`.

    Checks take `closes_at` as the fact `gate_closes_at`, in place of the rule of that name.
    """

    def __init__(self, call: Call, first: datetime, last: datetime) -> None:
        self._call = call
        query = select(GateExtension).where(
            col(GateExtension.until) > first, col(GateExtension.since) <= last
        )
        self._extensions = call.session.exec(query).all()

    def closes_at(self, product: Product, start: datetime) -> datetime:
        return self._by_rule("gate_closes_at", product, start) + self.extension(product, start)

    def gate(self, product: Product, start: datetime) -> Gate:
        opens_at = self._by_rule("gate_opens_at", product, start)
        return Gate(opens_at, self.closes_at(product, start), bool(self.extension(product, start)))

    def extension(self, product: Product, start: datetime) -> timedelta:
        own = (
            each for each in self._extensions if each.product is product and each.since <= start < each.until
        )
        return max((each.minutes for each in own), default=0) * MINUTE

    def _by_rule(self, rule: str, product: Product, start: datetime) -> datetime:
        day = day_of(start)
        return self._call.rules.on(day).scope({"day": day, "product": product, "start": start}).instant(rule)


def gate_of(call: Call, product: Product, start: datetime) -> Gate:
    refuse_if_any(start_problems(call, start))
    return Gates(call, start, start).gate(product, start)


@use_case(Action.OVERSEE_BIDDING)
def extend_gate(
    call: Call, *, product: Product, since: datetime, until: datetime, minutes: int, reason: str
) -> GateExtension:
    """Counted from the usual closure. It can reopen a gate behind which nothing has been selected."""
    problems = [*_period_problems(call, since, until), *text_problems("reason", reason, REASON_LENGTH)]
    if not 0 < minutes <= _MINUTES_IN_A_DAY:
        problems.append(
            Problem(Code.INVALID, msg("Give from 1 to {limit} minutes.", limit=_MINUTES_IN_A_DAY), "minutes")
        )
    refuse_if_any(problems)

    scope = call.rules.on(day_of(since)).scope({"day": day_of(since), "product": product, "start": since})
    scope["extended_closure"] = scope.instant("gate_closes_at") + minutes * MINUTE
    problems += scope.violations("gate_extension")
    selected = select(Activation).filter_by(product=product)
    if call.session.exec(
        selected.where(col(Activation.start) >= since, col(Activation.start) < until)
    ).first():
        problems.append(
            Problem(Code.CONFLICT, msg("Bids of this period have already been selected."), "since")
        )
    refuse_if_any(problems)
    extension = call.add(
        GateExtension(
            product=product,
            since=since,
            until=until,
            minutes=minutes,
            reason=reason.strip(),
            announced_at=call.now,
        )
    )
    call.record("gate.extended", extension, call.organisation_id)
    return extension


@use_case(Action.OVERSEE_BIDDING)
def call_for_bids(
    call: Call,
    *,
    since: datetime,
    until: datetime,
    reason: str,
    product: Product | None = None,
    direction: Direction | None = None,
    mw: Decimal | None = None,
    emergency: bool = True,
) -> BidCall:
    refuse_if_any(
        [
            *_period_problems(call, since, until),
            *text_problems("reason", reason, REASON_LENGTH),
            *(() if mw is None else positive_problems("mw", mw, POWER)),
        ]
    )
    day = day_of(since)
    bid_call = call.add(
        BidCall(
            product=product,
            direction=direction,
            since=since,
            until=until,
            mw=mw,
            mandatory=call.rules.on(day).scope({"day": day, "emergency": emergency})["extra_bids_mandatory"],
            reason=reason.strip(),
            announced_at=call.now,
        )
    )
    call.record("bids.called_for", bid_call, call.organisation_id)
    return bid_call


def _period_problems(call: Call, since: datetime, until: datetime) -> Iterator[Problem]:
    if problems := start_problems(call, since):
        yield from (Problem(each.code, each.message, "since", each.rule, each.citation) for each in problems)
    elif interval_at(call, since).end <= call.now:
        yield Problem(Code.CONFLICT, msg("This interval is over."), "since")
    if not since < until <= since + _LONGEST_PERIOD:
        message = msg("The end must be after the start, by at most {days} days.", days=_LONGEST_PERIOD.days)
        yield Problem(Code.INVALID, message, "until")
