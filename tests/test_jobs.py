import os
import time

from portal.jobs import running_jobs
from tests.support.capacity import GATE, Auctions, block
from tests.support.servers import running


def wait_until_cleared(market, count):
    for _ in range(600):
        if len(market.tso.nodes("capacityAuctions(status: CLEARED)", "id")) == count:
            return True
        time.sleep(0.1)
    return False


def test_the_jobs_catch_up_at_once_and_then_sweep_on_their_schedule(market):
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    auctions.announce(block(5), gate="2024-07-09T08:00Z")
    market.at(GATE)
    with running_jobs(market.portal, schedule="* * * * * *"):
        assert wait_until_cleared(market, 1)
        market.at(GATE, hours=1)
        assert wait_until_cleared(market, 2)


def test_a_server_clears_what_fell_due_while_it_was_down(market):
    Auctions(market, providers=()).announce(block(5))
    url = market.portal.database.engine.url.render_as_string(hide_password=False)
    with running("serve", until="Serving", env=os.environ | {"PORTAL_DATABASE_URL": url}):
        assert wait_until_cleared(market, 1)
