"""Providers' notes for capacity. The texts invoice it from the regularisation note, so it has no other."""

from portal.core.intervals import day_of
from portal.market.capacity_settlement import capacity_lines
from portal.market.notes import NoteSubject
from portal.market.terms import NoteKind
from portal.services.calls import Call
from portal.services.capacity_obligations import holders, obligations
from portal.services.month_runs import MonthRun, Step
from portal.services.notes import Heading, note_steps


def settle(call: Call, run: MonthRun) -> list[Step]:
    since, until = run.month.start, run.month.end
    lines = (
        line
        for provider_id in holders(call, since, until)
        for each in obligations(call, provider_id, since, until)
        for line in capacity_lines(run.rules.on(day_of(each.start)), each)
    )
    heading = Heading(
        subject=NoteSubject.CAPACITY,
        kind=NoteKind.REGULARISATION,
        issuer_id=run.tso_id,
        counterparty_id=run.tso_id,
    )
    return note_steps(call, run, heading, lines)
