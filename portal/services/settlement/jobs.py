"""Queued settlements.

A run reads one snapshot, then stores each step in a transaction of its own. Steps store only what
differs, so a run that starts again posts nothing twice.
"""

from datetime import timedelta

from portal.services.base.calls import Call
from portal.services.base.jobs import SILENCE, Attempt
from portal.services.base.running import Portal
from portal.services.base.tso import tso_id
from portal.services.dispatch.stale_confirmations import REISSUING
from portal.services.settlement import stale_notes
from portal.services.settlement.runs import confirmations_due, finish, work_out
from portal.store.settlement.runs import Settlement


def run_settlements(portal: Portal, silence: timedelta = SILENCE) -> int:
    return Settling.take_up_all(portal, silence)


class Settling(Attempt[Settlement]):
    @staticmethod
    def table() -> type[Settlement]:
        return Settlement

    def begin(self, call: Call, job: Settlement) -> None:
        job.steps = len(job.parts)

    def work(self) -> None:
        with self.snapshot() as (call, settlement):
            stale_days = confirmations_due(call, settlement)
        for mark_id in stale_days:
            REISSUING.run_if_due(self.portal, mark_id)
        with self.snapshot() as (call, settlement):
            answered_mark = stale_notes.latest(call)
            steps = work_out(call, settlement, self.count_step)
        for step in steps:
            with self.writing() as (call, settlement):
                step(call)
                settlement.steps = len(settlement.parts) + len(steps)
                settlement.steps_done += 1
        with self.writing() as (call, settlement):
            finish(call, settlement, answered_mark)

    def failed(self, call: Call, job: Settlement) -> None:
        call.record("settlement.failed", job, job.operator_id or tso_id(call), month=job.month)
