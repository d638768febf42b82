"""A year's renewable energy that an operator curtailed outside the market, against its limit."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import YEARS, end_of, start_of
from portal.core.quantities import ENERGY, ZERO, round_to
from portal.core.validation import unsigned_problems
from portal.market.base.terms import Role
from portal.market.tenders.selection import Service
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import kept
from portal.services.base.visibility import authorise_listing
from portal.services.tenders.networks import edition_of_register
from portal.store.tenders.contracts import Contract, ContractKind
from portal.store.tenders.networks import Zone
from portal.store.tenders.resources import YEARS_ENERGY, RenewableOutput


@dataclass(frozen=True)
class RedispatchYear:
    operator_id: int
    redispatched_mwh: Decimal
    renewable_output_mwh: Decimal | None = None
    limit_mwh: Decimal | None = None
    exceeded: bool | None = None


@use_case(Action.OPERATE_NETWORK)
def record_renewable_output(call: Call, *, year: int, mwh: Decimal) -> RenewableOutput:
    refuse_if_any([*_year_problems(year), *unsigned_problems("mwh", mwh, YEARS_ENERGY)])
    output = call.replace(
        RenewableOutput(operator_id=call.organisation_id, year=year, mwh=mwh), "operator_id", "year"
    )
    call.record("renewable_output.recorded", output, call.organisation_id)
    return output


def redispatch_years(call: Call, year: int) -> list[RedispatchYear]:
    """One for each operator that the caller may see."""
    authorise_listing(call.caller, RenewableOutput)
    refuse_if_any(_year_problems(year))
    last_day = date(year, 12, 31)
    edition = edition_of_register(call, last_day)
    operators = select(Zone.operator_id).distinct()
    if Role.REGULATOR not in call.caller.roles:
        operators = operators.filter_by(operator_id=call.organisation_id)
    years = []
    for operator_id in sorted(call.session.exec(operators)):
        query = select(Contract).filter_by(
            operator_id=operator_id, kind=ContractKind.REDISPATCH, service=Service.DOWN, superseded_at=None
        )
        query = query.where(Contract.start >= start_of(date(year, 1, 1)), Contract.start < end_of(last_day))
        mwh = sum((each.mwh or ZERO for each in call.session.exec(query) if _is_renewable(call, each)), ZERO)
        recorded = select(col(RenewableOutput.mwh)).filter_by(
            operator_id=operator_id, year=year, superseded_at=None
        )
        if (output := call.session.exec(recorded).first()) is None:
            years.append(RedispatchYear(operator_id, mwh))
            continue
        scope = edition.scope({"redispatched_renewable_mwh": mwh, "renewable_output_mwh": output})
        limit = round_to(scope.number("redispatch_limit_mwh"), ENERGY.step)
        years.append(RedispatchYear(operator_id, mwh, output, limit, scope["redispatch_limit_exceeded"]))
    return years


def _is_renewable(call: Call, contract: Contract) -> bool:
    return bool(kept(call, contract.edition_hash).evaluate("renewable_unit", **contract.facts))


def _year_problems(year: int) -> list[Problem]:
    return [] if year in YEARS else [Problem(Code.INVALID, msg("{value} is not a year.", value=year), "year")]
