"""What all commands share: their options, and how they speak."""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as PlainText

from portal.core.errors import Refusal
from portal.core.i18n import Language, Text, localise
from portal.engine.loading import load_rules
from portal.engine.rulebook import Rulebook

LanguageOption = Annotated[
    Language,
    typer.Option("--lang", envvar="PORTAL_LANG", case_sensitive=False, help="Language of the output."),
]
EditionOption = Annotated[
    str | None,
    typer.Option(
        "--edition", help="An edition's id, a day or a draft's path. Default: each day's own edition."
    ),
]
RulesOption = Annotated[
    Path | None,
    typer.Option(
        "--rules", envvar="PORTAL_RULES_DIR", help="A folder of rule files. Default: the portal's own."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def chosen_rules(folder: Path | None, edition: str | None) -> Rulebook:
    rules = load_rules(folder)
    return rules if edition is None else rules.pinned_to(rules.choose(edition))


def say(text: Text, language: Language) -> None:
    print(text.render(language))


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, ensure_ascii=False))


def print_table(
    header: Sequence[object], rows: Iterable[Sequence[object]], language: Language, *, figures_from: int = 0
) -> None:
    """Columns from `figures_from` on, if given, are aligned right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, title in enumerate(header):
        table.add_column(
            PlainText(localise(title, language)), justify="right" if 0 < figures_from <= index else "left"
        )
    for row in rows:
        # Plain text, so that brackets in a name are not taken for styles.
        table.add_row(*(PlainText(localise("" if cell is None else cell, language)) for cell in row))
    # As wide as it takes: a figure that is cut or folded misleads.
    Console(width=10_000).print(table)


def warn(text: Text, language: Language) -> None:
    print(text.render(language), file=sys.stderr)


@contextmanager
def reporting_refusals(language: Language) -> Iterator[None]:
    """Prints every problem on standard error, and ends with status 1."""
    try:
        yield
    except Refusal as refused:
        for problem in refused.problems:
            warn(problem, language)
        raise typer.Exit(1) from None
