"""Requests made up from the schema: mostly plausible, so that they get past the first checks, and partly odd."""

import re
from collections import defaultdict

from graphql import (
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLList,
    GraphQLObjectType,
    get_named_type,
    get_nullable_type,
    is_non_null_type,
    is_required_argument,
)

_PLAUSIBLE = {
    "String": ["A1", "A reason.", "anre-231-2020", "partial_delivery_factor"],
    "Boolean": [True, False],
    "Int": [1, 2, 15, 2026],
    "Decimal": ["1", "4", "12.5", "500"],
    "Date": ["2024-06-03", "2026-02-03", "2026-03-12", "2026-05-01", "2026-07-31"],
    "DateTime": ["2024-06-03T16:00Z", "2026-02-03T17:00Z", "2026-03-11T08:00Z", "2026-03-12T17:00Z"],
    "Month": ["2024-06", "2026-02", "2026-05"],
}
_ODD = {
    "String": ["", " ", "\x00", "=1+1", "<b>%s{x}'\"\\", "ș" * 6000, "\U0001f50c\n\t"],
    "ID": ["", "unit_0", "org_999999999999999999", "org_-1", "\x00", "note_1 "],
    "Int": [0, -1, 2**31 - 1, -(2**31)],
    "Decimal": ["0", "-0", "-1", "0.0000001", "999999.999", "1e17", "-1e17", "1e-20"],
    "Date": ["1990-01-01", "2199-12-31", "2024-02-29"],
    "DateTime": [
        "1990-01-01T00:00Z",
        "2199-12-31T23:45Z",
        "2026-03-12T17:00:01.5+02:00",
        "2025-10-26T01:00Z",
    ],
    "Month": ["1990-01", "2199-12"],
}
_PARTIES = re.compile(r"(?i)party|provider|operator|organisation|receiver|holder|seller|buyer|neighbour")


class Generator:
    def __init__(self, dice, ids):
        self._dice, self._ids, self._oddness = dice, defaultdict(list), 0
        for each in sorted(ids):
            self._ids[each.rpartition("_")[0]].append(each)

    def request(self, operation, name, field):
        self._oddness = self._dice.choice([0, 0.1, 0.4])
        given = self._some(field.args, name)
        declared = ", ".join(f"${key}: {field.args[key].type}" for key in given)
        passed = ", ".join(f"{key}: ${key}" for key in given)
        head, call = (f"{operation}({declared})", f"{name}({passed})") if given else (operation, name)
        return {"query": f"{head} {{ {call} {_selection(field.type, 3)} }}", "variables": given}

    def _some(self, fields, context):
        return {
            key: self._value(each.type, context if key == "id" else key)
            for key, each in fields.items()
            if is_required_argument(each) or (key != "after" and self._dice.random() < 0.4)
        }

    def _value(self, of_type, name):
        dice = self._dice
        is_odd = dice.random() < self._oddness
        if is_odd and not is_non_null_type(of_type) and dice.random() < 0.3:
            return None
        of_type = get_nullable_type(of_type)
        if isinstance(of_type, GraphQLList):
            return [self._value(of_type.of_type, name) for _ in range(dice.choice([0, 3]) if is_odd else 1)]
        if isinstance(of_type, GraphQLEnumType):
            return dice.choice(list(of_type.values))
        if name == "url" and not is_odd:
            return "https://receiver.invalid/"
        if of_type.name == "FileInput":
            return {"name": "a.csv", "text": self._value(of_type.fields["name"].type, name)}
        if isinstance(of_type, GraphQLInputObjectType):
            return self._some(of_type.fields, name)
        if is_odd and of_type.name in _ODD:
            return dice.choice(_ODD[of_type.name])
        return dice.choice(self._ids_for(name) if of_type.name == "ID" else _PLAUSIBLE[of_type.name])

    def _ids_for(self, name):
        if _PARTIES.search(name):
            return self._ids["org"]
        noun = re.sub(r"[A-Z]", lambda letter: f"_{letter[0].lower()}", re.sub(r"Ids?$", "", name))
        alike = [
            each
            for prefix, own in self._ids.items()
            if prefix.endswith(noun) or noun.endswith(prefix)
            for each in own
        ]
        return self._ids.get(noun) or alike or self._ids["unit"]


def _selection(of_type, depth):
    parent = get_named_type(of_type)
    if not isinstance(parent, GraphQLObjectType):
        return ""
    chosen = ["__typename"]
    for name, child in parent.fields.items():
        if any(map(is_required_argument, child.args.values())):
            continue
        if not isinstance(get_named_type(child.type), GraphQLObjectType):
            chosen.append(name)
        elif depth > 1 and (name == "nodes" or "errors" in parent.fields):
            chosen.append(f"{name} {_selection(child.type, depth - 1)}")
    return f"{{ {' '.join(chosen)} }}"
