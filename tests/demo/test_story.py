from contextlib import closing
from decimal import Decimal

import pytest
from sqlmodel import select

from portal.core.intervals import parse_instant
from portal.demo.story import play
from portal.market.billing.invoices import InvoiceKind
from portal.market.settlement.notes import NoteSubject
from portal.market.tenders.selection import TenderKind
from portal.services.billing.invoice_book import is_unpaid
from portal.store.base.database import Database
from portal.store.base.stale_marks import Figure, StaleMark
from portal.store.billing.invoices import Invoice
from portal.store.billing.ledger import LedgerEntry
from portal.store.capacity.auctions import CapacityAuction
from portal.store.capacity.transfers import CapacityTransfer
from portal.store.dispatch.activations import Activation
from portal.store.disputes.corrections import CorrectionRequest
from portal.store.disputes.disputes import Dispute, DisputeSubject
from portal.store.settlement.notes import Note
from portal.store.tenders.tenders import Tender


def test_the_demos_ledger_sums_to_zero_and_holds_a_corrected_note(demo_portal):
    with demo_portal.database.reading() as session:
        amounts = session.exec(select(LedgerEntry.amount)).all()
        assert amounts
        assert sum(amounts) == Decimal(0)
        assert session.exec(select(Dispute).filter_by(subject=DisputeSubject.NOTE)).one().corrected_note_id
        assert session.exec(select(CorrectionRequest)).one().corrected_note_id


def test_the_demo_has_every_kind_of_invoice_and_leaves_none_unpaid(demo_portal):
    with demo_portal.database.reading() as session:
        assert set(session.exec(select(Invoice.kind))) == set(InvoiceKind)
        assert not session.exec(select(Invoice).where(is_unpaid())).all()


@pytest.mark.parametrize("now", ["2027-02-28T22:00Z", "2025-10-25T20:59Z"])
def test_the_demo_can_start_as_a_month_begins_or_before_the_clocks_change(tmp_path, rules, now):
    with closing(Database.in_file(tmp_path / "demo.sqlite3")) as database:
        database.migrate()
        play(database, rules, parse_instant(now))
        with database.reading() as session:
            assert max(session.exec(select(Note.contest_by))) > parse_instant(now)


def test_the_demo_has_an_approved_transfer_and_auctions_cleared_cancelled_and_open(demo_portal):
    with demo_portal.database.reading() as session:
        rows = [*session.exec(select(CapacityAuction)), *session.exec(select(CapacityTransfer))]
    assert sorted(row.status_at(demo_portal.clock()) for row in rows) == [
        "approved",
        "cancelled",
        "cleared",
        "cleared",
        "open",
    ]


def test_the_demo_settles_its_last_months_imbalances_and_shares_the_residue(demo_portal):
    with demo_portal.database.reading() as session:
        assert set(session.exec(select(Note.subject))) == set(NoteSubject) - {
            NoteSubject.RESERVATION,
            NoteSubject.REACTIVE,
        }


def test_the_demo_has_an_open_tender_of_each_kind(demo_portal):
    with demo_portal.database.reading() as session:
        tenders = session.exec(select(Tender)).all()
    assert [each.kind for each in tenders if each.status_at(demo_portal.clock()) == "open"] == list(
        TenderKind
    )


def test_the_demos_priced_need_takes_the_bid_in_euro_and_leaves_the_dearer_one(demo_portal):
    with demo_portal.database.reading() as session:
        run = session.exec(select(Activation).filter_by(need_price=Decimal(650))).one()
        # 120 euro at 4.975.
        assert (run.marginal_price, run.currency, run.shortfall_mw) == (597, "RON", 4)


def test_the_demo_has_an_omitted_transaction_and_notes_that_wait_for_approved_metering(demo_portal):
    with demo_portal.database.reading() as session:
        assert session.exec(select(Activation).filter_by(reason="Ordered by telephone.")).one().need_mw == 1
        marks = session.exec(select(StaleMark).filter_by(cleared_at=None))
        assert {(each.figure, each.provisional) for each in marks} == {(Figure.METERING, True)}
