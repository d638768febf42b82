"""The rule files on which the market runs. Only a process that has those may write."""

from sqlmodel import Session

from portal.core.i18n import msg
from portal.services.base.health import logbook
from portal.services.base.health.logbook import Entry
from portal.services.base.running import Portal
from portal.store.base.faults import Fault, UnfitError
from portal.store.base.presence import Board


def require_markets_files(portal: Portal, session: Session) -> None:
    if (adopted := _adopted(session)) != portal.rules.fingerprint:
        message = msg(
            "This process has the rule files {own}, and the market runs on {adopted}. Restart it with "
            "those, or change over with “portal accept rules”.",
            own=portal.rules.fingerprint,
            adopted=adopted,
        )
        raise UnfitError(Fault.RULES, message)


def adopt(portal: Portal, session: Session) -> None:
    if _adopted(session) != portal.rules.fingerprint:
        logbook.enter(session, Entry.RULES_ADOPTED, portal.clock(), fingerprint=portal.rules.fingerprint)


def adopt_unless_in_use(portal: Portal, session: Session) -> None:
    """So a stop and a start need no command, while one more host with the wrong files changes nothing."""
    adopted = _adopted(session)
    if not adopted or as_notice(adopted) not in portal.database.presence.notices(Board.RULE_FILES):
        adopt(portal, session)


def as_notice(fingerprint: str) -> int:
    return int(fingerprint, 16)


def _adopted(session: Session) -> str | None:
    return logbook.last(session, Entry.RULES_ADOPTED).get("fingerprint")
