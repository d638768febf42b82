from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal.engine.expressions import RuleMistake, parse
from portal.engine.values import NUMBER
from tests.support.files import complaint
from tests.support.samples.rule_files import load, rule


def evaluate(text, **scope):
    expression = parse(text)
    expression.type(lambda name: NUMBER)
    return expression.evaluator()({name: Decimal(value) for name, value in scope.items()})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0.1 + 0.2", Decimal("0.3")),
        ("2 + 3 * -a", Decimal(-10)),
        ("clamp(a, 0, 3) + abs(-1) + min(a, 2) + max(a, 9)", Decimal(15)),
        ("1 < a <= 4", True),
        ("not a in [1, 2]", True),
        ("multiple_of(a, 1.5)", False),
    ],
)
def test_expressions_are_exact(text, expected):
    assert evaluate(text, a=4) == expected


@pytest.mark.parametrize(
    "text",
    [
        "a.real",
        "a[0]",
        "a ** 2",
        "a // 2",
        "open(1)",
        "max(a)",
        "max(a, key=a)",
        "1e9",
        "0x10",
        "a if a else a",
        "[a]",
        "None",
        "(a := 1)",
        "lambda: 1",
        "-" * 30 + "a",
        "a + " * 300 + "a",
    ],
)
def test_only_the_whitelisted_syntax_is_allowed(text):
    with pytest.raises(RuleMistake):
        evaluate(text, a=1)


@given(st.lists(st.sampled_from([*"a1.()[],+-*/<=!'\" ", "and", "not", "in", "max", "true"]), max_size=12))
def test_any_text_gives_a_value_or_a_mistake(parts):
    with suppress(RuleMistake, ArithmeticError):
        assert isinstance(evaluate(" ".join(parts), a=1, max=2), Decimal | bool | str)


def test_a_missing_input_is_an_error_and_never_zero(tmp_path):
    edition = load(tmp_path, rule("x", "formula: a + b")).edition("first")
    assert complaint(edition.evaluate, "x", a=1) == "The input b is missing (Title)."


def test_a_float_is_refused(tmp_path):
    edition = load(tmp_path, rule("x", "formula: a")).edition("first")
    assert "a must be a number" in complaint(edition.evaluate, "x", a=0.1)


def test_a_division_by_zero_names_its_rule(tmp_path):
    edition = load(tmp_path, rule("x", "formula: a / b"), rule("y", "formula: x + 1")).edition("first")
    assert complaint(edition.evaluate, "y", a=1, b=0).startswith("x has no result")


def test_no_case_that_applies_is_an_error(tmp_path):
    edition = load(tmp_path, rule("x", "cases: [{when: a > 0, then: 1}]")).edition("first")
    assert complaint(edition.evaluate, "x", a=0) == "No case of x applies."


def test_an_exact_half_reached_through_thirds_rounds_as_a_half(tmp_path):
    edition = load(tmp_path, rule("x", "formula: a / 3 * 3, round: 0.01")).edition("first")
    assert edition.evaluate("x", a="1.135") == Decimal("1.14")
