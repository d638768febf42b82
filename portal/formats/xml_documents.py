"""XML from outside: parsed with entities, DTDs and the network off, and read with every fault noted."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import TypeVar, cast

from lxml import etree

from portal.core.errors import Code, Problem, Refusal, quoted, refuse_if_any, with_suggestion
from portal.core.feedback import note_time_zone
from portal.core.files import File
from portal.core.i18n import Text, msg
from portal.core.intervals import parse_instant
from portal.core.quantities import parse_decimal
from portal.formats.containers import Container, container_of

T = TypeVar("T")

_NO_DATA = "No matching data"
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml\s[^>]*encoding\s*=\s*[\"']([\w.-]{1,40})")
_DURATION = re.compile(r"P(?:(\d{1,3})D)?(?:T(?:(\d{1,4})H)?(?:(\d{1,5})M)?(?:(\d{1,6})S)?)?", re.ASCII)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    return _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


class Node:
    """An element. What is wrong is noted for the whole document and read as None, so that reading goes on."""

    def __init__(self, element: etree._Element, file: File, faults: dict[tuple[int, str], Problem]) -> None:
        self._element = element
        self.file = file
        self._faults = faults
        self.name = element.tag.rpartition("}")[2]

    @property
    def namespace(self) -> str:
        return self._element.tag.rpartition("}")[0].lstrip("{")

    @property
    def line(self) -> int:
        return cast(int, self._element.sourceline)

    @property
    def content(self) -> str:
        return (self._element.text or "").strip()

    @property
    def place(self) -> Text:
        return msg("{file}, line {line}", file=self.file.name, line=self.line)

    @cached_property
    def attributes(self) -> Mapping[str, str]:
        return {str(name): str(value).strip() for name, value in self._element.items()}

    @cached_property
    def _children(self) -> dict[str, list["Node"]]:
        children: dict[str, list[Node]] = {}
        for element in self._element:
            child = Node(element, self.file, self._faults)
            children.setdefault(child.name, []).append(child)
        return children

    def complain(self, cause: Text, code: Code = Code.BAD_FILE) -> None:
        place = msg(
            "{file}, line {line}, element {element}",
            file=self.file.name,
            line=self.line,
            element=quoted(self.name),
        )
        # Keyed, because an element that is looked up twice is at fault once.
        self._faults[self.line, repr((self.name, cause))] = Problem(code, cause).at(place)

    def refuse_if_faulty(self) -> None:
        """Raises every fault found so far in the document, in the order of its lines."""
        refuse_if_any(self._faults[key] for key in sorted(self._faults))

    def allow_only(self, names: Collection[str], attributes: Collection[str] | None = None) -> None:
        """A misspelt optional element must not pass for an absent one. Nor an attribute, if any are given."""
        for name in sorted(self.attributes.keys() - attributes) if attributes else ():
            self.complain(msg("The attribute “{name}” is not known.", name=quoted(name)))
        for name, children in self._children.items():
            if name not in names:
                cause = msg("This element does not belong in {parent}.", parent=self.name)
                children[0].complain(with_suggestion(cause, name, names))

    def all(self, name: str, *, required: bool = False) -> list["Node"]:
        children = self._children.get(name, [])
        if required and not children:
            self.complain(msg("The element {name} is missing.", name=name))
        return children

    def one(self, name: str, *, required: bool = True) -> "Node | None":
        children = self.all(name, required=required)
        if len(children) > 1:
            children[1].complain(msg("This element can appear only once in {parent}.", parent=self.name))
        return children[0] if children else None

    def get(self, name: str, read: Callable[["Node"], T | None], *, required: bool = True) -> T | None:
        """A child's value. An empty optional element counts as absent."""
        child = self.one(name, required=required)
        if child is None:
            return None
        if child.content:
            return read(child)
        if required or len(child._element):
            child.complain(msg("This cannot be empty."))
        return None

    def attribute(self, name: str, read: Callable[["Node"], T | None]) -> T | None:
        """A required attribute's value, read as an element's would be."""
        if not self.attributes.get(name):
            self.complain(msg("The attribute {name} is missing.", name=name))
            return None
        return read(_Attribute(self, name))

    def descendants(self, name: str) -> Iterator["Node"]:
        return (Node(element, self.file, self._faults) for element in self._element.iter(f"{{*}}{name}"))


