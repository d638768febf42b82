from starlette.testclient import TestClient

from portal.app import create_app
from portal.demo.companies import REGULATOR
from portal.demo.stage import Stage
from portal.services.review.edition_swaps import approve_swap
from portal.store.review.edition_swaps import EditionSwap, EditionSwapStatus
from tests.support.api import Client
from tests.support.console import Visitor


def test_a_visitor_sees_one_published_draft_and_can_approve_its_start_as_the_regulator(demo_portal):
    stage = Stage(demo_portal.database, demo_portal.rules, demo_portal.clock())
    (swap,) = stage.all(EditionSwap, status=EditionSwapStatus.PROPOSED)
    stage.acting(REGULATOR).run(approve_swap, swap_id=swap.public_id)
    with TestClient(create_app(demo_portal)) as http:
        assert Client(http).nodes("drafts", "latest { number edition { title governsFrom } }") == [
            {
                "latest": {
                    "number": 2,
                    "edition": {"title": "Bids of at least 5 MW", "governsFrom": "2026-05-01"},
                }
            }
        ]


def test_the_early_start_of_order_124_is_plain_to_see(demo_portal):
    page = Visitor(demo_portal).open("/")
    assert "ANRE Order 124/2022 applies before its day" in page.texts("//*[@id='today']")[0]
    (swap,) = page.texts("//li[@class='swapped']")
    assert "ANRE Order 124/2022 starts early" in swap
    assert "It governs until 31 Dec 2026." in swap
