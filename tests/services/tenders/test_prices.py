"""An operator pays the price that was offered, reserved or published, whichever way it asks for the power."""

import pytest

from portal.services.settlement.jobs import run_settlements
from tests.support.market import bid
from tests.support.topics.dispatch import notify, rows, tso_asks
from tests.support.topics.tenders import CLOSES, LONG_CLOSES, NEXT, OPENS, START, Grid

CERTIFICATES = [{"name": "G", "certificates": "6", "mwh": "100"}]
AUGUST, AUGUST_CLOSES, SEPTEMBER = "2024-08-14T07:00Z", "2024-08-14T05:00Z", "2024-09-02T07:00Z"


def paid(grid, month="2024-07", at=SEPTEMBER):
    """What the provider's note for the month comes to, once it is settled again."""
    grid.market.at(at)
    grid.operator.do("monthSettle", month=month, parts=["NETWORK_REGULARISATION", "NETWORK_SERVICES"])
    notes = grid.market.provider.nodes(f'notes(month: "{month}")', "totals { receivable }")
    return notes[-1]["totals"]["receivable"]


def redispatch(grid, **further):
    return grid.operator.do("redispatchOrder", lotId=grid.lots[0], **further)


def correct(grid, quantity, **further):
    contract = grid.contracts("id")[-1][0]
    return grid.operator.do(
        "contractCorrect", contractId=contract, quantity=quantity, reason="Agreed.", **further
    )


def publish(market, price, currency="RON"):
    price = {"start": START, "end": NEXT, "price": price, "currency": currency}
    market.settler.do("dayAheadPricesSubmit", prices=[price])


def reserve(grid, **terms):
    """8 MW at 20 lei, for two hours a day from 10 July to 10 August."""
    resource = grid.resource()
    grid.reservation(**terms)
    grid.offer(resource, "8", "20")
    grid.select(LONG_CLOSES)
    return resource


@pytest.fixture
def offered(market):
    """The TSO's grid, in whose tender a unit with 20 MW to spare offers them all at 900."""
    grid = Grid(market, "tso")
    grid.unit = market.ready_unit(installedMw="20", reserve="20")
    resource = grid.resource(unitId=grid.unit, upMw="20")
    grid.short_term("20")
    notify(market.at(OPENS), grid.unit, START, "0")
    grid.offer(resource, "20", "900")
    return grid


def outside(market):
    terms = {"purpose": "CONGESTION", "reason": "A line.", "dayAheadPrice": "400"}
    return tso_asks(market, "outsideMarketActivate", START, "20", "shortfallMw", **terms)


@pytest.mark.parametrize(
    ("direction", "limit", "beyond"), [("UP", "1200", "5000"), ("DOWN", "-50", "-50.01")]
)
def test_reserved_power_is_offered_within_its_limit_and_only_further_power_beyond(
    market, grid, direction, limit, beyond
):
    resource = reserve(grid, energyPriceLimit=limit, direction=direction)
    grid.short_term(direction=direction)
    refused = market.at(OPENS).refuses(grid.offer, resource, "8", beyond)
    assert refused.faults == [("RESERVED_ENERGY_BEYOND_LIMIT", "offers.0.price")]
    grid.offer(resource, "8", limit)
    grid.offer(resource, "2", beyond, reference="further")
    assert market.refuses(grid.offer, resource, "0", limit).codes == ["RESERVED_ENERGY_BEYOND_LIMIT"]


def test_the_tso_orders_nothing_outside_the_market_while_its_tender_has_offers(market, offered):
    assert market.refuses(outside, market).codes == ["TENDER_OFFERS_NOT_USED_UP"]
    offered.operator.do("tenderCancel", tenderId=offered.tender, reason="Too dear.")
    assert outside(market) == {"shortfallMw": "20.000"}


def test_a_contract_that_is_corrected_away_does_not_free_its_power_for_a_compensation(market, offered):
    offered.select()
    correct(offered, "0")
    assert "to spare" in market.refuses(redispatch, offered, dayAheadPrice="400").message
    assert outside(market) == {"shortfallMw": "20.000"}


def test_power_that_lapsed_in_one_tender_is_not_redispatched_in_another(market, grid):
    resource = grid.resource()
    grid.short_term("10")
    market.at(OPENS)
    grid.offer(resource, "7", "900")
    grid.short_term("10")
    market.at(START, minutes=-30)
    redispatch(grid, dayAheadPrice="400")
    assert grid.contracts() == [("3.000", "400.00")]


@pytest.mark.parametrize(
    ("mw", "contracted", "from_bids"), [("8", "8.000", []), ("14", "10.000", [("4.000",)])]
)
def test_a_congestion_is_relieved_with_tender_offers_before_bids(market, mw, contracted, from_bids):
    grid = Grid(market, "tso")
    own, rivals = market.ready_unit(), market.ready_unit("rival")
    resource = grid.resource(unitId=own)
    grid.short_term("10")
    market.at(OPENS).submit(bid(rivals, START, "20", "400", currency="EUR"), who="rival")
    grid.offer(resource, "10", "300")
    tso_asks(market, "congestionRelieve", START, mw, unitIds=[own, rivals], reason="A line.")
    assert grid.contracts() == [(contracted, "300.00")]
    assert rows(market.rival, "transactions", "mw") == from_bids


