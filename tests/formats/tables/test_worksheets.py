"""The guards hold for every way in which a sheet's XML can be written."""

import pytest

from benchmarks.loads import row_of, workbook_of
from portal.core.files import File
from portal.formats.tables.activations import read_activations
from portal.formats.tables.grids import grids_of
from tests.support.files import complaint

pytestmark = pytest.mark.parametrize("prefix", ["", "x"])


def cells(prefix, *rows):
    (sheet,) = grids_of(File("a.xlsx", workbook_of(rows, prefix)))
    return [row for _, row in sheet.lines()]


@pytest.mark.parametrize(
    "far",
    [
        '<row r="1000000"><c r="CV1000000"><v>1</v></c></row>',
        "<row><c s='0'\n r = 'cv1000000'><v>1</v></c></row>",
        f'<row r="1000000">{"<c/>" * 99}<c><v>1</v></c></row>',
    ],
    ids=["addressed", "oddly written", "unaddressed"],
)
def test_one_far_cell_is_refused(prefix, far):
    assert "reaches too far" in complaint(cells, prefix, row_of(["a"]), far)


def test_a_far_cell_that_is_only_formatted_does_no_harm(prefix):
    assert cells(prefix, row_of(["a"]), '<row r="1000000"><c r="CV1000000" s="0"/></row>') == [["a"]]


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="B2" t="e"><v>#N/A</v></c>',
        "<c t='e' r='B2'><f>NA()</f><v>#N/A</v></c>",
        '<c t="e"><v>#N/A</v></c>',
        "<c><f>1+1</f></c>",
        '<c><f t="shared" si="0"/><v/></c>',
    ],
)
def test_a_failed_formula_is_not_taken_for_an_empty_cell(rules, prefix, cell):
    file = File("a.xlsx", workbook_of([row_of(["start", "afrr_up_mwh"]), row_of(["45914"], cell)], prefix))
    assert "The cell B2 holds an error" in complaint(read_activations, file, rules)


def test_a_formula_is_read_as_its_result_even_if_that_is_empty_text(prefix):
    formulas = '<c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v/></c><c><v>3</v></c>'
    assert cells(prefix, row_of([], formulas)) == [["2", "", "3"]]


@pytest.mark.parametrize("row", ["<row><c><v>1</c></row>", '<row><c r="AAAAAAA1"><v>1</v></c></row>'])
def test_a_sheet_that_is_not_well_formed_is_damaged(prefix, row):
    assert "damaged" in complaint(cells, prefix, row)
