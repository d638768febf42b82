import pytest

from tests.support.api import refusal
from tests.support.market import UNDER_231, reading
from tests.support.topics.disputes import EVIDENCE, Notes, answer, contest, missed
from tests.support.topics.imbalances import measure
from tests.support.topics.invoices import invoice, rows

ISSUED = "2024-07-02T07:00Z"


@pytest.fixture
def unit(market):
    unit = market.short_delivery()
    market.settle("2024-06")
    return unit


@pytest.fixture
def settled_note(market, unit):
    return market.provider.nodes("notes", "id")[0]["id"]


@pytest.fixture
def note(notes):
    return notes.issue("2024-06", ISSUED, "energy", issuer="tso", to="provider")["id"]


@pytest.fixture
def notes(market, monkeypatch):
    return Notes(market, monkeypatch)


def acceptance(client):
    return [each["acceptance"] for each in client.nodes("notes(withSuperseded: true)", "acceptance")]


@pytest.mark.parametrize(
    ("subject", "kind", "month", "issued", "contest_by", "answer_by"),
    [
        # 1 May, Good Friday and Easter Monday of 2024.
        ("energy", "information", "2024-03", "2024-05-02", "2024-05-07T21:00Z", "2024-05-08T21:00Z"),
        ("imbalance", "information", "2024-03", "2024-04-26", "2024-05-08T21:00Z", "2024-05-15T21:00Z"),
        # Easter of 2025, under order 127's three days.
        ("energy", "information", "2025-03", "2025-04-17", "2025-04-24T21:00Z", "2025-04-25T21:00Z"),
        # 6 January was a working day in 2023. In 2025 neither it nor 7 January was.
        ("energy", "information", "2022-12", "2023-01-05", "2023-01-06T22:00Z", "2023-01-09T22:00Z"),
        ("capacity", "regularisation", "2024-12", "2025-01-03", "2025-01-08T22:00Z", "2025-01-09T22:00Z"),
        ("redistribution", "information", "2024-11", "2024-12-30", "2025-01-10T22:00Z", "2025-01-17T22:00Z"),
        # Over a month's end.
        ("energy", "regularisation", "2024-12", "2025-01-30", "2025-02-03T22:00Z", "2025-02-04T22:00Z"),
    ],
)
def test_a_notes_terms_follow_its_subject_its_edition_and_the_calendar(
    market, notes, subject, kind, month, issued, contest_by, answer_by
):
    note = notes.issue(month, f"{issued}T09:00Z", subject, kind, to="provider")["id"]
    (code,) = refusal(contest, market.at(contest_by).provider, noteId=note).codes
    assert code.endswith("NOTE_CONTESTED_TOO_LATE")
    assert acceptance(market.provider) == ["DEEMED_ACCEPTED"]

    assert acceptance(market.at(contest_by, microseconds=-1).provider) == ["CONTESTABLE"]
    dispute = contest(market.provider, "id answerBy", noteId=note)
    assert dispute["answerBy"] == answer_by
    assert missed(market.at(answer_by, microseconds=-1).regulator, "DISPUTE_ANSWER") == []
    assert missed(market.at(answer_by).regulator, "DISPUTE_ANSWER") == [(dispute["id"], answer_by, None)]
    assert market.provider.nodes("disputes", "overdue note { acceptance }") == [
        {"overdue": True, "note": {"acceptance": "CONTESTED"}}
    ]


def test_a_late_dispute_is_refused_by_the_article_of_its_note(market, notes, note):
    refused = market.at("2024-07-03T21:00Z").refuses(contest, market.provider, noteId=note)
    assert refused.errors[0]["citation"] == "ANRE Order 61/2020, balancing, art. 236"
    imbalances = notes.issue("2024-05", ISSUED)["id"]
    refused = market.at("2024-07-09T21:00Z").refuses(contest, market.balance_party, noteId=imbalances)
    assert refused.errors[0]["citation"].endswith("ANRE Order 61/2020, imbalances (repealed), art. 190–191")


