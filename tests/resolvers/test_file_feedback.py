"""Every mutation that takes a file says what it understood."""

import pytest
from graphql import get_named_type

from portal.market.settlement.system_balance import SYSTEM_FIGURES
from portal.resolvers.root import schema
from portal.schema.base.weights import holds_a_file
from tests.support.market import UNDER_231, bid
from tests.support.samples import market_documents as published
from tests.support.samples.documents import document, series
from tests.support.samples.downloads import sample
from tests.support.topics.dispatch import three_units
from tests.support.topics.statements import mt940

TAKING_FILES = {
    name: field
    for name, field in schema._schema.mutation_type.fields.items()
    if holds_a_file(get_named_type(field.args["input"].type))
}
# They keep a file as it is, or compile it as rules.
WITHOUT_ROWS = """applicationDocumentsAttach applicationSubmit conventionSign correctionRequest
    disputeInformationProvide disputeOpen draftSave finalTestReport informationProvide preliminaryTestReport
    registrationApply""".split()  # noqa: SIM905

TOLD = """errors { code } warnings { code message }
    files { name size rowCount start end units measures currencies timeZones }"""
HALF_HOUR, HOUR = ((UNDER_231, f"2024-06-12T{end}Z") for end in ("07:30", "08:00"))
QUARTER, LOCAL = (UNDER_231, "2024-06-12T07:15Z"), ["Europe/Bucharest"]


def table(header, *rows):
    """With a column that no reader knows."""
    return {"name": "t.csv", "text": "".join([f"{header},zzz\n", *(f"{row},x\n" for row in rows)])}


def timed(header, row):
    return table(f"start,{header}", f"12.06.2024 10:00,{row}", f"12.06.2024 10:15,{row}")


def xml(text):
    return {"name": "d.xml", "text": text}


def response(market):
    three_units(market)
    market.activate(UNDER_231, "12")
    order = market.provider.nodes("dispatchOrders", "document { text }")[0]["document"]["text"]
    return xml(order.replace(">A39<", ">A41<").replace(">A10<", ">A07<"))


FOUR = {1: 1, 2: 2, 3: 3, 4: 4}
BID_COLUMNS = "unit,product,direction,mw,price,currency"
FURTHER = {
    "congestionDescribe": {"zoneId": "zone_1", "name": "Line"},
    "loadCurveSubmit": {"unitId": "unit_1", "energyUnit": "MWH"},
    "groupChangeTablePropose": {"unitId": "unit_1", "firstDay": "2024-07-01"},
}
# Who sends what, and then the rows, period, units, measures, currencies and time zones in it.
SAMPLES = {
    "bidTableSubmit": ("provider", timed(BID_COLUMNS, "u1,RR,up,5,9,euro"), 2, HALF_HOUR, ["U1"], ["MW"], ["EUR"], LOCAL),
    "bidDocumentSubmit": ("provider", xml(document(series())), 1, QUARTER, ["U1"], ["MW"], ["RON"], ["UTC"]),
    "declarationTableSubmit": ("provider", timed("unit,available_mw", "U1,5"), 2, HALF_HOUR, ["U1"], ["MW"], [], LOCAL),
    "notificationTableSubmit": ("provider", table("day,interval,unit,mw", "2024-06-12,41,U1,5"), 1, QUARTER, ["U1"], ["MW"], [], LOCAL),
    "notificationDocumentSubmit": ("provider", xml(published.schedule(published.schedule_series(published.period(FOUR, amount="quantity")))), 4, HOUR, ["U1"], ["MW"], [], ["UTC"]),
    "capacityOfferFileSubmit": ("provider", timed("auction,mw,price", "a_1,5,9"), 2, HALF_HOUR, [], ["MW"], ["RON"], LOCAL),
    "activationResponseSubmit": ("provider", response, 1, QUARTER, ["U1"], ["MW"], [], ["UTC"]),
    "groupChangeTablePropose": ("provider", table("action,metering_point,name,technology,installed_mw,balance_party,dispatch_centre", "leave,P1,,,,,", "join,P2,Mill,hydro,2,B,C"), 2, (None, None), [], ["MW"], [], []),
    "congestionDescribe": ("distributor", table("node,effect", "N1,0.5"), 1, (None, None), [], [], [], []),
    "meteringFileSubmit": ("tso", table("start,provider,unit,notified_mwh,metered_mwh", "2024-06-12T09:00+02:00,P,U1,1,2"), 1, QUARTER, ["U1"], ["MWh"], [], ["UTC+02:00"]),
    "loadCurveSubmit": ("tso", published.upload(sample("load-curve.csv")), 4, ("2026-04-06T21:00Z", "2026-04-06T22:00Z"), [], ["MWh"], [], LOCAL),
    "bankStatementSubmit": ("tso", {"name": "s.sta", "text": mt940((10, "C5,00", "A1", "Thanks."))}, 1, ("2024-07-09T21:00Z", "2024-07-10T21:00Z"), [], [], ["RON"], []),
    "initialPriceFileSubmit": ("settler", timed("deficit_price,surplus_price", "1,2"), 2, HALF_HOUR, [], [], ["RON"], LOCAL),
    "dayAheadPriceFileSubmit": ("settler", {"name": "o.csv", "text": published.opcom("12/06/2024", 24)}, 24, ("2024-06-11T22:00Z", "2024-06-12T22:00Z"), [], [], ["RON"], ["Europe/Brussels"]),
    "publishedPriceFileSubmit": ("settler", published.upload(published.a85(published.imbalance_series(None, FOUR))), 4, HOUR, [], [], ["RON"], ["UTC"]),
    "exchangeRateFileSubmit": ("settler", published.upload(published.bnr('<Rate currency="EUR">5</Rate>')), 1, ("2024-06-09T21:00Z", "2024-06-10T21:00Z"), [], [], ["EUR"], []),
    "blockExchangeFileSubmit": ("settler", timed("seller,buyer,mwh", "A,B,1"), 2, HALF_HOUR, [], ["MWh"], [], LOCAL),
    "borderExchangeFileSubmit": ("settler", timed("party,zone,import_mwh,export_mwh", "A,HU,1,0"), 2, HALF_HOUR, [], ["MWh"], [], LOCAL),
    "measuredPositionFileSubmit": ("settler", timed("party,production_mwh,consumption_mwh", "A,1,0"), 2, HALF_HOUR, [], ["MWh"], [], LOCAL),
    "systemFigureFileSubmit": ("settler", timed(",".join(SYSTEM_FIGURES), ",".join("1" * len(SYSTEM_FIGURES))), 2, HALF_HOUR, [], ["MWh"], ["RON"], LOCAL),
}  # fmt: skip


