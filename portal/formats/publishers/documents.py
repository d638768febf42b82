"""What the XML documents of ENTSO-E's Transparency Platform have in common."""

import re
from collections.abc import Collection, Iterable

from portal.core.errors import Problem, collecting, quoted, refuse_if_any
from portal.core.i18n import Text, msg
from portal.formats.xml_documents import Node, code, text, wrong_document

DAY_AHEAD_ROOT = "Publication_MarketDocument"
BALANCING_ROOT = "Balancing_MarketDocument"


def require_document(root: Node, name: str, kinds: Collection[str], expected: Text) -> Node:
    if root.name != name:
        raise wrong_document(root, expected)
    if (found := root.get("type", text)) and found not in kinds:
        cause = msg(
            "This document is of type {found}, not {kind} ({expected}).",
            found=quoted(found),
            kind=", ".join(kinds),
            expected=expected,
        )
        raise root.file.refusal(cause)
    return root


def control_area(root: Node) -> str:
    area = root.get("controlArea_Domain.mRID", text, required=False) or root.get("area_Domain.mRID", text)
    return quoted(area or "")


def currency_for_one_mwh(series: Node) -> str:
    for unit in ("price_Measure_Unit.name", "price_Measurement_Unit.name"):
        series.get(unit, code({"MWH": True}), required=False)
    return series.get("currency_Unit.name", _currency) or ""


def refuse_faulty(roots: Iterable[Node]) -> None:
    problems: list[Problem] = []
    for root in roots:
        with collecting(problems):
            root.refuse_if_faulty()
    refuse_if_any(problems)


def _currency(node: Node) -> str:
    if not re.fullmatch("[A-Z]{3}", node.content):
        node.complain(msg("“{value}” is not a currency's code, such as EUR.", value=quoted(node.content)))
    return node.content
