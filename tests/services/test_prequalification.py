import pytest

from tests.support.market import ORDER_124, UNDER_124, UNDER_231, bid


def members(market, *parties):
    return [
        {
            "name": f"M{number}",
            "kind": "STORAGE",
            "installedMw": "3",
            "balancePartyId": market.id_of(party),
            "dispatchCentre": "North",
        }
        for number, party in enumerate(parties)
    ]


def apply_as_group(market, *parties, **changes):
    unit = {"kind": "GFR", "installedMw": str(3 * len(parties)), "members": members(market, *parties)}
    return market.apply(
        reserve="2", selection="edition { id } unit { members { totalCount } }", **unit | changes
    )


def test_an_application_that_breaks_rules_cites_each_and_stores_nothing(market):
    refused = market.refuses(market.apply, product="AFRR", installedMw="4.9", reserve="0.5")
    assert refused.faults == [("AFRR_UNIT_TOO_SMALL", "unit.installedMw"), ("RESERVE_TOO_SMALL", "reserveMw")]
    assert [error["citation"][-12:] for error in refused.errors] == ["art. 4(7)(b)", "art. 4(7)(d)"]


def test_a_group_is_judged_by_the_edition_of_the_day_of_its_application(market):
    refused = market.refuses(apply_as_group, market, "provider", "balance_party")
    assert refused.faults == [("GROUP_IN_SEVERAL_BALANCE_PARTIES", "unit.members")]
    market.at(UNDER_124)
    assert apply_as_group(market, "provider", "balance_party") == {
        "edition": {"id": ORDER_124},
        "unit": {"members": {"totalCount": 2}},
    }


@pytest.mark.parametrize(
    ("parties", "changes", "fault"),
    [
        (["provider"], {}, ("GROUP_TOO_SMALL", "unit.installedMw")),
        (["provider"] * 2, {"installedMw": "7"}, ("INVALID", "unit.installedMw")),
        (["provider", "tso"], {}, ("INVALID", "unit.members.1.balancePartyId")),
        ([], {"installedMw": "7"}, ("INVALID", "unit.members")),
        (["provider"] * 2, {"code": "my unit"}, ("INVALID", "unit.code")),
    ],
)
def test_a_group_is_refused(market, parties, changes, fault):
    assert market.refuses(apply_as_group, market, *parties, **changes).faults == [fault]


def test_the_same_thing_cannot_be_applied_for_twice_at_once(market):
    unit = market.apply()["unit"]["id"]
    assert market.refuses(market.apply).faults == [("DUPLICATE", "unit.code")]
    again = market.refuses(
        market.provider.do, "applicationSubmit", unitId=unit, product="MFRR", reserveMw="5"
    )
    assert again.codes == ["DUPLICATE"]


def test_a_rejected_unit_can_be_described_afresh(market):
    application = market.apply()
    rejected = market.tso.do(
        "applicationReject", "status decisionReason", applicationId=application["id"], reason="No tests."
    )
    assert rejected == {"status": "REJECTED", "decisionReason": "No tests."}
    assert market.refuses(market.qualify, application).codes == ["CONFLICT"]
    assert market.apply(installedMw="150", selection="unit { id installedMw }")["unit"] == {
        "id": application["unit"]["id"],
        "installedMw": "150.000",
    }


@pytest.mark.parametrize(
    ("mw", "code"), [("100.001", "INVALID"), ("0.5", "RESERVE_TOO_SMALL"), ("1.0001", "INVALID")]
)
def test_the_tso_qualifies_within_the_application_and_the_rules(market, mw, code):
    assert market.refuses(market.qualify, market.apply(), mw=mw).faults == [(code, "mw")]


def test_a_qualification_ends_with_its_last_day(market):
    application = market.apply()
    market.qualify(application, validUntil="2024-06-12")
    market.register()
    unit = application["unit"]["id"]
    market.submit(bid(unit, "2024-06-12T20:45Z"))
    assert market.refuses(market.submit, bid(unit, "2024-06-12T21:00Z")).codes == ["UNIT_NOT_QUALIFIED"]


def test_a_provider_is_registered_once_and_only_when_qualified(market):
    application = market.apply()
    assert market.refuses(market.register).message == "The provider has no qualified unit yet."
    market.qualify(application)
    assert market.refuses(market.submit, bid(application["unit"]["id"], UNDER_231)).codes == [
        "PROVIDER_NOT_REGISTERED"
    ]
    market.register()
    assert market.refuses(market.register).codes == ["CONFLICT", "DUPLICATE"]
    assert market.provider.nodes("sheets", "balance") == [{"balance": "0.00"}] * 3


def test_a_balance_party_sees_the_providers_that_it_answers_for(market):
    market.ready_unit("rival")
    market.qualify(market.apply())
    market.tso.do(
        "providerRegister", providerId="org_1", marketCode="P", balancePartyId=market.id_of("balance_party")
    )
    assert market.balance_party.nodes("registrations", "provider { name }") == [
        {"provider": {"name": "Provider SRL"}}
    ]