def test_every_mutation_that_takes_a_file_answers_with_what_it_read():
    for name, field in TAKING_FILES.items():
        fields = set(get_named_type(field.type).fields)
        assert {"files", "warnings", "errorGroups"} <= fields, f"The payload of {name} must be a FilePayload"
    assert set(TAKING_FILES) == {*SAMPLES, *WITHOUT_ROWS}, "Give each such mutation a sample"


def test_each_kind_of_file_is_summed_up_with_its_warnings(market):
    for name, (who, file, rows, period, *named) in SAMPLES.items():
        file = file(market) if callable(file) else file
        answer = getattr(market, who).answer(name, TOLD, file=file, **FURTHER.get(name, {}))
        (summary,) = answer["files"]
        assert list(summary.values())[2:] == [rows, *period, *named], (name, answer)
        unused = [each["code"] for each in answer["warnings"] if "zzz" in each["message"]]
        assert unused == ["FILE"] * (file["name"] == "t.csv"), name


def test_offers_in_a_document_are_summed_up_as_those_in_a_table(market):
    file = published.upload(sample("damas-capacity-offer.xml"))
    (summary,) = market.provider.answer("capacityOfferFileSubmit", TOLD, file=file)["files"]
    assert list(summary.values())[2:8] == [2, "2026-12-28T05:00Z", "2026-12-28T07:00Z", [], ["MW"], ["RON"]]


def test_a_file_that_is_only_kept_has_a_name_and_a_size(market):
    market.qualify(market.apply())
    market.seek_registration()
    answer = market.provider.answer("conventionSign", TOLD, file={"name": "c.txt", "text": "Signed."})
    assert answer["errors"] == []
    assert list(answer["files"][0].values()) == ["c.txt", 7, None, None, None, [], [], [], []]


def test_a_retry_is_told_what_the_first_request_was_in_its_own_language(market):
    market.submit(bid(market.ready_unit(), UNDER_231, price="400"))
    input = {"file": timed(BID_COLUMNS, "U1,mFRR,up,5,500,RON"), "idempotencyKey": "k"}
    first = market.provider.answer("bidTableSubmit", TOLD, **input)
    assert [each["code"] for each in first["warnings"]] == ["OVERLAPS_STANDING_BIDS", "FILE"]
    market.at(UNDER_231, hours=1)
    assert market.provider.answer("bidTableSubmit", TOLD, **input) == first
    romanian = market.provider.speaking("ro").answer("bidTableSubmit", TOLD, **input)
    assert romanian["warnings"][0]["message"].startswith("1 ofertă se adaugă")


@pytest.mark.parametrize(
    ("language", "ending"), [("en", "in 95 more rows: 3–97."), ("ro", "în încă 95 de rânduri: 3–97.")]
)
def test_a_day_of_bids_that_break_one_rule_makes_one_message_beside_the_errors(market, language, ending):
    market.ready_unit()
    rows = (f"2024-06-11,{number},U1,mFRR,up,5,500,RON" for number in range(1, 97))
    answer = (
        market.at(UNDER_231)
        .provider.speaking(language)
        .answer(
            "bidTableSubmit",
            "errors { code } errorGroups { count error { code citation message } }",
            file=table(f"day,interval,{BID_COLUMNS}", *rows),
        )
    )
    assert answer["errors"] == [{"code": "GATE_CLOSED"}] * 96
    (group,) = answer["errorGroups"]
    assert (group["count"], group["error"]["code"]) == (96, "GATE_CLOSED")
    assert group["error"]["citation"]
    assert group["error"]["message"].endswith(ending)
