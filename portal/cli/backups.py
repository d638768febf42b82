"""`portal backup` and `portal restore`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import LanguageOption, reporting_refusals, warn
from portal.cli.server import DATABASE, DatabaseOption
from portal.core.i18n import Language, msg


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
    language: LanguageOption = Language.EN,
) -> None:
    """Fill an empty database from a backup."""
    from portal.store.base import backups
    from portal.store.base.database import Database

    with reporting_refusals(language), closing(Database(database)) as target:
        backups.restore(target, file)
    warn(msg("The market has been restored into {url}.", url=target.name), language)
