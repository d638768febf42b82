from tests.support.market import shifted
from tests.support.topics.tenders import CLOSES, LONG_CLOSES, NEXT, OPENS, START


def test_capacity_is_reserved_by_its_price_alone(market, grid):
    first, second = grid.resource(), grid.resource("rival")
    grid.reservation(priceCap="30", energyPriceLimit="1000", asksEnergyPrice=True)
    assert market.refuses(grid.offer, first, "5", "20").faults == [("INVALID", "offers.0.energyPrice")]
    assert market.refuses(grid.offer, first, "5", "20", energyPrice="1000.01").codes == [
        "ENERGY_PRICE_BEYOND_LIMIT"
    ]
    grid.offer(first, "5", "20", energyPrice="1000")
    grid.offer(second, "5", "21", energyPrice="-5")
    market.at(LONG_CLOSES)
    # Two hours on each of 32 days, of 5 MW at 20 and 3 at 21.
    assert grid.preview()["cost"] == "10432.00"
    grid.select(LONG_CLOSES)
    assert grid.contracts("quantity energyPrice") == [("5.000", "1000.00"), ("3.000", "-5.00")]


def test_the_holder_must_offer_its_energy_within_its_price_in_the_daily_hours(market, grid):
    resource = grid.resource()
    grid.reservation(energyPriceLimit="900")
    grid.offer(resource, "8", "20")
    grid.select(LONG_CLOSES)
    ((contract,),) = grid.contracts("id")
    # From 09:45 in Bucharest, a quarter of an hour before the reserved hours.
    grid.short_term(start=shifted(START, minutes=-15), end=shifted(NEXT, minutes=30))
    market.at(OPENS)
    grid.offer(resource, "8", "900", lot=1)
    grid.offer(resource, "5", "900", lot=2)
    dear = market.refuses(grid.offer, resource, "3", "900.01", lot=2, reference="dear")
    assert dear.codes == ["RESERVED_ENERGY_BEYOND_LIMIT"]

    def shortfalls(who):
        found = getattr(market, who).get(
            f'reservationDuties(contractId: "{contract}") {{ lot {{ start }} shortfallMw }}'
        )
        return [(each["lot"]["start"], each["shortfallMw"]) for each in found]

    assert shortfalls("distributor") == []
    market.at(CLOSES, minutes=15)
    assert shortfalls("distributor") == shortfalls("provider") == [(START, "0.000"), (NEXT, "3.000")]
    assert (
        market.refuses(shortfalls, "rival").codes == market.refuses(shortfalls, "tso").codes == ["NOT_FOUND"]
    )


def test_a_failed_tender_is_reported_repeated_with_higher_caps_and_then_abandoned(market, grid):
    def step(verb, tender, selection="id status", **further):
        return grid.operator.do(f"tender{verb}", selection, tenderId=tender, **further)

    def report(tender):
        return step("FailureReport", tender, "id", description="No one came.")

    first, later = grid.reservation(priceCap="30", energyPriceLimit="900")["id"], shifted(LONG_CLOSES, days=2)
    again = {"closesAt": later, "priceCap": "40", "energyPriceLimit": "900"}
    assert market.refuses(report, first).codes == ["TENDER_HAS_NOT_FAILED"]
    market.at(LONG_CLOSES)
    assert market.refuses(step, "Repeat", first, **again).codes == ["TENDER_FAILURE_NOT_REPORTED"]
    report(first)
    for change in ({"priceCap": "30"}, {"energyPriceLimit": "899"}):
        assert market.refuses(step, "Repeat", first, **again | change).codes == ["TENDER_CAPS_NOT_RAISED"]
    second = step("Repeat", first, **again)["id"]
    market.at(later)
    report(second)
    step("Abandon", second)
    assert market.anonymous.nodes("tenders", "round status report { id }") == [
        {"round": 1, "status": "REPEATED", "report": None},
        {"round": 2, "status": "ABANDONED", "report": None},
    ]
    assert (len(market.regulator.nodes("tenderReports", "id")), market.tso.nodes("tenderReports", "id")) == (
        2,
        [],
    )


def test_a_failed_tender_need_not_be_repeated(market, grid):
    tender = {"tenderId": grid.reservation(priceCap="30")["id"]}
    market.at(LONG_CLOSES).distributor.do("tenderFailureReport", **tender, description="No one came.")
    assert market.distributor.do("tenderAbandon", "status", **tender) == {"status": "ABANDONED"}


def test_a_tender_with_an_offer_has_not_failed(market, grid):
    resource = grid.resource()
    grid.reservation()
    grid.offer(resource, "1", "0")
    report = {"tenderId": grid.tender, "description": "Too little."}
    assert market.at(LONG_CLOSES).refuses(grid.operator.do, "tenderFailureReport", **report).codes == [
        "TENDER_HAS_NOT_FAILED"
    ]


def test_one_mw_on_offer_meets_only_one_of_a_resources_reservations(market, grid):
    resource = grid.resource()
    grid.reservation()
    for reference in "ab":
        grid.offer(resource, "4", "20", reference=reference)
    grid.select(LONG_CLOSES)
    contracts = grid.contracts("id")
    grid.short_term()
    market.at(OPENS)
    grid.offer(resource, "5", "900")
    assert [
        market.at(CLOSES).distributor.get(f'reservationDuties(contractId: "{each}") {{ shortfallMw }}')
        for (each,) in contracts
    ] == [[{"shortfallMw": "0.000"}], [{"shortfallMw": "3.000"}]]
