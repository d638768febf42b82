from datetime import date
from decimal import Decimal

import pytest

from portal.core.files import File
from portal.core.intervals import parse_instant
from portal.formats.recognition import read_any
from portal.market.settlement.positions import BlockExchange, ExchangeKind
from portal.services.base.access import THE_PORTAL
from portal.services.figures.designations import Designations
from portal.services.figures.positions import record_block_exchanges
from tests.support.files import EXAMPLES
from tests.support.market import COMPANIES, UNDER_124, UNDER_231, shifted
from tests.support.topics.imbalances import exchange, measure, report_system


def test_bad_block_exchanges_are_refused_whole(market):
    good = exchange(market, UNDER_231, "provider", "rival", 5)
    exchanges = [
        good,
        good,
        exchange(market, shifted(UNDER_231, minutes=1), "rival", "rival", -1),
        good | {"sellerId": "org_99", "buyerId": market.id_of("tso")},
        good | {"kind": "CONGESTION"},
    ]
    assert market.refuses(market.tso.do, "blockExchangesSubmit", exchanges=exchanges).faults == [
        ("DUPLICATE", "exchanges.1"),
        ("INVALID", "exchanges.2.start"),
        ("INVALID", "exchanges.2.mwh"),
        ("INVALID", "exchanges.2.buyerId"),
        ("NOT_FOUND", "exchanges.3.sellerId"),
        ("INVALID", "exchanges.3.buyerId"),
        ("CONGESTION_IS_NO_BLOCK_EXCHANGE", "exchanges.4.kind"),
    ]


def test_bad_borders_positions_and_figures_are_refused(market):
    border = {"start": UNDER_231, "partyId": "org_1", "zone": "<b>", "importMwh": -1, "exportMwh": "0.0001"}
    assert market.refuses(market.tso.do, "borderExchangesSubmit", exchanges=[border]).faults == [
        ("INVALID", f"exchanges.0.{name}") for name in ("zone", "importMwh", "exportMwh")
    ]
    assert market.refuses(measure, market, UNDER_231, rival=1).message == "This interval has not ended yet."
    market.at(UNDER_231, days=1)
    assert market.refuses(report_system, market, UNDER_231, consumptionMwh=-1, trialCost="0.001").faults == [
        ("INVALID", "figures.0.consumptionMwh"),
        ("INVALID", "figures.0.trialCost"),
    ]


def test_an_exchange_shows_to_its_two_parties_alone_and_a_correction_supersedes_it(market):
    for mwh, kind in [(5, "TRADE"), (2, "AGGREGATION"), (6, "TRADE")]:
        market.tso.do(
            "blockExchangesSubmit",
            exchanges=[exchange(market, UNDER_231, "provider", "rival", mwh, kind=kind)],
        )
    seen = [
        party.nodes("blockExchanges", "mwh")
        for party in (market.provider, market.rival, market.balance_party)
    ]
    assert seen == [[{"mwh": "2.000"}, {"mwh": "6.000"}]] * 2 + [[]]


def test_another_use_case_can_move_congestion_energy_to_an_operators_losses(market):
    market.start_early("2024-07-01")
    losses = {"kind": "NETWORK_LOSSES", "operatorId": market.id_of("distributor")}
    market.tso.do("balancePartyDesignate", partyId="org_2", firstDay="2024-07-01", **losses)
    market.tso.do(
        "balancePartyDesignate", partyId="org_3", firstDay="2024-07-10", lastDay="2024-07-10", **losses
    )
    with market.portal.database.writing() as session:
        call = market.portal.call(session, THE_PORTAL)
        holders = [Designations(call).losses_party(date(2024, 7, day), 5) for day in (9, 10, 11)]
        moved = BlockExchange(
            start=parse_instant(UNDER_124),
            seller_id="org_1",
            buyer_id="org_3",
            mwh=Decimal(4),
            kind=ExchangeKind.CONGESTION,
            reference="activation_7",
        )
        record_block_exchanges(call, [moved])
    assert holders == [2, 3, None]
    assert market.balance_party.nodes("blockExchanges", "mwh reference") == [
        {"mwh": "4.000", "reference": "activation_7"}
    ]


def test_a_bad_designation_is_refused(market):
    wrong = {"partyId": "org_4", "operatorId": "org_1", "firstDay": "2024-07-02", "lastDay": "2024-07-01"}
    assert market.refuses(market.tso.do, "balancePartyDesignate", kind="NETWORK_LOSSES", **wrong).faults == [
        ("INVALID", name) for name in ("partyId", "operatorId", "lastDay")
    ]


@pytest.mark.parametrize(
    ("kind", "mutation", "listed", "expected"),
    [
        ("block-exchanges", "blockExchange", "blockExchanges", {"mwh": "50.250", "kind": "TRADE"}),
        ("border-exchanges", "borderExchange", "borderExchanges", {"zone": "HU", "importMwh": "7.125"}),
        ("measured-positions", "measuredPosition", "measuredPositions", {"productionMwh": "58.375"}),
        (
            "system-figures",
            "systemFigure",
            "systemFigures",
            {"unintendedExchangeMwh": "-1.250", "bestUpOffer": None},
        ),
    ],
)
def test_each_table_is_recognised_and_taken(market, rules, kind, mutation, listed, expected):
    text = (EXAMPLES / "imbalances" / f"{kind}.csv").read_text()
    assert read_any(File("any.csv", text.encode()), rules).kind == kind
    market.at(UNDER_124, days=1).settler.do(f"{mutation}FileSubmit", file={"name": "any.csv", "text": text})
    assert market.tso.nodes(listed, " ".join(expected))[0] == expected


def test_a_refusal_names_the_row_of_the_file(market):
    market.at(UNDER_124, days=-1).ready_unit()
    rows = [f"10.07.2024 10:00;{party};1,5;0" for party in ("provider", "NOBODY", COMPANIES["provider"].eic)]
    file = {"name": "p.csv", "text": "\n".join(["început;PRE;producție;consum", *rows])}
    refused = market.at(UNDER_124, days=1).refuses(market.tso.do, "measuredPositionFileSubmit", file=file)
    assert refused.message.splitlines() == [
        "p.csv, row 4: This is given twice.",
        "p.csv, row 3, column PRE: “NOBODY” was not found.",
    ]
