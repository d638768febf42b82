"""Long tables are read in batches, and plain numbers by a quick path. Neither may change a result."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portal import Refusal
from portal.formats.tables.settlement import read_metering, read_transactions
from tests.support.files import complaint, text_file

HEADER = "provider,unit,start,notified_mwh,metered_mwh"


def row(number, notified="1.250", metered="2"):
    return f'P,U{number},2024-06-12T07:00Z,"{notified}","{metered}"'


def table(*rows):
    return text_file("\n".join([HEADER, *rows, ""]))


def outcome(file, rules):
    try:
        return repr(read_metering(file, rules).rows)
    except Refusal as refused:
        return str(refused)


cells = st.from_regex(r"-?[0-9]{1,13}(\.[0-9]{1,4})?", fullmatch=True) | st.sampled_from(
    ["1.250", "1,5", "1.250.000", "", "NaN", "1_0", "1e2", "1.", "-", "1\n2"]
)


@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=3))
def test_plain_numbers_read_as_they_do_when_padded(rules, figures):
    plain = table(*(row(index, *pair) for index, pair in enumerate(figures)))
    padded = table(*(row(index, f"{first} ", second) for index, (first, second) in enumerate(figures)))
    assert outcome(plain, rules) == outcome(padded, rules)


@pytest.mark.parametrize("stray", ["", ",,,,", " ,\t,,,", HEADER])
def test_a_blank_row_or_a_second_header_far_down_is_skipped(rules, stray):
    imported = read_metering(table(*map(row, range(600)), stray, row(600)), rules)
    assert [each.notified_mwh for each in imported.rows] == [Decimal("1.25")] * 601
    assert imported.row_numbers[-2:] == [601, 603]


def test_a_decimal_comma_far_down_puts_the_points_above_it_in_doubt(rules):
    file = table(*map(row, range(600)), row(600, "1", "2,5"))
    assert "row 2, column notified_mwh: “1.250” is ambiguous" in complaint(read_metering, file, rules)


def test_a_plain_negative_energy_is_refused(rules):
    file = text_file(
        "provider,unit,start,product,direction,mwh,price,offer_price\nP,U,2024-06-12T07:00Z,RR,up,-1,5,5\n"
    )
    assert "row 2, column mwh: -1 is negative" in complaint(read_transactions, file, rules)


def bare(number):
    return row(number).replace('"', "")


NO_DATA = ["", ",,,,", HEADER, f" {HEADER}", "\r"]
MISSHAPEN = ["P,U", f"{bare(6)},3", bare(6)[1:], f"{bare(8)},{bare(9)}", bare(10).replace(",", "\n", 1)]
odd_lines = st.sampled_from([*NO_DATA, *MISSHAPEN, bare(7).replace(",", ", "), bare(7).replace(",", "\r", 1)])


@given(st.lists(odd_lines | st.integers(1, 9).map(bare), max_size=4), st.sampled_from(["\n", "\r\n"]))
def test_a_text_with_no_quotes_reads_as_the_parser_reads_it(rules, lines, newline):
    text = newline.join([HEADER, bare(0), *lines, ""])
    assert outcome(text_file(text), rules) == outcome(text_file(text.replace("U0", '"U0"')), rules)


@pytest.mark.parametrize("last", [bare, row])
def test_a_fault_far_down_has_its_row_whether_or_not_quotes_begin_there(rules, last):
    file = table(*map(bare, range(1500)), last(3))
    assert "row 1502, column start: Row 5 already gives this" in complaint(read_metering, file, rules)
