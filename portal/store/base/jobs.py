"""What long work has in common: its progress, and the count of attempts that fences its writes."""

from datetime import datetime
from enum import StrEnum

from portal.store.base.rows import Row, choice, instant, json


class JobStatus(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    OVERTAKEN = "overtaken"


UNFINISHED = (JobStatus.QUEUED, JobStatus.RUNNING)


class Job(Row):
    status: JobStatus = choice(JobStatus, index=True)
    requested_at: datetime = instant()
    steps_done: int = 0
    steps: int = 0
    attempts: int = 0
    alive_at: datetime | None = instant(default=None)
    """When an attempt last wrote."""
    problems: list[dict[str, str]] = json()
    """Each has its `code`, and its message under each language's."""
