"""Files with made-up values, in the layouts that their publishers hand out."""

from datetime import date
from pathlib import Path

from tests.support.files import text_file

FOLDER = Path(__file__).parent
TEXTS = {path.name: path.read_text() for path in FOLDER.iterdir() if path.suffix in (".csv", ".json", ".xml")}
OPTIONS = {
    "opcom-hourly.csv": {"day": date(2025, 11, 3)},
    "opcom.xml": {"currency": "EUR"},
    "load-curve.csv": {"energy_unit": "kWh"},
}


def sample(name, *changes):
    """Each change is a text of the file, and what replaces it."""
    text = TEXTS[name]
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return text_file(text, name)


def imbalance_prices(status, price):
    """From 01:00 to 01:30 UTC on 10 November 2025."""
    return sample("withdrawn-prices.xml", ("A13", status), (">500<", f">{price}<"))
