"""All the editions, the days they govern, and drafts on top of them."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest
from pathlib import Path

from portal.core.errors import Code, Problem, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Language, msg
from portal.core.intervals import DAY
from portal.engine.definitions import DraftFile, EditionEntry, Heading, RuleSet, Words
from portal.engine.documents import Document, Place
from portal.engine.editions import Edition, with_suggestion
from portal.engine.resolution import Outline, Statement, resolve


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

    def __repr__(self) -> str:
        return f"Rulebook({', '.join(self.editions)})"

    def edition(self, edition_id: str, field: str = "edition") -> Edition:
        if edition_id in self.editions:
            return self.editions[edition_id]
        message = msg(
            "There is no edition “{name}”. The editions are {known}.",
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
        entry = self.entries.get(edition.id)
        return self.editions.get(entry.amends or entry.replaces or "") if entry else None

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

    def including(self, edition: Edition) -> "Rulebook":
        return replace(self, editions={**self.editions, edition.id: edition})

    def governed_by(self, edition: Edition, day: date, amends: str | None = None) -> "Rulebook":
        """The edition governs from that day until the next start. A namesake stays under its id."""
        timeline = sorted({**dict(self.timeline), day: edition}.items(), key=lambda period: period[0])
        if edition.id in self.editions:
            return replace(self, timeline=timeline)
        entry = EditionEntry(title=edition.title, source=edition.id, amends=amends)
        return replace(
            self.including(edition), entries={**self.entries, edition.id: entry}, timeline=timeline
        )

    def periods(self) -> list[Period]:
        """With no two alike in a row."""
        starts = [
            (day, edition)
            for index, (day, edition) in enumerate(self.timeline)
            if not index or edition.hash != self.timeline[index - 1][1].hash
        ]
        ends = [day - DAY for day, _ in starts[1:]]
        return [Period(edition, day, last) for (day, edition), last in zip_longest(starts, ends)]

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
        problems: list[Problem] = []
        if draft.amends not in self.editions:
            problems.append(
                (top / "amends").problem(msg("There is no earlier edition “{name}”.", name=draft.amends))
            )
        if draft.id in self.editions:
            problems.append(
                (top / "id").problem(msg("“{name}” is already the id of an edition.", name=draft.id))
            )
        inherited = self.editions[draft.amends].content.rules if draft.amends in self.editions else {}
        statements = []
        for name, version in draft.rules.items():
            place = top / "rules" / name
            if name in inherited and not version.new:
                earlier = inherited[name]
                statements.append(Statement(name, earlier.rule_set, earlier.heading, version, place))
            elif name in self.statements and not version.new:
                statements.append(
                    replace(next(iter(self.statements[name].values())), version=version, place=place)
                )
            elif name in self.statements or name in inherited:
                problems.append(place.problem(msg("“{key}” appears twice.", key=name)))
            elif not version.new:
                cause = msg("There is no rule “{name}”. Describe a new rule under “new”.", name=name)
                problems.append(place.problem(with_suggestion(cause, name, self.statements)))
            elif version.new.rule_set not in self.rule_sets:
                cause = msg("“{key}” must be one of {choices}.", key="rule_set", choices=list(self.rule_sets))
                problems.append((place / "new" / "rule_set").problem(cause))
            else:
                statements.append(
                    Statement(name, version.new.rule_set, heading_of(version.new), version, place)
                )
        refuse_if_any(problems)
        unnamed = msg("Draft")
        title = draft.title or Words(en=unnamed.render(Language.EN), ro=unnamed.render(Language.RO))
        outline = Outline(
            draft.id, title, title, self.editions[draft.amends], False, statements, top / "rules"
        )
        return resolve(outline, self.rule_sets, self.sources)


def heading_of(entry: Heading) -> Heading:
    """The heading alone, without what a file writes beside it."""
    return Heading(**{key: getattr(entry, key) for key in Heading.model_fields})
