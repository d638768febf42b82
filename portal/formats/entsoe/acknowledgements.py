"""The answer to a document: an ENTSO-E Acknowledgement (IEC 62325-451-1), version 8.1."""

import re
from collections.abc import Sequence
from datetime import datetime

from portal.core.errors import Refusal
from portal.core.files import File
from portal.formats.entsoe.writing import ID_LENGTH, Element
from portal.formats.xml_documents import parse_xml, text

_NAMESPACE = "urn:iec62325.351:tc57wg16:451-1:acknowledgementdocument:8:1"
_REVISION = re.compile("[1-9][0-9]{0,2}")
_FULLY_ACCEPTED = "A01"
_FULLY_REJECTED = "A02"
_SERIES_REJECTED = "A20"
_ERROR = "999"
_COMPLEMENT = "A95"


def write_acknowledgement(
    *,
    id: str,
    created_at: datetime,
    sender_eic: str,
    receiver_eic: str,
    document_id: str | None,
    document_revision: str | None,
    document_problems: Sequence[str],
    series: Sequence[tuple[str, Sequence[str]]],
) -> File:
    """`series` holds ids with their problems. One problem anywhere rejects the whole document."""
    rejected: dict[str, list[str]] = {}
    for series_id, problems in series:
        if problems:
            rejected.setdefault(series_id, []).extend(problems)

    root = Element.root("Acknowledgement_MarketDocument", _NAMESPACE)
    root.add_id("mRID", id)
    root.add_creation(created_at)
    root.add_parties(sender_eic, receiver_eic)
    root.add_id("received_MarketDocument.mRID", document_id or None)
    if _REVISION.fullmatch(document_revision or ""):
        root.add("received_MarketDocument.revisionNumber", document_revision)
    for series_id, problems in rejected.items():
        element = root.child("Rejected_TimeSeries")
        element.add_id("mRID", series_id)
        for problem in problems:
            element.add_reason(_SERIES_REJECTED, problem)
        if len(series_id) > ID_LENGTH:
            # Cut short, it might name another series too.
            element.add_reason(_COMPLEMENT, f"mRID: {series_id}")
    root.add_reason(_FULLY_REJECTED if rejected or document_problems else _FULLY_ACCEPTED)
    for problem in document_problems:
        root.add_reason(_ERROR, problem)
    return root.file("acknowledgement", id)


def identity_of(file: File) -> tuple[str | None, str | None]:
    """A document's id and revision, as far as they can be read from a file that may be broken."""
    try:
        root = parse_xml(file)
    except Refusal:
        return None, None
    return root.get("mRID", text), root.get("revisionNumber", text)
