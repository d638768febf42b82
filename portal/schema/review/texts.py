"""The orders and base texts, and the days on which they start."""

from __future__ import annotations

from datetime import date

from portal.engine import definitions
from portal.engine.law import acts, statements
from portal.schema.base.context import Info
from portal.schema.base.fields import View, computed, field, output, resolver, taken_from, worded


@output
class Gazette(View[definitions.Gazette]):
    """An issue of Monitorul Oficial, part I."""

    number: str = field("Its number within the year.")
    day: date = field("The day on which it appeared.")


@output
class TextProvision(View[statements.Statement]):
    """What a text says of one rule."""

    id: str = taken_from("rule", "The rule's id.")
    title: str = worded("heading.title", "What the rule is about.")
    article: str | None = taken_from("version.cite", "Where the text says it.")
    repeals: bool = taken_from("version.repealed", "Whether it ends the rule.")


@output
class TextStart:
    """A day on which a text, or a part of it, starts to apply."""

    day: date = field("After all postponements.")
    rules: list[TextProvision] = field("The rules that it states, cites afresh or repeals from that day.")


@output
class Postponement(View[acts.Deferral]):
    """A new start that an order gives to an earlier text, or to a part of it."""

    by: LegalText = computed(lambda own, _: LegalText.of(own.by), "The order that moves the start.")
    text: LegalText = computed(
        lambda own, context: LegalText.of(context.rules.law.acts.by_id[own.terms.text]), "The text moved."
    )
    to: date = taken_from("terms.to", "The new start. A later order may have moved it again.")
    citation: str = worded("citation", "The order and its article.")
    whole: bool = taken_from("is_whole", "Whether it moves the text's own start, not only some rules.")
    rule_sets: list[str] = taken_from("terms.rule_sets", "The ids of the topics that it moves, if not whole.")
    rules: list[str] = taken_from("terms.rules", "The ids of the rules that it moves, if not whole.")
    note: str | None = worded("terms.note", "What a reader should know of it.")


@output
class LegalText(View[acts.Act]):
    """A base text, or an order or procedure that is laid on one."""

    id: str = field("Also the id of the edition that is the regulation as this text left it.")
    title: str = worded("entry.title", "Its name for people.")
    is_order: bool = field("False for a base text, which states a whole regulation.")
    number: str | None = taken_from("entry.number", "Its official number.")
    issued: date | None = taken_from("entry.issued", "Its day of issue.")
    gazette: Gazette | None = computed(lambda own, _: Gazette.maybe(own.entry.gazette), "Where it appeared.")
    address: str | None = taken_from("entry.address", "Where to read it. Always http or https.")
    summary: str | None = worded("entry.note", "What it does.")

    @resolver
    def amends(self, info: Info) -> LegalText | None:
        """The text that it changes."""
        return text_named(info, self.source.entry.amends)

    @resolver
    def replaces(self, info: Info) -> LegalText | None:
        """The text whose place it takes."""
        return text_named(info, self.source.entry.replaces)

    @resolver
    def planned_start(self) -> date | None:
        """The day that it names itself. Null if it starts with another text, or never."""
        return self.source.start if isinstance(self.source.start, date) else None

    @resolver
    def starts(self, info: Info) -> list[TextStart]:
        """Earliest first. Empty if it never governs by itself. Swaps are not counted."""
        law = info.context.rules.law.acts
        return [
            TextStart(day=day, rules=TextProvision.each(starting))
            for day, starting in law.starts(self.source).items()
        ]

    @resolver
    def postponements(self, info: Info) -> list[Postponement]:
        """How later orders have moved it, in the order of their issue."""
        return Postponement.each(info.context.rules.law.acts.deferrals[self.source.id])

    @resolver
    def postpones(self) -> list[Postponement]:
        """How it moves earlier texts."""
        return Postponement.each(acts.Deferral(self.source, terms) for terms in self.source.postpones)


def text_named(info: Info, name: str | None) -> LegalText | None:
    return LegalText.maybe(info.context.rules.law.acts.by_id.get(name or ""))
