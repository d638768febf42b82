"""Replays as a client runs and reads them."""

from portal.services.review.replays.jobs import run_replays
from tests.support.market import ORDER_231
from tests.support.topics.drafts import amending, save

PROVIDERS_UNIT = "unit_1"
DOUBLE_PENALTY = "partial_delivery_factor: {value: 0.2}"


class Replayed:
    def __init__(self, client, id):
        self.client, self.id = client, id

    def get(self, selection):
        (value,) = self.client.get(f'replay(id: "{self.id}") {{ {selection} }}').values()
        return value

    def rows(self, field, selection):
        """Each as a tuple of its values, however deep they lie."""
        is_list = field.startswith(("causes", "sweep", "caveats", "awardTotals"))
        found = self.get(
            f"{field} {{ {selection} }}" if is_list else f"{field} {{ nodes {{ {selection} }} }}"
        )
        return [tuple(_values(each)) for each in (found if is_list else found["nodes"])]

    def limits(self):
        """The caveats beyond what is held fixed, by topic."""
        found = self.rows("caveats", "kind topic message problems { message }")
        return {topic: " ".join(words) for kind, topic, *words in found if kind != "HELD_FIXED"}


def _values(item):
    if isinstance(item, dict | list):
        for inner in item.values() if isinstance(item, dict) else item:
            yield from _values(inner)
    else:
        yield item


def queue(client, *rules, edition=ORDER_231, month="2024-06", **further):
    """With `rules`, under a draft that amends the edition."""
    edition = save(client, amending(*rules, amends=edition))["id"] if rules else edition
    return Replayed(client, client.do("replayStart", edition=edition, firstMonth=month, **further)["id"])


def replay(market, *rules, who="regulator", **further):
    queued = queue(getattr(market, who), *rules, **further)
    run_replays(market.portal)
    assert queued.get("status") == "DONE"
    return queued
