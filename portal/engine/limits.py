"""How much a draft may ask of a server. Each limit is checked before the work that it bounds.

A draft can amend another, so the limits on size count every rule of its edition that a draft has stated.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from portal.core.errors import Problem
from portal.core.i18n import PLACEHOLDER, Language, msg
from portal.engine.deadlines import working_days_in
from portal.engine.definitions import Provision, StatedRule
from portal.engine.documents import Place
from portal.engine.editions import Edition
from portal.engine.law.statements import Statement
from portal.engine.provisions import wording

MOST_RULES = 1000
MOST_WORDING = 50_000
MOST_TEXT = 1_000_000
MOST_COMPARISONS = 2000
MOST_EXAMPLES = 2000
MOST_EXAMPLE_WORK = 2_000_000
MOST_PLACEHOLDERS = 20
LONGEST_CHOICE = 200
MOST_MISTAKES = 50
"""The search for mistakes ends once it has found these."""

# Working days are counted one by one, and each takes about as long as this much of a formula.
_WORKING_DAY = 10


def count_problems(rules: int, examples: int, place: Place) -> Iterator[Problem]:
    if rules > MOST_RULES:
        cause = msg(
            "A draft can have at most {limit} rules, not {count}.",
            limit=Decimal(MOST_RULES),
            count=Decimal(rules),
        )
        yield place.problem(cause)
    if examples > MOST_EXAMPLES:
        cause = msg(
            "A draft can have at most {limit} examples, not {count}.",
            limit=Decimal(MOST_EXAMPLES),
            count=Decimal(examples),
        )
        yield place.problem(cause)


def size_problems(drafted: Mapping[str, StatedRule], place: Place) -> Iterator[Problem]:
    """Before the rules are compiled."""
    yield from count_problems(len(drafted), 0, place)
    if (count := sum(_length(rule.provision) for rule in drafted.values())) > MOST_WORDING:
        cause = msg(
            "A draft's formulas can have at most {limit} characters together, not {count}.",
            limit=Decimal(MOST_WORDING),
            count=Decimal(count),
        )
        yield place.problem(cause)
    if (
        count := sum(len(rule.model_dump_json(exclude_defaults=True)) for rule in drafted.values())
    ) > MOST_TEXT:
        cause = msg(
            "A draft's rules can have at most {limit} characters with their titles, notes and citations, "
            "not {count}.",
            limit=Decimal(MOST_TEXT),
            count=Decimal(count),
        )
        yield place.problem(cause)
    for name, rule in drafted.items():
        message = rule.heading.message
        if (
            message
            and max(len(PLACEHOLDER.findall(message.render(each))) for each in Language) > MOST_PLACEHOLDERS
        ):
            cause = msg("A message can show at most {limit} values.", limit=MOST_PLACEHOLDERS)
            yield (place / name).problem(cause)


def work_problems(
    edition: Edition, drafted: Iterable[str], statements: Sequence[Statement], place: Place
) -> Iterator[Problem]:
    """Before anything is evaluated."""
    rules = [edition.rules[name] for name in drafted]
    for rule in rules:
        labels = (label.render(each) for label in rule.heading.choices.values() for each in Language)
        if max(map(len, (*rule.body.type.choices, *labels)), default=0) > LONGEST_CHOICE:
            cause = msg("A choice, and its label, can have at most {limit} characters.", limit=LONGEST_CHOICE)
            yield (place / rule.id).problem(cause)
    if (count := sum(len(each) for rule in rules for each in rule.body.alternatives)) > MOST_COMPARISONS:
        cause = msg(
            "A draft's checks can make at most {limit} comparisons, not {count}. An “or” or a list inside an "
            "“and” multiplies them: give it a rule of its own.",
            limit=Decimal(MOST_COMPARISONS),
            count=Decimal(count),
        )
        yield place.problem(cause)
    lengths, work = {name: _length(rule.stated.provision) for name, rule in edition.rules.items()}, 0
    for statement in (each for each in statements if each.version.examples):
        reached = edition.reached_from(statement.rule)
        work += len(statement.version.examples) * sum(lengths.get(name, 0) for name in reached)
        if work > MOST_EXAMPLE_WORK:
            cause = msg(
                "A draft's examples can run through at most {limit} characters of formulas together.",
                limit=Decimal(MOST_EXAMPLE_WORK),
            )
            yield (statement.place / "examples").problem(cause)
            return


def _length(provision: Provision) -> int:
    return len(wording(provision)) + _WORKING_DAY * working_days_in(provision.deadline or "")
