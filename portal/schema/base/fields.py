"""How GraphQL types are declared here: as views of the objects that services return."""

import dataclasses
from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any, Generic, Self, TypeVar, dataclass_transform

import strawberry

S = TypeVar("S")
C = TypeVar("C", bound=type)


class View(Generic[S]):
    """A field with no resolver of its own reads the attribute of the same name from `source`."""

    source: S

    @classmethod
    def of(cls, source: S) -> Self:
        view = object.__new__(cls)
        view.source = source
        return view

    @classmethod
    def maybe(cls, source: S | None) -> Self | None:
        return None if source is None else cls.of(source)

    @classmethod
    def each(cls, sources: Iterable[S]) -> list[Self]:
        return [cls.of(source) for source in sources]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "source":
            raise AttributeError(name)
        return getattr(self.source, name)


def _description(documented: object) -> str:
    return " ".join((documented.__doc__ or "").split())


def field(description: str, *, default: object = dataclasses.MISSING) -> Any:
    return strawberry.field(description=description, default=default)


@dataclass_transform(kw_only_default=True, field_specifiers=(field,))
def output(cls: C) -> C:
    """An object type, described by its docstring."""
    return strawberry.type(cls, description=_description(cls))


@dataclass_transform(kw_only_default=True, field_specifiers=(field,))
def input_type(cls: C) -> C:
    return strawberry.input(cls, description=_description(cls))


def resolver(method: Callable[..., Any]) -> Any:
    """A field with arguments or logic, described by its docstring."""
    return strawberry.field(method, description=_description(method))


def argument(description: str) -> Any:
    return strawberry.argument(description=description)


def taken_from(path: str, description: str) -> Any:
    """A field that the source keeps under another name."""
    read = attrgetter(path)
    return computed(lambda source, _: read(source), description)


def worded(path: str, description: str) -> Any:
    """A text of the source, in the reader's language."""
    read = attrgetter(path)
    return computed(lambda source, context: context.say(read(source)), description)


def computed(compute: Callable[[Any, Any], Any], description: str) -> Any:
    """A field worked out from the source and the request's context. Its type is the attribute's."""

    def resolve(root: Any, info: strawberry.Info):  # type: ignore[no-untyped-def]
        return compute(root.source, info.context)

    return strawberry.field(resolver=resolve, description=description)
