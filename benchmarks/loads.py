"""Requests that are heavy, each in its own way: for the benchmark of a bid's wait, and for tests."""

import base64
import io
import json
import zipfile
from collections.abc import Iterable, Mapping
from itertools import islice, product

import xlsxwriter

EDITION = "anre-124-2022"
ERRORS = "errors { code field message }"
_NAMESPACE = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_TITLE = "title: {en: Trial, ro: Probă}"
_RULES = f"amends: {EDITION}\nrules:\n"


def body(query: str, **variables: object) -> bytes:
    return json.dumps({"query": query, "variables": variables}, separators=(",", ":")).encode()


def mutation(name: str, result: str, /, **input: object) -> bytes:
    input_type = f"{name[0].upper()}{name[1:]}Input"
    return body(
        f"mutation ($i: {input_type}!) {{ answer: {name}(input: $i) {{ {ERRORS} {result} }} }}", i=input
    )


def submission(name: str, /, **input: object) -> bytes:
    return mutation(name, "receipt { id count receivedAt }", **input)


def squaring(times: int = 13) -> bytes:
    """Each rule squares the one before, and the last is asked for as text."""
    formulas = ["999999999999", *(f"square_{n} * square_{n}" for n in range(times))]
    draft = _RULES + "".join(
        f"  square_{n}: {{new: {{rule_set: prequalification, {_TITLE}}}, cite: art. 1, formula: {formula}}}\n"
        for n, formula in enumerate(formulas)
    )
    return body(
        f'query ($d: String) {{ ruleEvaluate(rule: "square_{times}", draft: $d) {{ text }} }}', d=draft
    )


def many_checks(count: int = 900, first_shape: int = 0) -> bytes:
    """Each has 64 alternatives, and a shape of its own."""
    heading = f"rule_set: prequalification, {_TITLE}, applies_to: application, message: {{en: Nu, ro: Nu}}"
    shapes = product(["<", ">", "<=", ">=", "==", "!="], repeat=6)
    draft = _RULES + "".join(
        f"  check_{n}: {{new: {{{heading}}}, cite: art. 1, refuse_when: "
        + " and ".join(f"(installed_mw {sign} {k} or reserve_mw > {k})" for k, sign in enumerate(signs))
        + "}\n"
        for n, signs in enumerate(islice(shapes, first_shape, first_shape + count))
    )
    unit = '{kind: UFR, product: MFRR, installedMw: "10", reserveMw: "5"}'
    return body(
        f"query ($d: String) {{ prequalificationCheck(input: {unit}, draft: $d) {{ eligible }} }}", d=draft
    )


def _many_examples(count: int) -> str:
    rule = f"  trial:\n    new: {{rule_set: prequalification, {_TITLE}}}\n    cite: art. 1\n"
    formula = " + ".join(f"max({', '.join(['minimum_reserve_mw'] * 5)})" for _ in range(8))
    return f"{_RULES}{rule}    formula: {formula}\n    examples:\n" + "    - {expect: 8}\n" * count


def slow_check(examples: int = 25_000) -> bytes:
    return body(
        f"query ($d: String!) {{ answer: draftCheck(draft: $d) {{ {ERRORS} }} }}", d=_many_examples(examples)
    )


def slow_save(examples: int = 25_000) -> bytes:
    return mutation(
        "draftSave", "version { id }", file={"name": "draft.yaml", "text": _many_examples(examples)}
    )


def workbook_of(rows: Iterable[str], prefix: str = "") -> bytes:
    """With one sheet, whose rows are given as XML. With a `prefix`, each of its elements has that."""
    sheet = f'<worksheet xmlns="{_NAMESPACE}"><sheetData>{"".join(rows)}</sheetData></worksheet>'
    if prefix:
        sheet = sheet.replace("<", f"<{prefix}:").replace(f"<{prefix}:/", f"</{prefix}:")
        sheet = sheet.replace("xmlns=", f"xmlns:{prefix}=")
    empty, filled = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(empty) as book:
        book.add_worksheet()
    with zipfile.ZipFile(empty) as parts, zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in parts.namelist():
            archive.writestr(name, sheet if name.startswith("xl/worksheets/") else parts.read(name))
    return filled.getvalue()


def row_of(cells: Iterable[str], more: str = "") -> str:
    return "<row>" + "".join(f'<c t="str"><v>{cell}</v></c>' for cell in cells) + f"{more}</row>"


def long_workbook(bid: Mapping[str, str], rows: int = 1_000_000) -> bytes:
    return _as_bid_table(workbook_of([row_of(_headings(bid)), row_of(bid.values()) * rows]))


def far_cell(bid: Mapping[str, str]) -> bytes:
    far = '<row r="1000000"><c r="CV1000000"><v>1</v></c></row>'
    return _as_bid_table(workbook_of([row_of(_headings(bid)), row_of(bid.values()), far], prefix="x"))


def _headings(bid: Mapping[str, str]) -> list[str]:
    return [name.removesuffix("Id") for name in bid]


def _as_bid_table(workbook: bytes) -> bytes:
    file = {"name": "bids.xlsx", "base64": base64.b64encode(workbook).decode()}
    return submission("bidTableSubmit", file=file)
