"""`portal rules …`."""

from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from textwrap import indent
from typing import Annotated

import typer

from portal.cli.console import LanguageOption, RulesOption, print_table, reporting_refusals, say
from portal.core.clock import system_clock
from portal.core.errors import Code, quoted, refusal
from portal.core.files import File
from portal.core.i18n import Language, Text, localise, msg, msg_count
from portal.core.intervals import day_of
from portal.engine.comparison import CHANGE_LABELS, ChangeKind, Difference, compare
from portal.engine.definitions import Basis
from portal.engine.editions import Edition
from portal.engine.explanations import BASIS_LABELS, explain
from portal.engine.law.acts import Act
from portal.engine.law.history import history_of
from portal.engine.law.orders import is_order, read_order
from portal.engine.loading import load_rules, load_with_order
from portal.engine.provisions import wording
from portal.engine.rulebook import Rulebook
from portal.engine.rules import Rule

app = typer.Typer(help="Check, read, evaluate and compare the rules.", no_args_is_help=True)

EditionArgument = Annotated[str, typer.Argument(help="An edition's id, a day or a draft's path.")]
RuleArgument = Annotated[str, typer.Argument(help="A rule's id.")]
OneEditionOption = Annotated[
    str | None,
    typer.Option("--edition", help="An edition's id, a day or a draft's path. Default: today's edition."),
]


