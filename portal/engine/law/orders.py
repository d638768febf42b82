"""Reads the files of `rules/orders/`, and finds the provisions that collide."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from pydantic import ConfigDict, TypeAdapter, ValidationError

from portal.core.errors import Problem, Refusal, collecting, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import parse_day
from portal.engine.definitions import Definition, EditionEntry, OrderFile, Publication, RuleSet, Slug
from portal.engine.documents import Document, Place
from portal.engine.law.acts import Act, Acts, Clause, Start, Word
from portal.engine.law.statements import Subject, citation_problems, statement_of


@dataclass(frozen=True)
class Order:
    """As its file has it."""

    id: str
    file: OrderFile
    place: Place


class _Marks(Definition):
    """Keys that an order has and a draft cannot have."""

    model_config = ConfigDict(extra="ignore")

    number: object = None
    issued: object = None
    summary: object = None


def is_order(file: File) -> bool:
    return bool(Document(file).parse(_Marks).model_fields_set)


def read_order(path: Path) -> Order:
    document = Document(File.read(path))
    file = document.parse(OrderFile)
    try:
        return Order(TypeAdapter(Slug).validate_python(file.id or path.stem), file, document.top)
    except ValidationError:
        cause = msg("“{key}” is not a valid name: use small letters and digits.", key=path.stem)
        raise Refusal(document.top.problem(cause)) from None


def acts_of(
    orders: Sequence[Order], subjects: Mapping[str, Subject], rule_sets: Mapping[str, RuleSet]
) -> list[Act]:
    known, described_at = dict(subjects), dict[str, Place]()
    acts, problems = [], list[Problem]()
    for order in sorted(orders, key=lambda each: each.file.issued):
        clauses = []
        for name, versions in order.file.rules.items():
            for index, version in enumerate(versions):
                place = order.place / "rules" / name / index
                if version.new and name in described_at:
                    cause = msg("{other} brings “{name}” too.", other=described_at[name], name=name)
                    problems.append(place.problem(cause))
                    continue
                with collecting(problems):
                    statement = statement_of(name, version, place, known, rule_sets)
                    problems += citation_problems(statement)
                    if version.new:
                        known[name], described_at[name] = (
                            Subject(statement.rule_set, statement.heading),
                            place,
                        )
                    clauses.append(
                        Clause(statement, _start(version.since or order.id), version.prevails_over)
                    )
        acts.append(_act(order, clauses))
    refuse_if_any(problems)
    return acts


def reference_problems(act: Act, earlier: Mapping[str, Act]) -> Iterator[Problem]:
    """An order can start with, postpone or prevail over only what was issued before it."""
    starts = [(act.start, act.place / "from")]
    starts += [(each.start, each.statement.place / "from") for each in act.clauses if each.start != act.id]
    for start, place in starts:
        if isinstance(start, str) and not (start in earlier and earlier[start].start):
            yield place.problem(
                msg("Give a day such as 2025-07-31, or the id of an earlier text that has one.")
            )
    for clause in act.clauses:
        for name in sorted(set(clause.prevails_over) - earlier.keys()):
            yield (clause.statement.place / "prevails_over").problem(_no_earlier(name))
    for index, terms in enumerate(act.postpones):
        place = act.place / "postpones" / index
        if not (terms.text in earlier and earlier[terms.text].start):
            yield (place / "text").problem(_no_earlier(terms.text))
            continue
        stated = [each.statement for each in earlier[terms.text].clauses]
        unknown = set(terms.rules) - {each.rule for each in stated}
        unknown |= set(terms.rule_sets) - {each.rule_set for each in stated}
        for name in sorted(unknown):
            yield place.problem(msg("{edition} says nothing of “{name}”.", edition=terms.text, name=name))


def conflicts(acts: Acts) -> Iterator[Problem]:
    """What would silently take away a provision: in the past, or before it ever applies."""
    for deferral in (each for own in acts.deferrals.values() for each in own):
        if (due := acts.due_before(deferral)) < deferral.by.issued and not deferral.terms.never_applied:
            cause = msg(
                "This postpones what has applied since {day}, and so changes the law of past days. "
                "If it never applied, add “never_applied: true”.",
                day=due,
            )
            yield (deferral.by.place / "postpones" / deferral.by.postpones.index(deferral.terms)).problem(
                cause
            )
    for rule in dict.fromkeys(clause.statement.rule for act in acts for clause in act.clauses):
        words = [word for word in acts.words_on(rule) if word.day]
        for earlier, later in combinations(words, 2):
            if later.act.is_order and later.start.day <= earlier.start.day:
                own = [word for word in words if word.act is later.act]
                if earlier.act is later.act or not _answers(acts, own, earlier):
                    yield _collision(rule, earlier, later)


def _answers(acts: Acts, words: Sequence[Word], earlier: Word) -> bool:
    """Whether an order's words on a rule show that it knows of an earlier act's."""
    on_that_day = any(word.start.day == earlier.start.day for word in words)
    amends_it = earlier.act.id in {act.id for act in acts.lineage(words[0].act)}
    return (on_that_day and (amends_it or len(words) > 1)) or any(
        earlier.act.id in (*word.clause.prevails_over, word.clause.start) for word in words
    )


def _collision(rule: str, earlier: Word, later: Word) -> Problem:
    if earlier.act is later.act:
        advice = msg("Give each its own day.")
    elif earlier.start.day == later.start.day:
        advice = msg("If that is meant, add “prevails_over: {name}”.", name=earlier.act.id)
    else:
        advice = msg(
            "State the rule again from that day, or add “prevails_over: {name}”.", name=earlier.act.id
        )
    cause = msg(
        "{rule}: this provision, from {day}, collides with {other}, from {other_day}, which would never "
        "apply. {advice}",
        rule=rule,
        day=later.start.day,
        other=earlier.clause.statement.place,
        other_day=earlier.start.day,
        advice=advice,
    )
    return later.clause.statement.place.problem(cause)


def _act(order: Order, clauses: Sequence[Clause]) -> Act:
    file = order.file
    entry = EditionEntry(
        **{key: getattr(file, key) for key in Publication.model_fields},
        title=file.title,
        source=order.id,
        amends=file.amends,
        note=file.summary,
    )
    return Act(
        order.id,
        entry,
        file.title,
        file.issued,
        _start(file.since),
        clauses,
        order.place,
        True,
        file.postpones,
    )


def _start(text: str) -> Start:
    try:
        return parse_day(text)
    except ValueError:
        return text


def _no_earlier(name: str) -> Text:
    return msg("There is no earlier edition “{name}”.", name=name)
