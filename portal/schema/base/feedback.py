"""What a sender is told beside the result."""

import dataclasses
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import strawberry

from portal.core import error_groups
from portal.core.errors import Problem
from portal.core.feedback import Feedback, Report
from portal.schema.base.errors import Error, Payload
from portal.schema.base.fields import View, computed, output, resolver, taken_from


def _entry(key: str, description: str) -> Any:
    return computed(lambda source, _: source[key], description)


def _moment(key: str, description: str) -> Any:
    return computed(lambda source, _: source[key] and datetime.fromisoformat(source[key]), description)


@output
class FileSummary(View[dict[str, Any]]):
    """What the portal understood of a file. One that it keeps as it is has only a name and a size."""

    name: str = _entry("name", "As it was sent.")
    size: int = _entry("size", "In bytes.")
    row_count: int | None = _entry("row_count", "The rows or points that were read. Null if none could be.")
    start: datetime | None = _moment("start", "The start of its first interval or day.")
    end: datetime | None = _moment("end", "The end of its last.")
    units: list[str] = _entry("units", "The units and groups that it names.")
    measures: list[str] = _entry("measures", "What its quantities were taken in, such as MW or MWh.")
    currencies: list[str] = _entry("currencies", "What its prices and amounts were taken in.")
    time_zones: list[str] = _entry(
        "time_zones", "What its times were read in, such as Europe/Bucharest or UTC+02:00."
    )


@output
class SubmissionWarning(View[dict[str, str]]):
    """Something that refuses nothing, but that the sender may not have meant."""

    code: str = _entry("code", "The same in every language.")
    message: str = computed(
        lambda warning, context: warning[context.language], "In the language of Accept-Language."
    )


@output
class ErrorGroup(View[error_groups.Group]):
    """One fault, and all the rows or items that have it."""

    error: Error = computed(
        lambda group, _: Error.of(group.problem), "The first, with a message that also tells of the others."
    )
    count: int = taken_from("size", "How many errors it stands for, also beyond the limit of `errors`.")


@output
class WithFeedback:
    """An answer to something that was sent."""

    feedback_report: strawberry.Private[Report] = dataclasses.field(default_factory=Feedback().report)
    all_problems: strawberry.Private[Sequence[Problem]] = ()

    @resolver
    def error_groups(self) -> list[ErrorGroup]:
        """The errors for a person to read: many rows with one fault make one message."""
        return ErrorGroup.each(error_groups.grouped(self.all_problems))

    @resolver
    def files(self) -> list[FileSummary]:
        """What was understood of each file, even of one that was then refused."""
        return FileSummary.each(self.feedback_report["files"])

    @resolver
    def warnings(self) -> list[SubmissionWarning]:
        """What the sender should look at."""
        return SubmissionWarning.each(self.feedback_report["warnings"])


@output
class FilePayload(WithFeedback, Payload):
    """What every mutation that can take a file answers."""