def test_the_stored_day_ahead_price_decides_a_redispatch_and_a_corrected_one_resettles_it(market, grid):
    grid.resource()
    grid.short_term("10")
    publish(market.at(CLOSES), "480")
    redispatch(grid, dayAheadPrice="48")
    # 2.5 MWh
    assert (grid.contracts(), paid(grid)) == ([("10.000", "480.00")], "1200.00")
    publish(market, "500")
    assert paid(grid) == "1250.00"


def test_the_operators_day_ahead_price_stands_only_until_one_is_stored(market, grid):
    grid.resource()
    grid.short_term("10")
    market.at(CLOSES)
    redispatch(grid, dayAheadPrice="48")
    assert paid(grid) == "120.00"
    publish(market, "96", "EUR")
    assert market.refuses(paid, grid).message == "There is no rate of EUR for 9 July 2024."
    market.rate("2024-07-09", "5")
    assert paid(grid) == "1200.00"


def test_a_running_reservation_shrinks_only_from_its_day(market, grid):
    reserve(grid)
    # 320 lei on each of 22 days.
    assert paid(grid, at="2024-08-05T05:00Z") == "7040.00"
    correct(grid, "2")
    assert market.refuses(correct, grid, "1", firstDay="2024-08-06").faults == [("INVALID", "firstDay")]
    # Four days at 320, and six at 80.
    assert (paid(grid), paid(grid, "2024-08")) == ("7040.00", "1760.00")
    correct(grid, "8", firstDay="2024-08-05")
    assert paid(grid, "2024-08") == "3200.00"
    correct(grid, "4", firstDay="2024-07-31")
    assert (paid(grid), paid(grid, "2024-08")) == ("6880.00", "1600.00")


@pytest.mark.parametrize(("technology", "generators"), [("HYDRO", None), ("STORAGE", CERTIFICATES)])
def test_downward_only_renewable_producers_with_certificates_are_compensated(
    market, grid, technology, generators
):
    resource = grid.resource(technology=technology)
    if generators:
        market.provider.do("resourceCostsSubmit", resourceId=resource, month="2024-08", generators=generators)
    grid.short_term("10", AUGUST, direction="DOWN")
    market.at(AUGUST_CLOSES)
    redispatch(grid, dayAheadPrice="480", certificatePrice="145")
    assert (grid.contracts("mwh price"), paid(grid, "2024-08")) == ([("2.500", "0.00")], "0.00")


def test_a_curtailment_that_was_never_carried_out_needs_no_split_to_settle(market, grid):
    generators = [*CERTIFICATES, {"name": "H", "certificates": "2", "mwh": "100"}]
    resource = grid.resource(technology="WIND")
    market.provider.do("resourceCostsSubmit", resourceId=resource, month="2024-08", generators=generators)
    grid.short_term("10", AUGUST, direction="DOWN")
    market.at(AUGUST_CLOSES)
    redispatch(grid, certificatePrice="145")
    correct(grid, "0")
    assert paid(grid, "2024-08") == "0.00"


def test_a_selected_lot_can_be_redispatched_after_the_later_ones_are_cancelled(market, grid):
    offering, _spare = grid.resource(), grid.resource("rival")
    grid.short_term("12", end="2024-07-10T07:30Z")
    market.at(OPENS)
    grid.offer(offering, "10", "900")
    grid.select()
    grid.operator.do("tenderCancel", tenderId=grid.tender, reason="Repaired.")
    redispatch(grid, dayAheadPrice="400")
    assert grid.contracts() == [("10.000", "900.00"), ("2.000", "400.00")]
    assert market.refuses(grid.operator.do, "redispatchOrder", lotId=grid.lots[1]).codes == ["CONFLICT"]


def test_a_reservation_is_paid_to_its_end_after_a_swap_to_an_edition_without_any(market, grid):
    reserve(grid)
    swap = market.tso.do(
        "editionSwapPropose", edition="anre-127-2021", startsOn="2024-07-20", reason="Undone."
    )
    market.regulator.do("editionSwapApprove", swapId=swap["id"])
    assert (paid(grid), paid(grid, "2024-08")) == ("7040.00", "3200.00")


def test_a_corrected_split_of_a_curtailment_resettles_the_operators_month(market, grid):
    generators = [*CERTIFICATES, {"name": "H", "certificates": "2", "mwh": "100"}]
    resource = grid.resource(technology="WIND")
    market.provider.do("resourceCostsSubmit", resourceId=resource, month="2024-08", generators=generators)
    grid.short_term("10", AUGUST, direction="DOWN")
    market.at(AUGUST_CLOSES)
    redispatch(grid, certificatePrice="100")

    def split(name):
        curtailed = [{"name": name, "mwh": "2.5"}]
        grid.operator.do("curtailmentSplitRecord", resourceId=resource, month="2024-08", generators=curtailed)

    split("G")
    # 2.5 MWh at 6 certificates of 100 lei, and then at 2.
    assert paid(grid, "2024-08") == "1500.00"
    split("H")
    run_settlements(market.portal)
    assert market.provider.nodes("notes", "totals { receivable }")[-1] == {"totals": {"receivable": "500.00"}}
