import pytest

from tests.support.market import UNDER_124, UNDER_231, bid

TERMS = "reviewBy decideBy recheckBy"
LATER = "2024-07-12T07:00Z"


def terms(market, application):
    return tuple(market.provider.get(f'application(id: "{application["id"]}") {{ {TERMS} }}').values())


def missed(market, moment):
    return [
        tuple(each.values()) for each in market.at(moment).regulator.nodes("missedDeadlines", "kind metAt")
    ]


def confirm(market, application):
    return market.tso.do("dossierConfirm", applicationId=application["id"], text="Nothing is missing.")


def recheck(market, application, passed=True):
    return market.tso.do(
        "qualificationRecheck", applicationId=application["id"], passed=passed, text="Ramps."
    )


def test_the_tsos_terms_run_for_applications_from_21_july_2021(market):
    before = market.at("2021-07-20T07:00Z").apply(code="A")
    after = market.at("2021-07-21T07:00Z").apply(code="B")
    confirm(market, before)
    confirm(market, after)
    assert terms(market, before) == (None, None, None)
    assert terms(market, after) == ("2021-09-15T21:00Z", "2021-10-21T21:00Z", None)


def test_a_late_review_and_a_late_decision_are_missed_deadlines(market):
    application = market.at("2024-06-03T07:00Z").apply()
    assert missed(market, "2024-07-29T20:59Z") == []
    assert missed(market, "2024-07-29T21:00Z") == [("DOSSIER_REVIEW", None)]
    confirm(market.at("2024-08-01T07:00Z"), application)
    assert market.refuses(confirm, market, application).codes == ["CONFLICT"]
    late_review = ("DOSSIER_REVIEW", "2024-08-01T07:00Z")
    assert missed(market, "2024-11-01T21:59Z") == [late_review]
    assert missed(market, "2024-11-01T22:00Z") == [late_review, ("QUALIFICATION_DECISION", None)]


def test_a_question_a_decision_or_a_withdrawal_in_time_leaves_no_review_missed(market):
    asked, decided, withdrawn = (market.apply(code=code) for code in "ABC")
    market.tso.do("informationRequest", applicationId=asked["id"], text="Curves?")
    assert market.refuses(confirm, market, asked).codes == ["CONFLICT"]
    market.qualify(decided)
    market.provider.do("applicationWithdraw", applicationId=withdrawn["id"])
    assert missed(market, "2025-01-01T00:00Z") == []


def test_a_unit_falls_due_for_a_new_check_five_years_after_the_last_even_if_older_than_the_order(market):
    application = market.at("2021-07-20T07:00Z").apply()
    market.qualify(application)
    assert market.refuses(recheck, market, application).codes == ["NOT_IN_FORCE"]
    assert terms(market.at("2021-07-21T07:00Z"), application)[-1] == "2026-07-20T21:00Z"
    assert missed(market, "2026-07-20T20:59Z") == []
    assert missed(market, "2026-07-20T21:00Z") == [("QUALIFICATION_RECHECK", None)]
    recheck(market.at("2026-08-03T07:00Z"), application)
    assert missed(market, "2026-08-04T07:00Z") == [("QUALIFICATION_RECHECK", "2026-08-03T07:00Z")]
    assert terms(market, application)[-1] == "2031-08-03T21:00Z"


def test_a_failed_check_withdraws_the_qualification(market):
    unit = market.ready_unit(products=["MFRR"])
    (application,) = market.provider.nodes("applications", "id")
    recheck(market, application, passed=False)
    assert market.refuses(market.submit, bid(unit, UNDER_231)).codes == ["UNIT_NOT_QUALIFIED"]
    assert terms(market, application)[-1] is None
    assert market.refuses(recheck, market, application).codes == ["CONFLICT"]


class Group:
    """Members of 6 and 4 MW, qualified for 9 MW."""

    def __init__(self, market):
        shared = {
            "technology": "STORAGE",
            "balancePartyId": market.id_of("provider"),
            "dispatchCentre": "North",
        }
        members = [shared | {"name": mw, "meteringPoint": f"M{mw}", "installedMw": mw} for mw in "64"]
        self.market = market
        self.id = market.ready_unit(kind="GFR", installedMw="10", reserve="9", members=members)
        self.member = self.members("id")[1]["id"]

    def members(self, selection):
        return self.market.provider.get(f'unit(id: "{self.id}") {{ members {{ nodes {{ {selection} }} }} }}')[
            "members"
        ]["nodes"]

    def limit(self, mw):
        return self.market.tso.do(
            "memberLimitSet", memberId=self.member, product="RR", mw=mw, reason="A weak line."
        )

    def offer(self, mw):
        return self.market.submit(bid(self.id, LATER, mw, product="RR", reference="r"))


def test_a_group_can_bid_no_more_than_its_limited_members_may_give(market):
    group = Group(market)
    market.at(LATER, days=-1)
    group.offer("9")
    group.limit("1")
    assert market.provider.nodes("bids", "restrictions { kind reason }") == [{"restrictions": []}]
    assert market.refuses(group.offer, "8").codes == ["BIDS_EXCEED_QUALIFICATION"]
    group.offer("7")
    market.submit(bid(group.id, LATER, "9", direction="DOWN", currency="EUR"))
    group.limit("0")
    assert market.refuses(group.offer, "7").codes == ["BIDS_EXCEED_QUALIFICATION"]
    group.limit(None)
    group.offer("9")
    limits = group.members("limits { nodes { mw } }")[1]["limits"]["nodes"]
    assert [each["mw"] for each in limits] == ["1.000", "0.000", None]


@pytest.mark.parametrize("mw", ["4", "-1", None])
def test_a_limit_lies_below_the_members_power_and_changes_something(market, mw):
    assert market.refuses(Group(market.at(UNDER_124)).limit, mw).faults == [("INVALID", "mw")]


def test_order_89_lets_the_tso_exclude_a_member_and_order_127_also_limit_it(market):
    group = Group(market.at("2021-07-20T07:00Z"))
    assert market.refuses(group.limit, "0").codes == ["NOT_IN_FORCE"]
    market.at("2021-07-21T07:00Z")
    group.limit("0")
    assert market.at("2024-06-30T07:00Z").refuses(group.limit, "1").codes == ["MEMBER_LIMITED_IN_PART"]
    market.at("2024-07-01T07:00Z")
    group.limit("1")
