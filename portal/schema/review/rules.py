"""Editions and their rules."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Annotated, Any

from portal.core.i18n import msg
from portal.engine import definitions, editions, rules
from portal.engine.comparison import CHANGE_LABELS, UNCERTAIN, ChangeKind
from portal.engine.definitions import Basis, RuleKind
from portal.engine.explanations import BASIS_LABELS
from portal.engine.law.history import word_behind
from portal.engine.provisions import wording
from portal.engine.rulebook import Period
from portal.engine.values import Kind
from portal.market.base.terms import Product
from portal.schema.base.context import Context, Info
from portal.schema.base.errors import Error
from portal.schema.base.fields import View, argument, computed, field, output, resolver, taken_from, worded
from portal.schema.base.labels import publish
from portal.schema.review.texts import LegalText, text_named
from portal.store.base.rows import Row
from portal.store.review.drafts import DraftVersion

publish(
    "What a rule gives.",
    {
        RuleKind.VALUE: msg("value"),
        RuleKind.FORMULA: msg("formula"),
        RuleKind.CHECK: msg("check"),
        RuleKind.DEADLINE: msg("deadline"),
        RuleKind.METHOD: msg("method"),
    },
)
publish(
    "The type of a rule's input or result.",
    {
        Kind.NUMBER: msg("number"),
        Kind.BOOLEAN: msg("true or false"),
        Kind.CHOICE: msg("choice"),
        Kind.DAY: msg("day"),
        Kind.INSTANT: msg("moment"),
    },
    "ValueKind",
)
publish("How sure we are of a rule.", BASIS_LABELS)
publish("What happened to a rule between two editions.", CHANGE_LABELS)


@dataclass(frozen=True)
class InEdition:
    edition: editions.Edition
    rule: rules.Rule


@output
class Edition(View[editions.Edition]):
    """A complete set of rules: the law of a day, the regulation as one text left it, or a draft."""

    id: str = field("Its name in rule files and arguments.")
    title: str = worded("title", "Its name for people.")
    hash: str = field("SHA-256 of its content. Every decision stores it.")

    @resolver
    def note(self, info: Info) -> str | None:
        """What a reader should know of it."""
        entry = self._entry(info)
        return info.context.say(entry.note) if entry else None

    @resolver
    async def amends(self, info: Info) -> Edition | None:
        """The edition that its text or draft amends. `predecessor` also has the orders in between."""
        if act := info.context.rules.law.acts.by_id.get(self.source.id):
            return Edition.maybe(info.context.rules.editions.get(act.entry.amends or ""))
        is_draft = DraftVersion.number_in(self.source.id)
        return Edition.maybe(await predecessor_of(info, self.source)) if is_draft else None

    @resolver
    async def predecessor(self, info: Info) -> Edition | None:
        """The regulation as its text or draft found it. For the law of a day, the law of the day before."""
        return Edition.maybe(await predecessor_of(info, self.source))

    @resolver
    def text(self, info: Info) -> LegalText | None:
        """The text that left the regulation so. Null for a draft, and for a law that no one text made."""
        return text_named(info, self.source.id)

    @resolver
    def started_early(self, info: Info) -> list[LegalText]:
        """The orders that a swap makes apply in it before their day."""
        return [text for name in self.source.content.started_early if (text := text_named(info, name))]

    @resolver
    def replaces(self, info: Info) -> Edition | None:
        """The edition whose rules it inherits as assumed, where it does not cite them afresh."""
        entry = self._entry(info)
        return Edition.maybe(info.context.rules.editions.get(entry.replaces or "")) if entry else None

    @resolver
    def governs_from(self, info: Info) -> date | None:
        """The first delivery day that it governs. Null if it applies only when chosen."""
        return info.context.rules.span_of(self.source)[0]

    @resolver
    def governs_until(self, info: Info) -> date | None:
        """The last delivery day that it governs, if another has followed."""
        return info.context.rules.span_of(self.source)[1]

    @resolver
    def rule_sets(self, info: Info) -> list[RuleSet]:
        """Its topics."""
        return [rule_set_in(info, self.source, name) for name in sorted(self.source.content.rule_sets)]

    @resolver
    def bases(self) -> list[BasisCount]:
        """How many of its rules are stated in a text, and how many only assumed or reconstructed."""
        counts = Counter(rule.stated.basis for rule in self.source.rules.values())
        return [BasisCount(basis=basis, count=counts[basis]) for basis in Basis]

    @resolver
    def rules(
        self,
        rule_set: Annotated[str | None, argument("Only this topic, such as pricing.")] = None,
        basis: Annotated[Basis | None, argument("Only rules with this basis.")] = None,
    ) -> list[Rule]:
        """The rules in force, by id."""
        return [
            Rule.of(InEdition(self.source, rule))
            for rule in self.source.rules.values()
            if rule_set in (None, rule.stated.rule_set) and basis in (None, rule.stated.basis)
        ]

    @resolver
    def rule(self, id: Annotated[str, argument("The rule's id.")]) -> Rule | None:
        """One rule, if it is in force."""
        return rule_in(self.source, self.source.rules.get(id))

    @resolver
    def product_name(self, info: Info, product: Annotated[Product, argument("The product.")]) -> str:
        """What this edition calls a product."""
        name = self.source.evaluate("product_name", product=product)
        return info.context.say(self.source.rule("product_name").heading.choices[str(name)])

    def _entry(self, info: Info) -> definitions.EditionEntry | None:
        return info.context.rules.entries.get(self.source.id)


async def predecessor_of(info: Info, edition: editions.Edition) -> editions.Edition | None:
    context = info.context
    if parent := context.rules.parent_of(edition):
        return parent
    version = await context.row(DraftVersion, DraftVersion.number_in(edition.id))
    return await context.maybe_edition(version.amends) if version else None


@output
class EditionPeriod(View[Period]):
    """The delivery days that one edition governs without a break."""

    edition: Edition = computed(lambda own, _: Edition.of(own.edition), "The edition.")
    first_day: date = field("The first day.")
    last_day: date | None = field("Null if no other edition follows.")


@output
class BasisCount:
    """The rules of an edition that have one basis."""

    basis: Basis = field("The basis.")
    count: int = field("How many have it.")


@output
class RuleSet:
    """A topic: one rule file."""

    id: str = field("The file's name.")
    title: str = field("The topic in words.")


@output
class RuleInput:
    """A fact that a rule needs."""

    name: str = field("Its name in formulas.")
    title: str = field("What it is.")
    kind: Kind = field("Its type.")
    unit: str | None = field("Its unit of measure.")
    choices: list[str] = field("The values that a choice can take.")


@output
class RuleChoice:
    """One of the results that a rule can have."""

    value: str = field("As a rule file writes it.")
    title: str = field("In words.")


@output
class Rule(View[InEdition]):
    """A rule as it stands in one edition."""

    id: str = taken_from("rule.id", "The same in every edition.")
    title: str = worded("rule.heading.title", "What it is about.")
    kind: RuleKind = taken_from("rule.kind", "What it gives.")
    unit: str | None = taken_from("rule.heading.unit", "The unit of its result.")
    wording: str = computed(
        lambda own, _: wording(own.rule.stated.provision), "What it says, with a line for each case or date."
    )
    rounding: Decimal | None = taken_from("rule.body.step", "The step that its result is rounded to.")
    citation: str = worded("rule.stated.citation", "The text and article that it comes from.")
    basis: Basis = taken_from("rule.stated.basis", "How sure we are of it.")
    note: str | None = worded("rule.stated.note", "How an unclear article is read.")
    stated_in: str = taken_from(
        "rule.stated.stated_in", "The id of the edition that last stated or cited it."
    )
    edition: Edition = computed(lambda own, _: Edition.of(own.edition), "The edition that it is read in.")

    @resolver
    def text(self, info: Info) -> LegalText | None:
        """The order or base text that last stated or cited it. Null if a draft did."""
        return text_named(info, self.source.rule.stated.stated_in)

    @resolver
    def applies_from(self, info: Info) -> date | None:
        """The day that the law gives this provision, or its draft's. A swap may start it earlier."""
        rules, rule = info.context.rules, self.source.rule
        if word := word_behind(rules.law.acts, rule.id, rule.stated):
            return word.day
        return min(
            (each.day for each in rules.swaps if each.edition.id == rule.stated.stated_in), default=None
        )

    @resolver
    def rule_set(self, info: Info) -> RuleSet:
        """Its topic."""
        return rule_set_in(info, self.source.edition, self.source.rule.stated.rule_set)

    @resolver
    def choices(self, info: Info) -> list[RuleChoice]:
        """For a method, those that an edition can choose from."""
        choices = self.source.rule.heading.choices
        return [RuleChoice(value=value, title=info.context.say(title)) for value, title in choices.items()]

    @resolver
    def uses(self) -> list[Rule]:
        """The rules that it names."""
        return rules_in(self.source.edition, self.source.rule.uses)

    @resolver
    def used_by(self) -> list[Rule]:
        """The rules that name it."""
        return rules_in(self.source.edition, self.source.edition.users_of(self.source.rule.id))

    @resolver
    def assumptions(self) -> list[Rule]:
        """The assumed or reconstructed rules that it rests on, itself included."""
        edition = self.source.edition
        reached = rules_in(edition, edition.reached_from(self.source.rule.id))
        return [each for each in reached if each.source.rule.stated.basis in UNCERTAIN]

    @resolver
    def inputs(self, info: Info) -> list[RuleInput]:
        """Every input that it may need, through whichever other rules."""
        edition = self.source.edition
        specs = {name: edition.inputs[name] for name in edition.inputs_of(self.source.rule.id)}
        return [
            RuleInput(
                name=name,
                title=info.context.say(spec.title),
                kind=spec.type,
                unit=spec.unit,
                choices=list(spec.choices),
            )
            for name, spec in specs.items()
        ]


