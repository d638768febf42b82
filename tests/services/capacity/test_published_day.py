"""Transelectrica's auction of aFRR for 31 August 2026, under the law of that day."""

import csv
from decimal import Decimal

from portal.demo.companies import Company
from portal.market.base.terms import Role
from tests.support.market import shifted
from tests.support.topics.capacity import Auctions, block

MIDNIGHT, OPENS, GATE = "2026-08-31T00:00+03:00", "2026-08-29T07:00Z", "2026-08-30T07:00Z"
NEEDS = "needs(first: 1000) { nodes { direction start awardedMw meanPrice } }"


def read(shared_data, name):
    with (shared_data / "capacity" / f"{name}-2026-08-31.csv").open() as file:
        return list(csv.DictReader(file))


def hour_of(row, mw, **further):
    start = shifted(MIDNIGHT, hours=int(row["local_hour"]))
    return block(row[mw], start, row["direction"].upper(), end=shifted(start, hours=1), **further)


def test_a_real_day_clears_to_the_published_volumes_and_is_paid_the_published_means(market, shared_data):
    results, offers = read(shared_data, "results"), read(shared_data, "offers")
    auctions = Auctions(market, at=OPENS, providers=())
    auctions.announce(*(hour_of(row, "need_mw") for row in results), product="AFRR", gate=GATE)
    # The series are anonymous, and together exceed the need, which one provider's offers may not.
    roles = (Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY)
    others = [Company(f"seller{number}", f"Seller {number} SRL", roles, number) for number in range(8, 16)]
    for company in others:
        market.enter(company)
    sellers = ["provider", "rival", *(company.handle for company in others)]
    for who in sellers:
        market.ready_unit(who, products=("AFRR",), reserve="120")
    for direction in ("up", "down"):
        series = sorted({row["series"] for row in offers if row["direction"] == direction}, key=int)
        for who, name in zip(sellers, series, strict=False):
            own = (hour_of(row, "mw", price=row["price_ron"]) for row in offers if row["series"] == name)
            auctions.offer(*own, who=who)
    auctions.clear(GATE)

    needs = market.distributor.get(f'capacityAuction(id: "{auctions.id}") {{ {NEEDS} }}')["needs"]["nodes"]
    assert len(results) == 48
    assert {(each["direction"], each["start"]): Decimal(each["awardedMw"]) for each in needs} == {
        (hour["direction"], shifted(hour["start"], minutes=minutes)): Decimal(hour["mw"])
        for hour in (hour_of(row, "contracted_mw") for row in results)
        for minutes in (0, 15, 30, 45)
    }
    contracted = [
        line
        for annex in market.tso.nodes(
            "capacityAnnexes(first: 20)", "lines(first: 200) { nodes { direction mw price } }"
        )
        for line in annex["lines"]["nodes"]
    ]
    for lines, mw, price in ((needs, "awardedMw", "meanPrice"), (contracted, "mw", "price")):
        for direction, published in (("UP", "36.8386"), ("DOWN", "2.1802")):
            own = [
                (Decimal(each[mw]), Decimal(each[price])) for each in lines if each["direction"] == direction
            ]
            mean = sum(mw * price for mw, price in own) / sum(mw for mw, _ in own)
            assert round(mean, 4) == Decimal(published)
