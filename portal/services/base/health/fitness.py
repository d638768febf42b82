"""Whether this process could store a bid now. It finds out by trying what a bid would."""

import os
import time
from contextlib import suppress

from sqlalchemy import delete
from sqlalchemy.exc import SQLAlchemyError

from portal.core.i18n import msg
from portal.services.base.pulse import latest_id
from portal.store.base.database import Database
from portal.store.base.faults import Fault, UnfitError, cause_of
from portal.store.base.probes import Probe
from portal.store.base.write_lock import LockIsTakenError

PROBING_SECONDS = 30
STUCK_SECONDS = 30
"""Longer than a frozen process keeps the lock on PostgreSQL."""

# More than a few bids take, with their indexes.
_PROBE_BYTES = 256 * 1024


class Fitness:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._probed_at = float("-inf")
        self._latest_event, self._moved_at = 0, time.monotonic()

    def find_fault(self) -> UnfitError | None:
        """It does not queue for a turn, so a long write does not delay the answer."""
        try:
            with self._database.reading() as session:
                self._database.require_fit(session)
                latest_event = latest_id(session)
            with suppress(LockIsTakenError):
                self._probe_if_due()
        except UnfitError as error:
            return error
        except SQLAlchemyError as error:
            return UnfitError(
                Fault.DATABASE, msg("The database does not answer: {cause}", cause=cause_of(error))
            )
        # A lock that is always busy is not stuck, so long as the market moves.
        if latest_event != self._latest_event or not self._database.write_lock.is_elsewhere:
            self._latest_event, self._moved_at = latest_event, time.monotonic()
        elif time.monotonic() - self._moved_at > STUCK_SECONDS:
            return LockIsTakenError()
        return self._database.storage_fault

    def _probe_if_due(self) -> None:
        database = self._database
        is_in_doubt = database.storage_fault or database.write_lock.is_elsewhere
        if is_in_doubt or time.monotonic() >= self._probed_at + PROBING_SECONDS:
            # Apart, or the filler might never reach the disk.
            with database.writing(patiently=False) as session:
                session.add(Probe(filler=os.urandom(_PROBE_BYTES)))
            with database.writing(patiently=False) as session:
                session.exec(delete(Probe))
            self._probed_at, database.storage_fault = time.monotonic(), None
