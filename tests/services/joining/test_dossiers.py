import base64
import hashlib

import pytest

from tests.support.api import refusal
from tests.support.market import UNDER_231, shifted

TOMORROW = shifted(UNDER_231, days=1)


@pytest.fixture
def application(market):
    return market.apply()["id"]


def status(market, application):
    return market.provider.get(f'application(id: "{application}") {{ status }}')["status"]


def take_test(market, client, stage, application, passed=True, mw="80"):
    starts_at = market.portal.clock().replace(second=1).isoformat()
    client.do(f"{stage}TestSchedule", applicationId=application, startsAt=starts_at, text="Ramps.")
    market.at(starts_at, minutes=1, seconds=-1)
    client.do(f"{stage}TestReport", applicationId=application, passed=passed, measuredMw=mw, text="Done.")


def test_a_document_comes_back_byte_for_byte_and_only_to_those_concerned(market, application):
    content = bytes(range(256))
    document = {"name": "..\\plans/schemă.pdf", "base64": base64.b64encode(content).decode()}
    attached = market.provider.do(
        "applicationDocumentsAttach",
        "documents { nodes { id name sha256 } }",
        applicationId=application,
        documents=[document],
    )
    (stored,) = attached["documents"]["nodes"]
    assert (stored["name"], stored["sha256"]) == ("schemă.pdf", hashlib.sha256(content).hexdigest())
    query = f'attachmentFile(id: "{stored["id"]}") {{ base64 text }}'
    assert market.tso.get(query) == {"base64": document["base64"], "text": None}
    assert refusal(market.rival.get, query).codes == ["NOT_FOUND"]


def test_an_empty_document_is_refused(market, application):
    empty = [{"name": "a.pdf", "text": ""}]
    assert market.refuses(
        market.provider.do, "applicationDocumentsAttach", applicationId=application, documents=empty
    ).codes == ["BAD_FILE"]


def test_information_can_come_until_the_end_of_the_fourth_week(market, application):
    asked = market.tso.do(
        "informationRequest", "status informationDueBy", applicationId=application, text="Curves?"
    )
    assert asked == {"status": "INFORMATION_REQUESTED", "informationDueBy": "2024-07-09T21:00Z"}
    market.at("2024-07-09T20:59:59Z").provider.do(
        "informationProvide", applicationId=application, text="Here."
    )
    assert status(market.at("2025-01-01T00:00Z"), application) == "SUBMITTED"


def test_an_application_with_no_answer_is_deemed_withdrawn(market, application):
    market.tso.do("informationRequest", applicationId=application, text="Curves?")
    market.at("2024-07-09T21:00Z")
    assert status(market, application) == "DEEMED_WITHDRAWN"
    assert market.tso.nodes("applications(status: DEEMED_WITHDRAWN)", "id") == [{"id": application}]
    assert market.tso.nodes("applications(status: INFORMATION_REQUESTED)", "id") == []
    late = market.refuses(market.provider.do, "informationProvide", applicationId=application, text="Here.")
    assert late.errors[0]["citation"].endswith("89/2021, art. 7(c)")
    assert market.refuses(market.qualify, {"id": application}).codes == ["CONFLICT"]
    assert market.apply()["id"] != application


def test_a_unit_is_qualified_for_what_its_final_test_showed(market, application):
    qualify = {"applicationId": application}
    assert market.refuses(market.tso.do, "applicationQualify", **qualify).codes == ["QUALIFIED_WITHOUT_TEST"]
    take_test(market, market.provider, "preliminary", application, passed=False)
    early = market.refuses(market.tso.do, "finalTestSchedule", **qualify, startsAt=TOMORROW, text="Ramps.")
    assert early.codes == ["FINAL_TEST_BEFORE_PRELIMINARY"]
    take_test(market, market.provider, "preliminary", application)
    take_test(market, market.tso, "final", application)

    assert market.refuses(market.tso.do, "applicationQualify", **qualify, mw="81").codes == [
        "QUALIFIED_ABOVE_TEST"
    ]
    decided = market.tso.do(
        "applicationQualify", "steps { totalCount } qualifications { nodes { mw } }", **qualify
    )
    assert decided == {"steps": {"totalCount": 6}, "qualifications": {"nodes": [{"mw": "80.000"}] * 2}}


def test_a_test_is_announced_before_it_starts_and_reported_after(market, application):
    schedule = {"applicationId": application, "startsAt": TOMORROW, "text": "Ramps."}
    report = {"applicationId": application, "passed": True, "measuredMw": "5", "text": "Done."}
    assert (
        market.refuses(market.provider.do, "preliminaryTestReport", **report).message
        == "No such test is scheduled."
    )
    assert market.at(TOMORROW).refuses(market.provider.do, "preliminaryTestSchedule", **schedule).codes == [
        "TEST_NOT_ANNOUNCED"
    ]
    market.at(TOMORROW, seconds=-1).provider.do("preliminaryTestSchedule", **schedule)
    assert market.refuses(market.provider.do, "preliminaryTestReport", **report).codes == ["CONFLICT"]
    market.at(TOMORROW).provider.do("preliminaryTestReport", **report)


def test_a_provider_can_withdraw_its_own_application(market, application):
    assert market.refuses(market.rival.do, "applicationWithdraw", applicationId=application).codes == [
        "NOT_FOUND"
    ]
    assert market.provider.do("applicationWithdraw", "status", applicationId=application) == {
        "status": "WITHDRAWN"
    }
