"""Why a process cannot write, through no fault of the request."""

from enum import StrEnum

from sqlalchemy.exc import DBAPIError

from portal.core.errors import quoted
from portal.core.i18n import Language, Text, msg

# SQLite's names and PostgreSQL's codes for storage that is full, failing or read-only.
_OF_STORAGE = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_READONLY", "53100", "58030", "25006")


class Fault(StrEnum):
    DATABASE = "database"
    DISK = "disk"
    WRITE_LOCK = "write_lock"
    FORMAT = "format"
    RULES = "rules"
    CLOCK = "clock"


class UnfitError(Exception):
    """No refusal: the same work will succeed on another server, or once the fault is mended."""

    def __init__(self, fault: Fault, message: Text) -> None:
        super().__init__(fault, message)
        self.fault, self.message = fault, message

    def __str__(self) -> str:
        return self.message.render(Language.EN)


def code_of(error: DBAPIError) -> str:
    return getattr(error.orig, "sqlite_errorname", None) or getattr(error.orig, "sqlstate", None) or ""


def cause_of(error: BaseException) -> str:
    return quoted(str(getattr(error, "orig", error)).partition("\n")[0], 300)


def storage_fault(error: DBAPIError) -> UnfitError | None:
    if not code_of(error).startswith(_OF_STORAGE):
        return None
    return UnfitError(Fault.DISK, msg("The database cannot store anything: {cause}.", cause=cause_of(error)))
