"""The shape of rule files, drafts and stored editions. Scalars stay text until they are compiled."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from portal.core.i18n import Language
from portal.core.intervals import parse_day
from portal.engine.values import Kind, ValueType

Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,63}$")]
Slug = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9._-]{0,63}$")]
Prose = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=4000)]

Address = Annotated[str, StringConstraints(pattern=r"^https?://\S+$", max_length=1000)]
# Pydantic's own would take a bare number for a day.
Day = Annotated[date, BeforeValidator(lambda value: parse_day(value) if isinstance(value, str) else value)]


class Basis(StrEnum):
    TEXT = "text"
    RECONSTRUCTED = "reconstructed"
    ASSUMED = "assumed"
    OBSERVED = "observed"


class RuleKind(StrEnum):
    VALUE = "value"
    FORMULA = "formula"
    CHECK = "check"
    DEADLINE = "deadline"
    METHOD = "method"


class Definition(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", serialize_by_alias=True)


class Words(Definition):
    en: Prose
    ro: Prose

    def render(self, language: Language) -> str:
        return self.ro if language is Language.RO else self.en


class Input(Definition):
    type: Kind
    title: Words
    unit: Prose | None = None
    choices: tuple[Prose, ...] = ()

    @property
    def value_type(self) -> ValueType:
        return ValueType(self.type, frozenset(self.choices))


class DatedValue(Definition):
    value: Prose
    since: Prose | None = Field(default=None, alias="from")


class Case(Definition):
    when: Prose | None = None
    then: Prose | None = None
    otherwise: Prose | None = None


def _undated(value: object) -> object:
    return [{"value": value}] if isinstance(value, str) else value


class Provision(Definition):
    """What a rule says. Two editions agree on a rule when their provisions are equal."""

    value: Annotated[tuple[DatedValue, ...], Field(min_length=1), BeforeValidator(_undated)] = ()
    formula: Prose | None = None
    cases: Annotated[tuple[Case, ...], Field(min_length=1)] = ()
    refuse_when: Prose | None = None
    deadline: Prose | None = None
    method: Prose | None = None
    round: Prose | None = None

    @property
    def kinds(self) -> list[RuleKind]:
        """Exactly one, in a well-formed provision."""
        stated = [
            (RuleKind.VALUE, self.value),
            (RuleKind.FORMULA, self.formula),
            (RuleKind.FORMULA, self.cases),
            (RuleKind.CHECK, self.refuse_when),
            (RuleKind.DEADLINE, self.deadline),
            (RuleKind.METHOD, self.method),
        ]
        return [kind for kind, body in stated if body]


class Example(Definition):
    given: dict[Name, Prose] = {}
    expect: Prose


class Version(Provision):
    """One edition's word on a rule. With no provision of its own, it cites the inherited one afresh."""

    cite: Annotated[Prose, StringConstraints(max_length=200)] | None = None
    source: Slug | None = None
    basis: Basis | None = None
    note: Words | None = None
    repealed: bool = False
    examples: tuple[Example, ...] = ()


class Heading(Definition):
    """What a rule is, in every edition."""

    title: Words
    unit: Prose | None = None
    choices: dict[Prose, Words] = {}
    applies_to: Name | None = None
    field: Name | None = None
    message: Words | None = None


class RuleEntry(Heading):
    versions: dict[Slug, Version] = {}
    """Those of the base texts. A rule that an order brings has none here."""


class RuleSet(Definition):
    title: Words
    inputs: dict[Name, Input] = {}


class RuleSetFile(RuleSet):
    rules: dict[Name, RuleEntry]


class Gazette(Definition):
    """An issue of Monitorul Oficial, part I."""

    number: Prose
    day: Day


class Publication(Definition):
    """Where a reader finds the text itself."""

    number: Prose | None = None
    issued: Day | None = None
    gazette: Gazette | None = None
    address: Address | None = None


class EditionEntry(Publication):
    title: Words
    source: Slug
    amends: Slug | None = None
    replaces: Slug | None = None
    governs_from: Prose | None = None
    note: Words | None = None


class EditionsFile(Definition):
    sources: dict[Slug, Words]
    editions: dict[Slug, EditionEntry]
    followed_until: Day | None = None


class NewRule(Heading):
    rule_set: Prose


class DraftRule(Version):
    new: NewRule | None = None


class DraftFile(Definition):
    amends: Slug
    id: Slug = "draft"
    title: Words | None = None
    rules: dict[Name, DraftRule]

    @property
    def example_count(self) -> int:
        return sum(len(rule.examples) for rule in self.rules.values())


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


class OrderRule(DraftRule):
    since: Prose | None = Field(default=None, alias="from")
    """A day, or the id of a text with which it starts. By default, the order's own start."""
    prevails_over: Annotated[tuple[Slug, ...], BeforeValidator(_listed)] = ()
    """Earlier orders whose word on this rule is meant never to apply."""


class Postponement(Definition):
    """A new start for an earlier text or, if any are named, for some of its rules."""

    text: Slug
    to: Day
    cite: Prose
    rule_sets: tuple[Prose, ...] = ()
    rules: tuple[Name, ...] = ()
    never_applied: bool = False
    """The text did not apply although its day had come, as when an earlier postponement is not held."""
    note: Words | None = None


class OrderFile(Publication):
    id: Slug | None = None
    """By default, the name of its file."""
    amends: Slug | None = None
    """None for a text that stands by itself, and so outlasts a change of regulation."""
    title: Words
    number: Prose
    issued: Day
    summary: Words
    since: Prose = Field(alias="from")
    sources: dict[Slug, Words] = {}
    postpones: tuple[Postponement, ...] = ()
    rules: dict[Name, Annotated[tuple[OrderRule, ...], Field(min_length=1), BeforeValidator(_listed)]] = {}


class StatedRule(Definition):
    """A rule as it stands in one edition, with inheritance worked out."""

    rule_set: str
    heading: Heading
    provision: Provision
    stated_in: Slug
    citation: Words
    basis: Basis
    note: Words | None = None


class EditionContent(Definition):
    """All that is needed to evaluate and explain an edition. This is what is hashed and stored."""

    id: Slug
    title: Words
    rule_sets: dict[str, RuleSet]
    rules: dict[Name, StatedRule]
    started_early: tuple[Slug, ...] = ()
    """The orders that apply in it before their day."""
    repealed: tuple[Name, ...] = ()
    """The rules that drafts have taken out of it, and that the files must not bring back."""
