"""A distributor's load curve: a row for each day and register, and a column for each interval."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from portal.core.errors import Refusal, quoted
from portal.core.files import File
from portal.core.i18n import Text, msg, msg_count
from portal.core.intervals import DAY, MINUTE
from portal.core.quantities import ENERGY, ZERO, round_to
from portal.engine.rulebook import Rulebook
from portal.formats.publishers.downloads import (
    Download,
    Header,
    Heading,
    Row,
    find_header,
    has_value,
)
from portal.formats.questions import answered
from portal.formats.tables.grids import Grid, grids_of
from portal.formats.tables.meaning.statements import Topic, statements_in
from portal.formats.tables.meaning.zones import BUCHAREST
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.reading import Imported
from portal.formats.tables.times import Times
from portal.market.base.calendar import interval_length, interval_starts


class EnergyUnit(StrEnum):
    KWH = "kWh"
    MWH = "MWh"


_IN_MWH = {EnergyUnit.KWH: Decimal("0.001"), EnergyUnit.MWH: Decimal(1)}
_DAY, _MINUTES, _REGISTER = "zi", "frecventa", "marime"
_TAKEN, _DELIVERED, _REACTIVE = "EA", "EAP", "ER"
_POSITION = re.compile(r"q([1-9]\d{0,3})", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class CurveReading:
    start: datetime
    end: datetime
    taken_mwh: Decimal
    delivered_mwh: Decimal
    metered_mwh: Decimal
    """Delivered less taken, rounded as the portal keeps energy."""
    place: Text


def header_in(grids: Sequence[Grid]) -> Header | None:
    return find_header(grids, lambda header: header.find(_REGISTER) and header.find("q1"))


def read_load_curve(file: File, rules: Rulebook, energy_unit: EnergyUnit | None) -> Imported[CurveReading]:
    if not (header := header_in(grids_of(file))):
        names = ["Zi", "Frecventa", "Marime", "Q1"]
        raise file.refusal(msg("No header row was found. It must name the columns {names}.", names=names))
    question = msg(
        "The file names no unit of energy. Give the option “energy-unit” (energyUnit): kWh or MWh."
    )
    curve = _Curve(file, header, rules)
    unit = answered(file, "energy_unit", _stated_unit(file, header, curve.table), energy_unit, question)
    readings = list(curve.readings(_IN_MWH[unit]))
    curve.table.refuse_if_faulty()
    if not readings:
        raise file.refusal(msg("The file holds no active energy (EA and EAP)."))
    exact = [each.delivered_mwh - each.taken_mwh for each in readings]
    if exact != (rounded := [each.metered_mwh for each in readings]):
        warning = msg(
            "{file}: each interval is rounded to {step} MWh. The total is {rounded} MWh in place of {exact}.",
            file=file.name,
            step=ENERGY.step,
            rounded=sum(rounded, ZERO),
            exact=sum(exact, ZERO),
        )
        curve.warnings.append(warning)
    return Imported(readings, curve.warnings)


def _stated_unit(file: File, header: Header, table: Download) -> EnergyUnit | None:
    """The export names none, but someone may have added it in a title, a heading or a column."""
    registers = {
        row[heading] for row in table.rows for heading in header.headings if heading.name == _REGISTER
    }
    texts = [*(heading.text for heading in header.headings), *registers]
    found = [
        *(claim.statement for claim in table.claims),
        *(each for text in texts for each in statements_in(text)),
    ]
    # Reactive energy has a unit of its own.
    units = {
        each.value: each.words
        for each in found
        if each.topic in (Topic.ENERGY, Topic.POWER) and "va" not in str(each.value)
    }
    stated = sorted(units.values())
    known = [unit for unit in EnergyUnit if unit.lower() in units]
    if len(stated) > 1 or len(known) < len(stated):
        raise file.refusal(msg("The file must be all in kWh or all in MWh, but names {units}.", units=stated))
    return known[0] if known else None


class _Curve:
    def __init__(self, file: File, header: Header, rules: Rulebook) -> None:
        self.warnings: list[Text] = []
        self.table, self._rules = Download(file, header, self.warnings), rules
        self._positions: dict[int, Heading] = {}
        named: dict[str, Heading] = {}
        others = []
        for heading in header.headings:
            if found := _POSITION.fullmatch(heading.name):
                self._positions[int(found[1])] = heading
            elif heading.name not in (_DAY, _MINUTES, _REGISTER):
                others.append(heading)
                continue
            if named.setdefault(heading.name, heading) is not heading:
                cause = msg("The column {name} appears twice.", name=quoted(heading.text))
                self.table.complain(header.row, None, cause)
        for name in sorted({_DAY, _MINUTES} - named.keys()):
            self.table.complain(header.row, None, msg("The column {name} is missing.", name=name.title()))
        self.table.refuse_if_faulty()
        self._day, self._minutes, self._register = named[_DAY], named[_MINUTES], named[_REGISTER]
        self.warnings += self.table.unused(others)
        if self.table.zone(self._day, BUCHAREST) != BUCHAREST:
            cause = msg(
                "A load curve counts its intervals from midnight in Bucharest, not in another time zone."
            )
            self.table.complain(header.row, self._day, cause)

    def readings(self, scale: Decimal) -> Iterator[CurveReading]:
        missing = 0
        for day, registers in sorted(self._days().items()):
            row = next(iter(registers.values()))
            if absent := {_TAKEN, _DELIVERED} - registers.keys():
                cause = msg(
                    "{day} has no row {register}. If there was no such energy, add one of zeros.",
                    day=day,
                    register=absent.pop(),
                )
                self.table.complain(row.number, self._register, cause)
                continue
            starts = self._starts(day, registers)
            for position, start in enumerate(starts, 1):
                if not (pair := self._pair(registers, self._positions.get(position))):
                    missing += 1
                    continue
                taken, delivered = (scale * each for each in pair)
                yield CurveReading(
                    start=start,
                    end=start + (starts[1] - starts[0]),
                    taken_mwh=taken,
                    delivered_mwh=delivered,
                    metered_mwh=round_to(delivered - taken, ENERGY.step),
                    place=self.table.place(row.number, self._positions[position]),
                )
        if missing:
            warning = msg_count(
                "{file}: {count} interval has no figures.",
                "{file}: {count} intervals have no figures.",
                missing,
                file=self.table.file.name,
            )
            self.warnings.append(warning)

    def _days(self) -> dict[date, dict[str, Row]]:
        """Each day's rows of active energy. Reactive energy is not settled here."""
        times = Times(row[self._day] for row in self.table.rows)
        days: dict[date, dict[str, Row]] = defaultdict(dict)
        for row in self.table.rows:
            register = row[self._register].partition("(")[0].partition("[")[0].strip().upper()
            if register in (_TAKEN, _DELIVERED):
                try:
                    first = days[times.day(row[self._day])].setdefault(register, row)
                except BadCell as bad:
                    self.table.complain(row.number, self._day, bad.cause)
                    continue
                if first is not row:
                    self.table.complain(
                        row.number, None, msg("Row {row} already gives this.", row=first.number)
                    )
            elif not register.startswith(_REACTIVE):
                choices = [_TAKEN, _DELIVERED, _REACTIVE]
                cause = msg("“{value}” is not one of {choices}.", value=quoted(register), choices=choices)
                self.table.complain(row.number, self._register, cause)
        self.table.refuse_if_faulty()
        return days

    def _starts(self, day: date, registers: Mapping[str, Row]) -> list[datetime]:
        """Empty if the rows do not fit the day."""
        try:
            edition = self._rules.on(day)
        except Refusal as refused:
            self.table.complain(registers[_TAKEN].number, self._day, refused.problems[0].message)
            return []
        starts, length = interval_starts(edition, day), interval_length(edition, day)
        for row in registers.values():
            last = max((at for at, heading in self._positions.items() if has_value(row, heading)), default=0)
            if self.table.number(row, self._minutes) != length // MINUTE:
                cause = msg("The intervals of {day} last {minutes} min.", day=day, minutes=length // MINUTE)
                self.table.complain(row.number, self._minutes, cause)
                return []
            # A usual day's count on the day that the clocks go back leaves its later hours in doubt.
            if last > len(starts) or last == DAY // length < len(starts):
                cause = msg(
                    "{day} has {count} intervals, but this row runs to {last}.",
                    day=day,
                    count=len(starts),
                    last=last,
                )
                self.table.complain(row.number, self._positions[last], cause)
                return []
        return starts

    def _pair(self, registers: Mapping[str, Row], heading: Heading | None) -> tuple[Decimal, Decimal] | None:
        """Taken and delivered. One of them alone is a fault, since the other is not known to be zero."""
        rows = registers[_TAKEN], registers[_DELIVERED]
        if heading is None or not any(has_value(row, heading) for row in rows):
            return None
        for row in rows:
            if not has_value(row, heading):
                self.table.complain(row.number, heading, msg("This cannot be empty."))
        taken, delivered = (self.table.number(row, heading, signed=False) for row in rows)
        return None if taken is None or delivered is None else (taken, delivered)
