"""`portal template`."""

from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import LanguageOption, reporting_refusals
from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.formats.tables import templates
from portal.formats.tables.templates import TEMPLATES, TableFormat


def template(
    kind: Annotated[str, typer.Argument(help=f"One of {', '.join(sorted(TEMPLATES))}.")],
    output: Annotated[
        Path | None, typer.Argument(help="A new .csv or .xlsx file. Default: print CSV.")
    ] = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Make an empty table to fill in."""
    with reporting_refusals(language):
        if output is None:
            typer.echo(templates.template(kind, TableFormat.CSV, language).content, nl=False)
        else:
            _save(templates.template(kind, _format_of(output), language), output)


def _format_of(output: Path) -> TableFormat:
    try:
        return TableFormat(output.suffix.lower().lstrip("."))
    except ValueError:
        raise refusal(Code.INVALID, msg("The name {name} must end in .csv or .xlsx.", name=output)) from None


def _save(file: File, output: Path) -> None:
    try:
        # Never over a table that someone has filled in.
        with output.open("xb") as stream:
            stream.write(file.content)
    except FileExistsError:
        raise refusal(
            Code.DUPLICATE, msg("{name} exists already. Choose another name.", name=output)
        ) from None
    except OSError as error:
        message = msg("{name} cannot be written: {cause}.", name=output, cause=error.strerror)
        raise refusal(Code.INVALID, message) from None
