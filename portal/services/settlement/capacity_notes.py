"""Providers' notes for capacity. The texts invoice it from the regularisation note, so it has no other."""

from collections.abc import Iterator

from portal.market.base.terms import NoteKind
from portal.market.settlement.capacity import capacity_lines
from portal.market.settlement.notes import Line, NoteSubject
from portal.services.base.calls import Call, Step
from portal.services.capacity.obligations import holders, obligations_of
from portal.services.settlement.notes import Heading, note_steps
from portal.services.settlement.parts import MonthRun


def settle(call: Call, run: MonthRun) -> list[Step]:
    heading = Heading(
        subject=NoteSubject.CAPACITY,
        kind=NoteKind.REGULARISATION,
        issuer_id=run.tso_id,
        counterparty_id=run.tso_id,
    )
    return note_steps(call, run, heading, month_lines(call, run))


def month_lines(call: Call, run: MonthRun, *, as_contracted: bool = True) -> Iterator[Line]:
    """Under the edition of each auction. Only a replay asks for the run's rules instead."""
    since, until = run.month.start, run.month.end
    provider_ids = [run.provider_id] if run.provider_id else holders(call, since, until)
    return capacity_lines(
        obligations_of(call, provider_ids, since, until), None if as_contracted else run.rules
    )
