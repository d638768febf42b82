import pytest

from tests.support.api import refusal
from tests.support.files import ROOT

CASE = {"name": "case.json", "text": (ROOT / "examples" / "rr-case.json").read_text()}
CLEARING = """query ($file: FileInput!, $draft: String) {
    rrClearing(file: $file, draft: $draft) {
        status welfareGap bids { acceptedMw price } flows { mw congestionRent } } }"""


def test_a_signed_in_user_clears_a_case(market):
    result = market.provider.query(CLEARING, file=CASE)["rrClearing"]
    assert result["welfareGap"] is None
    assert result["bids"][0] == {"acceptedMw": "70.000", "price": "90.50"}
    assert result["flows"][0] == {"mw": "30.000", "congestionRent": "303.75"}


def test_a_draft_cannot_set_the_servers_time_limit(market):
    draft = "amends: anre-124-2022\nrules:\n  rr_time_limit_seconds: {cite: art. 1, value: 0}\n"
    assert market.provider.query(CLEARING, file=CASE, draft=draft)["rrClearing"]["status"] == "CLEARED"


def shares(public, cost, *members):
    listed = ", ".join(
        f'{{tso: "{tso}", country: "{country}", consumption: {mwh}}}' for tso, country, mwh in members
    )
    return [
        each["amount"] for each in public.get(f"rrCostShares(cost: {cost}, members: [{listed}]) {{ amount }}")
    ]


def test_common_costs_are_shared_in_eighths(public):
    # X has 150 + 1125, which A and B divide 1 to 2; Y has 150 + 375. Each TSO adds 200.
    assert shares(public, 2400, ("A", "X", 25), ("B", "X", 50), ("C", "Y", 25)) == [
        "625.00",
        "1050.00",
        "725.00",
    ]


def test_the_shares_add_up_to_the_cent(public):
    assert shares(public, 100, ("A", "X", 1), ("B", "Y", 1), ("C", "Z", 1)) == ["33.34", "33.33", "33.33"]


def test_a_member_given_twice_or_with_no_consumption_is_refused(public):
    assert refusal(shares, public, 1, ("A", "X", 1), ("A", "Y", 0)).codes == ["DUPLICATE", "INVALID"]


@pytest.mark.parametrize(
    ("votes", "expected"),
    [
        ("-++++++", (False, False, True)),
        ("+++++--", (False, False, True)),
        ("++++++-", (True, False, True)),
        ("--+++++", (False, True, False)),
        ("-+++++-", (False, True, False)),
        ("+--0000", (False, False, True)),
        ("++++-", (True, False, False)),
        ("++", (True, False, True)),
    ],
)
def test_a_vote_carries_with_a_qualified_majority_or_with_no_blocking_minority(public, votes, expected):
    # The first country has 40% of the people, so it takes two to block. Five of seven are under 72%.
    words = {"+": "FOR", "-": "AGAINST", "0": "ABSTAIN"}
    ballots = ", ".join(
        f'{{country: "{n}", population: {10 if n else 40}, vote: {words[vote]}}}'
        for n, vote in enumerate(votes)
    )
    assert (
        tuple(
            public.get(
                f"rrDecision(ballots: [{ballots}]) {{ majorityReached minorityBlocks adopted }}"
            ).values()
        )
        == expected
    )
