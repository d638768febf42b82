"""A file as a user hands it over: a name and bytes, in whatever encoding it was saved."""

import codecs
from dataclasses import dataclass
from pathlib import Path

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import Text, msg

MOST_MEGABYTES = 128
MOST_BYTES = MOST_MEGABYTES * 2**20

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Windows-1250 has only the cedilla forms of ș and ț.
_COMMA_BELOW = str.maketrans("şţŞŢ", "șțȘȚ")


@dataclass(frozen=True)
class File:
    name: str
    content: bytes

    def __post_init__(self) -> None:
        if len(self.content) > MOST_BYTES:
            message = msg("The file is larger than {megabytes} MB.", megabytes=MOST_MEGABYTES)
            raise Refusal(Problem(Code.TOO_LARGE, message).at(self.name))

    @classmethod
    def read(cls, path: Path | str) -> "File":
        try:
            with Path(path).open("rb") as stream:
                return cls(str(path), stream.read(MOST_BYTES + 1))
        except FileNotFoundError:
            cause = msg("There is no such file.")
        except IsADirectoryError:
            cause = msg("This is a folder, not a file.")
        except OSError as error:
            cause = msg("The file cannot be read: {cause}.", cause=error.strerror)
        raise cls(str(path), b"").refusal(cause)

    def refusal(self, cause: Text) -> Refusal:
        return Refusal(Problem(Code.BAD_FILE, cause).at(self.name))

    def text(self) -> str:
        """Decoded as its byte-order mark says; without one, as UTF-16, UTF-8 or else Windows-1250."""
        for encoding in self._likely_encodings():
            try:
                text = self.content.decode(encoding).lstrip("\ufeff").rstrip("\0\x1a")
            except UnicodeDecodeError:
                continue
            if "\0" not in text:
                return text.translate(_COMMA_BELOW) if encoding == "cp1250" else text
        raise self.refusal(msg("This is not a text file in UTF-8, UTF-16 or Windows-1250."))

    def _likely_encodings(self) -> list[str]:
        for mark, encoding in _MARKS:
            if self.content.startswith(mark):
                return [encoding]
        head = self.content[:64]
        if head.count(0) * 3 > len(head):
            return ["utf-16-be" if head[0] == 0 else "utf-16-le"]
        if self.content.isascii():
            return ["utf-8"]
        # UTF-8 with a stray byte would pass for Windows-1250, with all its letters garbled.
        lenient = self.content.decode(errors="replace")
        strays = lenient.count("\N{REPLACEMENT CHARACTER}")
        letters = len(lenient) - len(lenient.encode("ascii", errors="ignore")) - strays
        return ["utf-8"] if letters > strays else ["utf-8", "cp1250"]
