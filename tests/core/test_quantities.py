from decimal import Decimal

import pytest

from portal.core.quantities import MONEY, format_decimal, parse_decimal, round_to


@pytest.mark.parametrize(
    ("value", "rounded"), [("2.675", "2.68"), ("-2.665", "-2.67"), ("2.6749", "2.67"), ("-0.004", "0.00")]
)
def test_halves_round_away_from_zero(value, rounded):
    assert str(round_to(Decimal(value), MONEY.step)) == rounded


@pytest.mark.parametrize("text", ["NaN", "Infinity", "1_000", "1e999", "", "1,5", "٣"])
def test_only_plain_numbers_are_read(text):
    with pytest.raises(ValueError, match=f"^{text}$"):
        parse_decimal(text)


def test_a_number_is_never_printed_with_an_exponent():
    assert format_decimal(Decimal("1E+2")) == "100"
