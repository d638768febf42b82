"""The unmarked fingerprints of the first release, which hashed the `repr` of a use case's arguments.

`first_release.json` keeps the Python names and defaults of that release, so today's are free to change.
"""

import hashlib
import json
import re
from functools import cache
from pathlib import Path
from typing import Any

from graphql import GraphQLEnumType, GraphQLInputObjectType, GraphQLNamedType

from portal.schema.base.retries.stated import FILE, Values, file_in, stated_fields

_TRAILING_ZEROS = re.compile(r"(?<=\d)\.0+(?='\))|(?<=\.\d)0+(?='\))|(?<=\.\d\d)0+(?='\))")
_CAPITAL = re.compile("(?=[A-Z])")


def repeats(
    mutation: str, input: Values, of: GraphQLInputObjectType, fingerprint: str, result_table: str
) -> bool:
    names = _names()
    # These also hashed the server's settings or rules of that day, which nothing can bring back.
    if mutation in names["known_by_result"]:
        return bool(names["known_by_result"][mutation] == result_table)
    if mutation not in names["mutations"]:
        return False
    use_case, defaults = names["mutations"][mutation]
    pairs = [f"({name!r}, {text})" for name, text in sorted((defaults | _arguments(input, of)).items())]
    request = f"({use_case!r}, (), [{', '.join(pairs)}])"
    return fingerprint == hashlib.sha256(_TRAILING_ZEROS.sub("", request).encode()).hexdigest()


@cache
def _names() -> dict[str, dict[str, Any]]:
    return dict(json.loads(Path(__file__).with_suffix(".json").read_bytes()))


def _arguments(values: Values, of: GraphQLInputObjectType) -> dict[str, str]:
    return {
        _CAPITAL.sub("_", name).lower(): _written(value, kind)
        for name, value, kind in stated_fields(values, of)
    }


def _written(value: Any, of: GraphQLNamedType) -> str:
    """An input or an enum's value that came later is written so that it matches nothing."""
    if isinstance(value, list):
        return f"[{', '.join(_written(item, of) for item in value)}]"
    if of.name == FILE:
        file = file_in(value)
        return f"File(name={file.name!r}, content={file.content!r})"
    if isinstance(of, GraphQLInputObjectType):
        record, defaults = _names()["inputs"].get(of.name, ("", {}))
        fields = defaults | _arguments(value, of)
        return f"{record}({', '.join(f'{name}={text}' for name, text in fields.items())})"
    if isinstance(of, GraphQLEnumType):
        return str(_names()["enums"].get(f"{of.name}.{of.serialize(value)}"))
    if of.name == "Month":
        year, number = map(int, str(value).split("-"))
        return f"Month(year={year}, number={number})"
    return repr(value)
