import pytest

from portal.demo.companies import Company
from tests.support.topics.invoices import balances, invoice, pay, rows

PARTY = {"partyId": "org_3"}


def lodge(market, amount, reference="G1", until="2025-01-01"):
    return market.tso.do("guaranteeRecord", **PARTY, reference=reference, amount=amount, validUntil=until)[
        "id"
    ]


def standing(market, selection):
    return tuple(market.balance_party.get(f"paymentStanding {{ {selection} }}").values())


def grounds(market, party="org_3"):
    return [
        each["code"]
        for each in market.tso.get(f'paymentStanding(partyId: "{party}") {{ grounds {{ code }} }}')["grounds"]
    ]


@pytest.fixture
def invoices(market):
    """A balance responsible party owes 1,190 lei and is owed 238, both by Wednesday 10 July."""
    return invoice(
        market, "2024-07-02", "payable 1000", "receivable 200", subject="imbalance", party="balance_party"
    )


def test_a_guarantee_must_be_topped_up_in_nine_working_days_and_kept_valid(market):
    market.at("2024-07-03T07:00Z").tso.do("guaranteeRequire", **PARTY, amount="1000")
    lodge(market, "600")
    assert standing(market, "guaranteeShortfall topUpBy") == ("400.00", "2024-07-16T21:00Z")
    assert grounds(market.at("2024-07-16T20:59Z")) == []
    assert grounds(market.at("2024-07-16T21:00Z")) == ["GUARANTEE_NOT_KEPT_UP"]
    market.tso.do("guaranteeRequire", **PARTY, amount="2000")
    assert grounds(market) == ["GUARANTEE_NOT_KEPT_UP"]
    lodge(market, "400", "G2", until="2024-07-18")
    assert grounds(market.at("2024-07-18T20:59Z")) == []
    assert grounds(market.at("2024-07-18T21:00Z")) == ["GUARANTEE_NOT_KEPT_UP"]


def test_a_bad_guarantee_is_refused_and_another_partys_standing_is_hidden(market):
    lodge(market, "1")
    assert market.refuses(lodge, market, "0", until="2024-01-01").codes == ["INVALID", "INVALID", "DUPLICATE"]
    assert market.refuses(market.tso.do, "guaranteeRequire", partyId="org_7", amount="1").codes == ["INVALID"]
    assert market.refuses(market.provider.get, 'paymentStanding(partyId: "org_3") { overdue }').codes == [
        "NOT_FOUND"
    ]


def test_an_overdue_invoice_is_paid_from_the_guarantee_which_must_then_be_topped_up(market, invoices):
    owed, receivable = invoices
    market.at("2024-06-03T07:00Z").tso.do("guaranteeRequire", **PARTY, amount="1000")
    guarantee = lodge(market, "1000")

    def draw(invoice_id=owed):
        return market.tso.do("guaranteeDraw", "id amount", guaranteeId=guarantee, invoiceId=invoice_id)

    assert market.at("2024-07-10T20:59Z").refuses(draw).codes == ["GUARANTEE_DRAWN_TOO_EARLY"]
    assert market.at("2024-07-22T07:00Z").refuses(draw, receivable).codes == ["INVALID"]
    drawn = draw()
    assert drawn["amount"] == "1000.00"
    assert standing(market, "guaranteeHeld topUpBy overdue") == ("0.00", "2024-08-02T21:00Z", "190.00")
    assert grounds(market) == ["PAYMENTS_OVERDUE"]
    # 11 days, from 11 to 21 July.
    assert balances(market, "balance_party")["LATE_INTEREST"] == "-1.10"
    assert market.refuses(draw).faults == [("CONFLICT", "guaranteeId")]

    market.tso.do("paymentReverse", paymentId=drawn["id"], reason="The bank refused.")
    assert rows(market, "drawn available", "guarantees") == [("0.00", "1000.00")]


def test_a_guarantee_is_released_only_if_the_rest_is_enough(market):
    market.tso.do("guaranteeRequire", **PARTY, amount="500")
    large, small = lodge(market, "500"), lodge(market, "499.99", "G2")
    assert market.refuses(market.tso.do, "guaranteeRelease", guaranteeId=large).codes == ["CONFLICT"]
    assert market.tso.do("guaranteeRelease", "available", guaranteeId=small) == {"available": "0.00"}
    assert standing(market, "guaranteeHeld") == ("500.00",)


def test_only_in_default_are_payments_blocked_or_set_off(market, invoices):
    owed, receivable = invoices

    def block():
        return market.tso.do("defaultNoticeIssue", **PARTY, kind="PAYMENTS_BLOCKED", reason="Arrears.")["id"]

    def set_off(one=owed, other=receivable):
        return market.tso.do("invoiceSetOff", invoiceId=one, againstId=other)["id"]

    assert [market.refuses(action).codes for action in (block, set_off)] == [["NOT_IN_DEFAULT"]] * 2
    market.at("2024-07-11T07:00Z")
    notice = block()
    assert notice in market.refuses(pay, market, receivable, "238", "2024-07-11").message
    assert market.refuses(set_off, receivable, owed).codes == ["INVALID"]
    payment = set_off()
    assert rows(market, "outstanding") == [("952.00",), ("0.00",)]

    market.tso.do("paymentReverse", paymentId=payment, reason="Agreed otherwise.")
    market.tso.do("defaultNoticeLift", noticeId=notice)
    pay(market, receivable, "38", "2024-07-11")
    assert rows(market, "outstanding") == [("1190.00",), ("200.00",)]


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2024-06-28", ["PARTY_BANKRUPT", "PARTY_UNLICENSED"]), ("2024-07-01", ["PARTY_BANKRUPT"])],
)
def test_a_lost_licence_stops_being_a_providers_default_with_order_127(market, day, expected):
    company = Company("new", "New SRL", (), 9)
    party = market.admin.do(
        "organisationCreate", name=company.name, roles=["PROVIDER"], cui=company.cui, eic=company.eic
    )["id"]
    for kind in ("BANKRUPTCY", "LICENCE_LOST"):
        market.tso.do("defaultNoticeIssue", partyId=party, kind=kind, reason="Notified.")
    assert grounds(market.at(f"{day}T07:00Z"), party) == expected
