"""`portal backup` and `portal restore`."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from portal.cli.console import LanguageOption, reporting_refusals, warn
from portal.cli.server import DATABASE, DatabaseOption
from portal.cli.verify import HeadOption, verify
from portal.core.clock import system_clock
from portal.core.i18n import Language, msg

if TYPE_CHECKING:
    from sqlmodel import Session


def backup(
    file: Annotated[Path, typer.Argument(help="A new file.")],
    database: DatabaseOption = DATABASE,
    language: LanguageOption = Language.EN,
) -> None:
    """Write the whole market to a file. Servers may go on running."""
    from portal.store.base import backups
    from portal.store.base.database import Database

    with reporting_refusals(language), closing(Database(database)) as source:
        backups.back_up(source, file)
    warn(msg("The backup is in {file}.", file=str(file)), language)


def restore(
    file: Annotated[Path, typer.Argument(help="A file that `portal backup` wrote.")],
    database: DatabaseOption = DATABASE,
    head: HeadOption = None,
    keep_numbering: Annotated[
        bool,
        typer.Option(
            "--keep-numbering", help="Go on with the next ids. Only if nothing was written after the backup."
        ),
    ] = False,
    language: LanguageOption = Language.EN,
) -> None:
    """Fill an empty database from a backup, and verify it. One of SQLite also restores into PostgreSQL."""
    from portal.services.base.health.logbook import enter_restore
    from portal.services.events.chain import Head
    from portal.store.base import backups
    from portal.store.base.database import Database

    def finish(session: "Session") -> None:
        if not keep_numbering:
            enter_restore(session, system_clock())

    with reporting_refusals(language), closing(Database(database)) as target:
        if head is not None:
            Head.parse(head)
        backups.restore(target, file, finish)
    warn(msg("The market has been restored into {url}.", url=target.name), language)
    verify(database, head, language)
