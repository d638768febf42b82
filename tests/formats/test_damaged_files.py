"""Whatever is typed over one value of a file, its reader answers with rows or with a refusal."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from portal.core.errors import Refusal
from portal.core.files import File
from portal.core.i18n import Language
from portal.formats.recognition import read_any
from portal.formats.rr_cases import read_case
from portal.formats.tables.templates import TEMPLATES
from tests.formats.entsoe.test_activations import WRITTEN
from tests.support.files import EXAMPLES
from tests.support.samples import documents, downloads
from tests.support.samples import market_documents as published

TABLES = {
    **{path.stem: "".join(path.read_text().splitlines(True)[:4]) for path in EXAMPLES.rglob("*.csv")},
    "bids": "start,unit,product,direction,mw,price,currency,min_mw,resting_minutes,links\n2024-07-10T07:00Z,U1,mFRR,up,5,400,RON,1,15,\n",
    "declarations": "start,unit,available_mw,reason\n2024-07-10T07:00Z,U1,5,Repairs\n",
    "notifications": "start,unit,mw\n2024-07-10T07:00Z,U1,5\n",
    "node-effects": "node,effect\nMOARA,-0.62\n",
}
QUARTERS = published.period({1: 5, 3: 6}, amount="quantity")
DOCUMENTS = {
    "reserve-bid": documents.document(documents.series()),
    "schedule": published.schedule(published.schedule_series(QUARTERS, curve="A03")),
    "activation": WRITTEN.decode(),
    "day-ahead": published.a44(published.price_series(published.period({1: 5, 3: 6}))).content.decode(),
    "imbalance": published.a85(published.imbalance_series(None, {1: 5})).content.decode(),
    "rates": published.bnr('<Rate currency="EUR">4.9</Rate>').content.decode(),
}
AWKWARD = st.one_of(
    st.sampled_from(
        ["", "0", "-1", "NaN", "Infinity", "1e999999", "9" * 5000, "0.0000001", "²", "1_0", "null"]
    ),
    st.sampled_from(["0001-01-01T00:00Z", "9999-12-31T23:45Z", "9999-12-31", "0001-01-01", "2024-02-30"]),
    st.sampled_from(["2024-03-31 03:30", "2024-10-27 03:30", "PT0M", "P1Y", "PT99999999999M", "[]", '""']),
    st.integers().map(str),
    st.text(max_size=4),
)


def assert_read_or_refused(read, text, value_pattern, data):
    read(File("sample", text.encode()))
    start, end = data.draw(st.sampled_from([found.span() for found in re.finditer(value_pattern, text)]))
    try:
        read(File("sample", (text[:start] + data.draw(AWKWARD) + text[end:]).encode()))
    except Refusal as refused:
        assert all(problem.render(Language.RO).startswith("sample") for problem in refused.problems)  # noqa: PT017


def test_every_kind_of_table_is_tried():
    assert set(TABLES) == set(TEMPLATES)


@pytest.mark.parametrize("kind", sorted(TABLES))
@settings(max_examples=40)
@given(data=st.data())
def test_a_table(rules, kind, data):
    assert_read_or_refused(lambda file: read_any(file, rules), TABLES[kind], r"[^,;\n]+", data)


@pytest.mark.parametrize("kind", DOCUMENTS)
@settings(max_examples=40)
@given(data=st.data())
def test_a_document(rules, kind, data):
    assert_read_or_refused(
        lambda file: read_any(file, rules), DOCUMENTS[kind], r'(?<=>)[^<\s]+|(?<==")[^"]+', data
    )


@pytest.mark.parametrize("name", sorted(downloads.TEXTS.keys() - {"withdrawn-prices.xml"}))
@settings(max_examples=15)
@given(data=st.data())
def test_a_download(rules, name, data):
    def read(file):
        return read_any(file, rules, **downloads.OPTIONS.get(name, {}))

    pattern = r'(?<=>)[^<\s]+|(?<==")[^"]+' if name.endswith("xml") else r'[^,;"{}:\n]+'
    assert_read_or_refused(read, downloads.TEXTS[name], pattern, data)


@settings(max_examples=40)
@given(data=st.data())
def test_an_auction_case(data):
    assert_read_or_refused(read_case, (EXAMPLES / "rr-case.json").read_text(), r"(?<=: )[^,\[{}\s]+", data)
