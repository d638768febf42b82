"""The operator meters the reactive energy that a contract delivered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from sqlalchemy import update
from sqlmodel import col

from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.core.quantities import ENERGY
from portal.core.validation import list_problems, unsigned_problems
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.base.changes import FiguresCorrected, announce
from portal.services.base.intake.receipts import issue_receipt
from portal.services.tenders.networks import own
from portal.store.base.bulk import insert_all
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.stale_marks import Figure
from portal.store.tenders.contracts import Contract, ContractKind, ReactiveReading

# A year of hours, with room to spare.
MOST_READINGS = 10_000


@dataclass(frozen=True, kw_only=True)
class NewReactiveReading:
    start: datetime
    end: datetime
    mvarh: Decimal


@use_case(Action.OPERATE_NETWORK)
def submit_reactive_metering(
    call: Call, *, contract_id: str, readings: Sequence[NewReactiveReading], approved: bool = False
) -> Receipt:
    """A reading covers any stretch within one month, and replaces all earlier ones that it overlaps."""
    contract = own(call, Contract, contract_id, "contract_id")
    if contract.kind is not ContractKind.REACTIVE:
        raise refusal(Code.INVALID, msg("This contract is of another kind."), "contract_id")
    problems = list(list_problems("readings", readings, MOST_READINGS))
    for index, each in enumerate(readings):
        problems += (problem.under(f"readings.{index}") for problem in _problems(call, contract, each))
    in_order = sorted(enumerate(readings), key=lambda each: each[1].start)
    problems += (
        Problem(Code.DUPLICATE, msg("This overlaps another reading."), f"readings.{index}.start")
        for (_, earlier), (index, later) in pairwise(in_order)
        if later.start < earlier.end
    )
    refuse_if_any(problems)

    receipt = issue_receipt(call, ReceiptKind.REACTIVE_METERING, len(readings))
    first_id = contract.first_id or contract.id
    current = (
        update(ReactiveReading)
        .filter_by(contract_id=first_id, superseded_at=None)
        .values(superseded_at=call.now)
    )
    for each in readings:
        call.session.exec(
            current.where(col(ReactiveReading.start) < each.end, col(ReactiveReading.end) > each.start)
        )
    shared = contract.model_dump(include={"operator_id", "provider_id"}) | {
        "receipt_id": receipt.id,
        "contract_id": first_id,
    }
    insert_all(call.session, ReactiveReading, [vars(each) | shared for each in readings])
    change = FiguresCorrected(
        {each.start for each in readings},
        contract.operator_id,
        figure=Figure.REACTIVE_METERING,
        party_ids={contract.provider_id},
        provisional=not approved,
    )
    announce(call, change)
    return receipt


def _problems(call: Call, contract: Contract, reading: NewReactiveReading) -> Iterator[Problem]:
    yield from unsigned_problems("mvarh", reading.mvarh, ENERGY)
    if (
        not contract.start
        <= reading.start
        < reading.end
        <= min(contract.end, Month.of(day_of(reading.start)).end)
    ):
        yield Problem(
            Code.INVALID, msg("A reading must lie within the contract's period, and within one month."), "end"
        )
    elif reading.end > call.now:
        yield Problem(Code.INVALID, msg("This interval has not ended yet."), "end")
