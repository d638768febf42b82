"""Issues a party's note for a month, or a corrected one where its lines have changed."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from functools import cache

from portal.core.errors import refuse_if_any
from portal.core.quantities import ENERGY, MONEY, round_to
from portal.core.validation import number_problems
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.engine.values import format_value
from portal.market.settlement import Line, totals
from portal.market.terms import NoteKind
from portal.services import ledger
from portal.services.calls import Call
from portal.store.activations import Transaction
from portal.store.bulk import insert_all
from portal.store.notes import Note, NoteLine, Settlement
from portal.store.units import Unit


def issue_note(
    call: Call,
    settlement: Settlement,
    edition: Edition,
    *,
    issuer_id: int,
    party_id: int,
    lines: Sequence[Line],
    current: Note | None,
) -> None:
    """`edition` gives the time for contesting the note."""
    digest = _digest(lines)
    if current and current.lines_digest == digest:
        return
    sums = asdict(totals(lines))
    refuse_if_any(problem for amount in sums.values() for problem in number_problems("month", amount, MONEY))
    kind = NoteKind.INFORMATION
    deadlines = edition.scope(
        {"day": settlement.month.days[-1], "note_kind": kind, "made_available_at": call.now}
    )
    note = call.add(
        Note(
            settlement_id=settlement.id,
            issuer_id=issuer_id,
            party_id=party_id,
            kind=kind,
            month=settlement.month,
            version=current.version + 1 if current else 1,
            supersedes_id=current.id if current else None,
            made_available_at=call.now,
            contest_by=deadlines.instant("note_contest_by"),
            edition_hash=edition.hash,
            lines_digest=digest,
            **sums,
        )
    )
    if current:
        current.superseded_at = call.now
    needed = cache(Edition.inputs_of)
    insert_all(
        call.session, NoteLine, [_stored(note, line, needed(line.edition, line.rule)) for line in lines]
    )
    ledger.post_note(call, note, current)
    call.record("note.corrected" if current else "note.issued", note, party_id)


def explain_line(edition: Edition, line: NoteLine) -> Explanation:
    """Runs the stored edition's rule on the stored inputs again."""
    return explain(edition, line.rule, **line.inputs)


def _stored(note: Note, line: Line, needed: Sequence[str]) -> dict[str, object]:
    return {
        "note_id": note.id,
        "party_id": note.party_id,
        "unit_id": Unit.number_in(line.unit),
        "transaction_id": line.transaction and Transaction.number_in(line.transaction),
        "start": line.start,
        "kind": line.kind,
        "side": line.side,
        "direction": line.direction,
        "mwh": round_to(line.mwh, ENERGY.step),
        "amount": line.amount,
        "edition_hash": line.edition.hash,
        "rule": line.rule,
        "inputs": {name: format_value(line.inputs[name]) for name in needed if name in line.inputs},
    }


def _digest(lines: Sequence[Line]) -> str:
    """The same for two runs that give the same energy and amounts."""
    content = sorted(
        f"{line.unit} {line.start} {line.kind} {line.side} {line.direction} {line.mwh:.3f} {line.amount}"
        for line in lines
    )
    return hashlib.sha256("\n".join(content).encode()).hexdigest()
