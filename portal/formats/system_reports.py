"""Joins the reports of DAMAS and ENTSO-E, interval by interval, into what imbalance prices rest on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import pairwise, product

from portal.core.errors import Code, Problem, collecting, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import Language, Text, msg, msg_count
from portal.core.intervals import MINUTE, day_of, starts_an_interval
from portal.core.quantities import ZERO
from portal.engine.rulebook import Rulebook
from portal.formats.archives import unpacked
from portal.formats.containers import Container, container_of, is_json
from portal.formats.damas import reports
from portal.formats.entsoe.curves import limit_intervals
from portal.formats.publishers import balancing
from portal.formats.publishers.documents import BALANCING_ROOT, require_document
from portal.formats.publishers.figures import PRICES_BY_ACTIVATION, PUBLISHED_PRICE, Figure
from portal.formats.publishers.quotes import ROMANIA, preferring_final
from portal.formats.tables.activations import ActivationRow, read_activations
from portal.formats.tables.columns import PRODUCT_WORDS
from portal.formats.tables.grids import grids_of
from portal.formats.tables.reading import Imported
from portal.formats.xml_documents import parse_xml
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Currency, Direction
from portal.market.settlement.pricing import FIGURES, ActivatedEnergy, SystemInterval, activation_column

_ENERGIES = {activation_column(*each, "mwh"): each for each in product(PRODUCT_WORDS, Direction)}


def is_report(file: File) -> bool:
    if container_of(file) is Container.XML:
        return balancing.recognises(parse_xml(file))
    return is_json(file) or reports.header_in(grids_of(file)) is not None


def read_figures(files: Sequence[File], rules: Rulebook) -> Imported[Figure]:
    """Files may be zipped, and may overlap where they agree. A table of activations may be among them."""
    warnings: list[Text] = []
    figures: list[Figure] = []
    roots, problems = [], list[Problem]()
    for member in (member for file in files for member in unpacked(file)):
        with collecting(problems):
            if container_of(member) is Container.XML:
                kinds, expected = (
                    (balancing.PRICES, balancing.VOLUMES),
                    msg("activation prices or imbalances"),
                )
                roots.append(require_document(parse_xml(member), BALANCING_ROOT, kinds, expected))
            elif is_json(member):
                figures += reports.json_figures(member, warnings)
            elif header := reports.header_in(grids_of(member)):
                figures += reports.table_figures(member, header, warnings)
            else:
                figures += _figures_of_own_table(member, rules, warnings)
    limit_intervals(files[0].name, roots)
    for root in roots:
        with collecting(problems):
            figures += balancing.document_figures(root, warnings)
    refuse_if_any(problems)
    agreed = _agreed(files[0], figures, warnings)
    return Imported(agreed, list({warning.render(Language.EN): warning for warning in warnings}.values()))


def read_system_intervals(files: Sequence[File], rules: Rulebook) -> Imported[ActivationRow]:
    """From one table of activations, or from reports."""
    [first, *others] = unpacked(files[0]) + list(files[1:])
    if not others and not is_report(first):
        return read_activations(first, rules)
    imported = read_figures(files, rules)
    warnings = imported.warnings
    refuse_if_any(foreign_figures(imported.rows))
    refuse_if_any(_length_problems(imported.rows, rules, warnings))
    values: dict[datetime, dict[str, Decimal]] = defaultdict(dict)
    for figure in imported.rows:
        values[figure.start][figure.name] = figure.value
    # Or an interval that the report of energy does not reach would pass for one with no activation.
    rows = [_row(start, own, warnings) for start, own in values.items() if own.keys() & _ENERGIES.keys()]
    if not rows:
        raise refusal(
            Code.MISSING_INPUT, msg("No file gives the activated energy. Add DAMAS's report of it.")
        )
    if left_out := len(values) - len(rows):
        warning = msg_count(
            "{count} interval is left out: no file gives its activated energy.",
            "{count} intervals are left out: no file gives their activated energy.",
            left_out,
        )
        warnings.append(warning)
    return Imported(rows, warnings)


def columns_of(row: ActivationRow) -> dict[str, Decimal | None]:
    return {
        **{
            activation_column(energy.product, energy.direction, measure): getattr(energy, measure)
            for energy in row.interval.activations
            for measure in ("mwh", "price")
        },
        **row.interval.figures,
        PUBLISHED_PRICE: row.published_price,
    }


def foreign_figures(figures: Iterable[Figure]) -> list[Problem]:
    """The first figure of each other area or currency."""
    causes: dict[str, Problem] = {}
    for figure in figures:
        if figure.area != ROMANIA and figure.area not in causes:
            cause = msg("These figures are for the area {area}, not for Romania.", area=figure.area)
            causes[figure.area] = Problem(Code.INVALID, cause).at(figure.place)
        if figure.currency != Currency.RON and figure.currency not in causes:
            cause = msg("These prices are in {currency}, not in lei.", currency=figure.currency)
            causes[figure.currency] = Problem(Code.INVALID, cause).at(figure.place)
    return list(causes.values())


def _figures_of_own_table(file: File, rules: Rulebook, warnings: list[Text]) -> Iterator[Figure]:
    imported = read_activations(file, rules)
    warnings += imported.warnings
    place = msg("the table {file}", file=file.name)
    # In a table that gives energy, a row with none says that nothing was activated.
    gives_energy = any(row.interval.activations for row in imported.rows)
    idle = dict.fromkeys(_ENERGIES, ZERO) if gives_energy else {}
    for row in imported.rows:
        start = row.interval.start
        end = start + interval_length(rules.on(day_of(start)), day_of(start))
        for name, value in (idle | columns_of(row)).items():
            if value is not None:
                yield Figure(start=start, end=end, name=name, value=value, place=place)


def _agreed(file: File, figures: Sequence[Figure], warnings: list[Text]) -> list[Figure]:
    """In order of time, with one value of each kind for each moment."""
    kinds: dict[str, list[Figure]] = defaultdict(list)
    for figure in figures:
        kinds[figure.name].append(figure)
    agreed: list[Figure] = []
    problems: list[Problem] = []
    for name, own in kinds.items():
        ordered = sorted(dict.fromkeys(preferring_final(file, own, warnings)), key=lambda each: each.start)
        agreed += ordered
        problems += (
            Problem(
                Code.DUPLICATE,
                msg(
                    "{start} already has another value of {name}, at {place}.",
                    start=later.start,
                    name=name,
                    place=earlier.place,
                ),
            ).at(later.place)
            for earlier, later in pairwise(ordered)
            if later.start < earlier.end
        )
    refuse_if_any(problems)
    return sorted(agreed, key=lambda figure: figure.start)


def _length_problems(figures: Iterable[Figure], rules: Rulebook, warnings: list[Text]) -> Iterable[Problem]:
    """As in a table, quarter-hours can be tried under an hourly edition, with a warning."""

    @cache
    def lengths_on(day: date) -> tuple[timedelta, set[timedelta]]:
        own = interval_length(rules.on(day), day)
        every = (interval_length(edition, day) for edition in rules.editions.values())
        return own, {own, *(length for length in every if length < own)}

    problems: dict[timedelta, Problem] = {}
    tried: dict[timedelta, Problem] = {}
    lengths: dict[datetime, timedelta] = {}
    for figure in figures:
        length, (own, allowed) = figure.end - figure.start, lengths_on(day_of(figure.start))
        fits = length in allowed and starts_an_interval(figure.start, length)
        fits = fits and lengths.setdefault(figure.start, length) == length
        if length not in (found := tried if fits else problems) and not (fits and length == own):
            cause = msg(
                "{start} to {end} is not one interval of {minutes} min.",
                start=figure.start,
                end=figure.end,
                minutes=own // MINUTE,
            )
            found[length] = Problem(Code.INVALID, cause).at(figure.place)
    warnings += (
        msg("{problem} Each row is taken as an interval of its own.", problem=each) for each in tried.values()
    )
    return problems.values()


def _row(start: datetime, values: Mapping[str, Decimal], warnings: list[Text]) -> ActivationRow:
    activations = []
    for name, energy in _ENERGIES.items():
        if mwh := values.get(name):
            price = values.get(activation_column(*energy, "price"))
            prices = {values.get(activation_column(*energy, each)) for each in PRICES_BY_ACTIVATION} - {None}
            if price is None and len(prices) > 1:
                warning = msg(
                    "{start}: scheduled and direct mFRR differ in price, but share one figure of energy.",
                    start=start,
                )
                warnings.append(warning)
            elif price is None and prices:
                price = prices.pop()
            activations.append(ActivatedEnergy(*energy, mwh, price))
    figures = {name: values[name] for name in FIGURES if name in values}
    interval = SystemInterval(start=start, activations=tuple(activations), figures=figures)
    return ActivationRow(interval, values.get(PUBLISHED_PRICE))