@pytest.mark.parametrize("issuer", ["settler", "distributor"])
def test_the_notes_issuer_decides_and_the_tso_cannot(market, notes, issuer):
    note = notes.issue("2024-06", ISSUED, issuer=issuer)["id"]
    dispute = contest(market.balance_party, "id evidence { nodes { id } }", noteId=note, evidence=[EVIDENCE])
    # The TSO reads the settlement operator's disputes, but not another network's.
    code = "NOT_FOUND" if issuer == "distributor" else "FORBIDDEN"
    assert market.refuses(answer, market.tso, "Reject", dispute).faults == [(code, "disputeId")]
    download = f'attachmentFile(id: "{dispute["evidence"]["nodes"][0]["id"]}") {{ name }}'
    assert getattr(market, issuer).get(download) == {"name": "meter.txt"}
    assert refusal(market.provider.get, download).codes == ["NOT_FOUND"]

    assert answer(getattr(market, issuer), "Reject", dispute, "status") == {"status": "REJECTED"}


def test_accepting_a_dispute_corrects_its_note(market, notes):
    dispute = contest(market.balance_party, noteId=notes.issue("2024-06", ISSUED)["id"])
    notes.amounts = [100, 150]
    answer(market.settler, "Accept", dispute)
    assert market.balance_party.nodes("disputes", "status correctedNote { version totals { payable } }") == [
        {"status": "ACCEPTED", "correctedNote": {"version": 2, "totals": {"payable": "250.00"}}}
    ]
    assert acceptance(market.balance_party) == ["SUPERSEDED", "CONTESTABLE"]


def test_deciding_gives_no_right_to_enter_the_tsos_figures(market, notes):
    dispute = contest(market.balance_party, noteId=notes.issue("2024-06", ISSUED)["id"])
    readings = [reading("unit_1", UNDER_231, "50", "60")]
    refused = market.refuses(answer, market.settler, "Accept", dispute, readings=readings)
    assert refused.faults == [("FORBIDDEN", "readings")]


def test_a_balance_party_may_contest_an_amount_again_until_metering_is_approved(market, notes):
    first = notes.issue("2024-06", ISSUED)
    line = first["lines"]["nodes"][0]["id"]
    answer(market.settler, "Reject", contest(market.balance_party, noteId=first["id"], lineId=line))
    notes.amounts = [100, 250]
    measure(market.at("2024-08-19T07:00Z"), UNDER_231, balance_party=-1)
    second = notes.issue("2024-06", "2024-08-20T07:00Z")
    same = second["lines"]["nodes"][0]["id"]
    assert contest(market.balance_party, "status", noteId=second["id"], lineId=same) == {"status": "OPEN"}


def test_an_invoice_is_objected_to_within_a_working_day_of_its_note_and_stays_due(market):
    (number,) = invoice(market, "2024-08-05", "payable 100", month="2024-07")
    due = rows(market, "dueOn outstanding")
    refused = market.at("2024-08-06T21:00Z").refuses(contest, market.provider, invoiceId=number)
    assert refused.faults == [("INVOICE_CONTESTED_TOO_LATE", "invoiceId")]
    assert market.at("2024-08-06T20:59Z").refuses(contest, market.rival, invoiceId=number).codes == [
        "NOT_FOUND"
    ]
    both = market.refuses(contest, market.provider, invoiceId=number, noteId="note_1")
    assert both.faults == [("INVALID", "invoiceId")]
    assert contest(market.provider, "note { id }", invoiceId=number) == {"note": {"id": "note_1"}}
    assert rows(market, "dueOn outstanding") == due


def test_a_balance_party_cannot_contest_again_an_amount_that_approved_metering_has_not_changed(market, notes):
    first = notes.issue("2024-06", ISSUED)
    for line in first["lines"]["nodes"]:
        answer(market.settler, "Reject", contest(market.balance_party, noteId=first["id"], lineId=line["id"]))
    notes.amounts = [100, 250]
    measure(market.at("2024-08-19T07:00Z"), UNDER_231, approved=True, balance_party=-1)
    second = notes.issue("2024-06", "2024-08-20T07:00Z")
    same, changed = (line["id"] for line in second["lines"]["nodes"])
    refused = market.refuses(contest, market.balance_party, noteId=second["id"], lineId=same)
    assert refused.codes == ["IMBALANCE_ITEM_CONTESTED_AGAIN"]
    assert contest(market.balance_party, "status", noteId=second["id"], lineId=changed) == {"status": "OPEN"}


