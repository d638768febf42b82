import hashlib

import pytest

from portal.services.events import chain
from tests.support.api import refusal
from tests.support.commands import portal as run
from tests.support.topics.invoices import invoice, pay, post_note

KEPT_HEAD_DIFFERS = "The rows that the kept head stands for are no longer the same."


def tamper(market, *statements):
    """As the database's owner could, who can drop the triggers."""
    database = market.portal.database
    with database.writing() as session:
        connection = session.connection()
        if database.is_sqlite:
            triggers = connection.exec_driver_sql(
                "SELECT name FROM sqlite_master WHERE type = 'trigger'"
            ).all()
            opening = [f"DROP TRIGGER {name}" for (name,) in triggers]
        else:
            opening = ["DROP FUNCTION IF EXISTS forbid_change CASCADE"]
        for statement in (*opening, *statements):
            connection.exec_driver_sql(statement)


def verification(market, head=None):
    query = "query ($head: String) { verification(head: $head) { intact findings head } }"
    return market.regulator.query(query, head=head)["verification"]


def command(market, *options):
    return run("verify", "--database", market.portal.database.engine.url.render_as_string(False), *options)


@pytest.fixture
def books(market):
    """A note of 100 lei, its invoice and a payment, all in the chain."""
    (invoice_id,) = invoice(market, "2024-07-02", "receivable 100")
    pay(market, invoice_id, "10", str(market.portal.clock().date()))
    chain.extend(market.portal)
    return market


def test_the_demos_whole_history_is_intact(demo):
    result = command(demo)
    assert result.exit_code == 0, result.stderr
    assert "Not yet chained: 0." in result.stderr


def test_a_digest_is_that_of_the_one_before_and_the_row_as_json(market):
    at = "2024-01-02 03:04:05" + (".000000" if market.portal.database.is_sqlite else "Z")
    known = f"""at = '{at}', kind = 'a.b', subject = 'c', organisation_id = NULL, details = '{{"d": "e"}}'"""
    tamper(market, "DELETE FROM events WHERE id > 2", f"UPDATE events SET {known}")
    row = (
        '{"at": "2024-01-02 03:04:05+00:00", "details": {"d": "e"}, "id": %d, "kind": "a.b", "subject": "c"}'
    )

    def sha(text):
        return hashlib.sha256(text.encode()).hexdigest()

    assert verification(market)["head"] == "2-0-0-0-" + sha(sha(sha(row % 1) + row % 2) + "   ")


@pytest.mark.parametrize(
    ("statement", "finding"),
    [
        ("UPDATE events SET user_id = 2 WHERE id = 3", "A row from event_1 to event_"),
        ("DELETE FROM events WHERE id = 3", "A row from event_1 to event_"),
        ("DELETE FROM events WHERE id = (SELECT max(id) FROM events)", "A row from event_1 to event_"),
        (
            "INSERT INTO events (id, at, kind, subject, details) SELECT -1, at, kind, subject, details FROM events LIMIT 1",
            "A row from event_1",
        ),
        ("UPDATE ledger_entries SET value_date = '2024-01-01' WHERE id = 1", "A row from entry_1 to entry_"),
        ("UPDATE ledger_entries SET amount = amount + 1 WHERE id = 1", "The ledger sums to 0.01 lei"),
        ("UPDATE ledger_entries SET side = 'x' WHERE id = 1", "a value that the portal never writes"),
        ("UPDATE invoices SET issuer_iban = 'RO00'", "A row from invoice_1 to invoice_1 "),
        ("UPDATE payments SET amount = 99999", "The payments of invoice_1 do not fit"),
        ("UPDATE notes SET receivable = 1", "The ledger does not agree with note_1."),
        ("UPDATE note_lines SET amount = 1", "The totals of note_1 are not those of its lines."),
        ("UPDATE invoice_lines SET amount = 1", "The totals of invoice_1 are not those of its lines."),
        ("UPDATE sheets SET holder_id = 2 WHERE holder_id = 1", "The ledger does not agree with payment_1."),
    ],
)
def test_tampering_is_found(books, statement, finding):
    tamper(books, statement)
    result = verification(books)
    assert (result["intact"], result["head"]) == (False, None)
    assert finding in " ".join(result["findings"])


def test_a_change_is_placed_between_two_checkpoints(books):
    for month in ("2024-04", "2024-05"):
        post_note(books.portal, "receivable 1", month=month)
        chain.extend(books.portal)
    (event,) = books.regulator.nodes('events(subject: "note_2")', "id")
    tamper(books, "UPDATE events SET kind = 'note.lost' WHERE subject = 'note_2'")
    assert verification(books)["findings"] == [
        f"A row from {event['id']} to {event['id']} has been changed, added or removed."
    ]


def test_a_kept_head_stays_good_as_the_market_goes_on_and_exposes_a_rebuilt_chain(books):
    head = command(books).stdout.strip()
    post_note(books.portal, "receivable 1", month="2024-05")
    assert "Not yet chained: 3." in command(books, "--head", head).stderr

    tamper(books, "UPDATE events SET user_id = 2 WHERE id = 3", "DELETE FROM checkpoints")
    chain.extend(books.portal)
    assert verification(books)["intact"]
    assert verification(books, head)["findings"] == [KEPT_HEAD_DIFFERS]
    result = command(books, "--head", head)
    assert (result.exit_code, result.stdout) == (1, "")
    assert KEPT_HEAD_DIFFERS in result.stderr


def test_a_wrong_head_or_database_is_named(market, tmp_path):
    assert refusal(verification, market, "abc").faults == [("INVALID", "head")]
    file = tmp_path / "other.sqlite3"
    assert "was not found" in run("verify", "--database", f"sqlite:///{file}").stderr
    assert not file.exists()
    file.touch()
    assert "no such table" in run("verify", "--database", f"sqlite:///{file}").stderr
