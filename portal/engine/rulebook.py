"""All the editions, the days they govern, and drafts on top of them."""

import hashlib
from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path

from portal.core.errors import Code, Problem, collecting, quoted, refusal, refuse_if_any, with_suggestion
from portal.core.files import File
from portal.core.i18n import in_each_language, msg
from portal.core.intervals import DAY, parse_day
from portal.engine import limits
from portal.engine.definitions import DraftFile, EditionEntry, RuleSet, Words
from portal.engine.documents import Document, Place
from portal.engine.editions import Edition
from portal.engine.law.acts import Act, Acts, Commencement
from portal.engine.law.carrying import Swap, carried_over
from portal.engine.law.consolidation import LAW_PREFIX, Consolidator
from portal.engine.law.statements import Statement, Subject, statement_of
from portal.engine.resolution import Layer, compiled, laid, review

ENACTED_PREFIX = "enacted-"


@dataclass(frozen=True)
class Period:
    edition: Edition
    first_day: date
    last_day: date | None


@dataclass(frozen=True)
class Rulebook:
    editions: Mapping[str, Edition]
    entries: Mapping[str, EditionEntry]
    timeline: Sequence[tuple[date, Edition]]
    rule_sets: Mapping[str, RuleSet]
    sources: Mapping[str, Words]
    statements: Mapping[str, Mapping[str, Statement]]
    """By rule, then by the edition that makes the statement."""
    law: Consolidator = field(default_factory=lambda: Consolidator(Acts([]), {}, {}))
    followed_until: date | None = None
    """The last day for which the files are known to hold every order."""
    swaps: Sequence[Swap] = ()
    """In the order of their approval."""

    @classmethod
    def of(
        cls,
        law: Consolidator,
        rule_sets: Mapping[str, RuleSet],
        sources: Mapping[str, Words],
        followed_until: date | None,
    ) -> "Rulebook":
        statements: dict[str, dict[str, Statement]] = {}
        for act in law.acts:
            for clause, _ in law.acts.clauses[act.id]:
                statements.setdefault(clause.statement.rule, {})[act.id] = clause.statement
        entries = {act.id: act.entry for act in law.acts}
        until = followed_until and max([followed_until, *(act.issued for act in law.acts if act.is_order)])
        rules = cls(law.editions, entries, law.timeline(), rule_sets, sources, statements, law, until)
        return rules.in_force()

    def __repr__(self) -> str:
        return f"Rulebook({', '.join(self.editions)})"

    @cached_property
    def fingerprint(self) -> str:
        """The same for files that give the same editions on the same days, whatever their comments."""
        named = sorted(each.hash for each in self.editions.values())
        dated = [f"{day} {each.hash}" for day, each in self.timeline]
        return hashlib.sha256(" ".join([*named, *dated]).encode()).hexdigest()[:12]

    @property
    def swapped_on(self) -> set[date]:
        return {swap.day for swap in self.swaps}

    def named(self, name: str) -> Edition | None:
        """An edition by its id, or the law on a day: `2025-07-31`, or without swaps `enacted-2025-07-31`."""
        if name.startswith(ENACTED_PREFIX):
            return self.in_the_files(name)
        if (day := _day_named(name)) is None:
            return self.editions.get(name)
        # A swap may have put the law of one day in force on another.
        bearers = (self.governing(day), *(edition for _, edition in self.timeline))
        return next((each for each in bearers if each and each.id == name), bearers[0])

    def in_the_files(self, name: str, early: Collection[str] = ()) -> Edition | None:
        """The same, whatever has been swapped in."""
        day = _day_named(name)
        return self.law.law_on(day, early) if day and self.law.acts.base_on(day) else self.editions.get(name)

    def edition(self, edition_id: str, field: str = "edition") -> Edition:
        if edition := self.named(edition_id):
            return edition
        if day := _day_named(edition_id):
            raise refusal(Code.NOT_FOUND, msg("No edition governs {day}.", day=day), field)
        message = msg(
            "There is no edition “{name}”. Give a day, or one of {known}.",
            name=quoted(edition_id),
            known=list(self.editions),
        )
        raise refusal(Code.NOT_FOUND, message, field)

    def governing(self, day: date) -> Edition | None:
        position = bisect_right(self.timeline, day, key=lambda period: period[0])
        return self.timeline[position - 1][1] if position else None

    def on(self, day: date) -> Edition:
        if edition := self.governing(day):
            return edition
        raise refusal(Code.NOT_IN_FORCE, msg("No edition governs {day}.", day=day))

    def parent_of(self, edition: Edition) -> Edition | None:
        """The regulation as that order or approved draft found it. For the law of a day, the law before."""
        if act := self.law.acts.by_id.get(edition.id):
            return self.law.before(act)
        if edition.id in self.entries:
            return next(swap.parent for swap in self.swaps if swap.edition.id == edition.id)
        day = _day_named(edition.id)
        return self.governing(day - DAY) if day else None

    def awaited(self, rule: str, day: date) -> tuple[Act, Commencement] | None:
        """The act that next changes the rule after that day, and when."""
        coming = ((word.act, word.start) for word in self.law.acts.words_on(rule) if word.start.day > day)
        return min(coming, key=lambda each: each[1].day, default=None)

    def history(self, rule: str) -> Mapping[str, Statement]:
        """What the files say of a rule: nothing, if a draft brought it."""
        if rule in self.statements:
            return self.statements[rule]
        if any(rule in edition.rules for edition in self.editions.values()):
            return {}
        message = msg("There is no rule “{name}”.", name=quoted(rule))
        raise refusal(Code.NOT_FOUND, with_suggestion(message, rule, self.statements), "rule")

    def latest_with(self, rule: str, today: date) -> Edition:
        """Today's edition, or else the last one in which the rule was in force."""
        self.history(rule)
        candidates = [self.governing(today), *reversed(list(self.editions.values()))]
        return next(edition for edition in candidates if edition and rule in edition.rules)

    def in_force(self) -> "Rulebook":
        """Marks the editions of its timeline as governing, which those of a preview or a replay are not."""
        for _, edition in self.timeline:
            edition.governs = True
        return self

    def including(self, edition: Edition) -> "Rulebook":
        return replace(self, editions={**self.editions, edition.id: edition})

    def brought_forward(self, edition: Edition, day: date) -> Edition:
        """What is to govern if `edition` is given that start.

        An order that has still to apply joins the law of that day, so it undoes no other order or draft.
        """
        if not self.law.is_pending(edition.id, day):
            return edition
        present = self.on(day)
        if edition.id in present.content.started_early:
            return present
        earlier = [each for each in reversed(self.swaps) if each.day <= day]
        last = max(earlier, key=lambda each: each.day, default=Swap(present, day))
        kept = Swap(present, day, set(last.repealed) - present.rules.keys(), last.decided_on)
        return carried_over(self.law, kept, day, [edition.id]) or self.law.law_on(
            day, [*present.content.started_early, edition.id]
        )

    def governed_by(
        self,
        edition: Edition,
        day: date,
        amends: str | None = None,
        repealed: Collection[str] = (),
        decided_on: date = date.max,
    ) -> "Rulebook":
        """The edition governs from that day until the next start. A namesake stays under its id.

        Where that start is one of the files, what the edition has changed stays on top of it.
        """
        gone = {*repealed, *edition.content.repealed}
        swap = Swap(edition, day, gone, decided_on, self.governing(day), self.named(amends or ""))
        starts = {**dict(self.timeline), day: edition}
        next_swap = min((each for each in self.swapped_on if each > day), default=date.max)
        carried: Edition | None = edition
        for later in sorted(each for each in starts if day < each < next_swap):
            carried = carried and carried_over(self.law, swap, later)
            # Also once it has ended, or what an earlier swap left there would come back.
            starts[later] = carried or self.law.law_on(later)
        timeline = sorted(starts.items(), key=lambda period: period[0])
        swapped = replace(self, timeline=timeline, swaps=[*self.swaps, swap])
        if edition.id in self.editions or _day_named(edition.id):
            return swapped
        entry = EditionEntry(title=edition.title, source=edition.id, amends=amends)
        return replace(swapped.including(edition), entries={**self.entries, edition.id: entry})

    def periods(self) -> list[Period]:
        """With no two alike in a row."""
        starts = [
            (day, edition)
            for index, (day, edition) in enumerate(self.timeline)
            if not index or edition.hash != self.timeline[index - 1][1].hash
        ]
        ends = [day - DAY for day, _ in starts[1:]]
        return [Period(edition, day, last) for (day, edition), last in zip_longest(starts, ends)]

    def span_of(self, edition: Edition) -> tuple[date | None, date | None]:
        """The first and last day of a text, or else of the periods that the edition governs."""
        act = self.law.acts.by_id.get(edition.id)
        if act and not any(self.on(day).id == edition.id for day in self.swapped_on):
            return self.law.acts.span(act)
        own = [
            each for each in self.periods() if each.edition.id == edition.id and each.first_day != date.min
        ]
        return (own[0].first_day, own[-1].last_day) if own else (None, None)

    def pinned_to(self, edition: Edition) -> "Rulebook":
        """The same rules, with one edition or draft governing every day."""
        return replace(self.including(edition), timeline=[(date.min, edition)])

    def choose(self, id_or_path: str) -> Edition:
        """An edition by its id, or a draft by its path. Only for callers who may read local files."""
        looks_like_path = Path(id_or_path).suffix in (".yaml", ".yml") or Path(id_or_path).is_file()
        if id_or_path not in self.editions and looks_like_path:
            return self.draft(File.read(id_or_path))
        return self.edition(id_or_path)

    def draft(self, file: File) -> Edition:
        """Resolves a draft and runs its examples. The edition that it amends is left as it is."""
        document = Document(file)
        return self.resolve_draft(document.parse(DraftFile), document.top)

    def resolve_draft(self, draft: DraftFile, top: Place) -> Edition:
        place, problems = top / "rules", list[Problem]()
        refuse_if_any(limits.count_problems(len(draft.rules), draft.example_count, place))
        if (parent := self.named(draft.amends)) is None:
            problems.append(
                (top / "amends").problem(msg("There is no earlier edition “{name}”.", name=draft.amends))
            )
        if draft.id in self.editions or _day_named(draft.id):
            problems.append(
                (top / "id").problem(msg("“{name}” is already the id of an edition.", name=draft.id))
            )
        described = [(name, next(iter(each.values()))) for name, each in self.statements.items()]
        inherited = parent.content.rules.items() if parent else ()
        known = {name: Subject(each.rule_set, each.heading) for name, each in (*described, *inherited)}
        statements = []
        for name, version in draft.rules.items():
            with collecting(problems):
                statements.append(statement_of(name, version, place / name, known, self.rule_sets))
            if len(problems) >= limits.MOST_MISTAKES:
                break
        refuse_if_any(problems)
        assert parent
        title = draft.title or Words(**in_each_language(msg("Draft")))
        rules = laid(Layer(draft.id, title, statements), parent.content.rules, self.rule_sets, self.sources)
        drafted = {name: rule for name, rule in rules.items() if rule.stated_in not in self.law.acts.by_id}
        refuse_if_any(limits.size_problems(drafted, place))
        update = {
            "id": draft.id,
            "title": title,
            "rule_sets": dict(self.rule_sets),
            "rules": rules,
            "repealed": tuple(sorted({*parent.content.repealed, *draft.rules} - rules.keys())),
        }
        edition = compiled(parent.content.model_copy(update=update), statements, place)
        refuse_if_any(limits.work_problems(edition, drafted, statements, place))
        mistakes = (problem for each in statements for problem in review(each, edition, parent))
        refuse_if_any(islice(mistakes, limits.MOST_MISTAKES))
        return edition


def _day_named(name: str) -> date | None:
    try:
        return parse_day(name.removeprefix(LAW_PREFIX if name.startswith(LAW_PREFIX) else ENACTED_PREFIX))
    except ValueError:
        return None
