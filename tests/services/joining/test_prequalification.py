import pytest

from tests.support.market import UNDER_124, bid


def members(market, *parties):
    return [
        {
            "name": f"M{number}",
            "technology": "STORAGE",
            "meteringPoint": f"M{number}",
            "installedMw": "3",
            "balancePartyId": market.id_of(party),
            "dispatchCentre": "North",
        }
        for number, party in enumerate(parties)
    ]


def apply_as_group(market, *parties, **changes):
    unit = {"kind": "GFR", "installedMw": str(3 * len(parties)), "members": members(market, *parties)}
    return market.apply(reserve="2", selection="unit { members { totalCount } }", **unit | changes)


def test_an_application_that_breaks_rules_cites_each_and_stores_nothing(market):
    refused = market.at("2021-07-20T07:00Z").refuses(
        market.apply, product="AFRR", installedMw="4.9", reserve="0.5"
    )
    assert refused.faults == [("AFRR_UNIT_TOO_SMALL", "unit.installedMw"), ("RESERVE_TOO_SMALL", "reserveMw")]
    assert [error["citation"][-12:] for error in refused.errors] == ["art. 4(7)(b)", "art. 4(7)(d)"]


def test_from_its_day_order_89_is_what_asks_for_a_reserve_of_1_mw(market):
    refused = market.at("2021-07-21T07:00Z").refuses(market.apply, reserve="0.999")
    assert [error["citation"] for error in refused.errors] == ["ANRE Order 89/2021, tables 1–3"]
    assert market.apply(reserve="1", selection="status") == {"status": "SUBMITTED"}


def test_a_group_is_judged_by_the_edition_of_the_day_of_its_application(market):
    refused = market.refuses(apply_as_group, market, "provider", "balance_party")
    assert refused.faults == [("GROUP_IN_SEVERAL_BALANCE_PARTIES", "unit.members")]
    market.at(UNDER_124)
    assert apply_as_group(market, "provider", "balance_party") == {"unit": {"members": {"totalCount": 2}}}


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


def test_no_asset_counts_twice_until_its_unit_is_retired(market):
    unit = market.ready_unit("rival", meteringPoint="m1")
    refused = market.refuses(apply_as_group, market, "provider", "provider")
    assert refused.faults == [("DUPLICATE", "unit.members.1.meteringPoint")]
    assert "Rival" not in refused.message
    assert market.refuses(market.apply, meteringPoint="M1").faults == [("DUPLICATE", "unit.meteringPoint")]

    market.rival.do("unitRetire", unitId=unit, lastDay="2024-06-12", reason="Sold.")
    assert market.at("2024-06-12T20:59Z").refuses(market.apply, meteringPoint="M1").codes == ["DUPLICATE"]
    market.at("2024-06-12T21:00Z").apply(meteringPoint="M1")
    again = market.refuses(market.rival.do, "applicationSubmit", unitId=unit, product="RR", reserveMw="5")
    assert again.codes == ["DUPLICATE"]


def test_a_group_cannot_list_one_asset_twice(market):
    twice = members(market, "provider") * 2
    assert market.refuses(apply_as_group, market, "provider", "provider", members=twice).faults == [
        ("DUPLICATE", "unit.members.1")
    ]


def test_each_direction_has_its_own_power_and_a_qualification_can_begin_later(market):
    application = market.apply()
    market.at(UNDER_124, days=-2).qualify(application, mw="50", downMw="20", validFrom="2024-07-10")
    market.register()
    unit, euro = application["unit"]["id"], {"currency": "EUR"}
    market.submit(bid(unit, UNDER_124, "50", **euro), bid(unit, UNDER_124, "20", direction="DOWN", **euro))
    assert market.refuses(market.submit, bid(unit, UNDER_124, "1", direction="DOWN", **euro)).codes == [
        "BIDS_EXCEED_QUALIFICATION"
    ]
    assert market.refuses(market.submit, bid(unit, "2024-07-09T20:45Z", **euro)).codes == [
        "UNIT_NOT_QUALIFIED"
    ]


def test_fcr_can_be_qualified_one_way_or_unevenly(market):
    unit = market.at(UNDER_124).apply()["unit"]["id"]
    fcr = {"unitId": unit, "product": "FCR"}
    granted = {"selection": "qualifications { nodes { direction mw } }"}
    one_way = market.provider.do("applicationSubmit", **fcr, reserveMw="1.5", directions=["UP"])
    assert market.qualify(one_way, **granted)["qualifications"]["nodes"] == [
        {"direction": "UP", "mw": "1.500"}
    ]
    both = market.provider.do("applicationSubmit", **fcr, reserveMw="5")
    uneven = market.qualify(both, downMw="4", **granted)["qualifications"]["nodes"]
    assert [each["mw"] for each in uneven] == ["5.000", "4.000"]


def test_a_limited_qualification_lasts_a_year_at_most_and_is_given_twice_in_a_row_at_most(market):
    first = market.at(UNDER_124).apply()
    assert market.refuses(market.qualify, first, validUntil="2025-07-10").codes == ["LIMITED_TERM_TOO_LONG"]
    market.qualify(first, validUntil="2025-07-09")
    again = {"unitId": first["unit"]["id"], "product": "MFRR", "reserveMw": "5"}
    market.qualify(market.provider.do("applicationSubmit", **again), validUntil="2024-12-31")
    third = market.provider.do("applicationSubmit", **again)
    assert market.refuses(market.qualify, third, validUntil="2024-12-31").codes == ["TOO_MANY_LIMITED_TERMS"]
    market.qualify(third)


def test_specific_products_exist_only_under_the_proposal(market, rules):
    unit = market.apply()["unit"]["id"]
    slow = {"unitId": unit, "product": "SPECIFIC", "reserveMw": "5", "specificProduct": "SLOW_START"}
    assert market.refuses(market.provider.do, "applicationSubmit", **slow).codes == ["PRODUCT_NOT_OPEN"]
    with market.under("tso-proposal") as proposal:
        apply = proposal.provider.do
        assert proposal.refuses(apply, "applicationSubmit", **slow).faults == [
            ("MISSING_INPUT", "startUpMinutes")
        ]
        assert proposal.refuses(apply, "applicationSubmit", **slow, startUpMinutes=60).codes == [
            "SLOW_START_OUT_OF_RANGE"
        ]
        assert apply("applicationSubmit", "specificProduct", **slow, startUpMinutes=45) == {
            "specificProduct": "SLOW_START"
        }
