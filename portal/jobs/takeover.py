"""Tells DBOS which workers have gone. By itself it gives a worker's workflows back only to that same worker.

In every round, a worker writes the round's number on its running workflows. Silence is counted in rounds, so
no two clocks are compared, and the time for which a watcher was frozen or cut off counts against nobody.
"""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from dbos import DBOS

SILENT_ROUNDS = 20

_log = logging.getLogger("portal")


class Watch:
    def __init__(self) -> None:
        self._running_here: list[str | None] = []
        self._rounds_unchanged: Counter[object] = Counter()
        self._round = 0

    @contextmanager
    def vouching(self) -> Iterator[None]:
        """Around a workflow's body. One whose end DBOS failed to store falls silent, and is run again."""
        self._running_here.append(DBOS.workflow_id)
        try:
            yield
        finally:
            self._running_here.remove(DBOS.workflow_id)

    def look(self) -> None:
        self._round += 1
        before, self._rounds_unchanged = self._rounds_unchanged, Counter()
        for workflow in DBOS.list_workflows(status="PENDING", load_input=False, load_output=False):
            if workflow.executor_id == DBOS.executor_id and workflow.workflow_id in self._running_here:
                DBOS.update_workflow_attributes(workflow.workflow_id, {"round": self._round})
                continue
            sign = workflow.workflow_id, workflow.recovery_attempts, (workflow.attributes or {}).get("round")
            self._rounds_unchanged[sign] = before[sign] + 1
            # Of several watchers only one succeeds. A worker that was only frozen is stopped by the fence.
            if before[sign] >= SILENT_ROUNDS and DBOS.recover_workflows([workflow.executor_id or ""]):
                _log.warning("A worker has fallen silent, and its work has been queued again")
