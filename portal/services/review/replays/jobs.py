"""Queued replays. Each month is read from one snapshot, and only the replay's own tables are written."""

from sqlalchemy import delete
from sqlmodel import col

from portal.core.i18n import msg
from portal.services.base.calls import Call
from portal.services.base.editions import keep
from portal.services.base.jobs import Attempt
from portal.services.base.running import Portal
from portal.services.review.replays.admission import judge_bids, judge_units
from portal.services.review.replays.auctions import clear_again
from portal.services.review.replays.causes import attribute, sweep
from portal.services.review.replays.money import Money
from portal.services.review.replays.months import MonthReplay
from portal.store.base.bulk import batches, insert_all
from portal.store.base.jobs import JobStatus
from portal.store.review.replays import RESULTS, Replay, ReplayTopic
from portal.store.settlement.runs import Settlement

_JUDGES = (judge_units, judge_bids, clear_again)
# Beside those: the money, its causes, and storing the results.
_STEPS_OF_A_MONTH = len(_JUDGES) + 3


def run_replays(portal: Portal) -> int:
    return Replaying.take_up_all(portal)


class Replaying(Attempt[Replay]):
    @staticmethod
    def table() -> type[Replay]:
        return Replay

    def begin(self, call: Call, job: Replay) -> None:
        job.steps = len(job.settlement_ids) * (_STEPS_OF_A_MONTH + len(job.sweep_values))
        _discard_results(call, job)

    def work(self) -> None:
        with self.snapshot() as (_, job):
            settlement_ids = job.settlement_ids
        for number in settlement_ids:
            self._store(self._work_out(number))
        with self.writing() as (call, job):
            job.status, job.finished_at = JobStatus.DONE, call.now
            call.record("replay.done", job, job.organisation_id)

    def failed(self, call: Call, job: Replay) -> None:
        _discard_results(call, job)
        job.finished_at = call.now
        call.record("replay.failed", job, job.organisation_id)

    def _work_out(self, settlement_id: int) -> MonthReplay:
        with self.snapshot() as (call, job):
            replay = MonthReplay(call, job, call.get(Settlement, settlement_id))
            replay.held_fixed(
                ReplayTopic.BEHAVIOUR,
                msg(
                    "Everyone acts as they did: bids, activations and their prices, delivery and positions "
                    "stay, even where a unit or a bid would be refused."
                ),
            )
            replay.held_fixed(
                ReplayTopic.NETWORKS,
                msg("Network operators' tenders and contracts are settled apart, and are in neither side."),
            )
            for judge in _JUDGES:
                judge(replay)
                self.count_step()
            money = Money(replay)
            money.report()
            self.count_step()
            attribute(replay, money)
            self.count_step()
            for value in job.sweep_values:
                sweep(replay, money, job.sweep_rule or "", value)
                self.count_step()
        return replay

    def _store(self, replay: MonthReplay) -> None:
        """In batches, so that no write holds the market's up for long."""
        with self.writing() as (call, job):
            for _, edition in replay.pairs:
                keep(call, edition)
            common = {"replay_id": job.id, "organisation_id": job.organisation_id, "month": replay.month}
        for table, rows in replay.results.items():
            for batch in batches(rows):
                with self.writing() as (call, _):
                    insert_all(call.session, table, [row | common for row in batch])
        self.count_step()


def _discard_results(call: Call, replay: Replay) -> None:
    for table in RESULTS:
        call.session.exec(delete(table).where(col(table.replay_id) == replay.id))
