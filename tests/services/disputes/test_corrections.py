import pytest

from tests.support.api import refusal
from tests.support.market import UNDER_231, reading
from tests.support.topics.disputes import EVIDENCE, Notes, missed

ISSUED = "2024-07-02T07:00Z"


@pytest.fixture
def notes(market, monkeypatch):
    return Notes(market, monkeypatch)


def request(client, note, selection="id", **changes):
    input = {"noteId": note["id"], "ground": "AGGREGATION", "arguments": "A meter was counted twice."}
    return client.do("correctionRequest", selection, **input | changes)


class Case:
    """Asked for and published on Monday 22 July 2024. Opinions are due by the end of 5 August."""

    def __init__(self, market, note, who="balance_party", at="2024-07-22T07:00Z"):
        self.market = market.at(at)
        asked = request(getattr(market, who), note, evidence=[EVIDENCE])
        consulted = [market.id_of("distributor")]
        self.id = market.tso.do("correctionPublish", requestId=asked["id"], consultedIds=consulted)["id"]

    def say(self, who, verb, selection="id"):
        return getattr(self.market, who).do(
            f"correction{verb}", selection, caseId=self.id, text="So we think."
        )

    def decide(self, verb="Decide", favourable=True, selection="id"):
        input = {"caseId": self.id, "favourable": favourable, "reason": "Checked."}
        return self.market.tso.do(f"correction{verb}", selection, **input)

    def shows(self, selection):
        (case,) = self.market.anonymous.nodes("correctionCases", selection)
        return tuple(case.values())


@pytest.fixture
def case(market, notes):
    return Case(market, notes.issue("2024-06", ISSUED))


@pytest.mark.parametrize(("microseconds", "late"), [(-1, False), (0, True)])
def test_an_issuer_has_ten_working_days_to_correct_its_note(market, microseconds, late):
    unit = market.short_delivery()
    market.settle("2024-06")
    input = {"noteId": market.provider.nodes("notes", "id")[0]["id"], "reason": "A meter lost pulses."}
    market.at("2024-07-16T21:00Z", microseconds=microseconds)
    assert "would stay the same" in market.refuses(market.tso.do, "noteCorrect", **input).message
    assert market.refuses(market.settler.do, "noteCorrect", **input).codes == ["FORBIDDEN"]
    market.tso.do("noteCorrect", readings=[reading(unit, UNDER_231, "50", "60")], **input)
    assert market.provider.nodes("noteCorrections", "late correctedNote { totals { net } }") == [
        {"late": late, "correctedNote": {"totals": {"net": "6000.00"}}}
    ]
    assert len(missed(market.regulator, "OWN_CORRECTION")) == late


@pytest.mark.parametrize(
    ("month", "issued", "deadline"),
    [
        ("2023-07", "2023-08-31T09:00Z", "2024-02-29T22:00Z"),
        ("2024-07", "2024-08-31T09:00Z", "2025-02-28T22:00Z"),
        # Already 1 November in Bucharest.
        ("2024-09", "2024-10-31T22:30Z", "2025-05-01T21:00Z"),
    ],
)
def test_a_correction_can_be_asked_for_during_six_months(market, notes, month, issued, deadline):
    note = notes.issue(month, issued)
    assert refusal(request, market.balance_party, note).codes == ["LATE_CORRECTION_TOO_EARLY"]
    assert refusal(request, market.at(deadline).balance_party, note).codes == ["LATE_CORRECTION_TOO_LATE"]
    assert request(market.at(deadline, microseconds=-1).balance_party, note, "case { id }") == {"case": None}
    assert market.refuses(request, market.balance_party, note).codes == ["DUPLICATE"]


