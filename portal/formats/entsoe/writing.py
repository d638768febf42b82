"""ENTSO-E documents on their way out. They validate whatever a user's text holds."""

import re
from datetime import UTC, datetime
from decimal import Decimal
from textwrap import wrap

from lxml import etree

from portal.core.files import File
from portal.core.intervals import format_instant
from portal.core.quantities import format_decimal
from portal.formats.xml_documents import fit_for_xml

ID_LENGTH = 60
_PARTY_LENGTH = 16
_REASON_LENGTH = 512
_EIC_SCHEME = "A01"
_SYSTEM_OPERATOR = "A04"
_BALANCING_SERVICE_PROVIDER = "A46"


class Element:
    """Children are written in the order in which they are added. One whose value is None is left out."""

    def __init__(self, element: etree._Element) -> None:
        self._element = element

    @classmethod
    def root(cls, name: str, namespace: str) -> "Element":
        return cls(etree.Element(f"{{{namespace}}}{name}", nsmap={None: namespace}))  # type: ignore[dict-item]

    def child(self, name: str, **attributes: str) -> "Element":
        tag = etree.QName(etree.QName(self._element).namespace, name)
        return Element(etree.SubElement(self._element, tag, attributes))

    def add(self, name: str, value: str | Decimal | None, **attributes: str) -> None:
        if value is not None:
            written = format_decimal(value) if isinstance(value, Decimal) else value
            self.child(name, **attributes)._element.text = fit_for_xml(written)

    def add_id(self, name: str, value: str | None) -> None:
        self.add(name, value and value[:ID_LENGTH])

    def add_eic(self, name: str, eic: str) -> None:
        self.add(name, eic[:_PARTY_LENGTH], codingScheme=_EIC_SCHEME)

    def add_parties(self, tso_eic: str, provider_eic: str) -> None:
        self.add_eic("sender_MarketParticipant.mRID", tso_eic)
        self.add("sender_MarketParticipant.marketRole.type", _SYSTEM_OPERATOR)
        self.add_eic("receiver_MarketParticipant.mRID", provider_eic)
        self.add("receiver_MarketParticipant.marketRole.type", _BALANCING_SERVICE_PROVIDER)

    def add_creation(self, moment: datetime) -> None:
        self.add("createdDateTime", f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}")

    def add_interval(self, name: str, start: datetime, end: datetime) -> None:
        interval = self.child(name)
        interval.add("start", format_instant(start))
        interval.add("end", format_instant(end))

    def add_reason(self, code: str, text: str = "") -> None:
        """A text too long for one reason goes on in the next."""
        for part in wrap(text, _REASON_LENGTH) or [""]:
            reason = self.child("Reason")
            reason.add("code", code)
            reason.add("text", part or None)

    def file(self, kind: str, document_id: str) -> File:
        name = re.sub(r"[^A-Za-z0-9_-]", "_", document_id[:ID_LENGTH])
        content = etree.tostring(self._element, xml_declaration=True, encoding="UTF-8", pretty_print=True)
        return File(f"{kind}-{name}.xml", content)
