"""The period that one run of the RR auction covers, and what is stored for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of, starts_an_interval
from portal.engine.editions import Edition
from portal.market.base.calendar import interval_length
from portal.services.base.calls import Call
from portal.services.base.intake.receipts import start_problems
from portal.store.dispatch.rr_auction import RrAuction, RrSubmission

HOME_ZONE = "RO"


@dataclass(frozen=True)
class Hour:
    edition: Edition
    quarter_starts: Sequence[datetime]

    @property
    def start(self) -> datetime:
        return self.quarter_starts[0]

    @property
    def quarters(self) -> int:
        return len(self.quarter_starts)


def open_hour(call: Call, start: datetime) -> Hour:
    """One whose auction has not run yet."""
    refuse_if_any(start_problems(call, start))
    edition = call.rules.on(day_of(start))
    rules = edition.scope()
    quarter, whole = (int(rules.number(name)) * MINUTE for name in ("rr_quarter_minutes", "rr_run_minutes"))
    if interval_length(edition, day_of(start)) != quarter:
        message = msg("The RR auction trades quarters, but these rules settle longer intervals.")
        raise refusal(Code.UNSUPPORTED, message, "start")
    if not starts_an_interval(start, whole):
        message = msg("A run of the RR auction starts every {minutes} minutes.", minutes=whole // MINUTE)
        raise refusal(Code.INVALID, message, "start")
    if earlier := call.session.exec(select(RrAuction.id).filter_by(start=start)).first():
        message = msg(
            "The auction of this period has already run, as {id}.", id=RrAuction.public_id_of(earlier)
        )
        raise refusal(Code.CONFLICT, message, "start")
    return Hour(edition, [start + number * quarter for number in range(whole // quarter)])


def submissions_for(call: Call, hour: Hour) -> dict[str, RrSubmission]:
    query = (
        select(RrSubmission).filter_by(start=hour.start, superseded_at=None).order_by(col(RrSubmission.id))
    )
    return {submission.zone: submission for submission in call.session.exec(query)}
