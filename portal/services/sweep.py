"""What must happen at a time. The sweep can run at any moment, late, or in several processes at once."""

import logging
from collections.abc import Sequence

from portal.services.base.access import THE_PORTAL
from portal.services.base.intake.staging import discard_lost
from portal.services.base.running import Portal
from portal.services.base.tasks import Task
from portal.services.billing import invoices
from portal.services.capacity import auctions
from portal.services.dispatch import stale_confirmations

_log = logging.getLogger("portal")


TASKS = [
    Task.planned(auctions.due_for_clearing, auctions.clear_auction),
    stale_confirmations.REISSUING,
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
                done += task.run_if_due(portal, number)
            except Exception:
                _log.exception("The sweep could not run %s for row %s", task.perform.__name__, number)
    discard_lost(portal.database, portal.clock())
    return done
