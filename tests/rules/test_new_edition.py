"""The example in docs/guides/new-edition.md does what its order says, as a draft and in the rule files."""

import re
import shutil
from datetime import date

import yaml

from portal.engine.comparison import compare
from portal.engine.loading import load_rules
from tests.rules.test_numbers import unwatched
from tests.support.drafts import published
from tests.support.files import ROOT
from tests.support.market import UNDER_124, bid

DRAFT = "examples/new-order.yaml"
SHOWN = dict(
    re.findall(r"```yaml\n# (\S+)\n(.*?)```", (ROOT / "docs/guides/new-edition.md").read_text(), re.DOTALL)
)


def merged(old, new):
    return old | {key: merged(old[key], value) if key in old else value for key, value in new.items()}


def test_the_draft_refuses_what_the_order_forbids_once_it_is_in_force(market):
    assert SHOWN[DRAFT] == (ROOT / DRAFT).read_text()
    unit = market.at(UNDER_124, days=-3).ready_unit()
    edition = published(market.regulator, SHOWN[DRAFT])
    swap = market.tso.do("editionSwapPropose", edition=edition, startsOn="2024-07-10", reason="Ordered.")
    market.regulator.do("editionSwapApprove", swapId=swap["id"])

    refused = market.refuses(market.submit, bid(unit, UNDER_124, "4", "-1", product="RR"))
    assert refused.codes == ["BID_SIZE_OUT_OF_RANGE", "UPWARD_PRICE_NEGATIVE"]
    assert refused.errors[1]["citation"] == "The new order, art. 2"
    assert market.submit(bid(unit, UNDER_124, "5", "0", product="RR"))


def test_the_keys_for_the_rule_files_make_the_same_rules_as_the_draft(tmp_path, rules):
    shutil.copytree(ROOT / "rules", tmp_path / "rules")
    for name in SHOWN.keys() - {DRAFT}:
        old, new = (yaml.load(text, yaml.CBaseLoader) for text in ((ROOT / name).read_text(), SHOWN[name]))
        (tmp_path / name).write_text(yaml.dump(merged(old, new), sort_keys=False, Dumper=yaml.CSafeDumper))
    shipped = load_rules(tmp_path / "rules")

    assert shipped.on(date(2030, 12, 31)).hash == rules.on(date(2030, 12, 31)).hash
    assert compare(rules.choose(str(ROOT / DRAFT)), shipped.on(date(2031, 1, 1))).changes == ()
    assert [place for place in unwatched(shipped) if place[1] == "new-order-2030"] == []
