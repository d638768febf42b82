"""Brings the stored webhook secrets in line with the keys that are set."""

from collections.abc import Sequence

from sqlmodel import Session, col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.services.base.access import COMMAND_LINE
from portal.services.base.running import Portal
from portal.services.events import destinations
from portal.services.events.keyring import Keyring
from portal.store.events.deliveries import Destination


def lock_all(portal: Portal) -> None:
    """At start-up. Afterwards the first key alone opens every secret, so the others can be dropped."""
    keyring = portal.configured(Keyring)
    with portal.database.naming_failures(), portal.database.turn() as session:
        lost = []
        for webhook in _outdated(session, keyring):
            if secret := keyring.unlocked(str(webhook.secret)):
                webhook.secret = keyring.locked(secret).get_secret_value()
            else:
                lost.append(webhook.public_id)
        if lost:
            message = msg(
                "PORTAL_SECRET_KEYS lacks the key to the secrets of these webhooks: {ids}. Add it, or run "
                "“portal accept lost-key” to stop them.",
                ids=lost,
            )
            raise refusal(Code.INVALID, message)


def stop_those_lost(portal: Portal) -> list[Destination]:
    keyring = portal.configured(Keyring)
    with portal.database.naming_failures(), portal.database.writing() as session:
        call = portal.call(session, COMMAND_LINE)
        lost = [each for each in _outdated(session, keyring) if not keyring.unlocked(str(each.secret))]
        for webhook in lost:
            destinations.stop(call, webhook)
    return lost


def _outdated(session: Session, keyring: Keyring) -> Sequence[Destination]:
    query = select(Destination).where(col(Destination.secret).is_not(None)).order_by(col(Destination.id))
    return [each for each in session.exec(query) if not keyring.is_up_to_date(str(each.secret))]
