"""Notes of any subject with the amounts that a test chooses, and the steps that follow them."""

from decimal import Decimal

from sqlalchemy import select

from portal.core.intervals import DAY, Month
from portal.market.base.terms import Direction, NoteKind
from portal.market.settlement.notes import Line, LineKind, NoteSubject, Side
from portal.services.base.access import THE_PORTAL
from portal.services.base.calls import Call
from portal.services.base.editions import keep
from portal.services.settlement.notes import Heading, note_steps
from portal.services.settlement.parts import MonthRun
from portal.services.sweep import sweep
from portal.store.base.jobs import JobStatus
from portal.store.billing.ledger import LedgerEntry, Sheet
from portal.store.settlement.runs import Settlement
from tests.support.market import COMPANIES


def post_note(portal, *amounts, month="2024-06", subject="energy", party="provider", operator="tso"):
    """Each amount is "receivable 100", and may go on with a direction and MWh."""
    month, subject, operator_id = Month.parse(month), NoteSubject(subject), COMPANIES[operator].number
    edition = portal.rules.on(month.days[-1])

    def line(side, amount, direction=None, mwh="1"):
        return Line(
            party=f"org_{COMPANIES[party].number}",
            start=month.start,
            kind=LineKind(subject),
            side=Side(side),
            direction=direction and Direction(direction),
            mwh=Decimal(mwh),
            amount=Decimal(amount),
            edition=edition,
            rule="energy_amount",
            inputs={},
        )

    with portal.database.writing() as session:
        call = Call(session, THE_PORTAL, portal.rules, portal.clock())
        keep(call, edition)
        done = {"status": JobStatus.DONE, "requested_at": call.now, "problems": []}
        settlement = call.add(Settlement(month=month, parts=(), editions={}, **done))
        run = MonthRun(settlement.id, month, portal.rules, tso := COMPANIES["tso"].number, tso)
        heading = Heading(
            subject=subject, kind=NoteKind.INFORMATION, issuer_id=operator_id, counterparty_id=operator_id
        )
        for step in note_steps(call, run, heading, [line(*each.split()) for each in amounts]):
            step(call)


def invoice(market, day, *amounts, **note):
    """Posts a note on a day, and returns the ids of the invoices that the sweep issues on its invoice day."""
    post_note(market.at(f"{day}T07:00Z").portal, *amounts, **note)
    before = len(rows(market, "id"))
    while not sweep(market.portal):
        market.portal.clock.now += DAY
    return [number for (number,) in rows(market, "id")[before:]]


def rows(market, selection, field="invoices", who="regulator"):
    return [tuple(node.values()) for node in getattr(market, who).nodes(field, selection)]


def pay(market, invoice_id, amount, day, who="tso", **further):
    details = {"invoiceId": invoice_id, "amount": amount, "paidOn": day, "reference": f"OP {day}"} | further
    return getattr(market.at(f"{day}T15:00Z"), who).do("paymentRecord", **details)["id"]


def balances(market, who="provider", arguments=""):
    return dict(rows(market, f"category balance{arguments}", "sheets", who))


def entries(market):
    """Without their ids, of which a transaction that is rolled back uses some up."""
    query = select(Sheet.holder_id, Sheet.category, LedgerEntry.amount).join(Sheet).order_by(LedgerEntry.id)
    with market.portal.database.engine.connect() as connection:
        return connection.execute(query).all()
