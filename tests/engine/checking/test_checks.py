"""Checks run on durable-rules or in plain Python, and must agree with their own expressions."""

import tomllib
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from itertools import product
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from packaging.requirements import Requirement

from portal.engine.checking import checks, matching
from tests.support.files import ROOT, complaint
from tests.support.samples.rule_files import TITLE, load, rule

comparisons = st.one_of(
    st.builds(
        "{} {} {}".format,
        st.sampled_from(["a", "b", "a + b", "abs(a)"]),
        st.sampled_from(["<", "<=", ">", ">=", "==", "!="]),
        st.sampled_from(["b", "0", "1.5"]),
    ),
    st.sampled_from(["flag", "colour == 'red'", "colour not in ['blue']", "0 < a <= b"]),
)
conditions = st.recursive(
    comparisons,
    lambda inner: (
        st.builds("not ({})".format, inner)
        | st.builds("({}) {} ({})".format, inner, st.sampled_from(["and", "or"]), inner)
    ),
    max_leaves=5,
)
NUMBERS = [Decimal(text) for text in ("-1.5", "0", "1.5", "1.5000000000000000001")]
FACTS = [
    {"a": a, "b": b, "flag": flag, "colour": colour}
    for a, b, flag, colour in product(NUMBERS, NUMBERS, (True, False), ("red", "blue"))
]


def durable_rules_is_required():
    written = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    [library] = [each for each in map(Requirement, written) if each.name == "durable-rules"]
    return library.marker.evaluate()


needs_durable_rules = pytest.mark.skipif(
    not durable_rules_is_required(), reason="durable-rules does not import on this Python"
)


def match_on_durable_rules(clauses, orders):
    """With no cache and no limit on hosts, so that Python cannot answer in its place."""
    with patch.object(matching, "_has_room_for", return_value=True):
        answer = matching.match_on_host.__wrapped__(clauses, orders)
    assert clauses in matching._hosts
    return answer


def edition_of(folder, *conditions):
    checks = [
        f"check_{number:02}:\n  title: {TITLE}\n  message: {TITLE}\n  applies_to: test\n"
        f'  versions: {{first: {{cite: art. 1, refuse_when: "{condition}"}}}}\n'
        for number, condition in enumerate(conditions)
    ]
    return load(folder, *checks).edition("first")


def refusing(edition, facts):
    return [problem.rule for problem in edition.scope(facts).violations("test")]


def holding(edition, facts):
    return [name for name in edition.rules if edition.scope(facts)[name]]


@pytest.mark.parametrize(
    "matcher", [pytest.param(match_on_durable_rules, marks=needs_durable_rules), matching.match_in_python]
)
@settings(max_examples=40)
@given(written=st.lists(conditions, min_size=1, max_size=12))
def test_the_matcher_agrees_with_direct_evaluation(tmp_path_factory, matcher, written):
    edition = edition_of(tmp_path_factory.mktemp("rules"), *written)
    with patch.object(checks, "match_on_host", matcher):
        for facts in FACTS:
            assert refusing(edition, facts) == holding(edition, facts)


def test_durable_rules_matches_wherever_it_is_required(tmp_path, monkeypatch):
    monkeypatch.setattr(matching, "_hosts", {})
    matching.match_on_host.cache_clear()
    edition = edition_of(tmp_path, "a > 1")
    with patch.object(matching, "match_in_python", wraps=matching.match_in_python) as in_python:
        assert refusing(edition, {"a": Decimal(2)}) == ["check_00"]
    assert in_python.called != durable_rules_is_required()


def test_eight_threads_get_the_right_answers():
    clauses = tuple(((index, "$lt"), ((index + 1) % 7, "$gte")) for index in range(7))
    every_order = list(product((matching.BELOW, matching.EQUAL, matching.ABOVE), repeat=7))
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda orders: matching.match_on_host(clauses, orders), every_order))
    assert answers == [
        {index for index in range(7) if orders[index] == matching.BELOW != orders[(index + 1) % 7]}
        for orders in every_order
    ]


@needs_durable_rules
def test_the_hosts_cannot_grow_without_end(tmp_path, monkeypatch):
    monkeypatch.setattr(matching, "_hosts", {})
    monkeypatch.setattr(matching, "MOST_HOSTED_TESTS", 60)
    edition = edition_of(tmp_path, *(f"a > {limit} and b != {limit}" for limit in range(23)))
    assert len(refusing(edition, {"a": Decimal(10), "b": Decimal(3)})) == 9
    assert not matching._hosts


@pytest.mark.parametrize(("b", "expected"), [(0, []), (1, ["check_00"])])
def test_a_guarded_division_by_zero_is_no_error(tmp_path, b, expected):
    edition = edition_of(tmp_path, "b != 0 and a / b > 1")
    assert refusing(edition, {"a": Decimal(2), "b": Decimal(b)}) == expected


def test_a_check_that_reaches_a_missing_input_is_an_error(tmp_path):
    edition = edition_of(tmp_path, "flag and a > 1")
    assert refusing(edition, {"flag": False}) == []
    assert "The input a is missing" in complaint(refusing, edition, {"flag": True})


def test_a_check_may_rest_on_a_rule_whose_later_cases_need_a_missing_input(tmp_path):
    cases = ", ".join(f"{{when: a == {n}, then: '{n}'}}" for n in range(60))
    check = f"check:\n  title: {TITLE}\n  message: {TITLE}\n  applies_to: test\n"
    check += "  versions: {first: {cite: art. 1, refuse_when: x > 5}}\n"
    edition = load(tmp_path, rule("x", f"cases: [{cases}, {{otherwise: b}}]"), check).edition("first")
    assert [refusing(edition, {"a": Decimal(a)}) for a in (5, 6)] == [[], ["check"]]
