import pytest

from tests.support.topics.imbalances import exchange, measure, report_system
from tests.support.topics.tenders import LONG_CLOSES, START

AUGUST_1 = "2024-08-01T07:00Z"
LINES = "lines(first: 100) { nodes { kind side mwh price amount } }"
WIND = [
    {"name": "Old", "certificates": "2", "mwh": "300"},
    {"name": "New", "certificates": "6", "mwh": "100"},
]


def settle(grid, month="2024-07", at=AUGUST_1, parts=("NETWORK_SERVICES",)):
    grid.market.at(at)
    return grid.operator.do("monthSettle", month=month, parts=list(parts))


def lines(client):
    return [tuple(line.values()) for note in client.nodes("notes", LINES) for line in note["lines"]["nodes"]]


def reactive_contract(grid, resource):
    grid.reactive()
    grid.offer(resource, "2", "12.35")
    grid.select(LONG_CLOSES)
    return grid.contracts("id")[-1][0]


def meter(grid, contract, *stretches):
    readings = [
        {"start": f"2024-07-{a}T21:00Z", "end": f"2024-07-{b}T21:00Z", "mvarh": mvarh}
        for a, b, mvarh in stretches
    ]
    return grid.operator.do("reactiveMeteringSubmit", contractId=contract, readings=readings)


@pytest.mark.parametrize(
    ("direction", "price", "side"),
    [
        ("UP", "400", "RECEIVABLE"),
        ("UP", "-400", "PAYABLE"),
        ("DOWN", "400", "PAYABLE"),
        ("DOWN", "-400", "RECEIVABLE"),
    ],
)
def test_an_activation_is_paid_on_its_contracted_energy_as_bid(market, grid, direction, price, side):
    grid.activation(grid.resource(), "8", price, direction=direction)
    settle(grid)
    assert lines(market.provider) == [("CONGESTION_ENERGY", side, "2.000", f"{price}.000000", "800.00")]


def test_a_regularisation_note_posts_nothing(market, grid):
    grid.activation(grid.resource())
    settle(grid, parts=["NETWORK_REGULARISATION"])
    assert (market.provider.nodes("notes", "kind"), market.provider.nodes("sheets", "id")) == (
        [{"kind": "REGULARISATION"}],
        [],
    )


def test_an_operator_settles_only_its_own_market(market, grid):
    market.at(AUGUST_1)
    assert market.refuses(settle, grid, parts=["ENERGY"]).codes == ["FORBIDDEN"]
    assert market.refuses(
        market.settler.do, "monthSettle", month="2024-07", parts=["NETWORK_SERVICES"]
    ).codes == ["FORBIDDEN"]
    assert market.refuses(market.settle, "2024-07", parts=["ENERGY", "NETWORK_SERVICES"]).faults == [
        ("INVALID", "parts")
    ]
    assert grid.operator.do("monthSettle", "parts", month="2024-07") == {"parts": ["NETWORK_SERVICES"]}
    assert market.settle("2024-07", "parts") == {"parts": ["ENERGY", "CAPACITY"]}


def test_a_reservation_is_paid_in_each_month_for_that_months_hours(market, grid):
    resource = grid.resource()
    grid.reservation()
    grid.offer(resource, "2.5", "20")
    grid.select(LONG_CLOSES)
    settle(grid)
    settle(grid, "2024-08", "2024-09-02T07:00Z")
    # 100 lei on each of 22 days in July, and 10 in August.
    assert [
        each["totals"]["receivable"] for each in market.provider.nodes("notes", "totals { receivable }")
    ] == ["2200.00", "1000.00"]


def test_reactive_energy_is_paid_as_metered_up_to_the_accepted_power(market, grid):
    contract = reactive_contract(grid, grid.resource(inductiveMvar="4"))
    assert market.refuses(meter, grid, contract, ("09", "10", "1")).faults == [("INVALID", "readings.0.end")]
    market.at(AUGUST_1)
    assert market.refuses(meter, grid, contract, ("09", "11", "1"), ("10", "11", "1")).codes == ["DUPLICATE"]
    meter(grid, contract, ("09", "11", "1"))
    meter(grid, contract, ("09", "10", "30.5"))
    assert (
        market.refuses(settle, grid).message
        == f"There is no metering for {contract} from 2024-07-10T21:00Z to 2024-07-11T21:00Z."
    )
    meter(grid, contract, ("10", "11", "50"))
    settle(grid)
    assert [line[2::2] for line in lines(market.provider)] == [("30.500", "376.68"), ("48.000", "592.80")]


