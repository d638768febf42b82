"""A mutation's fingerprint rests on the public contract alone: its name, and its input in canonical form."""

import hashlib
import json
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from graphql import (
    GraphQLInputObjectType,
    GraphQLNamedType,
    GraphQLResolveInfo,
    assert_input_object_type,
    assert_leaf_type,
    get_argument_values,
    get_named_type,
)
from graphql.execution.values import VariableValues

from portal.core.quantities import trimmed
from portal.schema.base.retries import first_release
from portal.schema.base.retries.stated import FILE, Values, file_in, stated_fields

# Stored fingerprints last for ever. Another canonical form needs another mark, and this one must stay.
_MARK = "2:"


@dataclass(frozen=True)
class KeyedMutation:
    key: str
    name: str
    input_type: GraphQLInputObjectType
    input: Values

    @classmethod
    def being_resolved(cls, info: "GraphQLResolveInfo[Any]") -> "KeyedMutation":
        field = info.parent_type.fields[info.field_name]
        # Strawberry hands over the bare values.
        variables = VariableValues({}, cast(dict[str, Any], info.variable_values))
        input = dict(get_argument_values(field, info.field_nodes[0], variables)["input"])
        key = input.pop("idempotencyKey")
        input_type = assert_input_object_type(get_named_type(field.args["input"].type))
        return cls(key, info.field_name, input_type, input)

    @cached_property
    def fingerprint(self) -> str:
        request = {self.name: _canonical(self.input, self.input_type)}
        text = json.dumps(request, sort_keys=True, separators=(",", ":"))
        return _MARK + hashlib.sha256(text.encode()).hexdigest()

    def repeats(self, fingerprint: str, result_table: str) -> bool:
        if fingerprint.startswith(_MARK):
            return fingerprint == self.fingerprint
        return first_release.repeats(self.name, self.input, self.input_type, fingerprint, result_table)


def _canonical(value: Any, of: GraphQLNamedType) -> object:
    if isinstance(value, list):
        return [_canonical(item, of) for item in value]
    if of.name == FILE:
        file = file_in(value)
        return {"name": file.name, "sha256": hashlib.sha256(file.content).hexdigest()}
    if isinstance(of, GraphQLInputObjectType):
        return {name: _canonical(inner, kind) for name, inner, kind in stated_fields(value, of)}
    return assert_leaf_type(of).serialize(trimmed(value) if isinstance(value, Decimal) else value)
