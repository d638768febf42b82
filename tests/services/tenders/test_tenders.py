from decimal import Decimal

import pytest

from tests.support.market import bid, shifted
from tests.support.topics.tenders import CLOSES, LONG_CLOSES, NEXT, OPENS, SELECT_BY, START, Grid


def weighed(preview):
    return [tuple(each.values()) for each in preview["lots"][0]["offers"]]


def test_anyone_can_list_open_tenders_but_not_their_offers(market, grid):
    resource = grid.resource()
    grid.short_term(end=shifted(NEXT, minutes=15), congestionId=grid.congestion()["id"])
    market.at(OPENS)
    grid.offer(resource, "5", "400")
    fields = "status opensAt zone { name } operator { name } congestion { id } offers { totalCount }"
    assert market.anonymous.nodes(
        "tenders(openOnly: true)", f"{fields} lots {{ nodes {{ closesAt selectBy }} }}"
    ) == [
        {
            "status": "OPEN",
            "opensAt": OPENS,
            "zone": {"name": "Zone Z"},
            "operator": {"name": "Distribution SA"},
            "congestion": None,
            "offers": {"totalCount": 0},
            "lots": {
                "nodes": [
                    {"closesAt": CLOSES, "selectBy": SELECT_BY},
                    {"closesAt": "2024-07-10T05:15Z", "selectBy": "2024-07-10T06:15Z"},
                ]
            },
        }
    ]
    assert market.at(CLOSES, minutes=15).anonymous.nodes("tenders(openOnly: true)", "id") == []


def test_offers_are_sealed_until_the_gate_and_never_reach_a_rival_or_another_operator(market, grid):
    def seen():
        return [
            len(getattr(market, who).nodes("tenderOffers", "id"))
            for who in ("provider", "distributor", "regulator", "rival", "tso")
        ]

    resource = grid.resource()
    grid.short_term()
    market.at(OPENS)
    grid.offer(resource, "5", "400")
    market.at(CLOSES, seconds=-1)
    assert seen() == [1, 0, 0, 0, 0]
    assert market.refuses(grid.preview).codes == ["TENDER_STILL_OPEN"]
    market.at(CLOSES)
    assert seen() == [1, 1, 1, 0, 0]


def test_an_offer_is_taken_only_between_the_gates(market, grid):
    resource = grid.resource()
    grid.short_term()
    assert market.at(OPENS, seconds=-1).refuses(grid.offer, resource, "5", "1").codes == ["TENDER_NOT_OPEN"]
    for moment in (OPENS, shifted(CLOSES, seconds=-1)):
        market.at(moment)
        grid.offer(resource, "10", "1")
    refused = market.at(CLOSES).refuses(grid.offer, resource, "0", "1")
    assert (refused.codes, "art. 25" in refused.errors[0]["citation"]) == (["TENDER_CLOSED"], True)


def test_an_offer_is_refused_with_every_article_that_it_breaks(market, grid):
    elsewhere = grid.register(node=grid.describe_zone("Y", "N4")[1]["N4"])["id"]
    restricted, sound = grid.resource(), grid.resource()
    grid.check(restricted, "TECHNICAL", restrictedUse=True)
    grid.short_term(priceCap="900")
    market.at(OPENS)
    refused = market.refuses(grid.offer, elsewhere, "5", "900.01")
    assert sorted(refused.codes) == [
        "RESOURCE_NOT_QUALIFIED",
        "RESOURCE_OUTSIDE_ZONE",
        "TENDER_PRICE_ABOVE_CAP",
    ]
    assert all("Order 124/2022" in each["citation"] for each in refused.errors)
    assert market.refuses(grid.offer, restricted, "5", "1").codes == ["RESOURCE_OF_RESTRICTED_USE"]
    grid.offer(sound, "6", "900")
    assert market.refuses(grid.offer, sound, "4.001", "1", reference="2").codes == ["RESOURCE_OVERSOLD"]
    assert market.refuses(grid.offer, sound, "0", "1", reference="2").codes == ["NOT_FOUND"]
    grid.owners[sound] = "rival"
    assert market.refuses(grid.offer, sound, "1", "1").faults == [("NOT_FOUND", "offers.0.resourceId")]


