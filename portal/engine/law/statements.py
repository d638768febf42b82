"""What one text says of one rule, and where that is written."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from portal.core.errors import Problem, Refusal, with_suggestion
from portal.core.i18n import msg
from portal.engine.definitions import Basis, DraftRule, Heading, RuleSet, Version
from portal.engine.documents import Place


@dataclass(frozen=True)
class Subject:
    """What a rule is, whatever the texts say of it."""

    rule_set: str
    heading: Heading


@dataclass(frozen=True)
class Statement:
    rule: str
    rule_set: str
    heading: Heading
    version: Version
    place: Place


def statement_of(
    name: str,
    version: DraftRule,
    place: Place,
    known: Mapping[str, Subject],
    rule_sets: Mapping[str, RuleSet],
) -> Statement:
    """A draft's or an order's word on a rule that is `known`, or that it describes itself."""
    if name in known and not version.new:
        return Statement(name, known[name].rule_set, known[name].heading, version, place)
    if name in known:
        raise Refusal(place.problem(msg("“{key}” appears twice.", key=name)))
    if not version.new:
        cause = msg("There is no rule “{name}”. Describe a new rule under “new”.", name=name)
        raise Refusal(place.problem(with_suggestion(cause, name, known)))
    if version.new.rule_set not in rule_sets:
        cause = msg("“{key}” must be one of {choices}.", key="rule_set", choices=list(rule_sets))
        raise Refusal((place / "new" / "rule_set").problem(cause))
    return Statement(name, version.new.rule_set, heading_of(version.new), version, place)


def citation_problems(statement: Statement) -> Iterator[Problem]:
    version = statement.version
    if not (version.cite or version.repealed or version.basis in (Basis.ASSUMED, Basis.OBSERVED)):
        yield statement.place.problem(msg("“{key}” is missing.", key="cite"))


def heading_of(entry: Heading) -> Heading:
    """The heading alone, without what a file writes beside it."""
    return Heading(**{key: getattr(entry, key) for key in Heading.model_fields})
