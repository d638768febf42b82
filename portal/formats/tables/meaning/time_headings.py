"""The many headings of a column of times: `Data și ora`, `Valid until`, `Ora de sfârșit`."""

import re

from portal.formats.tables.meaning.statements import folded

START, DAY, INTERVAL, END, END_DAY, OTHER_START = "start", "day", "interval", "end", "end_day", "other_start"
TIME_NAMES = (START, DAY, INTERVAL, END, END_DAY, OTHER_START)


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_STARTS = _words(
    "start starts starting begin beginning from inceput inceputul incepere inceperii pornire initiala"
)
_ENDS = _words(
    "end ends ending until till to stop finish sfarsit sfarsitul pana final finala terminare incheiere "
    "terminarii incheierii inchidere inchiderii oprire opririi expirare expiry expires"
)
_DAYS = _words("data date zi ziua day")
_CLOCKS = _words("ora orei time hour timp datetime timestamp moment")
_INTERVALS = _words(
    "interval intervalul intervalului perioada perioadei period isp mtu qh sfert quarter id di"
)
_OTHERS = _words(
    "de la of the si and valid valabil livrare livrarii delivery decontare settlement dispecerizare"
)
_NUMBERED = _words("nr no numar numarul number orar")
_ALL = _STARTS | _ENDS | _DAYS | _CLOCKS | _INTERVALS | _OTHERS | _NUMBERED


def time_column(heading: str) -> str | None:
    """The column that a heading names, if all its words are about time."""
    words = words_of(heading)
    if not words <= _ALL or words <= {"id", "di"} | _NUMBERED or (words & _STARTS and words & _ENDS):
        return None
    is_day = words & _DAYS and not words & _CLOCKS
    if words & _ENDS:
        return END_DAY if is_day else END
    if is_day:
        return DAY
    if says_start(heading):
        return START
    return INTERVAL if words & _INTERVALS else START if words & _CLOCKS else None


def says_start(heading: str) -> bool:
    words = words_of(heading)
    return bool(words & _STARTS) or {"de", "la"} <= words


def says_end(heading: str) -> bool:
    """Beyond doubt."""
    return bool(words_of(heading) & _ENDS - {"to", "final", "finala", "stop"})


def words_of(heading: str) -> set[str]:
    return set(re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", folded(heading)).lower()))
