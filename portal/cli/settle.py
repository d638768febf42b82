"""`portal settle`."""

from collections.abc import Mapping
from dataclasses import asdict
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
    warn,
)
from portal.core.i18n import Language, msg
from portal.core.memory import collector_paused
from portal.core.quantities import format_decimal
from portal.formats.tables.settlement import read_settlement_folder
from portal.market.settlement.notes import TOTAL_TITLES, Totals

_TITLES = TOTAL_TITLES | {"net": msg("Net")}


@collector_paused()
def settle(
    folder: Annotated[Path, typer.Argument(help="A folder or zip with transactions, metering and prices.")],
    edition: EditionOption = None,
    against: Annotated[str | None, typer.Option(help="Another edition or draft, to show beside it.")] = None,
    as_json: JsonOption = False,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Work out what each provider is owed and owes, in lei."""
    with reporting_refusals(language):
        rules = chosen_rules(rules_folder, edition)
        tables = read_settlement_folder(folder, rules)
        own = tables.totals(rules)
        other = None if against is None else tables.totals(chosen_rules(rules_folder, against))
    for warning in tables.warnings:
        warn(warning, language)
    if as_json:
        beside = {} if other is None else {"against": {"edition": against, "providers": _plain(other)}}
        print_json({"providers": _plain(own), **beside})
    elif other is None:
        rows = ([provider, *(getattr(totals, key) for key in _TITLES)] for provider, totals in own.items())
        print_table([msg("Provider"), *_TITLES.values()], rows, language, figures_from=1)
    else:
        header = [msg("Provider"), "", edition or msg("Own edition"), against, msg("Difference")]
        rows = (
            [
                provider,
                title,
                first := getattr(totals, key),
                second := getattr(other[provider], key),
                second - first,
            ]
            for provider, totals in own.items()
            for key, title in _TITLES.items()
        )
        print_table(header, rows, language, figures_from=2)


def _plain(providers: Mapping[str, Totals]) -> dict[str, dict[str, str]]:
    return {
        provider: {key: format_decimal(amount) for key, amount in asdict(totals).items()}
        for provider, totals in providers.items()
    }
