"""Loads a folder of rule files. Any mistake stops the load, with its file and line."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from pathlib import Path

from portal.core.errors import Problem, Refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import parse_day
from portal.core.resources import bundled
from portal.engine.definitions import Basis, EditionEntry, EditionsFile, Input, RuleSet, RuleSetFile
from portal.engine.documents import Document, Place
from portal.engine.editions import Edition
from portal.engine.resolution import Outline, Statement, resolve
from portal.engine.rulebook import Rulebook, heading_of
from portal.engine.values import Kind

EDITIONS_FILE = "editions.yaml"


def load_rules(folder: Path | str | None = None) -> Rulebook:
    """The editions of a folder; by default, those that ship with the portal."""
    return _bundled_rules() if folder is None else _load(Path(folder))


@cache
def _bundled_rules() -> Rulebook:
    return _load(bundled("rules"))


def _load(folder: Path) -> Rulebook:
    document = Document(File.read(folder / EDITIONS_FILE))
    index = document.parse(EditionsFile)
    rule_sets, statements = _read_rule_sets(folder, index)
    editions: dict[str, Edition] = {}
    timeline: list[tuple[date, Edition]] = []
    for edition_id, entry in index.editions.items():
        place = document.top / "editions" / edition_id
        refuse_if_any(_entry_problems(entry, place, index, editions))
        parent = editions.get(entry.amends or entry.replaces or "")
        own = [versions[edition_id] for versions in statements.values() if edition_id in versions]
        source = index.sources[entry.source]
        outline = Outline(edition_id, entry.title, source, parent, bool(entry.replaces), own, place)
        editions[edition_id] = resolve(outline, rule_sets, index.sources)
        if entry.governs_from:
            latest = timeline[-1][0] if timeline else date.min
            timeline.append(
                (_start(entry.governs_from, latest, place / "governs_from"), editions[edition_id])
            )
    return Rulebook(editions, index.editions, timeline, rule_sets, index.sources, statements)


def _entry_problems(
    entry: EditionEntry, place: Place, index: EditionsFile, earlier: Mapping[str, Edition]
) -> Iterator[Problem]:
    if entry.amends and entry.replaces:
        yield place.problem(msg("An edition either amends or replaces another, not both."))
    for key, parent in (("amends", entry.amends), ("replaces", entry.replaces)):
        if parent and parent not in earlier:
            yield (place / key).problem(msg("There is no earlier edition “{name}”.", name=parent))
    if entry.source not in index.sources:
        yield (place / "source").problem(
            msg("“{name}” is not among the sources of editions.yaml.", name=entry.source)
        )


def _start(text: str, latest: date, place: Place) -> date:
    try:
        if (day := parse_day(text)) > latest:
            return day
    except ValueError:
        pass
    raise Refusal(
        place.problem(msg("Give a day such as 2025-07-31, later than those of the editions above."))
    )


def _read_rule_sets(
    folder: Path, index: EditionsFile
) -> tuple[dict[str, RuleSet], dict[str, dict[str, Statement]]]:
    rule_sets: dict[str, RuleSet] = {}
    statements: dict[str, dict[str, Statement]] = {}
    inputs: dict[str, Input] = {}
    problems: list[Problem] = []
    for path in sorted([*folder.glob("[!.]*.yaml"), *folder.glob("[!.]*.yml")]):
        if path.name == EDITIONS_FILE:
            continue
        try:
            document = Document(File.read(path))
            file = document.parse(RuleSetFile)
        except Refusal as refused:
            problems += refused.problems
            continue
        if path.stem in rule_sets:
            problems.append(document.top.problem(msg("“{key}” appears twice.", key=path.stem)))
        rule_sets[path.stem] = RuleSet(title=file.title, inputs=file.inputs)
        problems += _input_problems(file, document.top / "inputs", inputs)
        for name, entry in file.rules.items():
            place = document.top / "rules" / name
            if name in statements:
                problems.append(place.problem(msg("“{key}” appears twice.", key=name)))
            if not entry.versions:
                problems.append(place.problem(msg("“{key}” is missing.", key="versions")))
            statements[name] = {
                edition: Statement(name, path.stem, heading_of(entry), version, place / "versions" / edition)
                for edition, version in entry.versions.items()
            }
            problems += _version_problems(statements[name], index)
    refuse_if_any(problems)
    return rule_sets, statements


def _input_problems(file: RuleSetFile, place: Place, seen: dict[str, Input]) -> Iterator[Problem]:
    for name, spec in file.inputs.items():
        if (spec.type is Kind.CHOICE) != bool(spec.choices):
            yield (place / name).problem(msg("An input has “choices” if, and only if, its type is “choice”."))
        elif seen.setdefault(name, spec).value_type != spec.value_type:
            yield (place / name).problem(msg("Another rule set gives “{name}” a different type.", name=name))


def _version_problems(versions: Mapping[str, Statement], index: EditionsFile) -> Iterator[Problem]:
    for edition, statement in versions.items():
        version = statement.version
        if edition not in index.editions:
            yield statement.place.problem(msg("“{name}” is not in editions.yaml.", name=edition))
        if not (version.cite or version.repealed or version.basis in (Basis.ASSUMED, Basis.OBSERVED)):
            yield statement.place.problem(msg("“{key}” is missing.", key="cite"))