def test_upward_the_cheapest_offers_that_help_are_taken_and_paid_as_bid(market, grid):
    near, far, harmful = grid.resource(), grid.resource("rival", "N2"), grid.resource("rival", "N3")
    grid.short_term("12", congestionId=grid.congestion()["id"])
    market.at(OPENS)
    for resource, mw, price, reference in (
        (near, "4", "500", "a"),
        (near, "6", "700", "b"),
        (far, "10", "-20", "a"),
        (harmful, "10", "-90", "a"),
    ):
        grid.offer(resource, mw, price, reference=reference)
    market.at(CLOSES)
    preview = grid.preview()
    assert weighed(preview) == [
        ("-90.00", "0", "DOES_NOT_HELP"),
        ("-20.00", "10.000", "TAKEN"),
        ("500.00", "2.000", "TAKEN_IN_PART"),
        ("700.00", "0", "NOT_NEEDED"),
    ]
    # 2.5 MWh at −20, and 0.5 at 500.
    assert (preview["cost"], grid.contracts()) == ("200.00", [])
    assert market.refuses(grid.select, expectedCost="199").faults == [("CONFLICT", "expectedCost")]
    assert grid.select(expectedCost="200") == "SELECTED"
    assert grid.contracts("mwh price") == [("2.500", "-20.00"), ("0.500", "500.00")]
    assert market.provider.nodes("tenderOffers", "outcome") == [
        {"outcome": "TAKEN_IN_PART"},
        {"outcome": "NOT_NEEDED"},
    ]
    assert (len(market.provider.nodes("contracts", "id")), market.tso.nodes("contracts", "id")) == (1, [])


def test_downward_the_highest_price_goes_first_then_the_earlier_offer(market, grid):
    resources = [grid.resource() for _ in range(4)]
    grid.short_term("15", direction="DOWN")
    for minute, (resource, price) in enumerate(zip(resources, ("-10", "-10", "30", "90"), strict=True)):
        market.at(OPENS, minutes=minute)
        grid.offer(resource, "10", price)
    grid.select(excludedResourceIds=[resources[3]])
    assert grid.contracts("resource { id } quantity") == [
        ({"id": resources[2]}, "10.000"),
        ({"id": resources[0]}, "5.000"),
    ]


def test_a_prequalification_withdrawn_after_the_offer_keeps_it_out(market, grid):
    resource = grid.resource()
    grid.short_term()
    market.at(OPENS)
    grid.offer(resource, "5", "1")
    grid.check(resource, "GRID", passed=False, remark="It overloads a transformer.")
    market.at(CLOSES)
    assert weighed(grid.preview()) == [("1.00", "0", "NOT_QUALIFIED")]


@pytest.mark.parametrize(("operator", "deadline"), [("distributor", SELECT_BY), ("tso", START)])
def test_the_tso_can_select_an_hour_longer_than_a_distribution_operator(market, operator, deadline):
    grid = Grid(market, operator)
    grid.short_term()
    assert market.refuses(grid.select, deadline).codes == ["TENDER_SELECTED_TOO_LATE"]
    assert market.anonymous.nodes("tenders", "status") == [{"status": "LAPSED"}]
    assert grid.select(shifted(deadline, seconds=-1)) == "SELECTED"


def test_each_interval_is_selected_after_its_own_gate_and_only_once(market, grid):
    grid.short_term(end=shifted(NEXT, minutes=15))
    assert grid.select() == "OPEN"
    assert market.refuses(grid.select, lotIds=grid.lots).faults == [
        ("CONFLICT", "lotIds.0"),
        ("TENDER_STILL_OPEN", "lotIds.1"),
    ]
    assert grid.select(shifted(CLOSES, minutes=15)) == "SELECTED"


def test_a_day_on_which_the_clocks_go_back_has_a_hundred_lots(grid):
    grid.short_term(start="2024-10-26T21:00Z", end="2024-10-27T22:00Z")
    assert len(grid.lots) == 100


