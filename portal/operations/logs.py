"""One JSON object a line, on standard error. No line holds a key, or anything that a request carried."""

import json
import logging
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime

from portal.store.base.database import is_outage

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_LIBRARIES = ("dbos", "uvicorn", "uvicorn.error")


class JsonLines(logging.Formatter):
    """Further keys come from `extra={"facts": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "request_id": request_id.get(),
            "message": record.getMessage().strip(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            line["error"] = _described(error)
        return json.dumps({key: value for key, value in line.items() if value is not None}, default=str)


def log_as_json(level: str) -> None:
    """Libraries only ever warn: at lower levels they tell what they were sent."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("portal").setLevel(level.upper())
    for name in _LIBRARIES:
        # DBOS adds a handler of its own to a logger that has none.
        logging.getLogger(name).handlers = [logging.NullHandler()]


def _described(error: BaseException, depth: int = 3) -> dict[str, object]:
    """An error's text may quote a price or a row, so it is kept only where the machine is at fault."""
    described: dict[str, object] = {
        "type": type(error).__name__,
        "stack": [
            f"{frame.filename}:{frame.lineno} {frame.name}"
            for frame in traceback.extract_tb(error.__traceback__)
        ],
    }
    if is_outage(error) or isinstance(error, OSError):
        described["message"] = str(error).partition("\n")[0]
    elif depth and (cause := error.__cause__ or error.__context__):
        described["cause"] = _described(cause, depth - 1)
    return described
