"""Works through one destination's due deliveries. Each is served apart, so a slow one delays none."""

import logging
import threading

from portal.core.i18n import msg
from portal.delivery import mail, webhooks
from portal.services.base.running import Portal
from portal.services.events import deliveries
from portal.services.events.deliveries import Outcome, Parcel
from portal.store.events.deliveries import Channel

_log = logging.getLogger("portal")


def channels(portal: Portal) -> list[Channel]:
    return [Channel.WEBHOOK, Channel.EMAIL] if portal.settings.smtp_host else [Channel.WEBHOOK]


def waiting(portal: Portal, channel: Channel) -> dict[int, int]:
    """With the latest events counted in. A destination that keeps failing goes after the others."""
    deliveries.enqueue(portal)
    return deliveries.waiting(portal, channel)


def serve(portal: Portal, destination_id: int, stopping: threading.Event) -> None:
    """Until nothing is due, or an attempt fails."""
    while not stopping.is_set() and (parcel := deliveries.begin(portal, destination_id)):
        outcome = _send(portal, parcel)
        deliveries.settle(portal, parcel, outcome)
        if outcome.failure:
            return


def _send(portal: Portal, parcel: Parcel) -> Outcome:
    send = mail.send if parcel.destination.channel is Channel.EMAIL else webhooks.send
    try:
        return send(portal, parcel)
    except Exception:
        _log.exception("%s could not be sent", parcel.delivery.public_id)
        return Outcome(failure=msg("Something went wrong on our side. It has been logged."))