def rule_in(edition: editions.Edition, rule: rules.Rule | None) -> Rule | None:
    return Rule.of(InEdition(edition, rule)) if rule else None


def rules_in(edition: editions.Edition, names: Iterable[str]) -> list[Rule]:
    """Names of inputs are left out."""
    return [Rule.of(InEdition(edition, edition.rules[name])) for name in names if name in edition.rules]


def rule_set_in(info: Info, edition: editions.Edition, name: str) -> RuleSet:
    return RuleSet(id=name, title=info.context.say(edition.content.rule_sets[name].title))


@output
class RuleVersion:
    """A rule's state in one edition."""

    edition: Edition = field("The edition.")
    rule: Rule | None = field("Null where the rule is not in force.")
    change: ChangeKind | None = field(
        "How it differs from the edition that this one follows. Null if it does not."
    )
    text: LegalText | None = field("The order or base text that made the edition. Null for a draft.")
    applies_from: date | None = field("The day of the change. Null if there is none, or it has no day.")
    interim: list[Rule] = field("Where the text states the rule in stages, those before the last.")


@output
class DraftCheck:
    """Whether a draft can be used."""

    valid: bool = field("Whether it loads and all its examples hold.")
    errors: list[Error] = field("Each mistake, with its line.")
    example_count: int = field("How many examples of its own were run and held. 0 if it is not valid.")
    edition: Edition | None = field("The edition that it makes.")


@output
class Eligibility:
    """Whether a unit or group may apply."""

    eligible: bool = field("Whether it breaks no rule.")
    violations: list[Error] = field("Every rule that it breaks.")
    edition: Edition = field("The edition that decided.")


@output
class Label:
    """An enum's value in words."""

    enum: str = field("The enum's name in this schema.")
    value: str = field("The value.")
    label: str = field("Its words, in the language of Accept-Language.")


def deciding_edition(description: str) -> Any:
    """The edition that a row was decided under, as it was then."""

    async def load(row: Row, context: Context) -> Edition:
        return Edition.of(await context.kept_edition(row.edition_hash))  # type: ignore[attr-defined]

    return computed(load, description)
