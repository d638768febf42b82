"""What the API understood of the files in a form, in words, and how that gets past a redirect."""

import base64
import json
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from portal.core.feedback import more_warnings
from portal.core.i18n import Language, Text, msg, msg_count
from portal.web.console.forms import Data
from portal.web.console.wording import Wording

BESIDE_THE_RESULT = ("errors", "errorGroups", "files", "warnings")
SELECTION = """errorGroups { error { code field message rule citation line } } warnings { message }
    files { name size rowCount start end units measures currencies timeZones }"""

_MOST_UNITS = 20
# A browser drops a cookie of over 4 kB.
_LONGEST_PACKED = 3500


class Line(NamedTuple):
    is_warning: bool
    text: str


def errors_in(payload: Data) -> list[Data]:
    """The rows of a file share a message. A form's own fields and a draft's lines each keep theirs."""
    is_about_rows = all(each["field"] in (None, "file") and not each["line"] for each in payload["errors"])
    if payload.get("files") and is_about_rows:
        return [group["error"] for group in payload["errorGroups"]]
    return list(payload["errors"])


def lines_of(payload: Data, language: Language) -> list[Line]:
    """A file that was neither read nor kept has none."""
    shown = [each for each in payload["files"] if each["rowCount"] is not None or not payload["errors"]]
    files = [" ".join(part.render(language) for part in _told(each, language)) for each in shown]
    return [Line(False, text) for text in files] + [
        Line(True, each["message"]) for each in payload["warnings"]
    ]


def packed(lines: Sequence[Line], language: Language) -> str:
    """As many of the first as fit in a cookie."""
    shown = list(lines)
    count = len(lines)
    while len(text := base64.urlsafe_b64encode(zlib.compress(json.dumps(shown).encode()))) > _LONGEST_PACKED:
        count = count * 3 // 4
        left_out = sum(line.is_warning for line in lines[count:])
        shown = [
            *lines[:count],
            *([Line(True, more_warnings(left_out).render(language))] if left_out else []),
        ]
    return text.decode()


def unpacked(text: str) -> list[Line]:
    try:
        pairs = json.loads(zlib.decompress(base64.urlsafe_b64decode(text)))
        return [Line(bool(is_warning), str(said)) for is_warning, said in pairs]
    except (ValueError, TypeError, RecursionError, zlib.error):
        return []


def _told(file: Data, language: Language) -> Iterator[Text]:
    if file["rowCount"] is None:
        yield msg_count("{file}: {count} byte.", "{file}: {count} bytes.", file["size"], file=file["name"])
        return
    yield msg_count("{file}: {count} row.", "{file}: {count} rows.", file["rowCount"], file=file["name"])
    if file["start"]:
        yield msg(
            "Period: {period}, Bucharest time.", period=Wording(language).period(file["start"], file["end"])
        )
    if units := file["units"]:
        if (more := len(units) - _MOST_UNITS) > 0:
            units = [*units[:_MOST_UNITS], f"+{more}"]
        yield msg("Units: {units}.", units=units)
    if figures := file["measures"] + file["currencies"]:
        yield msg("Figures in {measures}.", measures=figures)
    if file["timeZones"]:
        yield msg("Times read as {zones}.", zones=file["timeZones"])
