"""A form as it was sent, with what is wrong in it."""

import base64
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from starlette.datastructures import FormData, UploadFile

from portal.core.i18n import Text

Data = dict[str, Any]
"""An object of a GraphQL answer, or of its variables."""


@dataclass(frozen=True)
class Fault:
    """One reason for a refusal: an `Error` of the API, or something that could not be read."""

    message: str | Text
    field: str = ""
    code: str = ""
    rule: str | None = None
    citation: str | None = None
    line: int | None = None
    """In a draft."""

    @classmethod
    def of(cls, error: Mapping[str, Any]) -> "Fault":
        path = re.sub(r"^input\.", "", error.get("field") or "")
        return cls(error["message"], path, error["code"], *map(error.get, ("rule", "citation", "line")))


@dataclass
class Form:
    """Its fields are named by their paths in the GraphQL input, such as `needs.0.mw`."""

    name: str = ""
    texts: dict[str, list[str]] = field(default_factory=dict)
    files: dict[str, list[Data]] = field(default_factory=dict)
    """As `FileInput`s."""
    faults: list[Fault] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    """Of the fields that have been drawn."""

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, str]]) -> "Form":
        form = cls()
        for name, text in pairs:
            form.texts.setdefault(name, []).append(text.replace("\r\n", "\n"))
        form.name = form["form"]
        return form

    @classmethod
    async def posted(cls, data: FormData) -> "Form":
        form = cls.of((name, value) for name, value in data.multi_items() if isinstance(value, str))
        for name, upload in data.multi_items():
            if isinstance(upload, UploadFile):
                chosen = form.files.setdefault(name, [])
                if upload.filename:
                    content = base64.b64encode(await upload.read()).decode()
                    chosen.append({"name": upload.filename, "base64": content})
        return form

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, [""])[-1]

    def value(self, name: str, default: object = None) -> str:
        """What was typed, or the default until the form is sent."""
        return self[name] if name in self.texts or default is None else str(default)

    def has(self, path: str) -> bool:
        """Whether anything was given at this path or under it."""
        given = [name for name, texts in self.texts.items() if "".join(texts).strip()]
        given += [name for name, files in self.files.items() if files]
        return any(_is_within(name, path) for name in given)

    def refuse(self, name: str, message: Text) -> None:
        self.faults.append(Fault(message, name))

    def field_of(self, fault: Fault) -> str | None:
        """The field that a fault belongs beside: its own, one that holds it, or the first that it holds."""
        names = [*self.texts, *self.files]
        holding = (name for name in names if _is_within(fault.field, name))
        held = (name for name in names if _is_within(name, fault.field))
        return next(holding, None) or next(held, None)

    def faults_at(self, name: str) -> list[Fault]:
        return [fault for fault in self.faults if self.field_of(fault) == name]


def _is_within(path: str, outer: str) -> bool:
    return path == outer or path.startswith(f"{outer}.")
