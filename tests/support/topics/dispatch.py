"""The steps that tests of selection and dispatch share."""

import csv
import io

from tests.support.market import UNDER_231, bid
from tests.support.remembering import remembered


def rows(client, field, selection):
    return [tuple(each.values()) for each in client.nodes(field, selection)]


def table(download):
    return list(csv.reader(io.StringIO(download["text"], newline="")))


def reasons(client):
    """Why each of the client's bids was or was not taken, in the order of their arrival."""
    return [each["outcome"]["reason"] for each in client.nodes("bids", "outcome { reason }")]


def characterise(market, unit, **characteristics):
    return market.tso.do("unitCharacteristicsSet", unitId=unit, characteristics=characteristics)


def notify(market, unit, start, mw, who="provider"):
    notifications = [{"unitId": unit, "start": start, "mw": mw}]
    return getattr(market, who).do("notificationsSubmit", notifications=notifications)


def tso_asks(market, mutation, start, mw, selection="id", **further):
    need = {"product": "MFRR", "direction": "UP", "start": start, "mw": mw} | further
    return market.at(start, minutes=-10).tso.do(mutation, selection, **need)


@remembered
def three_units(market, start=UNDER_231, **terms):
    """20 MW each: the provider's at 500, the rival's at 600, and the provider's second at 700."""
    owners = {"U1": "provider", "U2": "rival", "U3": "provider"}
    units = [market.ready_unit(who, code=code) for code, who in owners.items()]
    for unit, (code, who), price in zip(units, owners.items(), ("500", "600", "700"), strict=True):
        market.submit(bid(unit, start, "20", price, reference=f"{code}-up", **terms), who=who)
    return units


def settled(market, month, deliveries, start=UNDER_231, imbalance_price="700"):
    """Each provider's receivable, once each unit is metered at the given MWh from a notification of zero."""
    market.at(start, days=32)
    for unit, mwh in deliveries.items():
        market.meter(unit, start, "0", mwh)
    market.price(start, imbalance_price, imbalance_price)
    market.settle(month)
    return [
        client.nodes("notes", "totals { receivable }")[-1]["totals"]["receivable"]
        for client in (market.provider, market.rival)
        if client.nodes("notes", "id")
    ]
