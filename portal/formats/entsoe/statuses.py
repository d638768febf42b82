"""Whether a published document, or one of its series, still stands."""

from collections.abc import Iterator

from portal.core.i18n import Text, msg
from portal.formats.entsoe.codes import YES_OR_NO
from portal.formats.xml_documents import Node, code, text

_FINAL = "A02"
_VOID = {
    "A09": msg("Its publisher has cancelled this document (status A09)."),
    "A13": msg("Its publisher has withdrawn this document (status A13)."),
}


def status_of(node: Node, element: str = "docStatus") -> str | None:
    status = node.one(element, required=False)
    return status.get("value", text) if status else None


def is_final(root: Node) -> bool | None:
    """None with no status. Any other is provisional: publishers add their own, as X01 for an estimate."""
    return status == _FINAL if (status := status_of(root)) else None


def standing_series(root: Node, warnings: list[Text]) -> Iterator[Node]:
    """Refuses a document that no longer stands."""
    if cause := _VOID.get(status_of(root) or ""):
        raise root.file.refusal(cause)
    for series in root.all("TimeSeries"):
        if series.get("cancelledTS", code(YES_OR_NO), required=False):
            warnings.append(msg("{place}: this series is cancelled, and is not used.", place=series.place))
        else:
            yield series
