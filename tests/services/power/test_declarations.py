import pytest

from tests.support.api import refusal
from tests.support.market import COMPANIES, UNDER_124, UNDER_231, bid, shifted
from tests.support.topics.dispatch import characterise

OUTAGE = {"reason": "Repairs.", "dispatcherRequest": "17"}


@pytest.fixture
def unit(market):
    return market.ready_unit(technology="HYDRO")


def declare(client, unit, start, mw="200", **further):
    return client.do(
        "declarationsSubmit", declarations=[{"unitId": unit, "start": start, "availableMw": mw, **further}]
    )


def notify(client, unit, start, mw):
    return client.do("notificationsSubmit", notifications=[{"unitId": unit, "start": start, "mw": mw}])


def day(client, unit, day="2024-07-10"):
    return client.get(f'availability(unitId: "{unit}", day: "{day}") {{ availableMw origin }}')


def delegate(market, first_day, party="balance_party", mandated=True):
    proposed = market.provider.do(
        "balanceAssignmentPropose", firstDay=first_day, balancePartyId=market.id_of(party), mandated=mandated
    )
    getattr(market, party).do("balanceAssignmentAccept", assignmentId=proposed["id"])
    market.tso.do("balanceAssignmentApprove", assignmentId=proposed["id"])


@pytest.mark.parametrize(
    ("start", "opening"), [("2024-07-20T07:00Z", "2024-07-09T21:00Z"), (UNDER_231, "2024-05-12T21:00Z")]
)
def test_the_window_opens_at_midnight_ten_or_thirty_days_before(market, unit, start, opening):
    assert market.at(opening, seconds=-1).refuses(declare, market.provider, unit, start).codes == [
        "DECLARATION_TOO_EARLY"
    ]
    declare(market.at(opening).provider, unit, start)


def test_at_half_past_four_the_default_stands_and_what_follows_is_a_change(market, unit):
    declare(market.at("2024-07-09T13:29:59Z").provider, unit, "2024-07-09T21:00Z", "150", **OUTAGE)
    assert [each["origin"] for each in day(market.provider, unit)[:3]] == ["DECLARED", "AWAITED", "AWAITED"]
    declare(market.at("2024-07-09T13:30Z").provider, unit, "2024-07-09T21:15Z", "0", **OUTAGE)
    assert [tuple(each.values()) for each in day(market.tso, unit)[:3]] == [
        ("150.000", "DECLARED"),
        ("0.000", "CHANGED"),
        ("200.000", "DEFAULT"),
    ]


@pytest.mark.parametrize(("date", "count"), [("2025-03-30", 92), ("2025-10-26", 100)])
def test_a_table_by_interval_number_fills_a_day_of_any_length(market, unit, date, count):
    rows = "".join(f"u1;{date};{number};120,5;Revizie;17\n" for number in range(1, count + 1))
    file = {"name": "dd.csv", "text": "Unitate;Zi;Interval;Putere disponibilă;Motiv;Cerere dispecer\n" + rows}
    market.at(f"{date}T00:00Z", days=-3).provider.do("declarationTableSubmit", file=file)
    assert day(market.provider, unit, date) == [{"availableMw": "120.500", "origin": "DECLARED"}] * count


@pytest.mark.parametrize(("date", "count"), [("2025-03-30", 92), ("2024-10-27", 100)])
def test_notifications_fill_a_day_on_which_the_clocks_change_and_no_more(market, unit, date, count):
    def send(last):
        rows = "".join(f"U1,{date},{number},{number}\n" for number in range(1, last + 1))
        market.provider.do(
            "notificationTableSubmit", file={"name": "nf.csv", "text": "unit,day,interval,mw\n" + rows}
        )

    market.at(f"{date}T00:00Z", days=-3)
    assert f"row {count + 2}, column interval" in market.refuses(send, count + 1).message
    send(count)
    intervals = market.provider.get(f'availability(unitId: "{unit}", day: "{date}") {{ notifiedMw }}')
    assert [each["notifiedMw"] for each in intervals] == [f"{number}.000" for number in range(1, count + 1)]


def test_an_interval_can_be_changed_until_it_begins(market, unit):
    declare(market.at(UNDER_124, seconds=-1).provider, unit, UNDER_124)
    assert market.at(UNDER_124).refuses(declare, market.provider, unit, UNDER_124).codes == [
        "DECLARATION_TOO_LATE"
    ]


