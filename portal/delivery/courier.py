"""Works through the due deliveries. Each destination has a lane, so a slow one holds up no other."""

import logging
import threading
from collections.abc import Callable

from portal.core.i18n import msg
from portal.delivery import mail, webhooks
from portal.services.base.running import Portal
from portal.services.events import deliveries
from portal.services.events.deliveries import Outcome, Parcel
from portal.store.events.deliveries import Channel

# Few for e-mail: making documents is slow work, and a month's notes all come at once.
MOST_LANES = {Channel.WEBHOOK: 32, Channel.EMAIL: 2}

_log = logging.getLogger("portal")


class Courier:
    def __init__(self, portal: Portal, stopping: threading.Event | None = None) -> None:
        self._portal, self._stopping = portal, stopping or threading.Event()
        self._lanes: dict[int, threading.Thread] = {}
        self._senders: dict[Channel, Callable[[Portal, Parcel], Outcome]] = {Channel.WEBHOOK: webhooks.send}
        if portal.settings.smtp_host:
            self._senders[Channel.EMAIL] = mail.send

    def set_out(self) -> None:
        """Starts a lane for each destination that needs one, and does not wait for them."""
        deliveries.enqueue(self._portal)
        self._lanes = {number: lane for number, lane in self._lanes.items() if lane.is_alive()}
        for channel in self._senders:
            room = MOST_LANES[channel] - sum(lane.name == channel for lane in self._lanes.values())
            waiting = [each for each in deliveries.waiting(self._portal, channel) if each not in self._lanes]
            for number in waiting[:room]:
                self._lanes[number] = threading.Thread(
                    target=self._serve, args=(number,), name=channel, daemon=True
                )
                self._lanes[number].start()

    def wait(self) -> None:
        for lane in self._lanes.values():
            lane.join()

    def _serve(self, destination_id: int) -> None:
        try:
            while not self._stopping.is_set() and (parcel := deliveries.claim(self._portal, destination_id)):
                outcome = self._send(parcel)
                deliveries.settle(self._portal, parcel, outcome)
                if outcome.failure:
                    return
        except Exception:
            _log.exception("Deliveries to destination %s could not go on", destination_id)

    def _send(self, parcel: Parcel) -> Outcome:
        try:
            return self._senders[parcel.destination.channel](self._portal, parcel)
        except Exception:
            _log.exception("%s could not be sent", parcel.delivery.public_id)
            return Outcome(failure=msg("Something went wrong on our side. It has been logged."))
