"""A note as a report: its heading and totals, the sums that the articles ask for, and then its lines."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from sqlmodel import select

from portal.core.i18n import Text, msg
from portal.exports.note_tables import NoteTables
from portal.exports.parts import IN_LEI, party
from portal.formats.reports.model import Fact, Report
from portal.market.base.terms import Purpose
from portal.market.settlement.notes import TOTAL_TITLES, NoteSubject, Side
from portal.schema.base.labels import label_of
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.settlement.note_summaries import Volume, days_of, volumes_of
from portal.store.settlement.notes import Note, NoteLine


def note_report(call: Call, note: Note) -> Report:
    holder = party(call, note.party_id)
    (volumes,), (days,) = volumes_of(call, [note.id]), days_of(call, [note.id])
    return Report(
        name=f"{note.number} {note.month} {holder.name}",
        title=msg("{document}: {subject}", document=label_of(note.kind), subject=label_of(note.subject)),
        subtitle=f"{note.number} · {note.month} · {holder.name}",
        dated=note.made_available_at,
        facts=[
            [
                Fact(msg("Party"), holder.name),
                *([Fact(msg("EIC"), holder.eic)] if holder.eic else []),
                Fact(msg("Issued by"), party(call, note.issuer_id).name),
                Fact(msg("Counterparty"), party(call, note.counterparty_id).name),
                Fact(msg("Rules"), kept(call, note.edition_hash).title),
            ],
            [
                Fact(msg("Number"), note.number),
                Fact(msg("Version"), note.version),
                Fact(msg("Delivery month"), note.month),
                Fact(msg("Made available"), note.made_available_at),
                Fact(msg("Contest before"), note.contest_by),
            ],
        ],
        totals=list(_totals(note, volumes)),
        tables=NoteTables(call, note, volumes).all(days),
        remarks=list(_remarks(call, note)),
        warning=msg("A later version took the place of this one on {moment}.", moment=note.superseded_at)
        if note.superseded_at
        else None,
    )


def _totals(note: Note, volumes: Sequence[Volume]) -> Iterator[Fact]:
    congestion = [each for each in volumes if each.purpose is Purpose.CONGESTION]
    for name, title in TOTAL_TITLES.items():
        if (amount := getattr(note, name)) or name in list(Side):
            yield Fact(title, amount)
        if part := sum(each.amount for each in congestion if each.side == name):
            yield Fact(msg("of which for congestion"), part, is_part=True)
    yield Fact(msg("Net, for information"), note.totals.net)


def _remarks(call: Call, note: Note) -> Iterator[Text]:
    if note.supersedes_id:
        yield msg("It takes the place of {number}.", number=call.get(Note, note.supersedes_id).number)
    if not note.is_posted:
        yield msg("Nothing is paid on this note: the information note carries the amounts and any penalties.")
    if note.subject is NoteSubject.REDISTRIBUTION:
        for inputs in call.session.exec(select(NoteLine.inputs).filter_by(note_id=note.id)):
            yield msg(
                "The share rests on {surplus} MWh of surpluses and {deficit} MWh of deficits.",
                surplus=Decimal(inputs["counted_surplus_mwh"]),
                deficit=Decimal(inputs["counted_deficit_mwh"]),
            )
    yield IN_LEI
    yield msg("Amounts are without VAT, and as the party sees them.")