def test_under_the_proposal_a_change_during_the_day_needs_the_dispatcher(market, unit):
    with market.at("2024-06-11T20:59:59Z").under("tso-proposal") as proposal:
        declare(proposal.provider, unit, UNDER_231)
        assert proposal.at("2024-06-11T21:00Z").refuses(
            declare, proposal.provider, unit, UNDER_231
        ).codes == ["CHANGE_WITHOUT_DISPATCHER"]


@pytest.mark.parametrize(
    ("technology", "exempt"),
    [
        ("HYDRO", []),
        ("WIND", [UNDER_231, UNDER_124]),
        ("CONSUMER", [UNDER_231, UNDER_124]),
        ("STORAGE", [UNDER_124]),
    ],
)
def test_a_reduction_needs_its_reason_unless_the_edition_exempts_the_unit(market, technology, exempt):
    unit = market.ready_unit(technology=technology)
    for start in (UNDER_231, UNDER_124):
        market.at(start, days=-1)
        if start in exempt:
            declare(market.provider, unit, start, "199.999")
        else:
            refused = market.refuses(declare, market.provider, unit, start, "199.999", reason="No number.")
            assert refused.faults == [("REDUCTION_WITHOUT_REASON", "declarations.0.reason")]
    assert market.refuses(declare, market.provider, unit, UNDER_124, "200.001").codes == [
        "AVAILABILITY_ABOVE_INSTALLED"
    ]


def test_a_notification_fits_the_declaration_and_closes_fifty_minutes_before(market, unit):
    declare(market.provider, unit, UNDER_231, "80", **OUTAGE)
    for mw in ("80.001", "-1"):
        assert market.refuses(notify, market.provider, unit, UNDER_231, mw).codes == [
            "NOTIFICATION_BEYOND_AVAILABILITY"
        ]
    notify(market.at(UNDER_231, minutes=-50, seconds=-1).provider, unit, UNDER_231, "80")
    assert market.at(UNDER_231, minutes=-50).refuses(notify, market.provider, unit, UNDER_231, "1").codes == [
        "NOTIFICATION_TOO_LATE"
    ]


def test_under_order_231_bids_fit_between_the_notification_and_the_declaration(market, unit):
    declare(market.provider, unit, UNDER_231, "80", **OUTAGE)
    notify(market.provider, unit, UNDER_231, "50")
    market.submit(bid(unit, UNDER_231, "30"), bid(unit, UNDER_231, "50", direction="DOWN"))
    more = [bid(unit, UNDER_231, "0.001", "1", direction=direction) for direction in ("UP", "DOWN")]
    assert market.refuses(market.submit, *more).codes == ["BIDS_EXCEED_AVAILABILITY"] * 2


@pytest.mark.parametrize(
    ("dearer", "cheaper", "valid"),
    [("30", "30", True), ("30", "31", False), ("60", "40", True), ("61", "39", False)],
)
def test_under_order_231_downward_bids_keep_the_technical_minimum_or_stop_the_unit(
    market, unit, dearer, cheaper, valid
):
    characterise(market, unit, technicalMinimumMw="40")
    notify(market.provider, unit, UNDER_231, "100")
    bids = [
        bid(unit, UNDER_231, mw, price, direction="DOWN") for mw, price in ((dearer, "90"), (cheaper, "10"))
    ]
    if valid:
        assert market.submit(*bids, selection="count") == {"count": 2}
    else:
        assert market.refuses(market.submit, *bids).codes == ["BIDS_BELOW_TECHNICAL_MINIMUM"] * 2


def test_metering_takes_the_notified_energy_from_the_notification(market, unit):
    notify(market.provider, unit, UNDER_231, "50")
    market.at(UNDER_231, hours=1)
    readings = [
        {"unitId": unit, "start": start, "meteredMwh": "13"}
        for start in (UNDER_231, shifted(UNDER_231, minutes=15))
    ]
    assert market.refuses(market.tso.do, "meteringSubmit", readings=readings).faults == [
        ("MISSING_INPUT", "readings.1.notifiedMwh")
    ]
    market.tso.do("meteringSubmit", readings=readings[:1])
    assert market.provider.nodes("meterReadings", "notifiedMwh") == [{"notifiedMwh": "12.500"}]


