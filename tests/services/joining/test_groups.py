import pytest
from sqlalchemy import Engine, event

from portal.demo.companies import Company
from portal.market.base.terms import Role
from tests.support.console import Visitor
from tests.support.market import UNDER_124, bid
from tests.support.topics.imbalances import BOTH_PARTS, measure, report_system
from tests.support.topics.tenders import OPENS, Grid

TODAY, TOMORROW, LATER = "2024-07-10", "2024-07-11", "2024-07-12"
TOO_MUCH = ["BIDS_EXCEED_QUALIFICATION"]
HEADING = "action,metering_point,name,technology,installed_mw,balance_party,dispatch_centre\n"


def member(point, mw, **changes):
    usual = {"technology": "SOLAR", "balancePartyId": "org_3", "dispatchCentre": "North"}
    return {"name": point, "meteringPoint": point, "installedMw": mw} | usual | changes


def found(market, who="provider", **powers):
    members = [member(point, str(mw)) for point, mw in powers.items()]
    total = sum(powers.values())
    return market.ready_unit(
        who, products=("RR",), kind="GFR", installedMw=str(total), reserve=str(total - 1), members=members
    )


@pytest.fixture
def group(market):
    """Members of 6 and 4 MW, qualified for 9 MW of RR."""
    return found(market.at(UNDER_124), A=6, B=4)


def propose(market, unit, day=TOMORROW, who="provider", **sides):
    return getattr(market, who).do("groupChangePropose", unitId=unit, firstDay=day, **sides)["id"]


def in_table(market, unit, rows):
    file = {"name": "members.csv", "text": HEADING + rows}
    return market.provider.do("groupChangeTablePropose", unitId=unit, firstDay=TOMORROW, file=file)["id"]


def approve(market, change, selection="id"):
    return market.tso.do("unitChangeApprove", selection, changeId=change, findings="It answers the signal.")


def offer(market, unit, day, mw, who="provider"):
    return market.submit(bid(unit, f"{day}T15:00Z", mw, product="RR", reference="r"), who=who)


def read(client, unit, selection):
    return client.get(f'unit(id: "{unit}") {{ {selection} }}')


def members(client, unit, day, field="meteringPoint"):
    listed = read(client, unit, f'members(day: "{day}") {{ nodes {{ {field} }} }}')
    return [each[field] for each in listed["members"]["nodes"]]


def are_void(market):
    return [bool(each["restrictions"]) for each in market.provider.nodes("bids", "restrictions { kind }")]


def move(market, unit, day=TOMORROW):
    change = market.provider.do("unitMovePropose", unitId=unit, receiverId="org_2", firstDay=day)["id"]
    assert market.refuses(approve, market, change).codes == ["CONFLICT"]
    assert market.refuses(market.provider.do, "unitMoveAccept", changeId=change, code="X").codes == [
        "FORBIDDEN"
    ]
    market.rival.do("unitMoveAccept", changeId=change, code="BOUGHT")
    return approve(market, change, "newUnit { id }")["newUnit"]["id"]


def test_a_group_trades_on_while_members_change_and_past_days_keep_theirs(market, group):
    offer(market, group, TODAY, "9")
    offer(market, group, TOMORROW, "9")
    change = propose(market, group, joining=[member("C", "1.9995", technology="WIND")], leaving=["b"])
    assert members(market.provider, group, TOMORROW) == ["A", "B"]
    assert market.refuses(market.tso.do, "unitChangeApprove", changeId=change).codes == [
        "GROUP_CHANGED_UNCHECKED"
    ]
    approve(market, change)

    # Tomorrow's bid stands, up to what is left.
    assert are_void(market) == [False, False]
    # 6 + 1.9995 MW is just short of 8.
    assert market.refuses(offer, market, group, TOMORROW, "8").codes == TOO_MUCH
    offer(market, group, TOMORROW, "7")
    assert read(market.provider, group, "installedMw technology") == {
        "installedMw": "10.000",
        "technology": "SOLAR",
    }
    market.at(f"{LATER}T07:00Z")
    assert read(market.provider, group, "installedMw technology") == {
        "installedMw": "7.999",
        "technology": "MIXED",
    }
    assert members(market.provider, group, TODAY) == ["A", "B"]
    assert members(market.provider, group, TOMORROW, "installedMw") == ["6.000", "1.9995"]
    days = (
        market.provider.get(f'availability(unitId: "{group}", day: "{day}") {{ availableMw }}')
        for day in (TODAY, TOMORROW)
    )
    assert [day[0]["availableMw"] for day in days] == ["10.000", "7.999"]


