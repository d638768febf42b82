"""A month's invoices: one paid late and in parts, one drawn from a guarantee, and one corrected."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from portal.core.intervals import day_of, start_of
from portal.core.quantities import MONEY, round_to
from portal.demo.companies import AGGREGATOR, HYDRO, TSO, Company
from portal.demo.founding import id_of
from portal.demo.stage import Stage
from portal.demo.statements import statement_of
from portal.market.billing.invoices import SheetCategory
from portal.market.settlement.notes import Side
from portal.services.base.running import Actor
from portal.services.base.tasks import Task
from portal.services.billing import guarantees, invoices, payments, statements
from portal.services.sweep import sweep
from portal.store.billing.guarantees import Guarantee
from portal.store.billing.invoices import Invoice, Invoicing, Payment
from portal.store.billing.statements import BankEntry, EntryPayment


def invoice_and_pay(stage: Stage) -> None:
    _invoice(stage)
    late, secured = (_energy_bought_by(stage, company) for company in (HYDRO, AGGREGATOR))
    _pay_all(stage, but=[late.id, secured.id])
    _pay(stage, late, round_to(late.total / 2, MONEY.step), late.due_on)


def collect_arrears(stage: Stage) -> None:
    """Also invoices the notes that have been corrected since."""
    secured, tso = _energy_bought_by(stage, AGGREGATOR), stage.acting(TSO)
    guarantee = stage.all(Guarantee, party_id=secured.party_id)[0]
    drawn = tso.run(guarantees.draw_guarantee, guarantee_id=guarantee.public_id, invoice_id=secured.public_id)
    tso.run(
        guarantees.record_guarantee,
        party_id=id_of(stage, AGGREGATOR),
        reference="DEMO-2",
        amount=drawn.amount,
        valid_until=guarantee.valid_until,
    )
    _pay_all(stage)
    _invoice(stage)
    _pay_all(stage)


def _tso_on(stage: Stage, day: date) -> Actor:
    return stage.acting(TSO, at=max(stage.clock.now, start_of(day) + timedelta(hours=12)))


def _invoice(stage: Stage) -> None:
    stage.clock.now = stage.all(Invoicing)[-1].opens_at + timedelta(hours=8)
    sweep(stage.portal, [Task(invoices.due_for_invoicing, invoices.issue_invoices)])


def _energy_bought_by(stage: Stage, company: Company) -> Invoice:
    party_id = stage.user(company.handle).organisation_id
    return stage.all(Invoice, party_id=party_id, category=SheetCategory.BALANCING, side=Side.PAYABLE)[0]


def _pay(stage: Stage, invoice: Invoice, amount: Decimal, day: date) -> None:
    _tso_on(stage, day).run(
        payments.record_payment,
        invoice_id=invoice.public_id,
        amount=amount,
        paid_on=day,
        reference=f"OP {invoice.number} {day:%d.%m}",
    )


def _pay_all(stage: Stage, but: Sequence[int] = ()) -> None:
    """What is outstanding today, by a bank statement. Interest on it waits for the next round."""
    today, made, paid = day_of(stage.clock.now), stage.all(Payment), {}
    for invoice in stage.all(Invoice):
        left = abs(invoice.total) - sum(each.amount for each in made if each.invoice_id == invoice.id)
        if left and invoice.id not in but:
            paid[f"OP{today:%m%d}{invoice.id:04}"] = invoice, left
    tso = _tso_on(stage, today)
    statement = tso.run(statements.submit_statement, file=statement_of(today, paid))
    tso.run(statements.confirm_statement, statement_id=statement.public_id)
    # An invoice's second half looks like the first, which was typed in, so a person must say what it is.
    for entry in stage.all(BankEntry, statement_id=statement.id):
        if entry.reference in paid and not stage.all(EntryPayment, entry_id=entry.id):
            invoice, left = paid[entry.reference]
            part = statements.NewPart(invoice_id=invoice.public_id, amount=left)
            tso.run(statements.match_entry, entry_id=entry.public_id, parts=[part])
