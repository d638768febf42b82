"""Issues a party's note for a month, or a corrected one where its lines have changed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from itertools import groupby
from operator import attrgetter

from sqlmodel import select

from portal.core.errors import refuse_if_any
from portal.core.quantities import MONEY
from portal.core.validation import number_problems
from portal.engine.editions import Edition
from portal.market.base.terms import NoteKind
from portal.market.settlement.notes import Line, NoteSubject, Totals, totals
from portal.services.base.calls import Call, Step
from portal.services.billing import invoices, ledger
from portal.services.settlement.note_lines import digest_of, packed, store_lines
from portal.services.settlement.parts import MonthRun
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import PackedRows
from portal.store.settlement.notes import Note


@dataclass(frozen=True, kw_only=True)
class Heading:
    """What the notes of one series have in common. Each party has one current note in it for a month."""

    subject: NoteSubject
    kind: NoteKind
    issuer_id: int
    counterparty_id: int


@dataclass(frozen=True)
class Content:
    """Of one party's note, ready to be stored."""

    sums: Totals
    digest: str
    editions: frozenset[Edition]
    lines: PackedRows

    @classmethod
    def of(cls, call: Call, lines: Sequence[Line]) -> "Content":
        editions = frozenset(map(attrgetter("edition"), lines))
        return cls(totals(lines), digest_of(lines), editions, packed(call, lines))


def contents_of(call: Call, lines: Iterable[Line]) -> dict[str, Content]:
    """By party. The lines come party by party, so only one party's are held at a time."""
    return {party: Content.of(call, list(own)) for party, own in groupby(lines, attrgetter("party"))}


def note_steps(call: Call, run: MonthRun, heading: Heading, lines: Iterable[Line]) -> list[Step]:
    return issuing_steps(call, run, heading, contents_of(call, sorted(lines, key=attrgetter("party"))))


def issuing_steps(call: Call, run: MonthRun, heading: Heading, contents: Mapping[str, Content]) -> list[Step]:
    """A step for each party that has lines, or had a note that must now be emptied."""
    refuse_if_any(
        problem
        for each in contents.values()
        for amount in asdict(each.sums).values()
        for problem in number_problems("month", amount, MONEY)
    )
    noted = select(Note.party_id).filter_by(month=run.month, superseded_at=None, **vars(heading))
    noted = noted.filter_by(party_id=run.provider_id) if run.provider_id else noted
    emptied = dict.fromkeys(map(Organisation.public_id_of, call.session.exec(noted)), Content.of(call, ()))
    return [
        partial(_issue, run, heading, Organisation.number_in(party) or 0, content)
        for party, content in sorted({**emptied, **contents}.items())
    ]


def _issue(run: MonthRun, heading: Heading, party_id: int, content: Content, call: Call) -> None:
    series = select(Note).filter_by(month=run.month, party_id=party_id, superseded_at=None, **vars(heading))
    current = call.session.exec(series).first()
    if current and current.lines_digest == content.digest:
        return
    note = Note(
        **vars(heading),
        **asdict(content.sums),
        settlement_id=run.settlement_id,
        party_id=party_id,
        month=run.month,
        version=current.version + 1 if current else 1,
        supersedes_id=current.id if current else None,
        made_available_at=call.now,
        edition_hash=run.last_edition.hash,
        lines_digest=content.digest,
    )
    # Where the rules changed within the month, no line gets less time than its own edition gives.
    editions = {run.last_edition, *content.editions}
    note.contest_by = max(edition.scope(note.facts).instant("note_contest_by") for edition in editions)
    call.add(note)
    if current:
        current.superseded_at = call.now
    store_lines(call, note, content.lines)
    if note.is_posted:
        ledger.post_note(call, note, current)
        invoices.schedule(call, note)
    call.record("note.corrected" if current else "note.issued", note, party_id)


def current_version(call: Call, note: Note) -> Note:
    return call.session.exec(note.versions().filter_by(superseded_at=None)).one()
