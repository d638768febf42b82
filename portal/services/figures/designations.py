"""Balance responsible parties with a special part: transfer agents, and holders of a network's losses."""

from datetime import date

from sqlmodel import col, select

from portal.core.errors import Code, Problem, collecting, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import start_of
from portal.market.base.terms import Role
from portal.services.accounts.parties import named_party, party_with_role
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.store.base.stale_marks import Figure
from portal.store.figures.positions import Designation, DesignationKind
from portal.store.settlement.runs import Settlement


@use_case(Action.REGISTER)
def designate(
    call: Call,
    *,
    party_id: str,
    kind: DesignationKind,
    first_day: date,
    last_day: date | None = None,
    operator_id: str | None = None,
) -> Designation:
    problems: list[Problem] = []
    with collecting(problems):
        party = party_with_role(call, party_id, Role.BALANCE_RESPONSIBLE_PARTY, "party_id")
    operator = named_party(call, operator_id or "")
    if (kind is DesignationKind.NETWORK_LOSSES) != (operator_id is not None):
        message = msg("Name an operator for network losses, and none for a transfer agent.")
        problems.append(Problem(Code.INVALID, message, "operator_id"))
    elif operator_id is not None and not operator:
        problems.append(not_found(operator_id, "operator_id"))
    elif operator and not operator.operates_a_network:
        message = msg("{name} operates no network.", name=operator.name)
        problems.append(Problem(Code.INVALID, message, "operator_id"))
    if last_day and last_day < first_day:
        problems.append(Problem(Code.INVALID, msg("The last day comes before the first."), "last_day"))
    refuse_if_any(problems)
    designation = call.add(
        Designation(
            party_id=party.id,
            kind=kind,
            operator_id=operator.id if operator else None,
            first_day=first_day,
            last_day=last_day,
        )
    )
    call.record("party.designated", designation, party.id)
    # It also ends an earlier designation, so it reaches past its own last day.
    months = call.session.exec(select(col(Settlement.month)).filter_by(operator_id=None).distinct())
    days = [start_of(day) for month in months for day in month.days if day >= first_day]
    announce(call, FiguresCorrected(days, figure=Figure.EXCHANGE))
    return designation


class Designations:
    def __init__(self, call: Call) -> None:
        self._latest_first = call.session.exec(select(Designation).order_by(col(Designation.id).desc())).all()

    def losses_party(self, day: date, operator_id: int) -> int | None:
        return self._on(day, DesignationKind.NETWORK_LOSSES).get(operator_id)

    def transfer_agents(self, day: date) -> list[int]:
        return list(self._on(day, DesignationKind.TRANSFER_AGENT))

    def _on(self, day: date, kind: DesignationKind) -> dict[int, int]:
        counting: dict[int, Designation] = {}
        for each in self._latest_first:
            if each.kind is kind and each.first_day <= day:
                counting.setdefault(each.operator_id or each.party_id, each)
        return {key: each.party_id for key, each in counting.items() if day <= (each.last_day or day)}
