"""A webhook that is stopped before anything is sent, so that the demo contacts nobody."""

from collections.abc import Iterator
from contextlib import contextmanager

from portal.demo.companies import HYDRO
from portal.demo.stage import Stage
from portal.services.events import deliveries, destinations
from portal.store.base.events import Topic


@contextmanager
def trying_a_webhook(stage: Stage) -> Iterator[None]:
    webhook = stage.acting(HYDRO).run(
        destinations.create_webhook,
        url="https://control-room.demo.example/portal",
        topics=[Topic.NOTES, Topic.INVOICES, Topic.DISPUTES],
        secret=destinations.new_secret(),
        allowed=(),
    )
    yield
    deliveries.enqueue(stage.portal)
    stage.acting(HYDRO).run(destinations.stop_destination, destination_id=webhook.public_id)
