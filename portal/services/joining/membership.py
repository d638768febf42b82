"""Members join and leave a group from a day, while it trades on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import DAY
from portal.engine.rulebook import Rulebook
from portal.formats.summaries import summarised
from portal.formats.tables.members import MemberRow, read_members
from portal.formats.tables.reading import Imported
from portal.market.base.terms import UnitKind
from portal.market.joining.prequalification import violations
from portal.services.base.access import Action
from portal.services.base.calls import Call, Turn, file_use_case, use_case
from portal.services.base.changes import QualificationChanged, announce
from portal.services.base.editions import kept
from portal.services.base.intake.file_places import in_table
from portal.services.base.intake.receipts import repeat_problems
from portal.services.joining.composition import members_of
from portal.services.joining.metering_points import Asset, double_count_problems, take_over
from portal.services.joining.prequalification import candidate_of
from portal.services.joining.proposals import propose
from portal.services.joining.qualifications import QualifiedPower
from portal.services.joining.register import parties_by_code
from portal.services.joining.units import MOST_MEMBERS, NewMember, read_new_members
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import insert_all
from portal.store.joining.changes import UnitChange, UnitChangeLine
from portal.store.joining.prequalification import Application
from portal.store.joining.units import Member


@use_case(Action.APPLY)
def propose_members(
    call: Call,
    *,
    unit_id: str,
    first_day: date,
    joining: Sequence[NewMember] = (),
    leaving: Sequence[str] = (),
) -> UnitChange:
    """Those leaving are named by metering point. One that leaves and joins at once gets new details."""
    unit, change = propose(call, unit_id, first_day)
    if unit.kind is not UnitKind.GFR:
        raise refusal(Code.INVALID, msg("Only a group has members."), "unit_id")
    if not joining and not leaving:
        raise refusal(Code.INVALID, msg("This changes nothing."), "joining")
    if max(len(joining), len(leaving)) > MOST_MEMBERS:
        raise Refusal(_too_many())

    problems: list[Problem] = []
    comers = read_new_members(call, joining, "joining", problems)
    present = {each.metering_point: each for each in members_of(call, unit.id) if each.covers(first_day)}
    points = [point.strip().upper() for point in leaving]
    problems += repeat_problems("leaving", points)
    for index, point in enumerate(points):
        if point not in present:
            message = msg("“{point}” is not in the group on {day}.", point=quoted(point), day=first_day)
            problems.append(Problem(Code.NOT_FOUND, message, f"leaving.{index}"))
    refuse_if_any(problems)

    for each in comers:
        each.provider_id, each.unit_id, each.admitted = unit.provider_id, unit.id, False
    leavers = [present[point] for point in points]
    _check(call, change, comers, leavers)
    call.session.add_all(comers)
    call.session.flush()
    shared = {"provider_id": unit.provider_id, "change_id": change.id}
    lines = [shared | {"member_id": each.id, "joins": not each.admitted} for each in (*comers, *leavers)]
    insert_all(call.session, UnitChangeLine, lines)
    return change


@file_use_case(Action.APPLY)
def propose_members_in_table(
    rules: Rulebook, *, unit_id: str, first_day: date, file: File
) -> Turn[UnitChange]:
    table = summarised(rules, file, read_members(file))
    return lambda call: _propose_from_table(call, unit_id, first_day, file, table)


def _propose_from_table(
    call: Call, unit_id: str, first_day: date, file: File, table: Imported[MemberRow]
) -> UnitChange:
    parties = parties_by_code(call)
    joining, leaving = [], []
    rows: dict[str, list[int]] = {"joining": [], "leaving": []}
    for number, row in zip(table.row_numbers, table.rows, strict=True):
        rows["joining" if row.details else "leaving"].append(number)
        if not row.details:
            leaving.append(row.metering_point)
            continue
        details = vars(row.details).copy()
        named = details.pop("balance_party")
        party = (
            Organisation.public_id_of(parties[named.upper()]) if named.upper() in parties else named.lower()
        )
        joining.append(NewMember(metering_point=row.metering_point, balance_party_id=party, **details))

    def in_file(problem: Problem) -> Problem:
        side, index, column = [*(problem.field or "").split("."), "", ""][:3]
        if side not in rows:
            return problem
        if not index:
            return replace(problem, field="file")
        return in_table(file, rows[side])(int(index), replace(problem, field=column))

    try:
        return propose_members.perform(
            call, unit_id=unit_id, first_day=first_day, joining=joining, leaving=leaving
        )
    except Refusal as refused:
        raise Refusal(*map(in_file, refused.all_problems)) from None


def change_members(call: Call, change: UnitChange) -> None:
    """Checked again, since other changes may have been approved after this one was proposed."""
    query = select(Member, col(UnitChangeLine.joins)).join(UnitChangeLine).filter_by(change_id=change.id)
    lines = call.session.exec(query.order_by(col(UnitChangeLine.id))).all()
    comers, leavers = [each for each, joins in lines if joins], [each for each, joins in lines if not joins]
    try:
        _check(call, change, comers, leavers)
    except Refusal as refused:
        raise Refusal(*(replace(each, field="change_id") for each in refused.problems)) from None
    take_over(call, _by_field(comers), change.first_day, change.public_id)
    for each in leavers:
        each.last_day = change.first_day - DAY
    for each in comers:
        each.admitted, each.first_day = True, change.first_day
    call.session.flush()
    announce(call, QualificationChanged(change.unit_id, change.public_id))


def _check(call: Call, change: UnitChange, comers: Sequence[Member], leavers: Sequence[Member]) -> None:
    day, problems = change.first_day, []
    for index, each in enumerate(leavers):
        if not each.covers(day):
            message = msg("“{point}” is not in the group on {day}.", point=each.metering_point, day=day)
            problems.append(Problem(Code.NOT_FOUND, message, f"leaving.{index}"))
    gone = {each.id for each in leavers}
    staying = [each for each in members_of(call, change.unit_id) if each.until >= day and each.id not in gone]
    points = {each.metering_point for each in staying}
    for field, asset in _by_field(comers).items():
        if asset.metering_point in points:
            message = msg("The metering point {point} is already in this group.", point=asset.metering_point)
            problems.append(Problem(Code.DUPLICATE, message, field))
    refuse_if_any([*problems, *double_count_problems(call, _by_field(comers), day)])

    # Changes that are approved for later days must still leave a lawful group.
    for each_day in sorted(
        {
            day,
            *(each.until + DAY for each in staying if each.last_day),
            *(each.since for each in staying if each.since > day),
        }
    ):
        members = [*comers, *(each for each in staying if each.covers(each_day))]
        found = list(_group_problems(call, change, members, each_day))
        # Several products may have the same condition.
        refuse_if_any(each for index, each in enumerate(found) if each not in found[:index])


def _group_problems(
    call: Call, change: UnitChange, members: Sequence[Member], day: date
) -> Iterator[Problem]:
    """A group must go on meeting the conditions of each product that it is qualified for."""
    if not members:
        yield Problem(Code.INVALID, msg("A group needs a member. To end it, retire it."), "leaving")
        return
    if len(members) > MOST_MEMBERS:
        yield _too_many()
    edition, fields = kept(call, change.edition_hash), {"installed_mw": "leaving", "members": "joining"}
    standing = QualifiedPower(call, [change.unit_id]).from_day(day)
    for number in sorted({each.application_id for each in standing}):
        application = call.get(Application, number)
        candidate = candidate_of(call, application, application.reserve_mw, members)
        for problem in violations(edition, candidate, day):
            if problem.field in fields:
                yield replace(problem, field=fields[problem.field])


def _by_field(comers: Sequence[Member]) -> dict[str, Asset]:
    return {f"joining.{index}.metering_point": each for index, each in enumerate(comers)}


def _too_many() -> Problem:
    return Problem(
        Code.TOO_LARGE, msg("A group can have at most {limit} members.", limit=MOST_MEMBERS), "joining"
    )
