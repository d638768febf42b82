"""One table, written in any mix of units, zones and forms of time, is read to its own values or refused."""

import random
from collections import Counter
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from portal import Refusal
from portal.formats.tables.declarations import read_notification_table
from portal.formats.tables.settlement import read_metering
from tests.support.typed_tables import typed

QUARTER = timedelta(minutes=15)
BUCHAREST = ZoneInfo("Europe/Bucharest")
ZONES = {"": BUCHAREST, "EET": BUCHAREST, "CET": ZoneInfo("Europe/Berlin"), "UTC": UTC}
# Ordinary days, one whose day and month could be swapped, and those on which the clocks change.
DAYS = [date(2025, 9, 14), date(2025, 12, 31), date(2025, 4, 3), date(2025, 3, 30), date(2025, 10, 26)]
DAY_FORMS = ["%Y-%m-%d", "%d.%m.%Y", "%d. %m. %Y", "%d/%m/%Y", "%m/%d/%Y", "%d %B %Y", "%d-%b-%y"]
CLOCK_FORMS = ["%H:%M", "%H:%M:%S", "%I:%M %p"]
FACTORS = {"M": 1, "k": 1000, "": 10**6}


class Writer:
    """Its table always says which unit and zone it is in, but in any place."""

    def __init__(self, seed):
        self.pick = random.Random(seed).choice
        self.is_power = self.pick([True, False])
        self.zone_name = self.pick(list(ZONES))
        self.zone = ZONES[self.zone_name]
        self.day_form, self.clock_form = self.pick(DAY_FORMS), self.pick(CLOCK_FORMS)
        self.dash = self.pick(["-", " - ", "–", " — "])
        self.form = self.pick(list(self.FORMS))
        self.quarters = self.pick([1, 1, 4])
        self.prefix = self.pick(["M", "M", "M", "k", ""] if not self.is_power else ["M", "M", "k"])
        self.unit_place = self.pick(["title", "heading", "column", "units row", "note"])
        in_cell = ["cell"] if self.form in ("start", "day and time", "end") else []
        self.zone_place = self.pick(["title", "heading", "column", *in_cell])
        midnight = datetime.combine(self.pick(DAYS), time.min, self.zone).astimezone(UTC)
        first, length = midnight + self.pick([0, 0, 2, 22]) * 4 * QUARTER, self.quarters * QUARTER
        self.periods = [(first + n * length, first + (n + 1) * length) for n in range(self.pick([1, 3, 12]))]

    def day(self, instant):
        return instant.astimezone(self.zone).strftime(self.day_form)

    def clock(self, instant):
        suffix = self.pick([" %Z", "%z"]) if self.zone_place == "cell" else ""
        return instant.astimezone(self.zone).strftime(self.clock_form + suffix)

    def number(self, start):
        midnight = datetime.combine(start.astimezone(self.zone).date(), time.min, self.zone)
        return (start - midnight) // (self.quarters * QUARTER) + 1

    def serial(self, instant):
        since = instant.astimezone(self.zone).replace(tzinfo=UTC) - datetime(1899, 12, 30, tzinfo=UTC)
        return f"{since / timedelta(days=1):.6f}"

    FORMS = {  # noqa: RUF012
        "start": ("Început{}", lambda w, a, b: f"{w.day(a)} {w.clock(a)}"),
        "end": ("Sfârșit{}", lambda w, a, b: f"{w.day(b)} {w.clock(b)}"),
        "serial": ("timestamp{}", lambda w, a, b: w.serial(a)),
        "day and time": ("Data;Ora{}", lambda w, a, b: f"{w.day(a)};{w.clock(a)}"),
        "day and end": ("Data;Ora sfârșit{}", lambda w, a, b: f"{w.day(a)};{w.clock(b)}"),
        "number": ("Data;Interval{}", lambda w, a, b: f"{w.day(a)};{w.number(a)}"),
        "number and time": ("Data;Interval;Ora{}", lambda w, a, b: f"{w.day(a)};{w.number(a)};{w.clock(a)}"),
        "number and unmarked end": (
            "Data;Interval;Ora{}",
            lambda w, a, b: f"{w.day(a)};{w.number(a)};{w.clock(b)}",
        ),
        "range": ("Data;Ora{}", lambda w, a, b: f"{w.day(a)};{w.clock(a)}{w.dash}{w.clock(b)}"),
        "range in one cell": ("start{}", lambda w, a, b: f"{w.day(a)} {w.clock(a)}{w.dash}{w.clock(b)}"),
        "whole range": ("MTU{}", lambda w, a, b: f"{w.day(a)} {w.clock(a)} - {w.day(b)} {w.clock(b)}"),
        "from and to": ("day;from{};to", lambda w, a, b: f"{w.day(a)};{w.clock(a)};{w.clock(b)}"),
    }

    def file(self):
        unit, zone = f"{self.prefix}W{'' if self.is_power else 'h'}", self.zone_name
        headings, cells = self.FORMS[self.form]
        when = headings.format(f" ({zone})" if zone and self.zone_place == "heading" else "")
        names = ["Putere"] if self.is_power else ["Notificat", "Măsurat"]
        names = [f"{name} [{unit}]" if self.unit_place == "heading" else name for name in names]
        extra = {"UM": unit} if self.unit_place == "column" else {}
        extra |= {"Fus orar": zone} if zone and self.zone_place == "column" else {}
        lines = [f"Valori în {unit}"] if self.unit_place == "title" else []
        lines += [f"Ora {zone}"] if zone and self.zone_place == "title" else []
        lines += ["Valori orare"] if self.quarters > 1 else []
        lines.append(";".join([*names, "Furnizor", "Unitate", when, *extra]))
        lines += [";".join([unit] * len(names))] if self.unit_place == "units row" else []
        for index, period in enumerate(self.periods):
            value = str(Decimal(f"{index}.25") * FACTORS[self.prefix]).replace(".", ",")
            lines.append(";".join([*[value] * len(names), "P", "U", cells(self, *period), *extra.values()]))
        return typed(*lines, *([f"Valorile sunt în {unit}."] if self.unit_place == "note" else []))

    def truth(self):
        """Nobody can tell an hour's energy by quarters, so no reading of it is right."""
        return [
            (
                start + quarter * QUARTER,
                Decimal(f"{index}.25") if self.is_power or self.quarters == 1 else None,
            )
            for index, (start, _) in enumerate(self.periods)
            for quarter in range(self.quarters)
        ]

    def reading(self, rules):
        if self.is_power:
            return [(row.start, row.mw) for row in read_notification_table(self.file(), rules).rows]
        return [(row.start, row.metered_mwh) for row in read_metering(self.file(), rules).rows]


def test_a_table_is_read_to_its_own_values_or_refused(rules):
    read = Counter()
    for seed in range(600):
        writer = Writer(seed)
        try:
            found = writer.reading(rules)
        except Refusal:
            continue
        assert found == writer.truth(), writer.file().text()
        read.update([writer.form, writer.zone_name, writer.zone_place, writer.unit_place])
    # Refusing everything would pass too.
    places = {"title", "heading", "column", "cell", "units row", "note"}
    assert set(read) == {*Writer.FORMS, *ZONES, *places} - {"number and unmarked end"}
