"""What each text did to a rule, and from which day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from portal.engine.comparison import ChangeKind, kind_of_change
from portal.engine.definitions import StatedRule, Version
from portal.engine.editions import Edition
from portal.engine.law.acts import Act, Acts, Word
from portal.engine.provisions import wording
from portal.engine.rulebook import Rulebook


@dataclass(frozen=True)
class Step:
    """A rule as one text, or one approved draft, left it."""

    edition: Edition
    change: ChangeKind | None
    act: Act | None
    day: date | None
    interim: Mapping[date, Edition]
    """Where the text states the rule in stages: the law of each stage but the last."""


def history_of(rules: Rulebook, name: str) -> Iterator[Step]:
    rules.history(name)
    acts = rules.law.acts
    for edition in rules.editions.values():
        parent = rules.parent_of(edition)
        change = kind_of_change(parent.rules.get(name) if parent else None, edition.rules.get(name))
        days = [word.day for word in acts.words_on(name) if word.act.id == edition.id and word.day]
        interim = {day: rules.law.law_on(day) for day in days[:-1] if acts.base_on(day)}
        day = days[-1] if days else rules.span_of(edition)[0] if change else None
        yield Step(edition, change, acts.by_id.get(edition.id), day, interim)


def word_behind(acts: Acts, name: str, stated: StatedRule) -> Word | None:
    """None for a rule that a draft states."""
    own = [word for word in acts.words_on(name) if word.act.id == stated.stated_in]
    matching = [word for word in own if _made(word.clause.statement.version, stated)]
    return next(reversed(matching or own), None)


def _made(version: Version, stated: StatedRule) -> bool:
    return (
        not version.repealed
        and stated.citation.en.endswith(version.cite or "")
        and (not version.kinds or wording(version) == wording(stated.provision))
    )
