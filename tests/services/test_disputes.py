import pytest

from tests.support.market import UNDER_231, reading


@pytest.fixture
def unit(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    return unit


@pytest.fixture
def note(market, unit):
    return market.provider.nodes("notes", "id")[0]["id"]


def contest(market, note, selection="id", **further):
    return market.provider.do("disputeOpen", selection, **{"noteId": note, "reason": "Wrong."} | further)


def test_a_note_can_be_contested_until_the_end_of_the_next_working_day(market, note):
    refused = market.at("2024-07-03T21:00Z").refuses(contest, market, note)
    assert (refused.codes, refused.errors[0]["citation"]) == (
        ["NOTE_CONTESTED_TOO_LATE"],
        "ANRE Order 61/2020, balancing, art. 236",
    )
    market.at("2024-07-03T20:59:59Z")
    assert contest(market, note, "answerBy overdue") == {"answerBy": "2024-07-04T21:00Z", "overdue": False}
    assert market.at("2024-07-04T21:00Z").regulator.nodes("disputes", "overdue") == [{"overdue": True}]


def test_an_item_has_one_open_dispute(market, note):
    dispute = contest(market, note)
    assert market.refuses(contest, market, note).codes == ["DUPLICATE"]
    market.tso.do("disputeReject", disputeId=dispute["id"], reason="It is right.")
    assert market.refuses(market.tso.do, "disputeAccept", disputeId=dispute["id"], reason="Yes.").codes == [
        "CONFLICT"
    ]


def test_a_dispute_needs_a_reason_and_a_sound_amount(market, note):
    refused = market.refuses(contest, market, note, reason=" ", claimedAmount="1.001")
    assert refused.faults == [("INVALID", "reason"), ("INVALID", "claimedAmount")]


def test_an_acceptance_that_would_change_nothing_is_refused_with_its_corrections(market, unit, note):
    answer = {
        "disputeId": contest(market, note)["id"],
        "reason": "Yes.",
        "readings": [reading(unit, UNDER_231, "51", "59")],
    }
    assert "would stay the same" in market.refuses(market.tso.do, "disputeAccept", **answer).message


def test_a_dispute_can_be_accepted_after_its_note_was_corrected(market, unit, note):
    dispute = contest(market, note)
    market.price(UNDER_231, "600", "600")
    market.settle("2024-06")
    assert market.refuses(contest, market, note, lineId="line_1").faults == [("CONFLICT", "noteId")]
    accepted = market.tso.do(
        "disputeAccept",
        "correctedNote { version totals { partialDeliveryPenalty } }",
        disputeId=dispute["id"],
        reason="Yes.",
    )
    assert accepted["correctedNote"] == {"version": 2, "totals": {"partialDeliveryPenalty": "130.00"}}
