"""`portal verify`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import LanguageOption, reporting_refusals, warn
from portal.cli.server import DATABASE, DatabaseOption
from portal.core.errors import Code, Problem, refusal, refuse_if_any
from portal.core.i18n import Language, msg

HeadOption = Annotated[str | None, typer.Option(help="A head that `portal verify` printed earlier.")]


def verify(
    database: DatabaseOption = DATABASE,
    head: HeadOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Check the audit trail and the ledger against tampering, and print a head to keep elsewhere."""

    from portal.services.base.access import COMMAND_LINE
    from portal.services.events import verification
    from portal.store.base.database import Database

    with reporting_refusals(language), closing(Database(database)) as opened:
        url = opened.engine.url
        # SQLite would create it, and an empty history passes.
        if url.get_backend_name() == "sqlite" and not Path(str(url.database)).is_file():
            raise refusal(Code.NOT_FOUND, msg("“{id}” was not found.", id=url.database))
        with opened.naming_failures():
            result = verification.verify(opened, COMMAND_LINE, head)
        refuse_if_any(Problem(Code.CONFLICT, finding) for finding in result.findings)
    summary = msg(
        "The audit trail and the ledger are intact. Rows checked: {rows}. Not yet chained: {unchained}.",
        rows=result.rows,
        unchained=result.unchained_rows,
    )
    warn(summary, language)
    print(result.head)
