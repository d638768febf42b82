"""Puts enums into the schema, each value with its name in both languages."""

from collections.abc import Mapping
from enum import Enum
from typing import TypeVar

import strawberry

from portal.core.i18n import Language, Text

E = TypeVar("E", bound=Enum)

LABELS: dict[str, dict[str, Text]] = {}
"""By the enum's name in the schema, then by the value's."""


def publish(description: str, labels: Mapping[E, Text], name: str | None = None) -> None:
    enum = type(next(iter(labels)))
    definition = strawberry.enum(enum, name=name, description=description).__strawberry_definition__  # type: ignore[attr-defined]
    LABELS[definition.name] = {member.name: labels[member] for member in enum}
    for value in definition.values:
        value.description = LABELS[definition.name][value.name].render(Language.EN)


def label_of(member: Enum) -> Text:
    return LABELS[type(member).__strawberry_definition__.name][member.name]  # type: ignore[attr-defined]
