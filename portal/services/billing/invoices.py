"""Invoices each posted note on its day, in both directions, for what earlier versions left over."""

from collections.abc import Sequence

from sqlmodel import col, func, select

from portal.core.errors import Code, Refusal, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.engine.editions import Edition, Scope
from portal.market.billing.invoices import InvoiceKind, Item, free_deliveries, still_to_invoice
from portal.market.settlement.notes import total_of
from portal.services.base.access import Action
from portal.services.base.calls import Call, not_found, use_case
from portal.services.base.editions import kept
from portal.services.base.visibility import visible
from portal.services.billing.disputed import answers_to_disputes
from portal.services.billing.interest import invoice_interest
from portal.services.billing.invoice_book import NewInvoice, due_date, write_invoice
from portal.services.billing.ledger import POSTINGS
from portal.store.accounts.parties import Organisation
from portal.store.billing.invoices import Invoice, InvoiceLine, Invoicing
from portal.store.settlement.notes import Note, NoteLine


def schedule(call: Call, note: Note) -> None:
    opens_at = _timing(call, note).instant("invoices_issued_from")
    call.add(
        Invoicing(
            note_id=note.id, party_id=note.party_id, counterparty_id=note.counterparty_id, opens_at=opens_at
        )
    )


def due_for_invoicing(call: Call) -> Sequence[int]:
    query = select(col(Invoicing.id)).filter_by(done_at=None).where(Invoicing.opens_at <= call.now)
    current = query.join(Note).where(col(Note.superseded_at).is_(None))
    return call.session.exec(current.order_by(col(Invoicing.id))).all()


@use_case(Action.INVOICE)
def invoice_note(call: Call, *, note_id: str) -> Invoicing:
    """What the sweep would do, for whoever will not wait for it. Asking again changes nothing."""
    query = select(Invoicing).filter_by(note_id=Note.number_in(note_id) or 0)
    invoicing = call.session.exec(query.where(visible(call.caller, Invoicing))).first()
    if invoicing is None:
        if call.find_all(Note, [note_id]):
            message = msg("This note only prepares the information note, which is the one invoiced.")
            raise refusal(Code.CONFLICT, message, "note_id")
        raise Refusal(not_found(note_id, "note_id"))
    if invoicing.done_at is None:
        note = call.get(Note, invoicing.note_id)
        if note.superseded_at:
            raise refusal(Code.CONFLICT, msg("A newer version has replaced this one."), "note_id")
        refuse_if_any(_timing(call, note).violations("invoice"))
        issue_invoices(call, invoicing.id)
    return invoicing


def issue_invoices(call: Call, invoicing_id: int) -> None:
    invoicing = call.get(Invoicing, invoicing_id)
    note = call.get(Note, invoicing.note_id)
    edition = kept(call, note.edition_hash)
    versions = [each.id for each in call.session.exec(note.versions())]
    turns = select(Invoicing).where(col(Invoicing.note_id).in_(versions), col(Invoicing.done_at).is_not(None))
    done = call.session.exec(turns.order_by(col(Invoicing.id))).all()
    issued = select(Invoice).filter_by(interest_on_id=None).where(col(Invoice.note_id).in_(versions))
    earlier = call.session.exec(issued.order_by(col(Invoice.id))).all()
    answers = answers_to_disputes(call, {note.party_id})
    after_dispute = bool(done) and any(each > done[-1].note_id for each in answers.intersection(versions))
    first_invoiced_at = (done[0].done_at if done else None) or call.now

    differences = still_to_invoice(_noted(call, note, edition), _invoiced(call, earlier))
    for (category, side), lines in differences.items():
        new = NewInvoice(
            note=note,
            lines=lines,
            earlier=[each for each in earlier if (each.category, each.side) == (category, side)],
            kind=InvoiceKind.REGULARISATION if done else InvoiceKind.ORIGINAL,
            due_on=due_date(edition, category, call.now),
            first_due_on=due_date(edition, category, first_invoiced_at),
            after_dispute=after_dispute,
        )
        invoice = write_invoice(call, new)
        if new.earlier:
            invoice_interest(call, invoice)
    invoicing.done_at = call.now


@use_case(Action.MANAGE_CREDIT)
def set_reverse_charge(call: Call, *, party_id: str, reverse_charged: bool) -> Organisation:
    organisation = call.find(Organisation, party_id, "party_id")
    organisation.reverse_charged = reverse_charged
    call.record("reverse_charge.set", organisation, organisation.id, reverse_charged=reverse_charged)
    return organisation


def _timing(call: Call, note: Note) -> Scope:
    facts = {"made_available_at": note.made_available_at, "invoiced_at": call.now}
    return kept(call, note.edition_hash).scope(facts)


def _noted(call: Call, note: Note, edition: Edition) -> list[Item]:
    headings = (col(NoteLine.kind), col(NoteLine.side), col(NoteLine.direction))
    sums = select(*headings).add_columns(func.sum(NoteLine.mwh), func.sum(NoteLine.amount))
    postings = POSTINGS[note.subject]
    found = call.session.connection().execute(
        sums.where(col(NoteLine.note_id) == note.id).group_by(*headings, col(NoteLine.amount) != 0)
    )
    items = [
        Item(
            category=postings[total_of(kind, side)],
            side=side,
            direction=direction,
            mwh=mwh,
            amount=amount,
        )
        for kind, side, direction, mwh, amount in found
    ]
    return items + free_deliveries(items) if edition.scope()["free_deliveries_invoiced"] else items


def _invoiced(call: Call, invoices: Sequence[Invoice]) -> list[Item]:
    return [
        Item(
            category=invoice.category,
            side=invoice.side,
            direction=line.direction,
            free_delivery=line.free_delivery,
            mwh=line.mwh,
            amount=line.amount,
        )
        for invoice in invoices
        for line in call.session.exec(select(InvoiceLine).filter_by(invoice_id=invoice.id))
    ]