def test_new_members_raise_the_qualified_power_only_by_an_application_with_a_test(market, group):
    approve(market, propose(market, group, joining=[member("C", "5")]))
    assert market.refuses(offer, market, group, LATER, "10").codes == TOO_MUCH
    market.at(f"{TOMORROW}T07:00Z")
    more = market.provider.do("applicationSubmit", unitId=group, product="RR", reserveMw="14")
    assert market.refuses(market.qualify, more, testWaiver=None).codes == ["QUALIFIED_WITHOUT_TEST"]
    market.qualify(more)
    offer(market, group, LATER, "14")


def test_300_rooftops_join_by_a_table_and_one_leaves_in_as_few_queries_as_from_a_small_group(market, group):
    def queries_to_remove(point):
        seen = []

        def count(*_):
            seen.append(1)

        event.listen(Engine, "before_cursor_execute", count)
        try:
            approve(market, propose(market, group, LATER, leaving=[point]))
        finally:
            event.remove(Engine, "before_cursor_execute", count)
        return len(seen)

    small = queries_to_remove("B")
    approve(
        market,
        in_table(market, group, "".join(f"join,R{n},Roof,solar,0.0055,org_3,North\n" for n in range(300))),
    )
    assert 0 < queries_to_remove("R7") <= small
    # 6 MW and 299 × 5.5 kW are 7.6445 MW.
    assert read(market.at(f"{LATER}T07:00Z").provider, group, "installedMw") == {"installedMw": "7.644"}


def test_a_change_that_cannot_stand_is_refused_with_its_cause(market, group):
    found(market, "rival", X=5)
    for changes, fault in [
        ({"day": TODAY, "leaving": ["B"]}, ("INVALID", "firstDay")),
        ({}, ("INVALID", "joining")),
        ({"leaving": ["Z"]}, ("NOT_FOUND", "leaving.0")),
        ({"leaving": ["A"]}, ("GROUP_TOO_SMALL", "leaving")),
        ({"leaving": ["A", "B"]}, ("INVALID", "leaving")),
        ({"joining": [member("A", "1")]}, ("DUPLICATE", "joining.0.meteringPoint")),
        ({"joining": [member("X", "1")]}, ("DUPLICATE", "joining.0.meteringPoint")),
        ({"joining": [member("C", "0.0000001")]}, ("INVALID", "joining.0.installedMw")),
        ({"who": "rival", "leaving": ["B"]}, ("NOT_FOUND", "unitId")),
    ]:
        assert market.refuses(propose, market, group, **changes).faults == [fault]
    refused = market.refuses(in_table, market, group, "leave,B,,,,,\njoin,C,Roof,solar,1,nobody,North\n")
    assert "members.csv, row 3, column balance_party" in refused.message
    assert (
        "row 2, column technology"
        in market.refuses(in_table, market, group, "join,C,Roof,,1,org_3,N\n").message
    )


def test_a_change_is_approved_only_if_it_still_fits_and_its_day_has_not_begun(market, group):
    first, second = (propose(market, group, joining=[member("C", "1")]) for _ in range(2))
    late = propose(market, group, leaving=["B"])
    approve(market, first)
    assert market.refuses(approve, market, second).codes == ["DUPLICATE"]
    assert market.at(f"{TOMORROW}T07:00Z").refuses(approve, market, late).codes == ["CONFLICT"]
    assert market.provider.do("unitChangeRefuse", "status", changeId=late, reason="Late.") == {
        "status": "REFUSED"
    }
    assert members(market.provider, group, LATER) == ["A", "B", "C"]


def test_a_member_can_be_in_another_group_from_the_day_on_which_it_leaves(market, group):
    other = found(market, "rival", X=5)
    approve(market, propose(market, group, LATER, leaving=["B"]))
    joining = {"who": "rival", "joining": [member("B", "4")]}
    assert market.refuses(propose, market, other, TOMORROW, **joining).codes == ["DUPLICATE"]
    approve(market, propose(market, other, LATER, **joining))
    market.provider.do("applicationSubmit", unitId=group, product="MFRR", reserveMw="5")


