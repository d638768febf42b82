"""`portal clear`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from portal.cli.console import LanguageOption, RulesOption, chosen_rules, print_json, reporting_refusals, warn
from portal.core.clock import system_clock
from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import Language, Text, msg
from portal.core.intervals import day_of
from portal.core.quantities import trimmed
from portal.formats.rr_cases import plain_result, read_case
from portal.market.dispatch.rr_auction.results import Result, RunStatus


def clear(
    case: Annotated[Path, typer.Argument(help="A JSON file with zones, borders, needs and bids.")],
    edition: Annotated[
        str | None, typer.Option(help="An edition's id, a day or a draft's path. Default: today's.")
    ] = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Run the cross-zonal RR auction on a case, and print its result as JSON."""
    # The solver takes a while to load, and no other command needs it.
    from portal.market.dispatch.rr_auction import clearing

    with reporting_refusals(language):
        rules = chosen_rules(rules_folder, edition)
        result = clearing.clear(read_case(File.read(case)), rules.on(day_of(system_clock())))
    for warning in _warnings(result):
        warn(warning, language)
    print_json(plain_result(result))


def _warnings(result: Result) -> Iterator[Text]:
    if result.status is RunStatus.NO_NEEDS:
        yield msg("There are no needs, so the auction did not run.")
    if result.status is RunStatus.FALLBACK:
        yield msg("The auction found no result in time. This one has every border at zero.")
    if result.welfare_gap is not None:
        yield msg(
            "The search reached its limit. This is the best result found; another may add up to {gap} EUR.",
            gap=result.welfare_gap,
        )
    for each in result.needs:
        if each.shortfall_mw and each.need.price is None:
            yield msg(
                "The need “{id}” is {mw} MW short.", id=quoted(each.need.id), mw=trimmed(each.shortfall_mw)
            )
