"""Runs use cases: authorised, in their turn, and once for each idempotency key."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property, wraps
from typing import Any, Protocol, TypeVar, cast

from sqlmodel import Session, select

from portal.core.clock import Clock, system_clock
from portal.core.errors import Code, Refusal, refusal, refuse_if_any
from portal.core.feedback import feedback
from portal.core.i18n import msg
from portal.core.validation import text_problems
from portal.engine.rulebook import Rulebook
from portal.services.base.access import Action, Caller, authorise
from portal.services.base.calls import Call, P, Plan, R, UseCase
from portal.services.base.health.fitness import Fitness
from portal.services.base.intake.arrivals import Arrivals
from portal.services.base.intake.precedence import misses_an_offer
from portal.services.base.pulse import Pulse
from portal.services.base.settings import Settings
from portal.services.base.timeline import Timeline
from portal.services.base.turns import Turns
from portal.store.base.database import Database
from portal.store.base.events import AnsweredRequest
from portal.store.base.rows import Row
from portal.store.base.tables import row_class

# These act on what others had to send by a gate or a deadline, so all that came earlier goes first.
_AFTER_EARLIER_REQUESTS = {
    Action.ACTIVATE,
    Action.APPROVE_EDITION,
    Action.BUY_CAPACITY,
    Action.LEAD_CORRECTION,
    Action.OPERATE_NETWORK,
    Action.OVERSEE_BIDDING,
}
# These change a bid or an offer, which an earlier request may still be placing.
_ON_OWN_OFFERS = {Action.BID, Action.SELL_CAPACITY}

T = TypeVar("T")

_log = logging.getLogger("portal")


@dataclass(frozen=True)
class Portal:
    database: Database
    rules: Rulebook
    """Those of the files alone. A `call` has the rules in force, with the swaps that have been approved."""
    clock: Clock = system_clock
    settings: Settings = field(default_factory=Settings.model_construct)
    """By default nothing is set, whatever the environment holds."""
    arrivals: Arrivals = field(init=False, compare=False)
    _configured: dict[object, object] = field(init=False, compare=False, default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "arrivals", Arrivals(self.database.presence, self.clock))

    def call(self, session: Session, caller: Caller, now: datetime | None = None) -> Call:
        """The rules are read in the same transaction, so no write is decided by a timeline that has gone."""
        return Call(session, caller, self._timeline.rules(session), now or self.clock())

    def rules_in_force(self) -> Rulebook:
        with self.database.reading() as session:
            return self._timeline.rules(session)

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline(self.rules)

    def configured(self, kind: Callable[[Settings], T]) -> T:
        """This process's one of that kind, for a topic that keeps something between requests."""
        if kind not in self._configured:
            self._configured.setdefault(kind, kind(self.settings))
        return cast(T, self._configured[kind])

    @cached_property
    def pulse(self) -> Pulse:
        return Pulse(self.database)

    @cached_property
    def fitness(self) -> Fitness:
        return Fitness(self.database)

    def acting_as(self, caller: Caller) -> "Actor":
        return Actor(self, caller, self.clock())


class KeyedRequest(Protocol):
    """A request with an idempotency key."""

    @property
    def key(self) -> str: ...
    @property
    def fingerprint(self) -> str: ...
    def repeats(self, fingerprint: str, result_table: str) -> bool: ...