def test_an_announcement_is_refused_with_its_cause(market, grid):
    assert market.refuses(grid.short_term, end="2024-07-10T21:15Z").faults == [("INVALID", "needs")]
    assert market.refuses(grid.short_term, mw="0").faults == [("INVALID", "needs.0.mw")]
    assert market.refuses(grid.reservation, lastDay="2024-08-09").codes == ["RESERVATION_TOO_SHORT"]
    october = {"firstDay": "2024-10-01", "lastDay": "2024-10-31"}
    assert market.refuses(grid.reservation, **october).codes == ["RESERVATION_TOO_SHORT"]
    assert market.refuses(grid.reservation, untilHour=10).faults == [("INVALID", "fromHour")]
    assert market.refuses(grid.reactive, closesAt="2024-07-09T21:00Z").codes == ["TENDER_CLOSES_TOO_LATE"]
    assert market.refuses(grid.reactive, inductive=None).faults == [("INVALID", "inductive")]
    assert market.refuses(Grid(market, "tso").short_term, zoneId=grid.zone).faults == [
        ("NOT_FOUND", "zoneId")
    ]
    assert market.at(CLOSES).refuses(grid.short_term).codes == ["TENDER_ANNOUNCED_TOO_LATE"]


def test_bidders_are_told_of_a_cancellation_and_their_offers_stay_sealed(market, grid):
    resource = grid.resource()
    grid.short_term()
    market.at(OPENS)
    grid.offer(resource, "10", "1")
    cancellation = {"tenderId": grid.tender, "reason": "The line is back."}
    assert market.refuses(market.tso.do, "tenderCancel", **cancellation).codes == ["NOT_FOUND"]
    grid.operator.do("tenderCancel", **cancellation)
    told = {
        who: [each["kind"] for each in getattr(market, who).nodes("events(first: 200)", "kind")].count(
            "tender.cancelled"
        )
        for who in ("provider", "rival", "distributor")
    }
    assert told == {"provider": 1, "rival": 0, "distributor": 1}
    assert market.refuses(grid.select).codes == ["CONFLICT"]
    assert grid.operator.nodes("tenderOffers", "id") == []


class TestNoMwIsSoldTwice:
    @pytest.fixture
    def unit(self, market, grid):
        unit = market.ready_unit(installedMw="100")
        self.resource = grid.resource(unitId=unit, upMw="40")
        grid.short_term("10")
        market.at(OPENS)
        return unit

    def bid(self, market, unit, mw):
        return market.submit(bid(unit, START, mw, currency="EUR", reference="b"))

    def test_what_is_bid_for_balancing_cannot_be_offered(self, market, grid, unit):
        self.bid(market, unit, "70")
        assert market.refuses(grid.offer, self.resource, "30.001", "1").codes == ["ALREADY_IN_BALANCING"]
        grid.offer(self.resource, "30", "1")

    def test_selection_frees_for_balancing_only_what_it_leaves(self, market, grid, unit):
        grid.offer(self.resource, "30", "1")
        assert market.refuses(self.bid, market, unit, "71").codes == ["ALREADY_AGAINST_CONGESTION"]
        grid.select()
        assert market.refuses(self.bid, market, unit, "91").codes == ["ALREADY_AGAINST_CONGESTION"]
        self.bid(market, unit, "90")

    def test_one_resource_cannot_fill_two_tenders(self, market, grid, unit):
        grid.offer(self.resource, "30", "1")
        grid.short_term("10")
        assert market.refuses(grid.offer, self.resource, "11", "1").codes == ["RESOURCE_OVERSOLD"]

    def test_a_contract_adjusts_the_schedule_from_which_the_room_is_counted(self, market, grid, unit):
        market.provider.do(
            "notificationsSubmit", notifications=[{"unitId": unit, "start": START, "mw": "85"}]
        )
        assert market.refuses(grid.offer, self.resource, "16", "1").codes == ["ALREADY_IN_BALANCING"]
        grid.offer(self.resource, "15", "1")
        grid.select()
        market.at(NEXT).tso.do(
            "meteringSubmit", readings=[{"unitId": unit, "start": START, "meteredMwh": "23.75"}]
        )
        assert market.provider.nodes("meterReadings", "notifiedMwh") == [{"notifiedMwh": "23.750"}]


