"""What a sender is told beside the result: how its files were read, and what it may not have meant.

Readers and use cases add to the feedback of the request that they work for, so nothing between them and the
API has to pass it on. Outside a request, what they add is dropped.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any

from portal.core.errors import MOST_PROBLEMS
from portal.core.files import File
from portal.core.i18n import Text, in_each_language, msg_count

Report = Mapping[str, list[dict[str, Any]]]
"""Feedback as JSON, in every language: the form in which it is both shown and kept for a retry."""


class Caution(StrEnum):
    """The codes of warnings."""

    FILE = "FILE"
    OVERLAPS_STANDING_BIDS = "OVERLAPS_STANDING_BIDS"
    BIDS_LEFT_STANDING = "BIDS_LEFT_STANDING"
    OTHER_PRODUCTS_WITHDRAWN = "OTHER_PRODUCTS_WITHDRAWN"
    CET_DAY_REPLACED = "CET_DAY_REPLACED"
    LINKED_BID_WITHDRAWN = "LINKED_BID_WITHDRAWN"
    TIE_ENDED = "TIE_ENDED"
    CAPACITY_NOT_COVERED = "CAPACITY_NOT_COVERED"
    ENTRIES_REPEATED = "ENTRIES_REPEATED"
    MORE_WARNINGS = "MORE_WARNINGS"


@dataclass(frozen=True, kw_only=True)
class Contents:
    """What was read in a file. The default is that of one which is kept as it is."""

    row_count: int | None = None
    start: datetime | None = None
    end: datetime | None = None
    units: Sequence[str] = ()
    measures: Sequence[str] = ()
    currencies: Sequence[str] = ()
    time_zones: Sequence[str] = ()
    warnings: Sequence[Text] = ()


@dataclass
class Feedback:
    """Work can start again, so a later note on a file or of a code takes the place of the earlier."""

    files: dict[File, Contents] = field(default_factory=dict)
    warnings: dict[Caution, list[Text]] = field(default_factory=dict)
    time_zones: set[str] = field(default_factory=set)
    """Of the file that is being read."""
    first_answer: Report | None = None
    """If the request is a retry."""

    def report(self, *, refused: bool = False) -> Report:
        """A refused request has no effects to warn of."""
        if self.first_answer and not refused:
            return self.first_answer
        warnings = [(code, text) for code, own in self.warnings.items() for text in own if not refused]
        warnings += [(Caution.FILE, text) for each in self.files.values() for text in each.warnings]
        if (more := len(warnings) - MOST_PROBLEMS) > 0:
            warnings[MOST_PROBLEMS:] = [(Caution.MORE_WARNINGS, more_warnings(more))]
        return {
            "files": [_as_json(file, contents) for file, contents in self.files.items()],
            "warnings": [{"code": code, **in_each_language(text)} for code, text in warnings],
        }


_current: ContextVar[Feedback] = ContextVar("feedback")


@contextmanager
def gathering_feedback() -> Iterator[Feedback]:
    token = _current.set(Feedback())
    try:
        yield _current.get()
    finally:
        _current.reset(token)


def feedback() -> Feedback:
    return _current.get(None) or Feedback()


def warn(code: Caution, warnings: Iterable[Text]) -> None:
    """Give all of that code at once, even if there are none."""
    feedback().warnings[code] = list(warnings)


def note_time_zone(zone: object) -> None:
    """For a reader, as it settles which moment a time means."""
    feedback().time_zones.add(str(zone))


def more_warnings(count: int) -> Text:
    return msg_count("There is {count} more warning.", "There are {count} more warnings.", count)


def _as_json(file: File, contents: Contents) -> dict[str, Any]:
    stated = {name: value for name, value in vars(contents).items() if name != "warnings"}
    period = {name: stated[name] and stated[name].isoformat() for name in ("start", "end")}
    return {"name": file.name, "size": len(file.content), **stated, **period}