def test_lost_certificates_are_paid_by_what_each_generator_gave_up(market, grid):
    resource = grid.resource(technology="WIND")
    market.provider.do("resourceCostsSubmit", resourceId=resource, month="2024-08", generators=WIND)
    grid.short_term("8", "2024-08-14T07:00Z", direction="DOWN")
    market.at("2024-08-14T05:00Z")
    grid.operator.do("redispatchOrder", lotId=grid.lots[0], certificatePrice="140")
    august = {"month": "2024-08", "at": "2024-09-02T07:00Z"}
    assert market.refuses(settle, grid, **august).codes == ["MISSING_INPUT"]
    split = [{"name": "Old", "mwh": "0.5"}, {"name": "New", "mwh": "1.5"}]
    grid.operator.do("curtailmentSplitRecord", resourceId=resource, month="2024-08", generators=split)
    settle(grid, **august)
    # Five certificates for a MWh, where the order of activation had assumed three.
    assert lines(market.provider) == [("REDISPATCH", "RECEIVABLE", "2.000", "700.000000", "1400.00")]
    (note,) = market.provider.nodes("notes", "lines { nodes { contract { price } explanation { text } } }")
    (line,) = note["lines"]["nodes"]
    assert (line["contract"], "art. 36(2)" in line["explanation"]["text"]) == ({"price": "-420.00"}, True)


def test_the_operator_decides_a_dispute_and_corrects_the_contract(market, grid):
    contract = grid.activation(grid.resource(), "8")
    settle(grid)
    (note,) = market.provider.nodes("notes", "id")
    dispute = market.provider.do("disputeOpen", noteId=note["id"], reason="We were asked for 6 MW.")
    decision = {"disputeId": dispute["id"], "reason": "So you were."}
    assert market.refuses(market.tso.do, "disputeAccept", **decision).codes == ["NOT_FOUND"]
    correction = {"contractId": contract, "reason": "A slip."}
    assert market.refuses(grid.operator.do, "contractCorrect", quantity="8.001", **correction).codes == [
        "INVALID"
    ]
    grid.operator.do("contractCorrect", quantity="6", **correction)
    grid.operator.do("disputeAccept", **decision)
    assert market.provider.nodes("sheets", "category balance") == [
        {"category": "CONGESTION", "balance": "600.00"}
    ]
    assert market.provider.nodes("blockExchanges", "mwh") == [{"mwh": "1.500"}]


def imbalances(market, **measured):
    market.at("2024-08-02T07:00Z")
    measure(market, START, **measured)
    report_system(market, START, bestUpOffer=500, bestDownOffer=100)
    market.settle("2024-07", parts=["IMBALANCES"])
    found = market.regulator.nodes("partyPositions", "party { name } imbalanceMwh")
    return {each["party"]["name"].split()[0]: each["imbalanceMwh"] for each in found}


@pytest.mark.parametrize(("direction", "produced"), [("UP", 52), ("DOWN", 48)])
def test_an_activation_delivered_as_asked_leaves_the_participants_party_in_balance(
    market, grid, direction, produced
):
    grid.activation(grid.resource(), "8", direction=direction)
    market.tso.do(
        "blockExchangesSubmit", exchanges=[exchange(market, START, "provider", "balance_party", 50)]
    )
    found = imbalances(market, provider=produced, balance_party=-50)
    # The energy has gone to, or come from, the party of the operator's losses.
    assert found == {"Provider": "0.000", "Balance": f"{produced - 50}.000"}


def test_aggregated_demand_leaves_its_suppliers_party_in_balance_too(market, grid):
    factory = {"name": "Factory", "technology": "CONSUMER", "meteringPoint": "F", "installedMw": "20"}
    members = [factory | {"balancePartyId": market.id_of("rival"), "dispatchCentre": "D"}]
    group = {"code": "G", "name": "Group", "kind": "GFR", "installedMw": "20", "members": members}
    grid.activation(grid.resource(unit=group, supplierPartyId=market.id_of("rival")), "8")
    market.tso.do("blockExchangesSubmit", exchanges=[exchange(market, START, "balance_party", "rival", 5)])
    found = imbalances(market, provider=0, rival=-3, balance_party=5)
    assert found == {"Provider": "0.000", "Rival": "0.000", "Balance": "2.000"}