def test_a_request_for_information_does_not_stop_the_clock(market, note):
    dispute = contest(market.provider, noteId=note)
    step = {"disputeId": dispute["id"]}
    asked = market.tso.do("disputeInformationRequest", "awaitingInformation answerBy", text="Which?", **step)
    assert asked == {"awaitingInformation": True, "answerBy": "2024-07-03T21:00Z"}
    selection = "awaitingInformation answerBy messages { nodes { kind text } } evidence { totalCount }"
    market.at("2024-07-03T07:00Z")
    assert market.provider.do(
        "disputeInformationProvide", selection, text="This.", evidence=[EVIDENCE], **step
    ) == {
        "awaitingInformation": False,
        "answerBy": "2024-07-03T21:00Z",
        "messages": {
            "nodes": [
                {"kind": "INFORMATION_REQUESTED", "text": "Which?"},
                {"kind": "INFORMATION_PROVIDED", "text": "This."},
            ]
        },
        "evidence": {"totalCount": 1},
    }


def test_a_withdrawn_dispute_leaves_the_note_to_be_deemed_accepted(market, note):
    dispute = contest(market.provider, noteId=note)
    assert market.refuses(market.rival.do, "disputeWithdraw", disputeId=dispute["id"]).codes == ["NOT_FOUND"]
    market.provider.do("disputeWithdraw", disputeId=dispute["id"])
    assert market.refuses(answer, market.tso, "Reject", dispute).codes == ["CONFLICT"]
    assert acceptance(market.at("2024-07-10T07:00Z").provider) == ["DEEMED_ACCEPTED"]
    assert missed(market.regulator, "DISPUTE_ANSWER") == []


def test_what_is_contested_stays_due(market, settled_note):
    before = market.provider.nodes("sheets", "category balance")
    assert {"category": "PARTIAL_DELIVERY_PENALTIES", "balance": "-170.00"} in before
    contest(market.provider, noteId=settled_note, claimedAmount="0")
    assert market.provider.nodes("sheets", "category balance") == before


def test_an_item_has_one_open_dispute(market, note):
    dispute = contest(market.provider, noteId=note)
    assert market.refuses(contest, market.provider, noteId=note).codes == ["DUPLICATE"]
    answer(market.tso, "Reject", dispute)
    assert market.refuses(answer, market.tso, "Accept", dispute).codes == ["CONFLICT"]
    assert acceptance(market.at("2024-07-03T21:00Z").provider) == ["UPHELD"]


def test_a_dispute_needs_one_document_a_reason_a_sound_amount_and_real_evidence(market, note):
    empty = {"name": "empty.txt", "text": ""}
    refused = market.refuses(
        contest, market.provider, noteId=note, reason=" ", claimedAmount="1.001", evidence=[empty]
    )
    assert refused.faults == [("INVALID", "reason"), ("INVALID", "claimedAmount"), ("BAD_FILE", "evidence")]
    for documents in ({}, {"noteId": note, "confirmationId": "confirmation_1"}):
        assert "exactly one" in market.refuses(contest, market.provider, **documents).message


def test_an_acceptance_that_would_change_nothing_is_refused_with_its_corrections(market, unit, settled_note):
    dispute, readings = contest(market.provider, noteId=settled_note), [reading(unit, UNDER_231, "51", "59")]
    assert (
        "would stay the same"
        in market.refuses(answer, market.tso, "Accept", dispute, readings=readings).message
    )


def test_a_dispute_can_be_accepted_after_its_note_was_corrected(market, unit, settled_note):
    dispute = contest(market.provider, noteId=settled_note)
    market.price(UNDER_231, "600", "600")
    market.settle("2024-06")
    refused = market.refuses(contest, market.provider, noteId=settled_note, lineId="line_1")
    assert refused.faults == [("CONFLICT", "noteId")]
    accepted = answer(
        market.tso, "Accept", dispute, "correctedNote { version totals { partialDeliveryPenalty } }"
    )
    assert accepted["correctedNote"] == {"version": 2, "totals": {"partialDeliveryPenalty": "130.00"}}
