"""What all commands share: their options, and how they speak."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from portal.core.errors import Refusal
from portal.core.i18n import Language, Text
from portal.engine.loading import load_rules
from portal.engine.rulebook import Rulebook

LanguageOption = Annotated[
    Language,
    typer.Option("--lang", envvar="PORTAL_LANG", case_sensitive=False, help="Language of the output."),
]
EditionOption = Annotated[
    str | None,
    typer.Option("--edition", help="An edition's id or a draft's path. Default: each day's own edition."),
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
