import pytest

from tests.support.market import UNDER_124, UNDER_231, bid

RUN = "marginalPrice shortfallMw"


@pytest.fixture
def unit(market):
    unit = market.ready_unit()
    market.submit(bid(unit, UNDER_231, "20", "500"), bid(unit, UNDER_231, "20", "700"))
    market.submit(bid(market.ready_unit("rival"), UNDER_231, "20", "600"), who="rival")
    return unit


def committed(client):
    return [tuple(each.values()) for each in client.nodes("transactions", "mw mwh price offerPrice")]


def test_bids_are_taken_by_price_and_paid_the_marginal_one(market, unit):
    assert market.activate(UNDER_231, "30", selection=RUN) == {
        "marginalPrice": "600.00",
        "shortfallMw": "0.000",
    }
    assert committed(market.provider) == [("20.000", "5.000", "600.00", "500.00")]
    assert committed(market.rival) == [("10.000", "2.500", "600.00", "600.00")]


def test_a_second_run_takes_what_is_left_and_raises_the_price_of_the_first(market, unit):
    market.activate(UNDER_231, "30")
    assert market.activate(UNDER_231, "45", selection=RUN) == {
        "marginalPrice": "700.00",
        "shortfallMw": "15.000",
    }
    assert committed(market.rival) == [("10.000", "2.500", "700.00", "600.00")] * 2


def test_other_products_and_directions_are_left_alone(market, unit):
    for other in ({"product": "RR"}, {"direction": "DOWN"}):
        assert market.activate(UNDER_231, "5", selection=RUN, **other) == {
            "marginalPrice": None,
            "shortfallMw": "5.000",
        }


@pytest.mark.parametrize(
    ("moment", "code"),
    [({"minutes": -50, "seconds": -1}, "SELECTION_BEFORE_GATE"), ({"minutes": 15}, "CONFLICT")],
)
def test_a_run_is_between_the_gate_and_the_end_of_the_interval(market, unit, moment, code):
    need = {"product": "MFRR", "direction": "UP", "start": UNDER_231, "mw": "5"}
    assert market.at(UNDER_231, **moment).refuses(market.tso.do, "activationRun", **need).codes == [code]


def test_no_energy_is_ordered_for_minutes_that_have_passed(market, unit):
    def run(**further):
        need = {"product": "MFRR", "direction": "UP", "start": UNDER_231, "mw": "12"} | further
        return market.tso.do("activationRun", "transactions { nodes { mwh } }", **need)["transactions"][
            "nodes"
        ]

    assert market.at(UNDER_231, seconds=1).refuses(run).faults == [("BLOCK_ALREADY_BEGUN", "blockStart")]
    market.at(UNDER_231, minutes=5)
    assert run(blockStart="2024-06-12T07:05Z") == [{"mwh": "2.000"}]


def test_order_124_activates_whole_megawatts(market):
    assert market.refuses(market.activate, UNDER_124, "5.5").codes == ["NEED_OFF_STEP"]


def test_a_correction_supersedes_its_transaction(market, unit):
    market.activate(UNDER_231, "20")
    (old,) = market.provider.nodes("transactions", "id")
    correction = {"transactionId": old["id"], "mw": "16", "reason": "Ordered by telephone."}
    new = market.tso.do("transactionCorrect", "mwh supersedes { mwh }", **correction)
    assert new == {"mwh": "4.000", "supersedes": {"mwh": "5.000"}}
    assert market.refuses(market.tso.do, "transactionCorrect", **correction).codes == ["CONFLICT"]
