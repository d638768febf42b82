"""A unit passes to another provider.

The receiver gets a unit of its own, and the former one ends the day before. So every bid, note and
reading keeps the provider that it had, and neither sees the other's.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import DAY, day_of, start_of
from portal.market.base.terms import Role
from portal.services.accounts.parties import party_with_role
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.base.identifiers import read_code
from portal.services.joining.composition import members_of
from portal.services.joining.dossiers import last_step
from portal.services.joining.metering_points import assets_of, double_count_problems
from portal.services.joining.proposals import open_change, propose, tell
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.sanctions import end_unit
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.joining.changes import UnitChange, UnitChangeStatus
from portal.store.joining.limits import PowerLimit
from portal.store.joining.prequalification import Application, StepKind
from portal.store.joining.units import Member, Unit
from portal.store.power.characteristics import UnitCharacteristics
from portal.store.tenders.contracts import Contract


@use_case(Action.APPLY)
def propose_move(call: Call, *, unit_id: str, receiver_id: str, first_day: date) -> UnitChange:
    receiver = party_with_role(call, receiver_id, Role.PROVIDER, "receiver_id")
    if receiver.id == call.organisation_id:
        raise refusal(Code.INVALID, msg("This changes nothing."), "receiver_id")
    unit, change = propose(call, unit_id, first_day, receiver.id)
    refuse_if_any(_obstacles(call, unit, first_day, "first_day"))
    return change


@use_case(Action.APPLY)
def accept_move(call: Call, *, change_id: str, code: str) -> UnitChange:
    change = open_change(call, change_id)
    if change.receiver_id != call.organisation_id:
        raise refusal(Code.FORBIDDEN, msg("Only the party that is asked can answer."), "change_id")
    change.new_code, change.status = read_code(code), UnitChangeStatus.AWAITS_TSO
    refuse_if_any(_code_problems(call, change, "code"))
    return tell(call, change, "accepted")


def move_unit(call: Call, change: UnitChange, receiver_id: int) -> None:
    old, day = call.get(Unit, change.unit_id), change.first_day
    refuse_if_any([*_code_problems(call, change, "change_id"), *_obstacles(call, old, day, "change_id")])
    new = call.add(old.copied(provider_id=receiver_id, code=change.new_code, first_day=day))
    owner: dict[str, Any] = {"provider_id": receiver_id, "unit_id": new.id}
    staying = [each for each in members_of(call, old.id) if each.until >= day]
    members = [each.copied(**owner, first_day=max(day, each.since)) for each in staying]
    call.session.add_all(members)
    call.session.flush()
    _carry_qualifications(call, old, day, owner)
    _carry_limits(call, old, day, owner, {each.metering_point: each.id for each in members})
    for known in call.session.exec(select(UnitCharacteristics).filter_by(unit_id=old.id, superseded_at=None)):
        # The former provider's costs are its own secret.
        call.add(known.copied(**owner, fuel_cost=None, emission_cost=0, curtailment_cost=None))
    end_unit(call, old, day - DAY, change.public_id, "unit.moved")
    announce(call, QualificationChanged(new.id, change.public_id))
    change.new_unit_id = new.id


def _carry_qualifications(call: Call, old: Unit, day: date, owner: dict[str, Any]) -> None:
    """Without the dossier. The term for the next check runs on from the last."""
    applications: dict[int, int] = {}
    for each in QualifiedPower(call, [old.id]).course_from(day):
        if each.application_id not in applications:
            former = call.get(Application, each.application_id)
            check = last_step(call, former, StepKind.RECHECKED)
            blank = dict.fromkeys(("review_by", "decide_by", "decision_reason"))
            copy = former.copied(**owner, **blank, decided_at=check.at if check else former.decided_at)
            applications[former.id] = call.add(copy).id
        carried = {"application_id": applications[each.application_id], "reason": None}
        call.add(each.copied(**owner, **carried, valid_from=max(day, each.valid_from)))


def _carry_limits(call: Call, old: Unit, day: date, owner: dict[str, Any], members: dict[str, int]) -> None:
    query = select(PowerLimit, col(Member.metering_point)).outerjoin_from(PowerLimit, Member)
    query = query.where(col(PowerLimit.unit_id) == old.id)
    for limit, point in call.session.exec(query.order_by(col(PowerLimit.id))).all():
        if limit.until >= day and (point is None or point in members):
            call.add(limit.copied(**owner, member_id=members.get(point), first_day=max(day, limit.since)))


def _obstacles(call: Call, unit: Unit, day: date, field: str) -> Iterator[Problem]:
    traded = select(col(Transaction.start)).filter_by(status=TransactionStatus.COMMITTED)
    traded = traded.where(col(Transaction.start) >= start_of(day), col(Transaction.mw) > 0)
    contracted = select(col(Contract.start)).where(
        col(Contract.end) > start_of(day), col(Contract.quantity) > 0
    )
    starts = [
        start
        for query in (traded, contracted)
        for start in call.session.exec(query.filter_by(unit_id=unit.id, superseded_at=None))
    ]
    if starts:
        message = msg(
            "The unit is committed on {day}. Move it after that.", day=max(day, day_of(max(starts)))
        )
        yield Problem(Code.CONFLICT, message, field)
    for each in call.session.exec(select(Application).filter_by(unit_id=unit.id)).all():
        if each.is_pending(call.now):
            yield Problem(
                Code.CONFLICT, msg("{id} must be decided or withdrawn first.", id=each.public_id), field
            )
    for problem in double_count_problems(call, assets_of(call, unit), day):
        yield Problem(problem.code, problem.message, field)


def _code_problems(call: Call, change: UnitChange, field: str) -> Iterator[Problem]:
    same = select(Unit.id).filter_by(provider_id=change.receiver_id, code=change.new_code)
    if call.session.exec(same).first():
        message = msg("The new provider already has a unit {code}.", code=change.new_code)
        yield Problem(Code.DUPLICATE, message, field)
