"""Inputs that many mutations share."""

import base64
import binascii
from collections.abc import Callable
from typing import Annotated, Any, TypeVar

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.feedback import Contents, feedback
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.validation import text_problems
from portal.schema.base.fields import argument, field, input_type

T = TypeVar("T")

Input = Annotated[T, argument("What to do.")]

_COUNTERPARTS: dict[type, Callable[..., object]] = {}


def unpacks_to(counterpart: Callable[..., object]) -> Callable[[type[T]], type[T]]:
    """Names the record that services take in place of a nested input."""

    def register(cls: type[T]) -> type[T]:
        _COUNTERPARTS[cls] = counterpart
        _NESTED.add(cls)
        return cls

    return register


def arguments_of(input: object) -> dict[str, Any]:
    """The input's fields as services take them. One that is null is left to the service's default."""
    return {
        name: _unpacked(name, value) if type(value) in _NESTED else value
        for name, value in vars(input).items()
        if value is not None
    }


def _unpacked(name: str, value: object) -> object:
    if counterpart := _COUNTERPARTS.get(type(value)):
        return counterpart(**arguments_of(value))
    if isinstance(value, list):
        return [_unpacked(name, item) for item in value]
    return value.file(name) if isinstance(value, FileInput) else value


@input_type
class Creation:
    """The input of a mutation that creates something."""

    idempotency_key: str | None = field(
        "Any text of your own. Sent again with the same input, it returns the first result and does nothing.",
        default=None,
    )


@input_type
class FileInput:
    """A file, as either text or base64."""

    name: str = field("Used in messages only: the content says what kind of file it is.")
    text: str | None = field("The content of a text file.", default=None)
    base64: str | None = field("The content of any file, byte for byte.", default=None)

    def file(self, path: str = "file") -> File:
        file = self._decoded(path)
        feedback().files.setdefault(file, Contents())
        return file

    def _decoded(self, path: str) -> File:
        refuse_if_any(text_problems(f"{path}.name", self.name))
        if (self.text is None) == (self.base64 is None):
            raise refusal(Code.INVALID, msg("Give either text or base64."), path)
        if self.text is not None:
            return File(self.name, self.text.encode(errors="replace"))
        try:
            return File(self.name, base64.b64decode("".join((self.base64 or "").split()), validate=True))
        except (binascii.Error, ValueError):
            raise refusal(Code.INVALID, msg("This is not valid base64."), f"{path}.base64") from None


_NESTED: set[type] = {list, FileInput}
