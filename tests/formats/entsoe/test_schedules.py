from functools import partial

import pytest
from lxml import etree

from portal.core.i18n import Language
from portal.formats.entsoe.schedules import read_schedule_document
from portal.formats.recognition import read_any
from tests.support.files import complaint, text_file
from tests.support.samples.market_documents import period, schedule, schedule_series, xsd

megawatts = partial(period, amount="quantity", minutes=45)
PRODUCTION = schedule_series(megawatts({1: 10, 2: 0, 3: "12.5"}))
SAMPLE = schedule(
    PRODUCTION,
    schedule_series(megawatts({1: 4, 3: 0}), id="s2", business="A04", unit="U2", curve="A03"),
    schedule_series(megawatts({1: 3, 2: -2}), id="s3", business="A07", curve="A03"),
    schedule_series(megawatts({1: 6}), id="s4", business="A07", curve="A03", domain="out"),
)


def test_the_sample_is_a_valid_schedule(shared_data):
    xsd(shared_data, "2-schedule_v5_2").assertValid(etree.fromstring(SAMPLE))


def test_production_is_positive_and_consumption_negative():
    document = read_schedule_document(text_file(SAMPLE))
    assert (document.id, document.revision, document.sender) == ("schedule-1", "2", "30XROPROVIDER--1")
    assert " ".join(str(point.mw) for point in document.points) == "10 0 12.5 -4 -4 0 3 -2 -2 -6 -6 -6"


def test_a_schedule_is_recognised_as_notifications(rules):
    reading = read_any(text_file(SAMPLE), rules)
    assert reading.kind == "notifications"
    assert reading.plain_rows(Language.EN)[4] == {
        "series_id": "s2",
        "unit": "U2",
        "start": "2024-06-12T07:15Z",
        "end": "2024-06-12T07:30Z",
        "mw": "-4",
    }


REFUSED = {
    "No value is given from 12 Jun 2024, 10:15": schedule(schedule_series(megawatts({1: 1, 3: 1}))),
    "No value is given from 12 Jun 2024, 10:00": schedule(schedule_series(megawatts({2: 1}), curve="A03")),
    "-4 is negative": schedule(schedule_series(megawatts({1: -4}), business="A04", curve="A03")),
    "overlaps": schedule(schedule_series(megawatts({1: 1}), megawatts({1: 2}), curve="A03")),
    "already gives this": schedule(PRODUCTION, PRODUCTION),
    "outside the document's time interval": schedule(PRODUCTION, end="2024-06-12T07:30Z"),
    "“MWH” is not one of MAW": SAMPLE.replace("MAW", "MWH"),
    "“A02” is not one of": SAMPLE.replace(">A04</businessType", ">A02</businessType"),
    "Did you mean": SAMPLE.replace("curveType", "curvetype"),
    "not that of Schedule 5.2": SAMPLE.replace("document:5:2", "document:5:0"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_schedule_is_refused_with_its_line_and_cause(cause):
    message = complaint(read_schedule_document, text_file(REFUSED[cause], "schedule.xml"))
    assert message.startswith("schedule.xml, line ")
    assert cause in message