def test_an_exclusion_lasts_its_days_even_if_the_member_leaves_and_joins_again(market, group):
    excluded = members(market.provider, group, TODAY, "id")[1]
    market.tso.do(
        "memberLimitSet", memberId=excluded, mw="0", firstDay=TOMORROW, lastDay=TOMORROW, reason="A line."
    )
    approve(market, propose(market, group, leaving=["B"], joining=[member("B", "4", balancePartyId="org_1")]))
    assert market.refuses(offer, market, group, TOMORROW, "7").codes == TOO_MUCH
    for day, mw in ((TODAY, "9"), (TOMORROW, "6"), (LATER, "9")):
        offer(market, group, day, mw)


def test_a_suspension_voids_the_bids_of_its_days_and_can_be_lifted(market, group):
    for day in (TODAY, TOMORROW, LATER):
        offer(market, group, day, "9")
    suspension = {"unitId": group, "firstDay": TOMORROW, "reason": "No telemetry."}
    market.tso.do("unitSuspend", lastDay=TOMORROW, **suspension)
    assert are_void(market) == [False, True, False]
    market.refuses(offer, market, group, TOMORROW, "1")
    assert market.refuses(market.tso.do, "unitSuspend", lastDay=TODAY, **suspension).faults == [
        ("INVALID", "lastDay")
    ]
    market.tso.do("unitReinstate", **suspension)
    offer(market, group, TOMORROW, "9")
    assert market.refuses(market.tso.do, "unitReinstate", **suspension).codes == ["INVALID"]


def test_a_moved_group_keeps_its_members_and_limits_and_one_provider_bids_on_each_day(market, group):
    market.ready_unit("rival")
    offer(market, group, TODAY, "9")
    offer(market, group, TOMORROW, "9")
    excluded = members(market.provider, group, TODAY, "id")[1]
    market.tso.do("memberLimitSet", memberId=excluded, mw="0", firstDay=LATER, reason="A line.")
    bought = move(market, group)

    assert are_void(market) == [False, True]
    days = (
        market.provider.get(f'unitPower(unitId: "{group}", day: "{day}") {{ roomMw }}')
        for day in (TODAY, TOMORROW)
    )
    assert [float(day[0]["roomMw"]) for day in days] == [10, 0]
    market.refuses(offer, market, group, TOMORROW, "1")
    market.refuses(offer, market, bought, TODAY, "1", "rival")
    offer(market, bought, TOMORROW, "9", "rival")
    assert market.refuses(offer, market, bought, LATER, "7", "rival").codes == TOO_MUCH
    assert members(market.rival, bought, TOMORROW) == ["A", "B"]
    assert (read(market.rival, group, "id"), read(market.provider, bought, "id")) == (None, None)
    assert market.refuses(propose, market, group, leaving=["B"]).codes == ["CONFLICT"]
    market.tso.do("unitSuspend", unitId=group, reason="No telemetry.")
    market.refuses(offer, market, bought, TOMORROW, "1", "rival")


def test_what_a_unit_did_before_a_move_is_settled_with_the_former_provider(market):
    unit = market.at(UNDER_124, days=-1).ready_unit()
    market.ready_unit("rival")
    bought, after = move(market, unit), f"{TOMORROW}T07:00Z"
    market.submit(bid(unit, UNDER_124, "40", "100", currency="EUR"))
    market.submit(bid(bought, after, "20", "100", currency="EUR"), who="rival")
    market.activate(UNDER_124, "40")
    market.activate(after, "20")
    market.at("2024-08-02T07:00Z")
    for day, own, metered in ((TODAY, unit, "60"), (TOMORROW, bought, "55")):
        market.rate(day, "5")
        market.meter(own, f"{day}T07:00Z", "50", metered)
    market.settle("2024-07")
    # 10 MWh and 5 MWh, at 100 euro of 5 lei.
    for client, owed in ((market.provider, "5000.00"), (market.rival, "2500.00")):
        assert client.nodes("notes", "totals { net }") == [{"totals": {"net": owed}}]
        assert len(client.nodes("meterReadings", "id")) == 1


def test_a_moved_unit_leaves_the_networks_tenders(market):
    grid = Grid(market)
    unit = market.ready_unit()
    resource = grid.resource(unitId=unit, balancePartyId=None)
    move(market, unit, TODAY)
    grid.short_term()
    assert "RESOURCE_NOT_QUALIFIED" in market.at(OPENS).refuses(grid.offer, resource, "5", "100").codes


