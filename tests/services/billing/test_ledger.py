from collections import Counter
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from portal.core.errors import Refusal
from portal.core.intervals import DAY, day_of, parse_instant
from portal.demo.stage import Stage
from portal.market.base.terms import Role
from portal.services.base.access import Caller
from portal.services.billing.payments import record_payment, reverse_payment
from portal.services.sweep import sweep
from portal.store.billing.invoices import Invoice, Payment
from portal.store.billing.ledger import LedgerEntry
from tests.support.topics.invoices import invoice, pay, post_note

BAN = Decimal("0.01")
TSO = Caller(None, 4, frozenset([Role.TSO]))
money = st.integers(0, 10**7).map(lambda bani: bani * BAN)
note = st.tuples(st.just("note"), st.sampled_from(["energy", "imbalance"]), money, money)
step = st.one_of(
    note,
    st.tuples(st.just("pay"), st.integers(0, 20), st.integers(1, 3)),
    st.tuples(st.just("reverse"), st.integers(0, 20)),
)


def unpaid(stage):
    paid = Counter()
    for payment in stage.all(Payment):
        paid[payment.invoice_id] += payment.amount
    return [(each, left) for each in stage.all(Invoice) if (left := abs(each.total) - paid[each.id])]


def pay_part(stage, owed, amount):
    reference = str(len(stage.all(Payment)))
    stage.portal.acting_as(TSO).run(
        record_payment,
        invoice_id=owed.public_id,
        amount=amount,
        paid_on=day_of(stage.clock.now),
        reference=reference,
    )


def act(stage, noted, action, *details):
    if action == "note":
        subject, noted[subject, "receivable"], noted[subject, "payable"] = details
        post_note(stage.portal, f"receivable {details[1]}", f"payable {details[2]}", subject=subject)
    elif action == "pay" and (found := unpaid(stage)):
        owed, left = found[details[0] % len(found)]
        pay_part(stage, owed, (left / details[1]).quantize(BAN) or left)
    elif action == "reverse" and (made := stage.all(Payment)):
        with suppress(Refusal):
            wrong = made[details[0] % len(made)]
            stage.portal.acting_as(TSO).run(reverse_payment, payment_id=wrong.public_id, reason="Wrong.")


@settings(max_examples=12)
@given(note, st.lists(st.tuples(st.sampled_from([0, 5, 20]), step), min_size=6, max_size=14))
def test_after_any_history_the_ledger_sums_to_zero_and_paying_every_invoice_clears_it(
    new_portal, first, history
):
    noted = {}
    with new_portal() as portal:
        stage = Stage(portal.database, portal.rules, parse_instant("2024-07-02T07:00Z"))
        for days, each in [(0, first), *history, (7, ("wait",))]:
            stage.clock.now += days * DAY
            sweep(stage.portal)
            act(stage, noted, *each)
        entries, invoices, left = stage.all(LedgerEntry), stage.all(Invoice), unpaid(stage)

        assert sum(each.amount for each in entries) == 0
        assert all(amount > 0 for _, amount in left)
        assert sum(each.amount for each in entries if each.holder_id == 1) == sum(
            amount if each.payee_id == 1 else -amount for each, amount in left
        )
        for issuer in (1, 4):
            numbers = [each.sequence for each in invoices if each.issuer_id == issuer]
            assert numbers == list(range(1, len(numbers) + 1))
        # However often it was corrected, a note is invoiced as it would have been afresh.
        for (subject, side), amount in noted.items():
            account = ({"energy": "balancing", "imbalance": "imbalances"}[subject], side)
            invoiced = sum(each.total for each in invoices if (each.category, each.side) == account)
            assert invoiced == (amount * Decimal("1.19")).quantize(BAN, ROUND_HALF_UP)

        while left := unpaid(stage):
            pay_part(stage, *left[0])
        sides = Counter()
        for entry in stage.all(LedgerEntry):
            sides[entry.sheet_id, entry.side] += entry.amount
        assert not any(sides.values())


def test_invoices_and_payments_cannot_be_changed(market):
    pay(market, invoice(market, "2024-07-02", "payable 100")[0], "1", "2024-07-03")
    for table in ("invoices", "invoice_lines", "payments"):
        with pytest.raises(DBAPIError, match="append-only"), market.portal.database.writing() as session:
            session.connection().execute(text(f"UPDATE {table} SET party_id = 2"))
