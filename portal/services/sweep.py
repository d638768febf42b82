"""What must happen at a time. The sweep can run at any moment, late, or in several processes at once."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from portal.services.base.access import THE_PORTAL
from portal.services.base.calls import Call
from portal.services.base.running import Portal
from portal.services.billing import invoices
from portal.services.capacity import auctions
from portal.services.dispatch import stale_confirmations

_log = logging.getLogger("portal")


@dataclass(frozen=True)
class Task:
    due: Callable[[Call], Sequence[int]]
    """The ids of the rows whose time has come, however long ago."""
    perform: Callable[[Call, int], None]
    """Deals with one row, after which it is no longer due."""


TASKS = [
    Task(auctions.due_for_clearing, auctions.clear_auction),
    Task(stale_confirmations.due_for_reissue, stale_confirmations.reissue),
    Task(invoices.due_for_invoicing, invoices.issue_invoices),
]


def sweep(portal: Portal, tasks: Sequence[Task] = TASKS) -> int:
    """Returns how many rows it dealt with. One that fails is logged, holds up no other, and stays due."""
    done = 0
    for task in tasks:
        with portal.database.reading() as session:
            call = portal.call(session, THE_PORTAL)
            due = task.due(call)
        for number in due:
            try:
                portal.arrivals.wait_for_those_before(call.now)
                done += _perform_if_still_due(portal, task, number)
            except Exception:
                _log.exception("The sweep could not run %s for row %s", task.perform.__name__, number)
    return done


def _perform_if_still_due(portal: Portal, task: Task, number: int) -> bool:
    with portal.database.writing() as session:
        call = portal.call(session, THE_PORTAL)
        # Asked again under the write lock, so that of two sweeps only one acts.
        if is_due := number in task.due(call):
            task.perform(call, number)
        return is_due
