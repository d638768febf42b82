"""Publishers' files through the API, which asks for what they leave unsaid."""

import pytest

from tests.support.files import EXAMPLES, text_file
from tests.support.market import shifted
from tests.support.samples.downloads import imbalance_prices, sample
from tests.support.samples.market_documents import upload, zipped


def send(market, mutation, file, **further):
    return market.tso.do(mutation, "count", file=upload(file), **further)["count"]


def test_day_ahead_prices_are_stored_once_the_sender_has_said_what_they_lack(market):
    for name, option, answer, first in [
        ("entsoe-site-old.csv", "area", "RO", ["2023-03-05T23:00Z", "120.50", "EUR"]),
        ("opcom.xml", "currency", "EUR", ["2025-02-09T23:00Z", "51.50", "EUR"]),
        ("opcom-hourly.csv", "day", "2025-11-04", ["2025-11-03T23:00Z", "401.50", "RON"]),
        ("entsoe-site-new.csv", "area", None, ["2025-11-02T23:00Z", "81.50", "EUR"]),
    ]:
        if answer:
            refused = market.refuses(send, market, "dayAheadPriceFileSubmit", sample(name))
            assert refused.faults == [("MISSING_INPUT", option)]
        send(market, "dayAheadPriceFileSubmit", sample(name), **{option: answer})
        field = f'dayAheadPrices(since: "{first[0]}", until: "{shifted(first[0], minutes=1)}")'
        assert [list(each.values()) for each in market.tso.nodes(field, "start price currency")] == [first]


def test_no_answer_makes_another_countrys_prices_romanias(market):
    french = sample("entsoe-site-new.csv", ("BZN|RO", "BZN|FR"))
    assert "BZN|FR" in market.refuses(send, market, "dayAheadPriceFileSubmit", french, area="RO").message
    unnamed = sample("entsoe-site-old.csv")
    refused = market.refuses(send, market, "dayAheadPriceFileSubmit", unnamed, area="FR")
    assert refused.faults == [("INVALID", "area")]


def test_only_prices_that_stand_are_stored(market):
    for name, cause in (("withdrawn-prices.xml", "withdrawn"), ("cancelled-series.xml", "cancelled")):
        assert cause in market.refuses(send, market, "publishedPriceFileSubmit", sample(name)).message
    send(
        market, "publishedPriceFileSubmit", zipped(imbalance_prices("A01", 500), imbalance_prices("A02", 520))
    )
    assert market.tso.nodes("publishedPrices", "deficitPrice") == [{"deficitPrice": "520.00"}] * 2


def test_a_later_auction_alone_is_stored_with_a_warning(market):
    file = upload(sample("second-auction-alone.xml"))
    answer = market.tso.answer("dayAheadPriceFileSubmit", "receipt { count } warnings { message }", file=file)
    assert answer["receipt"] == {"count": 2}
    assert "auction 2" in answer["warnings"][0]["message"]


def test_a_provisional_price_never_replaces_a_final_one(market):
    def publish(status, price):
        send(market, "publishedPriceFileSubmit", imbalance_prices(status, price))
        return {tuple(each.values()) for each in market.tso.nodes("publishedPrices", "deficitPrice final")}

    assert publish("A01", 500) == {("500.00", False)}
    assert publish("X01", 510) == {("510.00", False)}
    assert publish("A02", 520) == {("520.00", True)}
    assert "a final one is already stored" in market.refuses(publish, "X01", 530).message
    assert publish("A02", 540) == {("540.00", True)}


def test_a_load_curve_meters_the_unit_that_its_sender_names(market):
    unit = market.at("2026-04-01T07:00Z").ready_unit()
    notification = {"unitId": unit, "start": "2026-04-06T21:00Z", "mw": "8"}
    market.at("2026-04-06T10:00Z").provider.do("notificationsSubmit", notifications=[notification])
    market.at("2026-04-08T07:00Z")

    def submit(**further):
        return send(market, "loadCurveSubmit", sample("load-curve.csv"), **{"unitId": unit} | further)

    assert market.refuses(submit).faults == [("MISSING_INPUT", "energyUnit")]
    assert market.refuses(submit, energyUnit="MWH", unitId="unit_99").faults == [("NOT_FOUND", "unitId")]
    assert "column Q2: The unit sent no notification" in market.refuses(submit, energyUnit="MWH").message
    assert submit(energyUnit="MWH", notifiedMwh="0") == 4
    readings = market.provider.nodes("meterReadings", "notifiedMwh meteredMwh")
    assert [tuple(each.values()) for each in readings] == [
        ("2.000", "-1.250"),
        ("0.000", "-1.500"),
        ("0.000", "-0.750"),
        ("0.000", "1.500"),
    ]


def test_reports_are_priced_together(market):
    first, *more = (upload(text_file(path.read_text())) for path in (EXAMPLES / "damas").iterdir())
    query = """query ($file: FileInput!, $more: [FileInput!]) {
      priceCalculation(file: $file, moreFiles: $more) { prices { deficitPrice } } }"""
    prices = market.provider.query(query, file=first, more=more)["priceCalculation"]["prices"]
    # 10 MWh at 800 lei and 30 at 1,000; then aFRR down alone.
    assert prices == [{"deficitPrice": "950.00"}, {"deficitPrice": "-40.50"}]


@pytest.mark.parametrize("name", ["damas-energy.csv", "damas-energy.json"])
def test_a_report_of_energy_is_shown_as_it_was_read(market, name):
    query = "query ($file: FileInput!) { fileReading(file: $file) { rows } }"
    first = market.provider.query(query, file=upload(sample(name)))["fileReading"]["rows"][0]
    assert (first["start"], first["afrr_up_mwh"]) == ("2026-04-06T21:00Z", "4.25")


def test_a_reading_takes_the_same_answers(market):
    query = """query ($means: FileInput!, $xml: FileInput!, $curve: FileInput!) {
      means: fileReading(file: $means, day: "2025-11-03") { rows }
      xml: fileReading(file: $xml, currency: EUR) { rows }
      curve: fileReading(file: $curve, energyUnit: KWH) { rows } }"""
    names = {"means": "opcom-hourly.csv", "xml": "opcom.xml", "curve": "load-curve.csv"}
    found = market.provider.query(query, **{key: upload(sample(name)) for key, name in names.items()})
    means, xml, curve = (found[key]["rows"][0] for key in names)
    assert (means["start"], xml["currency"], curve["metered_mwh"]) == ("2025-11-02T23:00Z", "EUR", "-0.001")
