"""Whether this process's clock can be believed. Its witnesses are the time that has passed on its host, the
database's clock, and the market's last change.
"""

from collections import Counter
from datetime import datetime, timedelta

from sqlmodel import Session, col, func, select

from portal.core.clock import TOLERANCE, SteadyClock
from portal.core.errors import Code, refusal
from portal.core.i18n import Text, msg
from portal.services.base.health import logbook
from portal.services.base.health.logbook import Entry
from portal.services.base.running import Portal
from portal.store.base.events import Event
from portal.store.base.faults import Fault, UnfitError

# Two hosts may be off in opposite directions.
_BETWEEN_HOSTS = 2 * TOLERANCE
_SECOND = timedelta(seconds=1)
_LAST_CHANGE = select(Event.at).order_by(col(Event.id).desc()).limit(1)


def require_right_clock(portal: Portal, session: Session) -> None:
    if doubt := _jump(portal) or _disagreement(portal, session) or _change_ahead(portal, session):
        raise UnfitError(Fault.CLOCK, doubt)


def last_change(session: Session) -> datetime | None:
    return session.connection().scalar(_LAST_CHANGE)


def accept_clock(portal: Portal) -> Counter[str]:
    """The market goes on from the present, though it has been in the future. Counts, by kind, the events
    that are dated there: they stand, since nothing in the audit trail is rewritten.
    """
    with portal.database.turn() as session:
        if doubt := _disagreement(portal, session):
            raise refusal(Code.CONFLICT, doubt)
        if not _change_ahead(portal, session):
            raise refusal(Code.CONFLICT, msg("The market's last change does not lie ahead of this clock."))
        now = portal.clock()
        ahead = select(Event.kind, func.count()).where(Event.at > now).group_by(Event.kind)
        kinds = Counter(dict(session.exec(ahead).all()))
        logbook.enter(
            session, Entry.CLOCK_SET_BACK, now, was=str(last_change(session)), events_ahead=str(kinds.total())
        )
    return kinds


def _jump(portal: Portal) -> Text | None:
    if not (isinstance(portal.clock, SteadyClock) and (jump := portal.clock.jump)):
        return None
    return msg(
        "This host's clock has jumped by {seconds} s. Set it right, or restart the portal if it is right "
        "now.",
        seconds=round(jump / _SECOND),
    )


def _disagreement(portal: Portal, session: Session) -> Text | None:
    before, theirs, after = portal.clock(), portal.database.time(session), portal.clock()
    if theirs is None or before - TOLERANCE <= theirs <= after + TOLERANCE:
        return None
    seconds = round(abs(after - theirs) / _SECOND)
    return msg("This host's clock and the database's differ by {seconds} s.", seconds=seconds)


def _change_ahead(portal: Portal, session: Session) -> Text | None:
    if (changed_at := last_change(session)) is None or changed_at <= portal.clock() + _BETWEEN_HOSTS:
        return None
    return msg(
        "The market's last change is dated {moment}, ahead of this host's clock. Set the clock right, or run "
        "“portal accept clock” if it is right now.",
        moment=changed_at,
    )
