"""`portal settle` on a downloaded month gives the note's totals, which are also worked out by hand."""

import json
import zipfile

import pytest

from tests.support.commands import portal
from tests.support.files import EXAMPLES
from tests.support.market import UNDER_124, UNDER_231, bid, shifted
from tests.support.reports import fetched
from tests.support.topics.dispatch import notify, three_units, tso_asks

NOTES = "notes(kind: INFORMATION, withSuperseded: true)"
TOTALS = "totals { receivable payable partialDeliveryPenalty notificationPenalty }"


@pytest.fixture
def checked(tmp_path):
    def check(client, *options):
        """The totals of each version of the client's note."""
        found = []
        for note in client.nodes(NOTES, f"settlementFilesUrl {TOTALS}"):
            (path := tmp_path / "month.zip").write_bytes(fetched(client, note["settlementFilesUrl"]))
            result = portal("settle", path, "--json", *options)
            assert (result.exit_code, result.stderr) == (0, "")
            (totals,) = json.loads(result.stdout)["providers"].values()
            assert list(totals.values()) == list(note["totals"].values())
            found.append(" ".join(totals.values()))
        return found

    return check


def test_order_231_with_congestion_an_idle_unit_and_a_resettlement(market, checked):
    first, second, third = three_units(market)
    market.activate(UNDER_231, "16")
    tso_asks(market, "congestionRelieve", UNDER_231, "12", unitIds=[third], reason="Overload.")
    idle = market.at("2024-07-02T07:00Z").ready_unit(code="IDLE")
    for unit, mwh in ((first, "3"), (second, "0"), (third, "2.5"), (idle, "7")):
        market.meter(unit, UNDER_231, "0", mwh)
    market.price(UNDER_231, "700", "90")
    market.settle("2024-06")
    market.at("2024-07-20T07:00Z").meter(first, UNDER_231, "0", "4")
    market.price(UNDER_231, "800", "90")
    market.settle("2024-06")
    assert checked(market.provider) == [
        # 3 at 600 and 2.5 at 700; 1 missing at 90, and 0.5 at 70.
        "3550.00 0.00 125.00 0.00",
        # 4 at 600 and 2.5 at 700; 0.5 missing at 90.
        "4150.00 0.00 45.00 0.00",
    ]


def test_energy_outside_the_market_is_still_filled_last_and_not_penalised(market, checked):
    unit = market.ready_unit(technology="THERMAL")
    notify(market, unit, UNDER_231, "150")
    market.submit(bid(unit, UNDER_231, "8", "900"))
    market.activate(UNDER_231, "8")
    for purpose, price in (("BALANCING", "400"), ("CONGESTION", "450")):
        need = {"purpose": purpose, "dayAheadPrice": price, "reason": "No bids left."}
        tso_asks(market, "outsideMarketActivate", UNDER_231, "8", **need)
    market.at("2024-07-02T07:00Z").meter(unit, UNDER_231, "0", "3")
    market.price(UNDER_231, "700", "700")
    market.settle("2024-06")
    # The bid's 2 MWh at 900, and then 1 of the 2 for congestion, at 450.
    assert checked(market.provider) == ["2250.00 0.00 0.00 0.00"]


def test_order_124_loses_no_decimal_of_the_rate(market, checked):
    later = shifted(UNDER_124, days=1)
    unit = market.at(UNDER_124, days=-1).ready_unit(reserve="5000", installedMw="5000")
    market.submit(
        bid(unit, UNDER_124, "4000", "123.45", currency="EUR"),
        bid(unit, later, "40", "10.01", currency="EUR", direction="DOWN"),
    )
    tso_asks(market, "congestionRelieve", UNDER_124, "4000", unitIds=[unit], reason="Overload.")
    market.activate(later, "40", direction="DOWN")
    market.at("2024-08-01T07:00Z").rate("2024-07-10", "4.976543")
    market.rate("2024-07-11", "4.9771")
    market.settle("2024-07")
    market.at("2024-08-09T07:00Z").rate("2024-07-10", "4.9766")
    market.settle("2024-07")
    # 1000 × 614.35423335, then 1000 × 614.36127; and 10 × 49.820771.
    assert checked(market.provider) == ["614354.23 498.21 0.00 0.00", "614361.27 498.21 0.00 0.00"]


def test_the_proposal_penalises_a_unit_that_has_metering_and_no_transaction(market, checked):
    with market.under("tso-proposal") as market:
        market.at(UNDER_231, hours=-12)
        unit, idle, steady = (market.ready_unit(code=code) for code in ("U1", "IDLE", "STEADY"))
        market.submit(bid(unit, UNDER_231, "40", "100.01", currency="EUR"))
        market.activate(UNDER_231, "40")
        market.at("2024-07-02T07:00Z").rate("2024-06-12", "4.9766")
        for each, metered in ((unit, "58"), (idle, "47"), (steady, "50")):
            market.meter(each, UNDER_231, "50", metered)
        market.price(UNDER_231, "700", "700")
        market.settle("2024-06")
        market.at("2024-07-20T07:00Z").meter(steady, UNDER_231, "50", "51")
        market.settle("2024-06")
        # Not settled yet, so in neither version's files.
        market.at("2024-07-21T07:00Z").meter(idle, UNDER_231, "50", "0")
        # 8 MWh at 497.709766, and 2 at a tenth of it. 3 MWh, and then 1 more, at 2.80.
        assert checked(market.provider, "--edition", "tso-proposal") == [
            "3981.68 0.00 99.54 8.40",
            "3981.68 0.00 99.54 11.20",
        ]


def test_the_files_hold_the_figures_that_the_note_used_though_others_came_at_the_same_moment(market, checked):
    unit = market.short_delivery()
    market.settle("2024-06")
    market.meter(unit, UNDER_231, "50", "51")
    market.price(UNDER_231, "1", "1")
    assert checked(market.provider) == ["4800.00 0.00 170.00 0.00"]


def test_a_regularisation_note_has_no_such_files(market):
    market.short_delivery()
    market.settle("2024-06", parts=["REGULARISATION"])
    (note,) = market.provider.nodes("notes", "id settlementFilesUrl")
    assert note["settlementFilesUrl"] is None
    assert market.provider.download(f"/downloads/{note['id']}.zip").status_code == 404


def zipped(path, names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.write(EXAMPLES / "settlement" / name.rpartition("/")[2], name)
    return path


def test_a_zipped_folder_settles_like_the_folder(tmp_path):
    path = zipped(tmp_path / "a.zip", [f"june/{name}.csv" for name in ("transactions", "metering", "prices")])
    assert portal("settle", path).stdout == portal("settle", EXAMPLES / "settlement").stdout != ""


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["transactions.csv", "prices.csv"], "has no metering.csv"),
        (["a/transactions.csv", "b/transactions.csv"], "both a/transactions.csv, b/transactions.csv"),
        (None, "neither a folder nor a zip archive"),
    ],
)
def test_a_wrong_archive_is_refused_by_its_cause(tmp_path, names, cause):
    result = portal("settle", zipped(tmp_path / "a.zip", names) if names else EXAMPLES / "activations.csv")
    assert result.exit_code == 1
    assert cause in result.stderr