def test_a_balance_party_acts_and_sees_only_on_its_own_days(market, unit):
    assert market.refuses(declare, market.balance_party, unit, UNDER_231).codes == ["NOT_FOUND"]
    last, first = "2024-06-12T20:45Z", "2024-06-12T21:00Z"
    for start in (last, first):
        declare(market.provider, unit, start)
    delegate(market, "2024-06-13")

    assert market.balance_party.nodes("declarations", "start") == [{"start": first}]
    assert refusal(day, market.balance_party, unit, "2024-06-12").codes == ["NOT_FOUND"]
    assert market.refuses(notify, market.balance_party, unit, last, "5").codes == ["FORBIDDEN"]
    notify(market.balance_party, unit, first, "5")

    delegate(market, "2024-06-13", "rival", mandated=False)
    assert market.balance_party.nodes("notifications", "start") == []
    assert market.rival.nodes("notifications", "start") == [{"start": first}]
    assert market.refuses(notify, market.rival, unit, first, "5").codes == ["FORBIDDEN"]
    # Seeing the unit does not make it the rival's to bid with.
    assert market.refuses(market.submit, bid(unit, first), who="rival").codes == ["NOT_FOUND"]
    assert market.refuses(
        market.rival.do, "unitRetire", unitId=unit, lastDay="2024-07-01", reason="Mine."
    ).codes == ["NOT_FOUND"]


def test_an_assignment_is_accepted_by_its_party_and_approved_before_its_first_day(market, unit):
    proposal = {"balancePartyId": market.id_of("balance_party")}
    assert market.refuses(
        market.provider.do, "balanceAssignmentPropose", **proposal, firstDay="2024-06-11"
    ).codes == ["INVALID"]
    answer = {
        "assignmentId": market.provider.do("balanceAssignmentPropose", **proposal, firstDay="2024-06-12")[
            "id"
        ]
    }
    assert market.refuses(market.provider.do, "balanceAssignmentAccept", **answer).codes == ["FORBIDDEN"]
    assert "not accepted yet" in market.refuses(market.tso.do, "balanceAssignmentApprove", **answer).message
    market.balance_party.do("balanceAssignmentAccept", **answer)
    assert (
        "has begun"
        in market.at("2024-06-11T21:00Z").refuses(market.tso.do, "balanceAssignmentApprove", **answer).message
    )
    assert market.tso.do("balanceAssignmentRefuse", "status", **answer, reason="Too late.") == {
        "status": "REFUSED"
    }


def test_a_bad_table_lists_each_row(market, unit):
    file = {"name": "nf.csv", "text": f"unit,start,mw\nU1,{UNDER_231},201\nU1,2024-06-01T07:00Z,1\n"}
    lines = market.refuses(market.provider.do, "notificationTableSubmit", file=file).message.splitlines()
    assert [line.split(": ")[0] for line in lines] == [
        "nf.csv, row 2, column mw",
        "nf.csv, row 3, column start",
    ]


def schedule(*all_series):
    body = "".join(
        f"""<TimeSeries><mRID>{kind}</mRID><businessType>{kind}</businessType>
        <marketEvaluationPoint.mRID>U1</marketEvaluationPoint.mRID><measurement_Unit.name>MAW</measurement_Unit.name>
        <curveType>A03</curveType><Period><timeInterval><start>{UNDER_231}</start><end>{shifted(UNDER_231, minutes=30)}</end></timeInterval>
        <resolution>PT15M</resolution><Point><position>1</position><quantity>{mw}</quantity></Point></Period></TimeSeries>"""
        for kind, mw in all_series
    )
    return f"""<Schedule_MarketDocument xmlns="urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2">
        <mRID>s1</mRID><revisionNumber>1</revisionNumber><schedule_Time_Period.timeInterval>
        <start>{UNDER_231}</start><end>{shifted(UNDER_231, minutes=30)}</end></schedule_Time_Period.timeInterval>
        <sender_MarketParticipant.mRID>{COMPANIES["provider"].eic}</sender_MarketParticipant.mRID>{body}</Schedule_MarketDocument>"""


def test_a_schedule_adds_a_units_production_and_consumption(market, unit):
    file = {"name": "s.xml", "text": schedule(("A01", "30"), ("A04", "4.5"))}
    market.provider.do("notificationDocumentSubmit", file=file)
    assert market.provider.nodes("notifications", "mw") == [{"mw": "25.500"}] * 2
