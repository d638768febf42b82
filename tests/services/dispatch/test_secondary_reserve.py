import pytest

from tests.support.market import UNDER_124, UNDER_231, bid
from tests.support.topics.dispatch import characterise, notify, reasons, rows, settled, tso_asks

SIDES = "up { marginalPrice shortfallMw } down { marginalPrice shortfallMw }"
# Six minutes at 9 MW upward, and nine at 18 MW downward.
SIGNAL = [{"seconds": 360, "mw": "9"}, {"seconds": 540, "mw": "-18"}]


def two_units(market, start):
    """Equivalent pairs: the provider's 10 MW at 100 and 10 at 190, the rival's 15 at 160."""
    market.at(start, days=-1)
    own, rivals = (market.ready_unit(who, products=("AFRR", "MFRR")) for who in ("provider", "rival"))

    def afrr(unit, mw, up, down):
        return [
            bid(unit, start, mw, price, product="AFRR", direction=way)
            for way, price in (("UP", up), ("DOWN", down))
        ]

    market.submit(*afrr(own, "10", "300", "200"), *afrr(own, "10", "340", "150"))
    market.submit(*afrr(rivals, "15", "320", "160"), who="rival")
    return own, rivals


def reserve(market, start, minutes=-20, **need):
    return market.at(start, minutes=minutes).tso.do("secondaryReserveSelect", SIDES, start=start, **need)


def record(market, start, setpoints=SIGNAL, minutes=15):
    return market.at(start, minutes=minutes).tso.do(
        "secondarySignalRecord", "upMwh downMwh", start=start, setpoints=setpoints
    )


def test_order_231_selects_a_band_and_pays_the_signal_at_its_two_marginal_prices(market):
    own, rivals = two_units(market, UNDER_231)
    assert reserve(market, UNDER_231, bandMw="36") == {
        "up": {"marginalPrice": "320.00", "shortfallMw": "0.000"},
        "down": {"marginalPrice": "160.00", "shortfallMw": "0.000"},
    }
    (order,) = market.rival.nodes("dispatchOrders", "lines { nodes { direction mw } }")
    assert [tuple(line.values()) for line in order["lines"]["nodes"]] == [("UP", "8.000"), ("DOWN", "8.000")]
    assert market.tso.nodes("transactions", "id") == []

    assert record(market, UNDER_231) == {"upMwh": "0.900", "downMwh": "2.700"}
    assert rows(market.provider, "transactions", "mwh price") == [("0.500", "320.00"), ("1.500", "160.00")]
    assert rows(market.rival, "transactions", "mwh price") == [("0.400", "320.00"), ("1.200", "160.00")]
    assert reasons(market.provider) == ["TAKEN", "TAKEN", "OUT_OF_THE_MONEY", "OUT_OF_THE_MONEY"]
    assert settled(market, "2024-06", {own: "-1", rivals: "-0.8"}) == ["160.00", "128.00"]


def test_order_124_reserves_each_direction_and_prices_only_what_the_signal_called(market):
    two_units(market, UNDER_124)
    reserve(market, UNDER_124, upMw="30", downMw="20")
    record(market, UNDER_124)
    assert rows(market.provider, "transactions", "mwh price") == [("0.900", "300.00"), ("1.500", "160.00")]
    assert rows(market.rival, "transactions", "mwh price") == [("1.200", "160.00")]


def test_a_further_selection_adds_to_the_band_within_each_units_own(market):
    own, _ = two_units(market, UNDER_231)
    characterise(market, own, secondaryBandMw="24")
    reserve(market, UNDER_231, bandMw="36")
    assert reserve(market, UNDER_231, bandMw="20")["up"] == {
        "marginalPrice": "340.00",
        "shortfallMw": "1.000",
    }
    assert reasons(market.provider)[2:] == ["SECONDARY_BAND"] * 2


def test_tertiary_regulation_leaves_the_selected_band_alone(market):
    own, _ = two_units(market, UNDER_231)
    market.submit(bid(own, UNDER_231, "30", "500"))
    notify(market, own, UNDER_231, "175")
    reserve(market, UNDER_231, bandMw="20")
    assert market.activate(UNDER_231, "30", selection="shortfallMw") == {"shortfallMw": "15.000"}
    assert reasons(market.provider)[-1] == "SECONDARY_BAND"


def test_a_signal_recorded_again_replaces_the_first(market):
    two_units(market, UNDER_231)
    reserve(market, UNDER_231, bandMw="20")
    record(market, UNDER_231)
    record(market, UNDER_231, [{"seconds": 900, "mw": "4"}])
    assert (
        rows(market.tso, "transactions", "mwh")
        == rows(market.tso, "secondarySignals", "upMwh")
        == [("1.000",)]
    )


@pytest.mark.parametrize(
    ("start", "need", "codes"),
    [
        (UNDER_231, {"upMw": "5"}, ["INVALID"]),
        (UNDER_231, {}, ["INVALID"]),
        (UNDER_124, {"bandMw": "5"}, ["INVALID"]),
        (UNDER_231, {"bandMw": "5", "minutes": -51}, ["SELECTION_BEFORE_GATE"]),
        (UNDER_231, {"bandMw": "5", "minutes": 0}, ["RESERVE_SELECTED_TOO_LATE"]),
    ],
)
def test_a_reserve_is_asked_for_as_and_when_the_edition_says(market, start, need, codes):
    assert market.refuses(reserve, market, start, **need).codes == codes


def test_a_signal_needs_a_reserve_an_ended_interval_and_its_whole_length(market):
    refused = market.refuses(record, market, UNDER_231, SIGNAL[:1], minutes=14)
    assert refused.message.splitlines() == [
        "This interval has not ended yet.",
        "No secondary reserve was held in this interval.",
        "The setpoints last 360 s, but the interval has 900 s.",
    ]


def test_afrr_energy_never_comes_from_both_a_run_and_a_reserve(market):
    two_units(market, UNDER_124)
    reserve(market, UNDER_124, upMw="5")
    assert market.refuses(tso_asks, market, "activationRun", UNDER_124, "5", product="AFRR").codes == [
        "CONFLICT"
    ]


def test_fcr_energy_is_the_frequency_deviation_times_the_response_and_the_time(market):
    first = "2025-06-01T00:00+03:00"
    own, rivals = two_units(market, first)
    characterise(market, own, fcrMwPerHz="100")

    def contain(hz, *units, start=first):
        return market.at(first, minutes=15).tso.do(
            "fcrEnergyRecord", start=start, meanFrequencyHz=hz, units=units
        )

    contain("49.98", {"unitId": own})
    assert rows(market.provider, "fcrEnergies", "mwh") == [("0.500",)]
    contain("50.03", {"unitId": own, "minutes": "6"})
    assert rows(market.provider, "fcrEnergies", "mwh") == [("-0.300",)]
    assert market.refuses(contain, "0.02", {"unitId": rivals}, {"unitId": own, "minutes": "16"}).faults == [
        ("INVALID", "meanFrequencyHz"),
        ("MISSING_INPUT", "units.0.unitId"),
        ("INVALID", "units.1.minutes"),
    ]
    assert market.refuses(contain, "50", {"unitId": own}, start=UNDER_231).codes == ["NOT_IN_FORCE"]
    refused = market.refuses(contain, "50", {"unitId": own}, start="2025-05-31T23:45+03:00")
    assert refused.faults == [("NOT_IN_FORCE", "start")]
    assert "Order 18/2024" in refused.message
