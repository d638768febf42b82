import pytest

from tests.support.market import COMPANIES, UNDER_231, bid, contact

PROVIDER = {"providerId": "org_1"}


@pytest.fixture
def unit(market):
    application = market.apply()
    market.qualify(application)
    return application["unit"]["id"]


def test_an_application_needs_a_qualified_unit_a_valid_account_and_both_contacts(market):
    contacts = [contact("COMMERCIAL") | {"phone": "call me"}]
    assert market.refuses(market.seek_registration, iban="RO00", contacts=contacts).faults == [
        ("INVALID", "contacts.0.phone"),
        ("NO_DATA_CONTACT", "contacts"),
        ("NO_EMERGENCY_CONTACT", "contacts"),
        ("INVALID", "iban"),
        ("NO_QUALIFIED_UNIT", None),
    ]


def test_registration_waits_for_the_convention_the_balance_party_and_the_guarantee(market, unit):
    account = COMPANIES["regulator"].iban
    market.seek_registration(balancePartyId=market.id_of("balance_party"), iban=account)
    market.tso.do("guaranteeRequire", partyId="org_1", amount="1000")
    market.tso.do(
        "guaranteeRecord", partyId="org_1", reference="G1", amount="999.99", validUntil="2025-01-01"
    )
    assert market.refuses(market.admit).codes == [
        "CONVENTION_NOT_SIGNED",
        "GUARANTEE_TOO_SMALL",
        "NO_BALANCE_PARTY",
    ]
    assert market.refuses(market.submit, bid(unit, UNDER_231)).codes == ["PROVIDER_NOT_REGISTERED"]

    market.sign()
    market.tso.do("guaranteeRecord", partyId="org_1", reference="G2", amount="0.01", validUntil="2024-06-11")
    market.balance_party.do("balanceAssignmentAccept", assignmentId="assignment_1")
    market.admit()

    market.submit(bid(unit, UNDER_231))
    assert market.provider.nodes("sheets", "balance") == [{"balance": "0.00"}] * 3
    assert market.provider.get("viewer { organisation { iban } }")["organisation"]["iban"] == account
    assert market.balance_party.nodes("balanceAssignments", "status") == [{"status": "APPROVED"}]
    assert market.refuses(market.admit).codes == ["CONFLICT"]


def test_a_rejected_provider_can_apply_again(market, unit):
    market.seek_registration()
    assert market.refuses(market.seek_registration).codes == ["CONFLICT"]
    market.tso.do("registrationReject", **PROVIDER, reason="Unsigned form.")
    market.register()
    assert market.regulator.nodes("registrations", "status") == [
        {"status": "REJECTED"},
        {"status": "REGISTERED"},
    ]


def test_contacts_are_replaced_whole(market, unit):
    market.register()
    assert market.refuses(market.provider.do, "contactsUpdate", contacts=[contact("DATA")]).codes == [
        "NO_EMERGENCY_CONTACT"
    ]
    new = [contact("DATA") | {"name": "New"}, contact("EMERGENCY")]
    updated = market.provider.do("contactsUpdate", "contacts { nodes { name } }", contacts=new)
    assert updated["contacts"]["nodes"] == [{"name": "New"}, {"name": "Desk"}]


def test_withdrawal_takes_a_months_notice_and_ends_bidding_with_the_last_day(market, unit):
    market.register()
    assert market.refuses(market.provider.do, "registrationWithdraw", lastDay="2024-07-10").codes == [
        "WITHDRAWAL_TOO_SOON"
    ]
    ended = market.provider.do("registrationWithdraw", "status endsAt", lastDay="2024-07-11")
    assert ended == {"status": "WITHDRAWN", "endsAt": "2024-07-11T21:00Z"}

    market.at("2024-07-11T07:00Z").submit(bid(unit, "2024-07-11T20:45Z", currency="EUR"))
    assert market.refuses(market.submit, bid(unit, "2024-07-11T21:00Z", currency="EUR")).codes == [
        "PROVIDER_NOT_REGISTERED"
    ]
    assert market.at("2024-07-11T20:59:59Z").refuses(
        market.tso.do, "registrationCancel", **PROVIDER
    ).codes == ["CONFLICT"]
    assert market.at("2024-07-11T21:00Z").tso.do("registrationCancel", "status", **PROVIDER) == {
        "status": "CANCELLED"
    }


def test_under_the_proposal_only_a_provider_with_no_units_withdraws(market, unit):
    market.register()
    with market.under("tso-proposal") as proposal:
        assert proposal.refuses(proposal.provider.do, "registrationWithdraw", lastDay="2024-08-01").codes == [
            "WITHDRAWAL_WITH_UNITS"
        ]
        proposal.provider.do("unitRetire", unitId=unit, lastDay="2024-08-01", reason="Closed.")
        proposal.provider.do("registrationWithdraw", lastDay="2024-08-01")


def test_revocation_needs_a_reason_and_voids_standing_bids(market, unit):
    market.register()
    market.submit(bid(unit, UNDER_231))
    assert market.refuses(market.tso.do, "registrationRevoke", **PROVIDER, reason="").faults == [
        ("INVALID", "reason")
    ]
    market.tso.do("registrationRevoke", **PROVIDER, reason="Licence lost.")
    assert market.provider.nodes("bids", "restrictions { kind }") == [{"restrictions": [{"kind": "VOID"}]}]
    assert market.refuses(market.submit, bid(unit, UNDER_231, price="1")).codes == ["PROVIDER_NOT_REGISTERED"]


def test_until_order_127_an_entry_is_cancelled_only_after_the_providers_last_payment(market):
    market.short_delivery()
    market.tso.do("registrationRevoke", **PROVIDER, reason="Licence lost.")
    market.tso.do("registrationRevoke", providerId=market.id_of("rival"), reason="Licence lost.")
    with market.under("anre-231-2020") as earlier:
        cancel = earlier.tso.do
        assert (
            "owes: 0; months to settle: 1"
            in earlier.refuses(cancel, "registrationCancel", **PROVIDER).message
        )
        market.settle("2024-06")
        # The penalty for its short delivery.
        assert (
            "owes: 1; months to settle: 0"
            in earlier.refuses(cancel, "registrationCancel", **PROVIDER).message
        )
        # The rival delivered in full, and is only owed money.
        assert cancel("registrationCancel", "status", providerId=market.id_of("rival")) == {
            "status": "CANCELLED"
        }


def test_under_order_127_an_entry_is_cancelled_at_once_and_its_months_are_still_settled(market):
    market.short_delivery()
    market.tso.do("registrationRevoke", **PROVIDER, reason="Licence lost.")
    assert market.tso.do("registrationCancel", "status", **PROVIDER) == {"status": "CANCELLED"}
    market.settle("2024-06")
    # 8 MWh came, at 600.
    assert {"totals": {"receivable": "4800.00"}} in market.provider.nodes("notes", "totals { receivable }")
