"""`portal prices`."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import (
    EditionOption,
    LanguageOption,
    RulesOption,
    chosen_rules,
    reporting_refusals,
    say,
    warn,
)
from portal.core.errors import Code, Problem, Refusal, refusal
from portal.core.i18n import Language, msg, msg_count
from portal.core.intervals import format_instant
from portal.core.quantities import format_decimal
from portal.formats.archives import files_at
from portal.formats.system_reports import read_system_intervals
from portal.formats.tables.activations import ActivationRow
from portal.market.settlement.price_comparison import TOLERANCE, compare_prices
from portal.market.settlement.pricing import ImbalancePrice, Stage, price_intervals

_COLUMNS = "start,method,deficit_price,surplus_price"


def prices(
    file: Annotated[
        Path,
        typer.Argument(help="A table of activations, or a folder or zip of DAMAS's and ENTSO-E's reports."),
    ],
    edition: EditionOption = None,
    initial: Annotated[
        bool, typer.Option("--initial", help="Prices before the neutrality component.")
    ] = False,
    final: Annotated[bool, typer.Option("--final", help="Final prices.")] = False,
    compare: Annotated[
        bool, typer.Option("--compare", help="Compare with the column published_price.")
    ] = False,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Work out imbalance prices: estimated ones, unless told otherwise."""
    with reporting_refusals(language):
        if initial and final:
            raise refusal(Code.INVALID, msg("Choose either --initial or --final."))
        stage = Stage.INITIAL if initial else Stage.FINAL if final else Stage.ESTIMATED
        rules = chosen_rules(rules_folder, edition)
        imported = read_system_intervals(files_at(file), rules)
        if compare and all(row.published_price is None for row in imported.rows):
            cause = msg("The column {name} is missing.", name="published_price")
            raise Refusal(Problem(Code.BAD_FILE, cause).at(file))
        found = price_intervals(rules, (row.interval for row in imported.rows), stage)
    for warning in imported.warnings:
        warn(warning, language)
    for price in found:
        if price.problem:
            warn(price.problem.at(format_instant(price.start)), language)
        elif price.residue:
            residue = msg(
                "{start}: these prices leave a residue of {amount} lei.",
                start=format_instant(price.start),
                amount=price.residue,
            )
            warn(residue, language)
    if compare:
        _print_comparison(imported.rows, found, language)
    else:
        print(_COLUMNS, *map(_csv_row, found), sep="\n")


def _print_comparison(
    rows: Sequence[ActivationRow], found: Sequence[ImbalancePrice], language: Language
) -> None:
    comparison = compare_prices(
        (row.interval, price, row.published_price) for row, price in zip(rows, found, strict=True)
    )
    summary = msg_count(
        "{matched} of {total} interval is within {tolerance} of the published price.",
        "{matched} of {total} intervals are within {tolerance} of the published price.",
        comparison.compared,
        matched=comparison.matched,
        total=comparison.compared,
        tolerance=TOLERANCE,
    )
    say(summary, language)
    if comparison.left_out:
        left_out = msg_count(
            "{count} interval is left out: it has no activation or no published price.",
            "{count} intervals are left out: they have no activation or no published price.",
            comparison.left_out,
        )
        say(left_out, language)
    if comparison.mismatches:
        print(f"{_COLUMNS},published_price")
    for mismatch in comparison.mismatches:
        print(f"{_csv_row(mismatch.price)},{format_decimal(mismatch.published_price)}")


def _csv_row(price: ImbalancePrice) -> str:
    return ",".join(
        (format_instant(price.start), price.method, _cell(price.deficit_price), _cell(price.surplus_price))
    )


def _cell(value: Decimal | None) -> str:
    return "" if value is None else format_decimal(value)
