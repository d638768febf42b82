"""The API's values as a reader writes them. Each is a filter of the templates."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal, InvalidOperation

from babel import dates

from portal.core.i18n import Language, localise
from portal.core.intervals import DAY, MARKET_ZONE, Month, day_of, parse_instant
from portal.schema.base.labels import LABELS

NOTHING = "\N{EN DASH}"


@dataclass(frozen=True)
class Wording:
    language: Language

    def number(self, value: str | int | Decimal | None, places: int | None = None) -> str:
        """With at least `places` decimals, so that a column lines up. It never rounds."""
        if value is None:
            return NOTHING
        number = Decimal(value)
        if places is not None:
            whole, _, fraction = f"{number:f}".partition(".")
            number = Decimal(f"{whole}.{fraction.rstrip('0').ljust(places, '0')}")
        return localise(number, self.language).replace("-", "\N{MINUS SIGN}")

    def money(self, value: str | Decimal | None) -> str:
        return self.number(value, 2)

    def gain(self, value: str | Decimal | None) -> str:
        """A difference in money, with its sign."""
        return "+" * (Decimal(value or 0) > 0) + self.money(value)

    def mw(self, value: str | Decimal | None) -> str:
        return self.number(value, 0)

    def mwh(self, value: str | Decimal | None) -> str:
        return self.number(value, 3)

    def day(self, value: str | date | None) -> str:
        if value is None:
            return NOTHING
        text = str(value)
        day = day_of(parse_instant(text)) if "T" in text else date.fromisoformat(text)
        return dates.format_date(day, "d MMM y", self._locale)

    def month(self, value: str) -> str:
        return localise(Month.parse(value), self.language)

    def months(self, first: str, last: str) -> str:
        return capitalised(" – ".join(map(self.month, dict.fromkeys([first, last]))))

    def moment(self, value: str | None) -> str:
        return self._time(value, "d MMM y, HH:mm") if value else NOTHING

    def clock(self, value: str) -> str:
        return self._time(value, "HH:mm")

    def period(self, start: str, end: str) -> str:
        if self.clock(start) == self.clock(end) == "00:00":
            first, last = self.day(start), self.day(day_of(parse_instant(end)) - DAY)
            return first if first == last else f"{first} – {last}"
        if self.day(start) == self.day(end):
            return f"{self.moment(start)}–{self.clock(end)}"
        return f"{self.moment(start)} – {self.moment(end)}"

    def from_now(self, value: str, now: datetime) -> str:
        left = parse_instant(value) - now
        return dates.format_timedelta(left, add_direction=True, threshold=1.5, locale=self._locale)

    def label(self, value: str | None, enum: str) -> str:
        return capitalised(self.term(value, enum))

    def term(self, value: str | None, enum: str) -> str:
        """A label for the middle of a sentence."""
        return LABELS[enum][value].render(self.language) if value else NOTHING

    def fact(self, value: str) -> str:
        """A value of a rule, whose type the API does not tell."""
        if value in ("true", "false"):
            return localise(value == "true", self.language)
        try:
            return self.number(value) if value[-1:].isdigit() else self.moment(value)
        except (InvalidOperation, ValueError):
            return value

    def product(self, value: str | None) -> str:
        """Its short name, for tables."""
        return {"AFRR": "aFRR", "MFRR": "mFRR", "RR": "RR", "FCR": "FCR"}.get(value or "") or self.label(
            value, "Product"
        )

    def options(self, enum: str) -> list[tuple[str, str]]:
        return [(value, self.label(value, enum)) for value in LABELS[enum]]

    @property
    def _locale(self) -> str:
        return {Language.EN: "en_GB", Language.RO: "ro_RO"}[self.language]

    def _time(self, value: str, pattern: str) -> str:
        moment = parse_instant(value).astimezone(MARKET_ZONE)
        # When the clocks go back, an hour comes twice.
        is_twice = moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()
        return dates.format_datetime(moment, pattern + " z" * is_twice, MARKET_ZONE, self._locale)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def as_typed(value: str | datetime) -> str:
    """A moment as a field of a form holds it."""
    moment = parse_instant(value) if isinstance(value, str) else value
    return moment.astimezone(MARKET_ZONE).strftime("%Y-%m-%dT%H:%M")
