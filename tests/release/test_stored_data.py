"""What a release has stored opens, whole, today."""

import shutil
from collections import Counter

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import NullPool, create_engine, inspect, select, text

from portal.store.base import database
from tests.release.differences import differences
from tests.release.downloads import figures_in
from tests.release.releases import FIRST
from tests.release.reopening import migrate, restore, serving
from tests.support.commands import portal
from tests.support.files import ROOT
from tests.support.topics.e_invoices import EInvoice

MIGRATION = """
from alembic import op

revision, down_revision = "careless", "{head}"


def upgrade():
    op.execute("{statement}")
"""


def test_every_stored_object_reads_as_its_release_read_it(reopened):
    assert len(reopened.said["queries"]) > 50
    assert list(differences(reopened)) == []


def test_migrating_keeps_every_stored_value(release, empty_database_url):
    """Also those that the API does not show. A migration that means to rewrite a column must be excepted here."""
    restore(release, empty_database_url)
    engine = create_engine(empty_database_url, poolclass=NullPool)
    with engine.connect() as connection:
        columns = inspect(connection).get_multi_columns()

    def rows(rewritten):
        def read(table, found):
            own = (text(rewritten.get((table, each["name"]), f'"{each["name"]}"')) for each in found)
            return set(map(repr, connection.execute(select(*own).select_from(text(table)))))

        with engine.connect() as connection:
            return {
                table: read(table, found)
                for (_, table), found in columns.items()
                if table != "alembic_version"
            }

    # From kW to W.
    before = rows({("members", "installed_mw"): "installed_mw * 1000"} if release == FIRST else {})
    migrate(empty_database_url)
    after = rows({})
    assert before["note_lines"]
    assert [table for table in before if before[table] - after[table]] == []


def test_every_download_link_still_gives_all_its_figures(reopened):
    links = reopened.said["downloads"]
    lost = {
        each["url"]: Counter(each["figures"]) - figures_in(reopened.download(each["who"], each["url"]))
        for each in links
    }
    assert any(each["figures"] for each in links)
    assert {url: figures for url, figures in lost.items() if figures} == {}


def test_an_auditor_verifies_a_releases_database_without_migrating_it(release, empty_database_url):
    restore(release, empty_database_url)
    engine = create_engine(empty_database_url, poolclass=NullPool)
    tables, head = inspect(engine).get_table_names(), release.read("answers")[engine.name]["head"]
    result = portal("verify", "--database", empty_database_url, "--head", head)
    assert result.exit_code == 0, result.stderr
    assert inspect(engine).get_table_names() == tables


def test_the_audit_trail_is_intact_up_to_the_head_that_the_release_gave(reopened):
    result = portal("verify", "--database", reopened.url, "--head", reopened.said["head"])
    assert result.exit_code == 0, result.stderr


def test_its_invoices_get_their_e_factura_once_the_parties_state_their_details(reopened):
    def links():
        found = reopened.ask("tso", "{ invoices { nodes { eInvoiceUrl } } }")["nodes"]
        return [each["eInvoiceUrl"] for each in found]

    assert set(links()) == {None}
    address = {"street": "Strada 1", "city": "Dej", "county": "CJ"}
    for each in reopened.ask("administrator", "{ organisations { nodes { id cui } } }")["nodes"]:
        reopened.do(
            "administrator", "taxDetailsSet", organisationId=each["id"], address=address, vatId=each["cui"]
        )
    assert {EInvoice(reopened.download("tso", url).content).kind for url in links()} == {
        "Invoice",
        "CreditNote",
    }
    assert portal("verify", "--database", reopened.url, "--head", reopened.said["head"]).exit_code == 0


def test_every_api_key_still_signs_its_user_in(reopened):
    signed_in = [reopened.ask(who, "{ viewer { email } }")["email"] for who in reopened.keys]
    assert signed_in == [f"{who}@demo.example" for who in reopened.keys] != []


@pytest.mark.parametrize(
    ("statement", "about", "complaint"),
    [
        (
            "UPDATE capacity_offers SET price = price * 10",
            "capacityOffers",
            ".price was '45.00', and is '450.00'",
        ),
        ("UPDATE disputes SET claimed_amount = NULL", "disputes", ".claimedAmount was '120.50', and is None"),
    ],
)
def test_a_careless_migration_would_be_caught(
    empty_database_url, rules, tmp_path, monkeypatch, statement, about, complaint
):
    folder = shutil.copytree(ROOT / "migrations", tmp_path / "migrations")
    head = ScriptDirectory(str(folder)).get_current_head()
    (folder / "versions" / "careless.py").write_text(MIGRATION.format(head=head, statement=statement))
    restore(FIRST, empty_database_url)
    with monkeypatch.context() as patch:
        patch.setattr(database, "bundled", lambda name: folder)
        patch.setattr(database, "_formats", database._formats.__wrapped__)
        migrate(empty_database_url)
    with serving(FIRST, empty_database_url, rules) as market:
        assert any(each.endswith(complaint) for each in differences(market, about))
