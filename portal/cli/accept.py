"""`portal accept`: what only the administrator can vouch for."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from portal.cli.console import (
    EditionOption,
    LanguageOption,
    RulesOption,
    print_table,
    reporting_refusals,
    warn,
)
from portal.cli.server import DATABASE, DatabaseOption, open_portal
from portal.core.i18n import Language, msg

if TYPE_CHECKING:
    from portal.services.base.running import Portal

app = typer.Typer(
    help="Let the market go on after a change that its servers cannot judge.", no_args_is_help=True
)


@app.command()
def rules(
    database: DatabaseOption = DATABASE,
    edition: EditionOption = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Change over to these rule files. Processes that have others stop writing at once."""
    from portal.services.base.health import rule_files

    with _market(database, language, rules_folder, edition) as portal, portal.database.writing() as session:
        rule_files.adopt(portal, session)
    warn(msg("The market runs on the rule files {adopted}.", adopted=portal.rules.fingerprint), language)


@app.command()
def clock(database: DatabaseOption = DATABASE, language: LanguageOption = Language.EN) -> None:
    """Go on from this host's time, though the market's last change is dated later."""
    from portal.services.base.health import timekeeping

    with _market(database, language) as portal:
        kinds = timekeeping.accept_clock(portal)
    warn(msg("The market goes on from the present. These events keep their later dates:"), language)
    print_table([msg("Kind"), msg("Events")], sorted(kinds.items()), language, figures_from=1)


@app.command()
def restore(database: DatabaseOption = DATABASE, language: LanguageOption = Language.EN) -> None:
    """Issue no id twice in a database that was set back by other means than `portal restore`."""
    from portal.services.base.health import logbook

    with _market(database, language) as portal, portal.database.writing() as session:
        logbook.enter_restore(session, portal.clock())
    warn(msg("Ids go on above all that were issued before, and invoices in a new series."), language)


@app.command()
def lost_key(database: DatabaseOption = DATABASE, language: LanguageOption = Language.EN) -> None:
    """Stop the webhooks whose secrets no key in PORTAL_SECRET_KEYS opens."""
    from portal.services.events import stored_secrets

    with _market(database, language) as portal:
        stopped = stored_secrets.stop_those_lost(portal)
    warn(msg("These webhooks have been stopped. Ask their users to create new ones:"), language)
    rows = [(each.public_id, f"user_{each.user_id}", each.address) for each in stopped]
    print_table([msg("Webhook"), msg("User"), msg("Address")], rows, language)


@contextmanager
def _market(
    url: str, language: Language, rules_folder: Path | None = None, edition: str | None = None
) -> Iterator["Portal"]:
    from portal.store.base.backups import require_market
    from portal.store.base.database import Database

    with reporting_refusals(language):
        # Or a mistyped address would make a new market, and seem to have worked.
        with closing(Database(url)) as named:
            require_market(named)
        portal = open_portal(url, rules_folder, edition)
        with closing(portal.database), portal.database.naming_failures():
            yield portal