@dataclass(frozen=True)
class Actor:
    """A caller at one moment: that of its request's arrival, however long it then waits its turn."""

    portal: Portal
    caller: Caller
    now: datetime
    request: KeyedRequest | None = None

    def run(self, use_case: UseCase[P, R], /, *args: P.args, **kwargs: P.kwargs) -> R:
        authorise(self.caller, use_case.action)
        use_case = self._with_file_read(use_case, *args, **kwargs)
        try:
            return self._run(use_case, *args, **kwargs)
        except Refusal as refused:
            if use_case.action not in _ON_OWN_OFFERS or not misses_an_offer(refused):
                raise
        self.portal.arrivals.wait_for_those_before(self.now)
        return self._run(use_case, *args, **kwargs)

    def _with_file_read(self, use_case: UseCase[P, R], /, *args: P.args, **kwargs: P.kwargs) -> UseCase[P, R]:
        if use_case.read_ahead is None:
            return use_case
        rules = self.portal.rules_in_force()
        rest, whole = use_case.read_ahead(rules, *args, **kwargs), use_case.plan or use_case.perform

        @wraps(whole)
        def go_on(call: Call, /, *args: P.args, **kwargs: P.kwargs) -> Any:
            # A swap that was approved meanwhile may have changed the file's intervals.
            return rest(call) if call.rules is rules else whole(call, *args, **kwargs)

        return replace(use_case, plan=go_on) if use_case.plan else replace(use_case, perform=go_on)

    def _run(self, use_case: UseCase[P, R], /, *args: P.args, **kwargs: P.kwargs) -> R:
        # Worked out before its turn, as it reads the whole input.
        request, fingerprint = self.request, self.request.fingerprint if self.request else ""
        if use_case.action in _AFTER_EARLIER_REQUESTS or use_case.follows_earlier_requests:
            self.portal.arrivals.wait_for_those_before(self.now)
        moment = self.now

        def call_in(session: Session) -> Call:
            nonlocal moment
            moment = self.portal.arrivals.moment_to_judge(moment)
            return self.portal.call(session, self.caller, moment)

        def answered(call: Call) -> R | None:
            return cast(R | None, request and _earlier_result(call, request))

        def stored(call: Call, result: R) -> R:
            if request:
                _remember(call, request.key, fingerprint, result)
            # As it was stored, so that this answer and a later query agree to the last decimal.
            call.session.flush()
            call.session.refresh(result)
            fresh.append(result)
            following.extend(call.session.info.get(afterwards, ()))
            return result

        def make_plan(call: Call) -> Plan[R]:
            plan = use_case.planned(call, *args, **kwargs)
            return replace(plan, finish=lambda call: stored(call, plan.finish(call)))

        fresh: list[R] = []
        following: list[Callable[[Portal], object]] = []
        turns = Turns(self.portal.database, self.portal.clock, call_in, answered)
        if use_case.plan and not use_case.is_short(kwargs):
            result = turns.planned(make_plan)
        else:
            result = turns.at_once(lambda call: stored(call, use_case.perform(call, *args, **kwargs)))
        if not fresh:
            return result
        facts = {
            "use_case": use_case.perform.__name__,
            "user": self.caller.user_id,
            "result": result.public_id,
        }
        _log.info("Stored", extra={"facts": facts})
        for work in following:
            try:
                work(self.portal)
            except Exception:
                _log.exception("What follows a stored request is left to the workers")
        return result


def afterwards(call: Call, work: Callable[[Portal], object]) -> None:
    """Has a job done after this turn and before the answer. Workers must find it too, after a crash."""
    call.session.info.setdefault(afterwards, []).append(work)


def _earlier_result(call: Call, request: KeyedRequest) -> Row | None:
    refuse_if_any(text_problems("idempotency_key", request.key))
    answered = call.session.exec(
        select(AnsweredRequest).filter_by(user_id=call.caller.user_id, idempotency_key=request.key)
    ).first()
    if answered is None:
        return None
    if not request.repeats(answered.fingerprint, answered.result_table):
        message = msg("You have used this idempotency key for a different request.")
        raise refusal(Code.IDEMPOTENCY_KEY_REUSED, message, "idempotency_key")
    feedback().first_answer = answered.feedback
    return call.find(row_class(answered.result_table), answered.result_id, "idempotency_key")


def _remember(call: Call, key: str, fingerprint: str, result: Row) -> None:
    call.session.add(
        AnsweredRequest(
            user_id=call.user_id,
            idempotency_key=key,
            fingerprint=fingerprint,
            result_table=str(result.__tablename__),
            result_id=result.public_id,
            at=call.now,
            feedback=feedback().report(),
        )
    )
