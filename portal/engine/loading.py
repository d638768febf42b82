"""Loads a folder of rule files. Any mistake stops the load, with its file and line."""

from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import date
from functools import cache
from pathlib import Path

from portal.core.errors import Problem, Refusal, collecting, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import parse_day
from portal.core.resources import bundled
from portal.engine.definitions import EditionEntry, EditionsFile, Input, RuleSet, RuleSetFile
from portal.engine.documents import Document, Place
from portal.engine.law.acts import Act, Acts, Clause
from portal.engine.law.consolidation import Consolidator
from portal.engine.law.orders import acts_of, conflicts, read_order, reference_problems
from portal.engine.law.statements import Statement, Subject, citation_problems, heading_of
from portal.engine.rulebook import Rulebook
from portal.engine.values import Kind

EDITIONS_FILE = "editions.yaml"
ORDERS_FOLDER = "orders"


def load_rules(folder: Path | str | None = None) -> Rulebook:
    """The editions of a folder; by default, those that ship with the portal."""
    return _bundled_rules() if folder is None else _load(Path(folder))


def load_with_order(path: Path, folder: Path | None = None) -> Rulebook:
    """As if that file were in the folder's orders, in place of any of the same name."""
    return _load(folder or bundled("rules"), path)


@cache
def _bundled_rules() -> Rulebook:
    return _load(bundled("rules"))


def _load(folder: Path, *further: Path) -> Rulebook:
    document = Document(File.read(folder / EDITIONS_FILE))
    index = document.parse(EditionsFile)
    rule_sets, subjects, versions = _read_rule_sets(folder, index)
    orders, problems = [], list[Problem]()
    replaced = {path.stem for path in further}
    for path in (
        *(each for each in _files_in(folder / ORDERS_FOLDER) if each.stem not in replaced),
        *further,
    ):
        with collecting(problems):
            orders.append(read_order(path))
    refuse_if_any(problems)
    sources = index.sources | {name: words for each in orders for name, words in each.file.sources.items()}
    amending = acts_of(orders, subjects, rule_sets)
    acts = Acts(_in_order([*_base_texts(index, document.top, versions, amending), *amending]))
    refuse_if_any(conflicts(acts))
    return Rulebook.of(Consolidator(acts, rule_sets, sources), rule_sets, sources, index.followed_until)


def _files_in(folder: Path) -> list[Path]:
    return sorted([*folder.glob("[!.]*.yaml"), *folder.glob("[!.]*.yml")])


def _base_texts(
    index: EditionsFile, top: Place, versions: Mapping[str, Sequence[Statement]], orders: Sequence[Act]
) -> Iterator[Act]:
    issued, latest = {order.id: order.issued for order in orders}, date.min
    for name, entry in index.editions.items():
        place, start = top / "editions" / name, None
        refuse_if_any(_entry_problems(entry, place, index, issued))
        if entry.governs_from:
            start = latest = _start(entry.governs_from, latest, place / "governs_from")
        issued[name] = entry.issued or max(
            start or date.min, issued.get(entry.amends or entry.replaces or "", date.min)
        )
        clauses = [Clause(statement, name) for statement in versions[name]]
        yield Act(name, entry, index.sources[entry.source], issued[name], start, clauses, place)


def _entry_problems(
    entry: EditionEntry, place: Place, index: EditionsFile, earlier: Container[str]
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


def _in_order(acts: Sequence[Act]) -> list[Act]:
    """By the day of issue. Within a day, an act comes after the one that it follows."""
    placed: dict[str, Act] = {}
    waiting = sorted(acts, key=lambda act: act.issued)
    while waiting:
        ready = (act for act in waiting if act.follows is None or act.follows in placed)
        act = next((each for each in ready if each.issued == waiting[0].issued), waiting[0])
        if act.id in placed:
            raise Refusal(
                act.place.problem(
                    msg("{other} brings “{name}” too.", other=placed[act.id].place, name=act.id)
                )
            )
        if act.follows and act.follows not in placed:
            cause = msg("There is no earlier edition “{name}”.", name=act.follows)
            raise Refusal((act.place / ("replaces" if act.entry.replaces else "amends")).problem(cause))
        if act.is_order and not placed:
            raise Refusal((act.place / "issued").problem(msg("No base text was issued before this order.")))
        refuse_if_any(reference_problems(act, placed))
        placed[act.id] = act
        waiting = [each for each in waiting if each is not act]
    return list(placed.values())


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
) -> tuple[dict[str, RuleSet], dict[str, Subject], dict[str, list[Statement]]]:
    """The topics, what each rule is, and what each base text says."""
    rule_sets: dict[str, RuleSet] = {}
    subjects: dict[str, Subject] = {}
    versions: dict[str, list[Statement]] = {name: [] for name in index.editions}
    inputs: dict[str, Input] = {}
    problems: list[Problem] = []
    for path in _files_in(folder):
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
            place, heading = document.top / "rules" / name, heading_of(entry)
            if name in subjects:
                problems.append(place.problem(msg("“{key}” appears twice.", key=name)))
            subjects[name] = Subject(path.stem, heading)
            for edition, version in entry.versions.items():
                statement = Statement(name, path.stem, heading, version, place / "versions" / edition)
                if edition in versions:
                    versions[edition].append(statement)
                else:
                    problems.append(
                        statement.place.problem(msg("“{name}” is not in editions.yaml.", name=edition))
                    )
                problems += citation_problems(statement)
    refuse_if_any(problems)
    return rule_sets, subjects, versions


def _input_problems(file: RuleSetFile, place: Place, seen: dict[str, Input]) -> Iterator[Problem]:
    for name, spec in file.inputs.items():
        if (spec.type is Kind.CHOICE) != bool(spec.choices):
            yield (place / name).problem(msg("An input has “choices” if, and only if, its type is “choice”."))
        elif seen.setdefault(name, spec).value_type != spec.value_type:
            yield (place / name).problem(msg("Another rule set gives “{name}” a different type.", name=name))
