"""A network's business reaches no other operator and no rival, by any list, link, event or download."""

import pytest

from portal.demo.companies import Company
from portal.market.base.terms import Role
from portal.schema.base import limits
from portal.services.sweep import sweep
from tests.support.crawling import crawl
from tests.support.topics.dispatch import rows
from tests.support.topics.disputes import EVIDENCE, contest
from tests.support.topics.imbalances import measure, report_system
from tests.support.topics.invoices import balances, pay
from tests.support.topics.tenders import START, Grid

PRIVATE = "resource congestion tender_offer contract note line invoice payment sheet entry dispute settlement"


@pytest.fixture
def neighbour(market):
    """A distribution operator that is also a provider and a balance responsible party."""
    roles = (Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY, Role.DISTRIBUTION_OPERATOR)
    return market.enter(Company("neighbour", "Neighbour SA", roles, 8))


def test_nothing_of_a_networks_business_reaches_an_outsider(market, neighbour, monkeypatch):
    for name, value in (("HIGHEST_COST", 10**30), ("DEEPEST", 100), ("MOST_FIELDS", 10_000)):
        monkeypatch.setattr(limits, name, value)
    grid = Grid(market)
    grid.activation(grid.resource(), "8", "412.34", congestionId=grid.congestion()["id"])
    market.at("2024-08-01T07:00Z").distributor.do("monthSettle", month="2024-07")
    ((note,),) = rows(market.provider, "notes", "id")
    dispute = contest(market.provider, noteId=note, reason="A secret.", evidence=[EVIDENCE])
    grid.operator.do("disputeInformationRequest", disputeId=dispute["id"], text="Another.")
    # A late correction would be the TSO's to publish.
    late = {"noteId": note, "ground": "AGGREGATION", "arguments": "A secret."}
    market.refuses(market.provider.do, "correctionRequest", **late)
    sweep(market.at("2024-08-02T07:00Z").portal)
    ((invoice,),) = rows(market.provider, "invoices", "id")
    pay(market, invoice, "100", "2024-08-20", "distributor")

    inside = crawl(grid.operator)
    secrets = {each for each in inside if each.rpartition("_")[0] in PRIVATE.split() and each[-1].isdigit()}
    assert {each.rpartition("_")[0] for each in secrets} == set(PRIVATE.split())
    secrets |= {"412.34", "824.68", "A secret.", "Another.", EVIDENCE["name"]}
    assert secrets <= inside
    for outsider in (neighbour, market.tso, market.settler):
        assert crawl(outsider) & secrets == set()
        for name in (note, invoice, "sheet_1", "sheet_2"):
            assert outsider.download(f"/downloads/{name}.csv").status_code == 404


def test_an_operator_that_holds_its_own_losses_is_only_a_party_to_its_imbalances(market, neighbour):
    grid = Grid(market, "neighbour", losses="neighbour")
    assert market.refuses(grid.register, "neighbour").faults == [("FORBIDDEN", "nodeId")]
    grid.activation(grid.resource(), "8", "400")
    measure(market.at("2024-08-02T07:00Z"), START, provider=2, neighbour=-3)
    report_system(market, START, bestUpOffer=500, bestDownOffer=100, unintendedCost=300)
    market.settle("2024-07", parts=["IMBALANCES"])
    neighbour.do("monthSettle", month="2024-07")
    # It bought 2 MWh at 400, and is 1 MWh short at 300.
    assert balances(market, "neighbour") == {"IMBALANCES": "-300.00", "CONGESTION": "-800.00"}
    (own,), (issued,) = rows(neighbour, "notes", "id")
    assert market.refuses(contest, neighbour, noteId=issued).codes == ["NOT_FOUND"]
    decision = {"disputeId": contest(neighbour, noteId=own)["id"], "reason": "I agree with me."}
    assert market.refuses(neighbour.do, "disputeAccept", **decision).codes == ["FORBIDDEN"]
    sweep(market.at("2024-08-05T07:00Z").portal)
    (imbalance,), (congestion,) = rows(neighbour, "invoices", "id")
    pay(market, congestion, "952", "2024-08-05", "neighbour")
    assert market.refuses(pay, market, imbalance, "357", "2024-08-05", "neighbour").codes == ["FORBIDDEN"]
    pay(market, imbalance, "357", "2024-08-05")
    assert set(balances(market, "neighbour").values()) == {"0.00"}
