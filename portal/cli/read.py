"""`portal read`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import (
    EditionOption,
    JsonOption,
    LanguageOption,
    RulesOption,
    chosen_rules,
    print_json,
    print_table,
    reporting_refusals,
    say,
    warn,
)
from portal.core.files import File
from portal.core.i18n import Language, msg_count
from portal.formats.load_curves import EnergyUnit
from portal.formats.recognition import read_any
from portal.market.base.terms import Currency


def read(
    file: Annotated[Path, typer.Argument(help="Any file that the portal imports.")],
    as_json: JsonOption = False,
    auction: Annotated[
        int | None, typer.Option(help="Which auction to take, where day-ahead prices hold several.")
    ] = None,
    day: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d", "%d.%m.%Y"], help="The delivery day, for a file that names none."),
    ] = None,
    currency: Annotated[
        Currency | None, typer.Option(case_sensitive=False, help="The currency, for a file that names none.")
    ] = None,
    energy_unit: Annotated[
        EnergyUnit | None, typer.Option(case_sensitive=False, help="What a load curve's values are in.")
    ] = None,
    edition: EditionOption = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Show what the portal would take from a file."""
    with reporting_refusals(language):
        reading = read_any(
            File.read(file),
            chosen_rules(rules_folder, edition),
            auction,
            day=day.date() if day else None,
            currency=currency,
            energy_unit=energy_unit,
        )
    for warning in reading.warnings:
        warn(warning, language)
    rows = reading.plain_rows(language)
    if as_json:
        print_json({"kind": reading.kind, "rows": rows})
        return
    say(msg_count("{kind}: {count} row", "{kind}: {count} rows", len(rows), kind=reading.kind), language)
    names = list(dict.fromkeys(name for row in rows for name, value in row.items() if value))
    print_table(names, ([row.get(name) for name in names] for row in rows), language)
