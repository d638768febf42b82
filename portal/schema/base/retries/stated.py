"""What a client has said in an input, in the schema's own names."""

from collections.abc import Iterator, Mapping
from typing import Any

from graphql import GraphQLInputObjectType, GraphQLNamedType, get_named_type

from portal.core.files import File
from portal.schema.base.inputs import FileInput

Values = Mapping[str, Any]

FILE = "FileInput"


def stated_fields(values: Values, of: GraphQLInputObjectType) -> Iterator[tuple[str, Any, GraphQLNamedType]]:
    """Not those that are null or at their default, so a field that a later release adds changes nothing."""
    for name, value in values.items():
        field = of.fields[name]
        if value is not None and value != field.default_value:
            yield name, value, get_named_type(field.type)


def file_in(values: Values) -> File:
    return FileInput(name=values["name"], text=values.get("text"), base64=values.get("base64")).file()
