import pytest

from tests.support.market import bid
from tests.support.topics.disputes import missed
from tests.support.topics.tenders import CLOSES, NEXT, OPENS, SELECT_BY, START

WIND = [
    {"name": "Old", "certificates": "2", "mwh": "300"},
    {"name": "New", "certificates": "6", "mwh": "100"},
]
# The costs of July are due by 5 June, before these markets existed, so the tests go on in August.
AUGUST, AUGUST_CLOSES = "2024-08-14T07:00Z", "2024-08-14T05:00Z"


def costs(grid, resource, month="2024-08", **figures):
    return grid.market.provider.do("resourceCostsSubmit", resourceId=resource, month=month, **figures)


def redispatch(grid, **further):
    return grid.operator.do("redispatchOrder", **{"lotId": grid.lots[0], "dayAheadPrice": "400"} | further)


def curtail(grid, mw, **further):
    grid.short_term(mw, AUGUST, direction="DOWN")
    grid.market.at(AUGUST_CLOSES)
    redispatch(grid, **{"certificatePrice": "140"} | further)


def test_redispatch_comes_after_the_offers_and_covers_only_what_they_leave(market, grid):
    offering, spare = grid.resource(), grid.resource("rival")
    grid.short_term("12")
    market.at(OPENS)
    grid.offer(offering, "10", "900")
    assert market.at(CLOSES).refuses(redispatch, grid).codes == ["OFFERS_COME_FIRST"]
    grid.select()
    assert market.refuses(redispatch, grid, mw="2.001").codes == ["REDISPATCH_BEYOND_NEED"]
    assert market.refuses(redispatch, grid, dayAheadPrice=None).codes == ["MISSING_INPUT"]
    redispatch(grid)
    assert grid.contracts("kind resource { id } quantity price")[1] == (
        "REDISPATCH",
        {"id": spare},
        "2.000",
        "400.00",
    )
    assert market.refuses(redispatch, grid).codes == ["REDISPATCH_BEYOND_NEED"]
    assert market.at(NEXT).refuses(redispatch, grid).codes == ["CONFLICT"]


def test_upward_the_lowest_compensation_goes_first(market, grid):
    dear, _storage = grid.resource(), grid.resource(technology="STORAGE")
    costs(grid, dear, fuelCost="350", emissionCost="120")
    grid.short_term("14", AUGUST)
    market.at(AUGUST_CLOSES)
    redispatch(grid)
    assert grid.contracts() == [("10.000", "400.00"), ("4.000", "470.00")]


def test_downward_the_protected_kinds_go_last_whatever_they_cost(grid):
    own_use = grid.resource(technology="SOLAR", selfSupply=True)
    wind = grid.resource(technology="WIND")
    heat = grid.resource(technology="COGENERATION", highEfficiency=True)
    consumer, thermal = grid.resource(technology="CONSUMER"), grid.resource()
    costs(grid, own_use)
    costs(grid, wind, generators=WIND)
    costs(grid, heat, extraHeatCost="10000", cogenerationMw="20")
    curtail(grid, "45")
    # The wind farm has three certificates for a MWh, at 140.
    assert [
        (resource["id"], *rest) for resource, *rest in grid.contracts("resource { id } quantity price")
    ] == [
        (thermal, "10.000", "0.00"),
        (consumer, "10.000", "-400.00"),
        (heat, "10.000", "-500.00"),
        (wind, "10.000", "-420.00"),
        (own_use, "5.000", "0.00"),
    ]


def test_power_that_is_bid_for_balancing_or_does_not_help_is_not_redispatched(market, grid):
    unit = market.ready_unit(installedMw="100")
    grid.resource(unitId=unit, upMw="50")
    grid.resource("rival", "N3")
    grid.short_term("30", congestionId=grid.congestion()["id"])
    market.at(OPENS).submit(bid(unit, START, "95", currency="EUR"))
    market.at(CLOSES)
    redispatch(grid)
    assert grid.contracts("quantity") == [("5.000",)]
    assert market.refuses(redispatch, grid).codes == ["CONFLICT"]


def test_costs_are_due_by_the_end_of_the_fifth(market, grid):
    resource = grid.resource()
    market.at("2024-07-05T20:59:59Z")
    costs(grid, resource)
    assert market.at("2024-07-05T21:00Z").refuses(costs, grid, resource).codes == ["COST_DATA_TOO_LATE"]
    assert market.refuses(costs, grid, resource, "2024-09", extraHeatCost="1").faults == [
        ("INVALID", "extraHeatCost")
    ]
    assert [
        len(client.nodes("resourceCosts", "id")) for client in (grid.operator, market.tso, market.rival)
    ] == [1, 0, 0]


@pytest.mark.parametrize(("output", "limit", "exceeded"), [("50", "2.500", False), ("49.9", "2.495", True)])
def test_the_years_curtailed_renewable_energy_is_held_against_its_limit(
    market, grid, output, limit, exceeded
):
    grid.resource()
    costs(grid, grid.resource(technology="WIND"), generators=WIND)
    curtail(grid, "20")
    query = "redispatchYears(year: 2024) { redispatchedMwh limitMwh exceeded }"
    assert market.regulator.get(query) == [{"redispatchedMwh": "2.500", "limitMwh": None, "exceeded": None}]
    grid.operator.do("renewableOutputRecord", year=2024, mwh=output)
    assert market.regulator.get(query) == [
        {"redispatchedMwh": "2.500", "limitMwh": limit, "exceeded": exceeded}
    ]
    assert market.tso.get(query) == []


@pytest.mark.parametrize("lapsed", [False, True])
def test_power_that_was_offered_is_never_had_for_a_compensation_instead(market, grid, lapsed):
    resource = grid.resource()
    grid.short_term("10", direction="DOWN")
    market.at(OPENS)
    grid.offer(resource, "7", "-900")
    if not lapsed:
        grid.select(excludedResourceIds=[resource])
    market.at(SELECT_BY)
    redispatch(grid)
    assert grid.contracts() == [("3.000", "0.00")]
    assert missed(market.regulator, "TENDER_SELECTION") == [(grid.lots[0], SELECT_BY, None)] * lapsed