@pytest.mark.parametrize(
    ("month", "subject", "kind", "ground", "code"),
    [
        ("2024-07", "energy", "information", "AGGREGATION", "LATE_CORRECTION_NOT_FOR_PROVIDERS"),
        ("2024-06", "energy", "regularisation", "AGGREGATION", "LATE_CORRECTION_NEEDS_INFORMATION_NOTE"),
        ("2024-06", "energy", "information", "BLOCK_EXCHANGE", "LATE_CORRECTION_GROUND_NOT_ALLOWED"),
        ("2024-07", "imbalance", "information", "CALCULATION", "LATE_CORRECTION_GROUND_NOT_ALLOWED"),
    ],
)
def test_the_edition_says_who_may_ask_and_on_what_ground(market, notes, month, subject, kind, ground, code):
    note = notes.issue(month, "2024-08-05T07:00Z", subject, kind, to="provider")
    assert market.at("2024-09-02T07:00Z").refuses(request, market.provider, note, ground=ground).codes == [
        code
    ]


def test_a_request_is_private_until_the_tso_publishes_it_within_three_working_days(market, notes):
    note = notes.issue("2024-11", "2024-12-10T07:00Z")
    # A Friday, before the holidays of 6 and 7 January.
    asked = request(market.at("2025-01-03T09:00Z").balance_party, note)
    assert (
        market.anonymous.nodes("correctionCases", "id")
        == market.rival.nodes("correctionRequests", "id")
        == []
    )
    assert missed(market.at("2025-01-10T22:00Z", microseconds=-1).regulator, "CORRECTION_PUBLICATION") == []
    publish = {"requestId": asked["id"], "consultedIds": ["org_5"]}
    market.at("2025-01-10T22:00Z").tso.do("correctionPublish", **publish)
    assert missed(market.regulator, "CORRECTION_PUBLICATION", "metAt") == [("2025-01-10T22:00Z",)]
    assert market.anonymous.nodes(
        "correctionCases", "requester { name } opinions { nodes { author { name } } }"
    ) == [
        {
            "requester": {"name": "Balance SRL"},
            "opinions": {
                "nodes": [{"author": {"name": name}} for name in ("Distribution SA", "Settlement SA")]
            },
        }
    ]
    refused = market.refuses(
        market.tso.do, "correctionPublish", **publish | {"consultedIds": ["org_99", "org_7"]}
    )
    assert refused.codes == ["NOT_FOUND", "INVALID", "CONFLICT"]


def test_the_decision_waits_for_the_opinions_and_its_term_runs_from_the_last(market, case):
    assert case.shows("opinionsBy decideBy") == ("2024-08-05T21:00Z", "2024-08-12T21:00Z")
    market.tso.do("correctionRegulatorConsult", caseId=case.id, regulatorId="org_7", question="Is it usual?")
    case.say("distributor", "OpinionGive")
    for who in ("distributor", "rival"):
        assert "No opinion of yours" in market.refuses(case.say, who, "OpinionGive").message
    assert "Opinions are awaited" in market.refuses(case.decide).message
    market.at("2024-07-24T07:00Z")
    assert case.say("settler", "OpinionGive", "decideBy") == {"decideBy": "2024-07-31T21:00Z"}
    assert case.decide(selection="status") == {"status": "OPEN_TO_OBJECTIONS"}
    assert case.say("regulator", "OpinionGive", "decideBy") == {"decideBy": "2024-07-31T21:00Z"}


def test_an_opinion_that_does_not_come_holds_nothing_up(market, case):
    case.say("settler", "OpinionGive")
    assert market.at("2024-08-05T21:00Z", microseconds=-1).refuses(case.decide).codes == ["CONFLICT"]
    market.at("2024-08-12T21:00Z")
    assert missed(market.regulator, "CORRECTION_OPINION", "operator { name }") == [
        ({"name": "Distribution SA"},)
    ]
    assert missed(market.regulator, "CORRECTION_DECISION") == [(case.id, "2024-08-12T21:00Z", None)]
    case.decide(favourable=False)
    assert market.refuses(case.decide).codes == ["CONFLICT"]
    market.at("2024-08-22T07:00Z")
    assert case.shows("status runMonth") == ("REJECTED", None)


