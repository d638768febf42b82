from tests.support.api import refusal
from tests.support.files import EXAMPLES


def upload(name):
    return {"name": name, "text": (EXAMPLES / name).read_text()}


def test_prices_are_worked_out_and_explained(market):
    query = """query ($file: FileInput!) { priceCalculation(file: $file, stage: FINAL) {
        prices { method surplusPrice surplusExplanation { value } } } }"""
    prices = market.provider.query(query, file=upload("activations.csv"))["priceCalculation"]["prices"]
    assert prices[1] == {
        "method": "DUAL",
        "surplusPrice": "312.22",
        "surplusExplanation": {"value": "312.22"},
    }


def test_a_provider_checks_its_month_under_any_edition(market):
    query = """query ($transactions: FileInput!, $metering: FileInput!, $prices: FileInput!) {
        settlementCalculation(transactions: $transactions, metering: $metering, prices: $prices, edition: "tso-proposal") {
        providers { provider totals { net } } } }"""
    files = {name: upload(f"settlement/{name}.csv") for name in ("transactions", "metering", "prices")}
    providers = market.provider.query(query, **files)["settlementCalculation"]["providers"]
    assert providers[1] == {"provider": "Example Storage", "totals": {"net": "470.00"}}


def test_a_file_is_read_or_refused(market):
    query = "query ($file: FileInput!) { fileReading(file: $file) { kind rows } }"
    reading = market.provider.query(query, file=upload("settlement/metering.csv"))["fileReading"]
    assert (reading["kind"], reading["rows"][1]["metered_mwh"]) == ("metering", "52.25")
    assert refusal(market.provider.query, query, file={"name": "a", "base64": "?"}).faults == [
        ("INVALID", "file.base64")
    ]
    assert refusal(market.provider.query, query, file={"name": "a"}).faults == [("INVALID", "file")]