class _Attribute(Node):
    def __init__(self, owner: Node, name: str) -> None:
        super().__init__(owner._element, owner.file, owner._faults)
        self._content = owner.attributes[name]
        self.name = f"{owner.name}/@{name}"

    @property
    def content(self) -> str:
        return self._content


def text(node: Node) -> str:
    return node.content


def number(node: Node) -> Decimal | None:
    try:
        return parse_decimal(node.content)
    except ValueError:
        node.complain(msg("“{value}” is not a number such as 1250.5.", value=quoted(node.content)))
        return None


def instant(node: Node) -> datetime | None:
    try:
        moment = parse_instant(node.content)
    except ValueError:
        node.complain(
            msg(
                "“{value}” is not a time with its zone, such as 2025-07-31T21:00Z.",
                value=quoted(node.content),
            )
        )
        return None
    note_time_zone(datetime.fromisoformat(node.content).tzinfo)
    return moment


def duration(node: Node) -> timedelta | None:
    if found := _DURATION.fullmatch(node.content):
        days, hours, minutes, seconds = map(int, found.groups("0"))
        if length := timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds):
            return length
    node.complain(msg("“{value}” is not a duration such as PT15M.", value=quoted(node.content)))
    return None


def code(meanings: Mapping[str, T]) -> Callable[[Node], T | None]:
    def read(node: Node) -> T | None:
        if node.content not in meanings:
            node.complain(
                msg("“{value}” is not one of {choices}.", value=quoted(node.content), choices=list(meanings))
            )
        return meanings.get(node.content)

    return read


def parse_xml(file: File) -> Node:
    if container_of(file) is not Container.XML:
        raise file.refusal(msg("This is not an XML document."))
    parser = etree.XMLParser(
        resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(_in_utf8(file), parser)
    except etree.XMLSyntaxError as error:
        place = msg("{file}, line {line}", file=file.name, line=error.lineno)
        cause = msg("The XML is not well formed: {cause}.", cause=quoted(error.msg, 200))
        raise Refusal(Problem(Code.BAD_FILE, cause).at(place)) from None
    if root.getroottree().docinfo.internalDTD is not None:
        raise file.refusal(msg("XML with a DOCTYPE is not accepted. Remove the declaration."))
    return Node(root, file, {})


def wrong_document(root: Node, expected: Text) -> Refusal:
    """Says what the document is, since that is usually the quickest way to see the mistake."""
    if root.name == "Acknowledgement_MarketDocument":
        reasons = [quoted(reason.content, 200) for reason in root.descendants("text")]
        cause = msg("This is an acknowledgement, not {expected}.", expected=expected)
        if reasons and reasons[0].startswith(_NO_DATA):
            cause = msg(
                "This is an acknowledgement, ENTSO-E's “no data” answer, not {expected}.", expected=expected
            )
        if reasons:
            cause = msg("{problem} It says: “{reason}”", problem=cause, reason=reasons[0])
    elif root.name.endswith("_MarketDocument"):
        cause = msg("This is an ENTSO-E {name}, not {expected}.", name=quoted(root.name), expected=expected)
    else:
        cause = msg(
            "This is XML with the root element {name}, not {expected}.",
            name=quoted(root.name),
            expected=expected,
        )
    return root.file.refusal(cause)


def _in_utf8(file: File) -> bytes:
    """Without its declaration, which editors and JSON leave stale, and with its lines where they were."""
    source = re.sub(r"\r\n?", "\n", _decoded(file))
    return _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), source).encode(errors="replace")


def _decoded(file: File) -> str:
    # Bytes that are valid UTF-8 are so by design, whatever they declare.
    if declared := _DECLARED_ENCODING.match(file.content):
        for encoding in ("utf-8", declared[1].decode()):
            with suppress(ValueError, LookupError):
                if (source := file.content.decode(encoding)).lstrip().startswith("<"):
                    return source.rstrip("\0\x1a")
    return file.text()