def test_objections_lead_to_a_final_decision(market, case):
    assert market.refuses(case.say, "rival", "Object").codes == ["CONFLICT"]
    market.at("2024-08-09T07:00Z")
    # 15 August is a holiday.
    assert case.decide(favourable=False, selection="objectionsBy") == {"objectionsBy": "2024-08-19T21:00Z"}
    market.at("2024-08-19T21:00Z", microseconds=-1)
    assert case.say("rival", "Object", "concludeBy") == {"concludeBy": "2024-08-22T21:00Z"}
    assert market.refuses(case.decide, "Conclude").codes == ["CONFLICT"]
    market.at("2024-08-19T21:00Z")
    assert market.refuses(case.say, "provider", "Object").codes == ["CORRECTION_OBJECTION_TOO_LATE"]
    assert case.shows("status") == ("AWAITING_FINAL_DECISION",)
    market.at("2024-09-01T07:00Z")
    case.decide("Conclude")
    assert case.shows("status runMonth") == ("AWAITING_RUN", "2025-01")
    assert missed(market.regulator, "CORRECTION_FINAL_DECISION", "metAt") == [("2024-09-01T07:00Z",)]
    (statements,) = case.shows("statements { nodes { kind favourable } }")
    assert [tuple(each.values()) for each in statements["nodes"]] == [
        ("DECISION", False),
        ("OBJECTION", None),
        ("FINAL_DECISION", True),
    ]


@pytest.mark.parametrize(
    ("decided", "run_month"),
    [
        # The terms for objections end with 30 April, and with 2 May.
        ("2025-04-23T07:00Z", "2025-05"),
        ("2025-04-24T07:00Z", "2025-09"),
        ("2024-09-02T07:00Z", "2025-01"),
    ],
)
def test_a_decision_joins_the_first_run_after_it_has_become_final(market, case, decided, run_month):
    market.at(decided)
    assert case.decide(selection="runMonth") == {"runMonth": run_month}


def test_a_granted_correction_is_made_only_in_january_may_or_september(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    case = Case(market, market.provider.nodes("notes", "id")[0], who="provider")
    run = {"month": "2024-06", "readings": [reading(unit, UNDER_231, "50", "60")]}
    assert "No favourable decision" in market.refuses(market.tso.do, "correctionsRun", **run).message
    market.at("2024-08-09T07:00Z")
    case.decide()
    market.at("2024-08-31T21:00Z", microseconds=-1)
    assert "made in September 2024" in market.refuses(market.tso.do, "correctionsRun", **run).message
    market.at("2024-08-31T21:00Z")
    assert "would stay the same" in market.refuses(market.tso.do, "correctionsRun", month="2024-06").message

    assert missed(market.at("2024-09-30T21:00Z", microseconds=-1).regulator, "CORRECTION_RUN") == []
    assert missed(market.at("2024-09-30T21:00Z").regulator, "CORRECTION_RUN") == [
        (case.id, "2024-09-30T21:00Z", None)
    ]
    assert "made in January 2025" in market.refuses(market.tso.do, "correctionsRun", **run).message
    made = market.at("2024-12-31T22:00Z").tso.do("correctionsRun", "cases { nodes { status } }", **run)
    assert made["cases"]["nodes"] == [{"status": "CORRECTED"}]
    assert market.provider.nodes("correctionRequests", "correctedNote { totals { net } }") == [
        {"correctedNote": {"totals": {"net": "6000.00"}}}
    ]


def test_operators_publish_what_a_correction_costs_them(market):
    refused = market.refuses(market.settler.do, "correctionCostPublish", amount="-1", explanation=" ")
    assert refused.faults == [("INVALID", "amount"), ("INVALID", "explanation")]
    market.settler.do("correctionCostPublish", amount="1200.5", explanation="Two days of work.")
    assert market.anonymous.nodes("correctionCosts", "operator { name } amount") == [
        {"operator": {"name": "Settlement SA"}, "amount": "1200.50"}
    ]
