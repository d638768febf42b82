"""The order in docs/guides/new-edition.md does what its text says, as one file and as a draft."""

import re
import shutil
from datetime import date

import pytest

from portal.engine.comparison import compare
from portal.engine.loading import load_rules
from tests.rules.test_numbers import unwatched
from tests.support.files import EXAMPLES, ROOT
from tests.support.market import UNDER_124, bid
from tests.support.topics.drafts import published

ORDER, DRAFT = EXAMPLES / "order-2030.yaml", EXAMPLES / "new-order.yaml"


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    folder = shutil.copytree(ROOT / "rules", tmp_path_factory.mktemp("shipped") / "rules")
    shutil.copy(ORDER, folder / "orders")
    return load_rules(folder)


def changed(before, after):
    return [change.rule.id for change in compare(before, after).changes]


def test_the_guide_shows_the_file_as_it_is():
    guide = (ROOT / "docs/guides/new-edition.md").read_text()
    assert re.findall(r"```yaml\n# examples/order-2030.yaml\n(.*?)```", guide, re.DOTALL) == [
        ORDER.read_text()
    ]


def test_shipping_an_order_is_adding_its_file(shipped, rules):
    eve, january, april = map(shipped.edition, ("2030-12-31", "2031-01-01", "2031-04-01"))
    assert eve.hash == rules.on(date(2030, 12, 31)).hash
    assert changed(eve, january) == ["minimum_bid_mw"]
    assert changed(january, april) == ["upward_price_negative"]
    assert [january.evaluate("bid_size_out_of_range", mw=mw) for mw in ("4", "5")] == [True, False]
    assert unwatched(shipped) == unwatched(rules)


def test_the_draft_makes_the_same_rules_as_the_order(shipped, rules):
    assert changed(rules.choose(str(DRAFT)), shipped.edition("2031-04-01")) == []


def test_the_draft_refuses_what_the_order_forbids_once_it_is_in_force(market):
    unit = market.at(UNDER_124, days=-3).ready_unit()
    edition = published(market.regulator, DRAFT.read_text())
    swap = market.tso.do("editionSwapPropose", edition=edition, startsOn="2024-07-10", reason="Ordered.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])

    refused = market.refuses(market.submit, bid(unit, UNDER_124, "4", "-1", product="RR"))
    assert refused.codes == ["BID_SIZE_OUT_OF_RANGE", "UPWARD_PRICE_NEGATIVE"]
    assert refused.errors[1]["citation"] == "The new order, art. 2"
    assert market.submit(bid(unit, UNDER_124, "5", "0", product="RR"))
