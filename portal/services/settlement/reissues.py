"""Notes that must change in the same turn as a decision about them. The rest of their month follows."""

from collections.abc import Sequence
from datetime import timedelta
from functools import partial

from portal.core.intervals import Month
from portal.market.base.terms import NoteKind
from portal.market.settlement.energy_rules import has_penalties
from portal.market.settlement.notes import NoteSubject
from portal.services.base.calls import Call
from portal.services.base.running import afterwards
from portal.services.settlement import stale_notes
from portal.services.settlement.jobs import Settling
from portal.services.settlement.notes import current_version
from portal.services.settlement.runs import rules_of, settle_month, start_settlement, work_out_some
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import Settlement, SettlementPart


def reissue(
    call: Call, month: Month, notes: Sequence[Note], parts: Sequence[SettlementPart] | None = None
) -> Settlement:
    """Starts a run, and stores these notes of it at once.

    The request does the rest by short turns before it answers. Should it die, a worker does.
    """
    settlement = start_settlement.perform(call, month=month, parts=parts)
    if settlement.operator_id:
        # One network's month is small.
        return settle_month.perform(call, month=month, parts=parts)
    needs = {need for note in notes for need in _needs(call, settlement, note)}
    for step in work_out_some(call, settlement, needs):
        step(call)
    settlement.alive_at = call.now
    afterwards(call, partial(Settling.take_up, job_id=settlement.id, silence=timedelta(0)))
    return settlement


def _needs(call: Call, settlement: Settlement, note: Note) -> list[tuple[SettlementPart, int | None]]:
    """The parts that give a note, each with the one provider for whom it is enough to work it out."""
    if note.subject is NoteSubject.CAPACITY:
        return [(SettlementPart.CAPACITY, note.party_id)]
    if note.subject is NoteSubject.ENERGY and note.kind is NoteKind.REGULARISATION:
        return [(SettlementPart.REGULARISATION, note.party_id)]
    if note.subject is NoteSubject.ENERGY:
        # Penalties rest on the imbalance prices, and those on every party's figures.
        prices = [(SettlementPart.IMBALANCES, None)] if has_penalties(rules_of(call, settlement)) else []
        return [*prices, (SettlementPart.ENERGY, note.party_id)]
    is_corrected = note.superseded_at and not stale_notes.is_marked(call, current_version(call, note))
    is_shared = note.subject in (NoteSubject.IMBALANCE, NoteSubject.REDISTRIBUTION)
    return [(SettlementPart.IMBALANCES, None)] if is_shared and not is_corrected else []
