"""Steps that tests of the imbalances share."""

from pydantic.alias_generators import to_camel

from portal.market.settlement.system_balance import SYSTEM_FIGURES
from tests.support.market import UNDER_124, UNDER_231, bid
from tests.support.remembering import remembered

BOTH_PARTS = ["IMBALANCES", "ENERGY"]


def exchange(market, start, seller, buyer, mwh, **further):
    return {
        "start": start,
        "sellerId": market.id_of(seller),
        "buyerId": market.id_of(buyer),
        "mwh": mwh,
    } | further


def measure(market, start, approved=False, **net_mwh):
    positions = [
        {
            "start": start,
            "partyId": market.id_of(party),
            "productionMwh": max(mwh, 0),
            "consumptionMwh": max(-mwh, 0),
        }
        for party, mwh in net_mwh.items()
    ]
    return market.settler.do("measuredPositionsSubmit", positions=positions, approved=approved)


def report_system(market, *starts, revised=False, **figures):
    usual = dict.fromkeys(map(to_camel, SYSTEM_FIGURES), 0) | {"consumptionMwh": 1500}
    return market.tso.do(
        "systemFiguresSubmit",
        figures=[usual | {"start": start} | figures for start in starts],
        revisedInvoice=revised,
    )


@remembered
def june(market):
    """Under order 231: 9 MWh came at 600, 2 did not, and the parties are 1 short, 2 long and 8 short."""
    unit = market.short_delivery()
    sales = [
        exchange(market, UNDER_231, seller, "balance_party", mwh)
        for seller, mwh in [("provider", 50), ("rival", 10)]
    ]
    market.tso.do("blockExchangesSubmit", exchanges=sales)
    measure(market, UNDER_231, provider=57, rival=13, balance_party=-68)
    report_system(market, UNDER_231)
    return unit


@remembered
def july(market):
    """Under order 127: 10 MWh were bought at 500 and 8 came. The parties are 2 short, 4 long and 14 short."""
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.submit(bid(unit, UNDER_124, "40", "100", currency="EUR"))
    market.activate(UNDER_124, "40")
    market.at("2024-08-02T07:00Z").rate("2024-07-10", "5")
    market.meter(unit, UNDER_124, "50", "58")
    market.tso.do(
        "blockExchangesSubmit", exchanges=[exchange(market, UNDER_124, "provider", "balance_party", 50)]
    )
    border = {"start": UNDER_124, "partyId": market.id_of("balance_party"), "zone": "hu"}
    market.tso.do("borderExchangesSubmit", exchanges=[border | {"importMwh": 7, "exportMwh": 2}])
    measure(market, UNDER_124, provider=58, rival=4, balance_party=-69)
    report_system(market, UNDER_124)
    return unit


def amounts(market, subject):
    """What each party is owed on its current note, less what it owes."""
    notes = market.regulator.nodes(f"notes(subject: {subject})", "party { name } totals { net }")
    return {note["party"]["name"].split()[0]: note["totals"]["net"] for note in notes}


def last_report(market, month, selection):
    return market.anonymous.get(f'imbalanceReports(month: "{month}") {{ {selection} }}')[-1]
