"""Keeps a server or worker from writing by a wrong clock or other rule files, and logs what ails it."""

import logging
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import timedelta
from functools import partial

from sqlalchemy.exc import SQLAlchemyError

from portal.services.base.health import rule_files, timekeeping
from portal.services.base.running import Portal
from portal.store.base.faults import Fault
from portal.store.base.presence import Board, Notice

LOOKING_SECONDS = 1

_LONG_REST = timedelta(days=1)

_log = logging.getLogger("portal")


def guarded(portal: Portal) -> Portal:
    """From now on, each turn to write checks the clock and the rule files."""
    # Hashing the files is too slow to be left to a process's first turn.
    _ = portal.rules.fingerprint
    checks = timekeeping.require_right_clock, rule_files.require_markets_files
    portal.database.conditions = [partial(require, portal) for require in checks]
    return portal


class Watch:
    """Looks at a `guarded` portal every second, so that a fault is logged though no request meets it."""

    def __init__(self, portal: Portal) -> None:
        self._portal, self._database = portal, portal.database
        self._notice: Notice | None = None
        self._fault: Fault | None = None

    @contextmanager
    def kept(self) -> Iterator[None]:
        """For as long as the process runs. None starts by a wrong clock, which could unseal offers."""
        stopping = threading.Event()

        def keep_looking() -> None:
            while not stopping.wait(LOOKING_SECONDS):
                self.look()

        with ExitStack() as stack:
            stack.callback(self._take_down)
            self._join()
            self.look()
            looker = threading.Thread(target=keep_looking, name="watch", daemon=True)
            looker.start()
            stack.callback(looker.join)
            stack.callback(stopping.set)
            yield

    def look(self) -> None:
        self._post()
        found = self._portal.fitness.find_fault()
        fault = found.fault if found else None
        self._portal.arrivals.trusts_clock = fault is not Fault.CLOCK
        if found and fault is not self._fault:
            _log.error("This process cannot write. %s", found, extra={"facts": {"fault": fault}})
        elif self._fault and not found:
            _log.warning("This process can write again")
        self._fault = fault

    def _join(self) -> None:
        self._post()
        with self._database.naming_failures(), self._database.turn() as session:
            timekeeping.require_right_clock(self._portal, session)
            changed_at = timekeeping.last_change(session)
            rule_files.adopt_unless_in_use(self._portal, session)
        # A clock that is ahead from the start looks just like a market that has rested.
        if changed_at and self._portal.clock() - changed_at > _LONG_REST:
            facts = {"last_change": changed_at.isoformat()}
            _log.warning("The market last changed over a day ago. Check the clock", extra={"facts": facts})

    def _post(self) -> None:
        """It tells the others which files are in use, and that this process is not frozen."""
        try:
            self._notice = self._notice or self._database.presence.new_notice(Board.RULE_FILES)
            self._notice.write(rule_files.as_notice(self._portal.rules.fingerprint))
        except (SQLAlchemyError, OSError):
            self._take_down()

    def _take_down(self) -> None:
        notice, self._notice = self._notice, None
        if notice:
            with suppress(SQLAlchemyError, OSError):
                notice.close()
