import pytest

from tests.support.topics.tenders import Grid

CHECKS = "id technicalCheck gridCheck reactiveCheck"
INFLUENCE = "{ resource { node { code } } direction relief }"


def checks(resource):
    return [resource[name] for name in CHECKS.split()[1:]]


@pytest.mark.parametrize(("mw", "technical"), [("100", "WAIVED"), ("100.001", "PENDING")])
def test_what_balancing_has_proved_is_not_tested_again(market, grid, mw, technical):
    resource = grid.register(unitId=market.ready_unit(), upMw=mw, selection=CHECKS)
    assert checks(resource) == [technical, "PENDING", "NOT_SOUGHT"]


def test_describing_a_resource_again_starts_its_checks_afresh(market, grid):
    first = grid.resource()
    (unit,) = market.provider.nodes("units", "id")
    again = grid.register(unitId=unit["id"], upMw="15", inductiveMvar="2", selection=CHECKS)
    assert (again["id"], checks(again)) == (first, ["PENDING"] * 3)


def test_a_resource_is_refused_with_its_cause(market, grid):
    unit = market.ready_unit()
    grid.register(unitId=unit)
    assert market.refuses(grid.register, upMw="0", downMw="0").faults == [("INVALID", "upMw")]
    assert market.refuses(grid.register, downMw="20.001").faults == [("INVALID", "downMw")]
    assert market.refuses(grid.register, node="N2", unitId=unit).faults == [("DUPLICATE", "nodeId")]
    assert market.refuses(grid.register, "rival", unitId=unit).faults == [("NOT_FOUND", "unitId")]
    assert market.refuses(grid.register, "rival", balancePartyId=None).faults == [
        ("MISSING_INPUT", "balancePartyId")
    ]
    assert market.refuses(grid.register, supplierPartyId="org_3").faults == [("INVALID", "supplierPartyId")]


def test_a_resources_metering_point_counts_in_no_other_unit(market, grid):
    grid.resource()
    assert market.refuses(market.apply, "rival", meteringPoint="distributor-0").codes == ["DUPLICATE"]


def test_the_effects_of_nodes_give_the_lists_of_resources(grid):
    grid.resource(node="N2", downMw="0")
    grid.resource("rival", node="N1", downMw="0")
    grid.resource(node="N3")
    grid.register(node="N1")
    found = grid.congestion(selection=f"relievedBy {INFLUENCE} worsenedBy {INFLUENCE}")
    relieving, worsening = (
        [(each["resource"]["node"]["code"], each["direction"], each["relief"]) for each in own]
        for own in found.values()
    )
    assert relieving == [("N1", "UP", "0.500000"), ("N3", "DOWN", "0.400000"), ("N2", "UP", "0.250000")]
    assert worsening == [("N3", "UP", "-0.400000")]


def test_a_new_table_of_effects_replaces_the_old_one_however_it_was_saved(grid):
    grid.congestion()
    found = grid.congestion(
        "\ufeffModel 2024\n\nNod;PTDF\nn2;-0,12345678\n", "effects { nodes { node { code } effect } }"
    )
    assert found["effects"]["nodes"] == [{"node": {"code": "N2"}, "effect": "-0.123457"}]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("N9,0.1", "effects.csv, row 2: Your network has no node “N9”."),
        ("N1,35", "effects.csv, row 2, column effect: An effect is a share from −1 to 1, and 35 is not."),
        ("N1,0.1\nn1,0.2", "effects.csv, row 3, column node: Row 2 already gives this."),
    ],
)
def test_a_bad_table_of_effects_is_refused_by_row(market, grid, rows, cause):
    assert market.refuses(grid.congestion, f"node,effect\n{rows}\n").message == cause


def test_a_node_stays_in_its_zone(market, grid):
    assert market.refuses(grid.describe_zone, "Y", "N4", "n1").faults == [("DUPLICATE", "nodes.1.code")]
    assert list(grid.describe_zone("z", "N1", "N4")[1]) == ["N1", "N2", "N3", "N4"]


def test_a_neighbour_reads_the_register_while_it_has_a_grant_and_never_changes_it(market, grid):
    resource, neighbour = grid.resource(), Grid(market, "tso")
    assert market.tso.nodes("resources", "id") == []
    grant = grid.operator.do("registerAccessGrant", neighbourId=market.id_of("tso"))
    assert market.tso.nodes("resources", "id") == [{"id": resource}]
    assert market.refuses(neighbour.check, resource, "GRID").codes == ["NOT_FOUND"]
    assert market.refuses(market.tso.do, "registerAccessRevoke", grantId=grant["id"]).codes == ["NOT_FOUND"]
    grid.operator.do("registerAccessRevoke", grantId=grant["id"])
    assert market.tso.nodes("resources", "id") == market.rival.nodes("resources", "id") == []
    assert market.refuses(grid.operator.do, "registerAccessGrant", neighbourId="org_1").codes == ["INVALID"]