def test_cancelling_a_revoked_providers_registration_frees_its_plants(market, group):
    market.ready_unit(code="U2", meteringPoint="SOLD")
    market.tso.do("registrationRevoke", providerId="org_1", reason="Debts.")
    assert market.refuses(market.apply, "rival", meteringPoint="SOLD").codes == ["DUPLICATE"]
    market.tso.do("registrationCancel", providerId="org_1")
    market.at(f"{TOMORROW}T07:00Z")
    market.qualify(market.apply("rival", code="U2", meteringPoint="SOLD"))
    found(market, "rival", A=6)

    # If it returns, it is without them.
    market.seek_registration()
    assert market.provider.nodes("units", "installedMw lastDay") == [
        {"installedMw": "4.000", "lastDay": None},
        {"installedMw": "200.000", "lastDay": TODAY},
    ]


def test_an_unregistered_provider_of_fcr_names_a_balance_party_and_the_month_settles(market):
    start = "2025-06-10T07:00Z"
    client = market.at(start, days=-1).enter(Company("battery", "Battery SRL", (Role.PROVIDER,), 8))
    naming = {"balancePartyId": market.id_of("balance_party"), "firstDay": "2025-06-01"}
    assert market.refuses(client.do, "balanceAssignmentPropose", **naming).codes == ["CONFLICT"]
    application = market.apply("battery", product="FCR", reserve="10")
    market.qualify(application)
    unit = application["unit"]["id"]
    market.tso.do("unitCharacteristicsSet", unitId=unit, characteristics={"fcrMwPerHz": "100"})
    market.at("2025-07-02T07:00Z").tso.do(
        "fcrEnergyRecord", start=start, meanFrequencyHz="49.98", units=[{"unitId": unit}]
    )
    measure(market, start, approved=True, balance_party=2)
    report_system(market, start)
    assert "No party answers" in str(market.refuses(market.settle, "2025-06", parts=BOTH_PARTS).message)

    assignment = client.do("balanceAssignmentPropose", **naming)["id"]
    market.balance_party.do("balanceAssignmentAccept", assignmentId=assignment)
    market.tso.do("balanceAssignmentApprove", assignmentId=assignment)
    assert market.settle("2025-06", "status", parts=BOTH_PARTS) == {"status": "DONE"}
    # 100 MW/Hz × 0.02 Hz for a quarter of an hour is 0.5 MWh, of the 2 that were measured.
    assert market.balance_party.nodes("partyPositions", "imbalanceMwh") == [{"imbalanceMwh": "1.500"}]
    assert market.refuses(client.do, "balanceAssignmentPropose", **naming).faults == [("INVALID", "firstDay")]


def test_a_moved_units_energy_cannot_be_entered_for_the_provider_that_did_not_have_it(market):
    before, after = "2025-06-10T07:00Z", "2025-06-11T07:00Z"
    unit = market.at(before).ready_unit(products=("FCR", "MFRR"))
    market.tso.do("unitCharacteristicsSet", unitId=unit, characteristics={"fcrMwPerHz": "100"})
    bought = move(market, unit, after[:10])
    market.at(after, days=1)
    for wrong, right, start in ((bought, unit, before), (unit, bought, after)):
        assert market.refuses(market.meter, wrong, start, "1", "1").faults == [
            ("CONFLICT", "readings.0.unitId")
        ]
        fcr = {"start": start, "meanFrequencyHz": "49.98"}
        refused = market.refuses(market.tso.do, "fcrEnergyRecord", units=[{"unitId": wrong}], **fcr)
        assert refused.faults == [("CONFLICT", "units.0.unitId")]
        market.meter(right, start, "1", "1")
        market.tso.do("fcrEnergyRecord", units=[{"unitId": right}], **fcr)


def test_the_tsos_queue_shows_a_change_until_it_is_decided_or_its_day_begins(market, group):
    def waiting():
        return Visitor(market.portal, "tso").open("/queue").texts("//tbody//code")

    first, second, third = (propose(market, group, day, leaving=["B"]) for day in (TOMORROW, LATER, LATER))
    assert waiting() == [first, second, third]
    approve(market, second)
    market.at(f"{TOMORROW}T07:00Z")
    assert waiting() == [third]