@app.command()
def check(
    draft: Annotated[
        Path | None, typer.Argument(help="A draft, or a new order's file, to check as well.")
    ] = None,
    folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Validate the rules and run their examples."""
    with reporting_refusals(language):
        order = read_order(draft).id if draft and is_order(File.read(draft)) else None
        if draft and order:
            rules = load_with_order(draft, folder)
            editions = [rules.editions[order]]
        else:
            rules = load_rules(folder)
            editions = [rules.draft(File.read(draft))] if draft else list(rules.editions.values())
    header = [msg("Edition"), msg("Content hash"), msg("Rules"), *BASIS_LABELS.values()]
    rows = ([each.id, each.hash[:12], len(each.rules), *_count_by_basis(each)] for each in editions)
    print_table(header, rows, language, figures_from=2)
    if order and (before := rules.parent_of(editions[0])):
        print()
        _print_starts(rules, [rules.law.acts.by_id[order]], language)
        print()
        for terms in rules.law.acts.by_id[order].postpones:
            moved = {"text": rules.entries[terms.text].title, "day": terms.to}
            is_part = terms.rules or terms.rule_sets
            part, whole = (
                msg("It postpones a part of {text} to {day}.", **moved),
                msg("It postpones {text} to {day}.", **moved),
            )
            say(part if is_part else whole, language)
        _print_difference(compare(before, editions[0]), language)
    say(msg("The rules are valid, and every example holds."), language)


@app.command()
def orders(folder: RulesOption = None, language: LanguageOption = Language.EN) -> None:
    """List the orders and base texts, with the days on which they start."""
    with reporting_refusals(language):
        rules = load_rules(folder)
    _print_starts(rules, rules.law.acts, language)
    if rules.followed_until:
        say(msg("The law has been followed up to {day}.", day=rules.followed_until), language)


@app.command("list")
def list_rules(
    edition: OneEditionOption = None, folder: RulesOption = None, language: LanguageOption = Language.EN
) -> None:
    """List the rules in force in an edition."""
    with reporting_refusals(language):
        chosen = _edition(load_rules(folder), edition)
    rules = sorted(chosen.rules.values(), key=lambda rule: rule.stated.rule_set)
    rows = ([rule.id, rule.heading.title, _source(rule)] for rule in rules)
    print_table([msg("Rule"), msg("Title"), msg("Source")], rows, language)


@app.command()
def show(rule: RuleArgument, folder: RulesOption = None, language: LanguageOption = Language.EN) -> None:
    """Show a rule's history: each text that changed it, and from which day."""
    with reporting_refusals(language):
        rules = load_rules(folder)
        heading = next(iter(rules.history(rule).values())).heading
    print(f"{rule}: {heading.title.render(language)}" + (f" ({heading.unit})" if heading.unit else ""))
    for step in history_of(rules, rule):
        stages = [(law, day) for day, law in step.interim.items()]
        for edition, day in (*stages, (step.edition, step.day)) if step.change or stages else ():
            current = edition.rules.get(rule)
            lines = list(_described(current, language, with_note=True)) if current else []
            if edition is step.edition and step.change in (ChangeKind.REPEALED, ChangeKind.INCOMPARABLE):
                lines.append(CHANGE_LABELS[step.change].render(language))
            lines = lines or [msg("not in force").render(language)]
            print(f"\n{step.edition.id}")
            print(indent("\n".join([*lines, _since(step.edition.title, day).render(language)]), "  "))


@app.command("eval")
def evaluate(
    rule: RuleArgument,
    inputs: Annotated[list[str] | None, typer.Argument(help="Inputs, each as name=value.")] = None,
    edition: OneEditionOption = None,
    folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Evaluate a rule, and explain the result."""
    with reporting_refusals(language):
        rules = load_rules(folder)
        chosen = _edition(rules, edition) if edition else rules.latest_with(rule, day_of(system_clock()))
        explanation = explain(chosen, rule, **_given(inputs or []))
    say(explanation, language)
    print()
    say(msg("Edition: {edition}", edition=chosen.id), language)


@app.command()
def diff(
    before: EditionArgument,
    after: EditionArgument,
    folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Compare two editions, or the law on two days."""
    with reporting_refusals(language):
        rules = load_rules(folder)
        difference = compare(rules.choose(before), rules.choose(after))
    _print_difference(difference, language)


def _print_difference(difference: Difference, language: Language) -> None:
    for change in difference.changes:
        title, kind = change.rule.heading.title.render(language), CHANGE_LABELS[change.kind].render(language)
        print(f"{change.rule.id}: {title} ({kind})")
        for mark, version in (("-", change.before), ("+", change.after)):
            if version:
                print(indent("\n".join(_described(version, language)), f"  {mark} "))
        print()
    say(msg_count("{count} rule differs.", "{count} rules differ.", len(difference.changes)), language)
    if difference.recited:
        recited = msg_count(
            "{count} more says the same under another article or basis.",
            "{count} more say the same under another article or basis.",
            len(difference.recited),
        )
        say(recited, language)
    if difference.incomparable:
        unknown = msg_count(
            "{count} rule cannot be compared: its words agree, but one side is only reconstructed.",
            "{count} rules cannot be compared: their words agree, but one side is only reconstructed.",
            len(difference.incomparable),
        )
        say(unknown, language)
        for change in difference.incomparable:
            print(f"  {change.rule.id}: {change.rule.heading.title.render(language)}")


def _print_starts(rules: Rulebook, texts: Iterable[Act], language: Language) -> None:
    acts, rows = rules.law.acts, list[list[object]]()
    for act in texts:
        head = [act.id, act.entry.title, str(act.entry.issued or "")]
        for day, starting in acts.starts(act).items():
            moved_by = [each.citation for each in acts.deferrals[act.id] if each.terms.to == day]
            rows.append([*head, str(day), len(starting), moved_by])
            head = ["", "", ""]
        if not act.start:
            rows.append([*head, msg("Applies only when chosen"), len(act.clauses), ""])
    header = [
        msg("Edition"),
        msg("Title"),
        msg("Issued"),
        msg("First day"),
        msg("Rules"),
        msg("Postponed by"),
    ]
    print_table(header, rows, language)


def _since(title: Text, day: date | None) -> Text:
    return msg("{text}, from {day}", text=title, day=day) if day else title


def _edition(rules: Rulebook, choice: str | None) -> Edition:
    return rules.on(day_of(system_clock())) if choice is None else rules.choose(choice)


def _count_by_basis(edition: Edition) -> list[int]:
    return [sum(rule.stated.basis is basis for rule in edition.rules.values()) for basis in Basis]


def _source(rule: Rule) -> list[object]:
    return [rule.stated.citation, BASIS_LABELS[rule.stated.basis]]


def _described(rule: Rule, language: Language, *, with_note: bool = False) -> Iterator[str]:
    yield wording(rule.stated.provision)
    if rule.body.step:
        yield msg("rounded to {step}", step=rule.body.step).render(language)
    yield localise(_source(rule), language)
    if with_note and rule.stated.note:
        yield rule.stated.note.render(language)


def _given(pairs: list[str]) -> dict[str, str]:
    given: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise refusal(Code.INVALID, msg("Write “{text}” as name=value.", text=quoted(pair)))
        if name in given:
            raise refusal(Code.DUPLICATE, msg("“{key}” appears twice.", key=quoted(name)))
        given[name] = value
    return given