def test_the_tso_adds_marked_bids_where_offers_fall_short_and_they_are_not_taken_again(market):
    grid = Grid(market, "tso")
    unit = market.ready_unit("rival")
    grid.register("rival", unitId=unit)
    resource = grid.resource()
    grid.short_term("25")
    market.at(OPENS).rate("2024-07-09", "5")
    grid.offer(resource, "10", "600")
    market.submit(
        bid(unit, START, "20", "100", currency="EUR"),
        bid(unit, START, "20", "50", currency="EUR"),
        who="rival",
    )
    marked = market.rival.nodes("bids", "id")[0]["id"]
    market.at(START, minutes=-20).tso.do("bidsMark", bidIds=[marked], reason="Congestion.")
    grid.select(shifted(START, minutes=-20), withMarkedBids=True)
    assert grid.contracts() == [("20.000", "500.00"), ("5.000", "600.00")]

    relief = {
        "product": "MFRR",
        "direction": "UP",
        "start": START,
        "mw": "40",
        "unitIds": [unit],
        "reason": "More.",
    }
    assert Decimal(market.tso.do("congestionRelieve", "shortfallMw", **relief)["shortfallMw"]) == 20


def test_a_distribution_operator_cannot_add_balancing_bids(market, grid):
    grid.short_term()
    assert market.refuses(grid.select, withMarkedBids=True).codes == ["MARKED_BIDS_NOT_AVAILABLE"]


def test_reactive_offers_are_taken_by_price_up_to_the_hourly_maximum(market, grid):
    first, second = grid.resource(inductiveMvar="4"), grid.resource("rival", inductiveMvar="8")
    grid.reactive()
    grid.offer(first, "4", "10", minQuantity="1")
    assert market.refuses(grid.offer, second, "7", "12").codes == ["REACTIVE_OFFER_TOO_LARGE"]
    assert market.refuses(grid.offer, second, "5", "-1").codes == ["TENDER_PRICE_NEGATIVE"]
    assert market.refuses(grid.offer, grid.resource(), "1", "1").codes == ["RESOURCE_NOT_QUALIFIED"]
    grid.offer(second, "5", "12", minQuantity="3")
    market.at(LONG_CLOSES)
    # Of the 120 MVArh expected, 80 at 10 and 40 at 12.
    assert grid.preview()["cost"] == "1280.00"
    grid.select(LONG_CLOSES)
    assert grid.contracts("minQuantity quantity price") == [
        ("1.000", "4.000", "10.00"),
        ("2.000", "2.000", "12.00"),
    ]


def test_a_short_term_cap_cannot_be_negative(market, grid):
    assert market.refuses(grid.short_term, priceCap="-0.01").faults == [
        ("SHORT_TERM_CAP_TOO_LOW", "priceCap")
    ]


def test_the_tso_activates_in_the_name_of_an_operator_that_lets_it(market, grid):
    resource = grid.resource()
    grid.resource()
    own = grid.short_term()["id"]
    grid.short_term(tsoMayActivate=True)
    market.at(OPENS)
    grid.offer(resource, "10", "400")
    market.at(CLOSES)
    assert market.refuses(market.tso.do, "tenderSelect", tenderId=own).codes == ["NOT_FOUND"]
    grid.operator = market.tso
    assert grid.preview("cost lots { offers { resource { name } } }")["cost"] == "1000.00"
    grid.select()
    market.tso.do("redispatchOrder", lotId=grid.lots[0], dayAheadPrice="480")
    sides = {
        "operator": {"name": "Distribution SA"},
        "lossesParty": {"name": "Balance SRL"},
        "activatedByTso": True,
    }
    assert market.distributor.nodes(
        "contracts", "mwh operator { name } lossesParty { name } activatedByTso"
    ) == [
        sides | {"mwh": "2.500"},
        sides | {"mwh": "0.500"},
    ]
