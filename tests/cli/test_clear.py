import json

import pytest

from benchmarks.rr_cases import hard_case
from tests.support.commands import portal

CASE = """{"zones": ["RO", "HU"], "quarters": 1,
 "borders": [{"from": "HU", "to": "RO", "mw": 30}, {"from": "RO", "to": "HU", "mw": 30}],
 "needs": [{"id": "n", "zone": "RO", "quarter": 1, "direction": "up", "mw": 100, "tolerance_mw": 0}],
 "bids": [{"id": "a", "zone": "RO", "quarter": 1, "direction": "up", "mw": 80, "price": 90},
          {"id": "b", "zone": "HU", "quarter": 1, "direction": "up", "mw": 80, "min_mw": 10, "price": 50}]}"""


@pytest.fixture
def clear(tmp_path):
    def run(text, *options, encoding="utf-8"):
        (path := tmp_path / "case.json").write_text(text, encoding=encoding)
        return portal("clear", str(path), *options)

    return run


@pytest.mark.parametrize(
    ("text", "encoding"), [(CASE, "utf-8"), (CASE.replace("80", '"80.0"').replace("up", "UP"), "utf-16")]
)
def test_the_result_is_json_with_decimals_as_text(clear, text, encoding):
    result = clear(text, encoding=encoding)
    assert (result.exit_code, result.stderr) == (0, "")
    expected = {
        "welfare_gap": None,
        "accepted": {"a": "70", "b": "30"},
        "satisfied": {"n": "100"},
        "flows": [{"from": "HU", "to": "RO", "quarter": 1, "mw": "30"}],
        "prices": [
            {"zone": "RO", "quarter": 1, "price": "90.00"},
            {"zone": "HU", "quarter": 1, "price": "50.00"},
        ],
    }
    assert expected.items() <= json.loads(result.stdout).items()


def test_a_search_that_is_cut_short_prints_its_gap_and_warns_of_it(clear, tmp_path):
    (draft := tmp_path / "brief.yaml").write_text(
        "amends: anre-124-2022\nrules: {rr_time_limit_seconds: {value: 2}}"
    )
    result = clear(json.dumps(hard_case(1, 3, bids_per_side=12)), "--edition", str(draft))
    assert f"another may add up to {json.loads(result.stdout)['welfare_gap']} EUR" in result.stderr


def test_a_shortfall_is_in_the_result_and_on_standard_error(clear):
    result = clear(CASE.replace('"mw": 100', '"mw": 110.1'))
    assert json.loads(result.stdout)["shortfall"] == {"n": "0.1"}
    assert "“n” is 0.1 MW short" in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"from": "HU"', '"from": "XX"', "case.json, borders[0].from: XX → RO: There is no zone “XX”"),
        ('"id": "b"', '"id": "a"', "bids[1].id: “a” appears twice"),
        ('"mw": 100', '"mw": -100', "needs[0].mw: n: -100 is negative"),
        ('"price": 90', '"price": NaN', "bids[0].price: “NaN” must be a number"),
        ('"price": 90', '"price": true', "“true” must be a number"),
        ('"price": 90', '"price": 90, "price": 9', "“price” appears twice"),
        ('"price": 90', '"price": null', "bids[0]: “price” is missing"),
        ('"min_mw"', '"minmw"', "Did you mean min_mw?"),
        ('"quarters": 1', '"quarters": 1.5', "must be a whole number"),
        ('"quarters": 1', '"quarters": 1e20', "is not between 1 and 100"),
        ('"quarters": 1,', '"quarters": 1', "not valid JSON at line 2, column 2"),
        ('["RO", "HU"]', '"RO"', "must be a list"),
        (CASE, "[]", "must be an object"),
        (CASE, "[" * 100_000, "nested too deeply"),
        (CASE, "", "The file is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_case_is_refused_with_its_place_and_cause(clear, old, new, words):
    result = clear(CASE.replace(old, new))
    assert (result.exit_code, result.stdout) == (1, "")
    assert words in result.stderr
