"""What kind of file this is, judged by its content: a name proves nothing."""

import io
import re
import zipfile
from enum import Enum, auto

from portal.core.errors import quoted
from portal.core.files import File
from portal.core.i18n import msg

ZIPPED = msg("This is a zip archive, not an .xlsx workbook. Unpack it first.")

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OFFICE_PARTS = {"xl/workbook.xml", "[Content_Types].xml", "mimetype"}
_PDF = b"%PDF-"
_HEAD = 4096
_JSON = re.compile(rb"[\xef\xbb\xbf\xfe\xff]*\s*(\[\s*)?\{")
_FIRST_TAG = re.compile(r"<!--.*?-->|<(?:!doctype\s+)?([a-z][\w.:-]*)", re.IGNORECASE | re.DOTALL)
_HTML_TAGS = {"html", "head", "body", "table", "h1"}
_HTML_TITLE = re.compile(r"<title[^>]*>([^<]+)<", re.IGNORECASE)


class Container(Enum):
    XML = auto()
    WORKBOOK = auto()
    TEXT = auto()


def container_of(file: File) -> Container:
    """Refuses, by name, the files that people hand over by mistake."""
    if file.content.startswith(_ZIP):
        return _inside_zip(file)
    if file.content.startswith(_OLD_OFFICE):
        raise file.refusal(
            msg("This is an .xls workbook, or one with a password. Save it as .xlsx with no password.")
        )
    if file.content.startswith(_PDF):
        raise file.refusal(msg("This is a PDF document. The portal reads XML, CSV and .xlsx files."))
    # Before decoding: XML may declare an encoding of its own.
    is_markup = file.content.lstrip().startswith(b"<") and b"\0" not in file.content[:_HEAD]
    head = (file.content[:_HEAD].decode(errors="replace") if is_markup else file.text()).lstrip()[:_HEAD]
    if not head and not is_markup:
        raise file.refusal(msg("The file is empty."))
    if not (is_markup or head.startswith("<")):
        return Container.TEXT
    if next(filter(None, _FIRST_TAG.findall(head)), "").lower() not in _HTML_TAGS:
        return Container.XML
    if title := _HTML_TITLE.search(head):
        cause = msg(
            "This is an HTML page titled “{title}”, not data. Download the file again.",
            title=quoted(title[1].strip()),
        )
        raise file.refusal(cause)
    raise file.refusal(msg("This is an HTML page, not data. Download the file again."))


def is_json(file: File) -> bool:
    """An object or a list of them, in any encoding."""
    return bool(_JSON.match(file.content[:_HEAD].replace(b"\0", b"")))


def is_archive(file: File) -> bool:
    """A zip of files. Office documents are zips too, but not that."""
    return file.content.startswith(_ZIP) and _OFFICE_PARTS.isdisjoint(_zipped_names(file))


def _zipped_names(file: File) -> list[str]:
    try:
        return zipfile.ZipFile(io.BytesIO(file.content)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise file.refusal(msg("This workbook or zip archive is damaged or cut short.")) from None


def _inside_zip(file: File) -> Container:
    if "xl/workbook.xml" in _zipped_names(file):
        return Container.WORKBOOK
    if not is_archive(file):
        raise file.refusal(msg("This document is not in a format that the portal reads. Save it as .xlsx."))
    raise file.refusal(ZIPPED)
