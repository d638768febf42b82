"""Requests made from the schema itself, so that a new field is covered as soon as it exists."""

import re
from collections import deque

from graphql import (
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLList,
    GraphQLObjectType,
    get_named_type,
    get_nullable_type,
    is_required_argument,
    is_required_input_field,
)

from portal.resolvers.root import schema

QUERIES = schema._schema.query_type.fields
MUTATIONS = schema._schema.mutation_type.fields
LISTS = [
    name
    for name, field in QUERIES.items()
    if "first" in field.args and not any(map(is_required_argument, field.args.values()))
]
_LITERALS = {
    "Boolean": "true",
    "Int": "1",
    "Decimal": "1",
    "Date": '"2024-06-12"',
    "DateTime": '"2024-06-12T07:00Z"',
    "Month": '"2024-06"',
}
# They lead only into the rules, which are public and large.
_PUBLIC_TYPES = {"Edition", "Rule"}


def literal(of_type, text="none"):
    """Any value of a type."""
    of_type = get_nullable_type(of_type)
    if isinstance(of_type, GraphQLList):
        return f"[{literal(of_type.of_type, text)}]"
    if isinstance(of_type, GraphQLInputObjectType):
        fields = [
            f"{name}: {literal(each.type, text)}"
            for name, each in of_type.fields.items()
            if is_required_input_field(each)
        ]
        return f"{{{', '.join(fields)}}}"
    if isinstance(of_type, GraphQLEnumType):
        return next(iter(of_type.values))
    return _LITERALS.get(of_type.name, f'"{text}"')


def call(name, field, text="none"):
    arguments = [
        f"{key}: {literal(each.type, text)}" for key, each in field.args.items() if is_required_argument(each)
    ]
    return f"{name}({', '.join(arguments)})" if arguments else name


def everything_under(field, followed):
    """Every scalar and link of a field's own type, and beyond that each link that is not yet followed."""
    top = {}
    queue = deque([(get_named_type(field.type), top, True)])
    while queue:
        parent, selection, is_near = queue.popleft()
        for name, child in parent.fields.items():
            target = get_named_type(child.type)
            is_new = (parent.name, name) not in followed
            if not isinstance(target, GraphQLObjectType):
                selection[call(name, child)] = None
            elif (
                parent.name not in _PUBLIC_TYPES
                and name != "edges"
                and (name == "nodes" or is_near or is_new)
            ):
                followed.add((parent.name, name))
                queue.append(
                    (target, selection.setdefault(call(name, child), {}), is_near and name == "nodes")
                )
    return _written(top)


def _written(selection):
    return (
        "{ "
        + " ".join(
            name if inner is None else f"{name} {_written(inner)}" for name, inner in selection.items()
        )
        + " __typename }"
    )


def strings_in(value):
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from strings_in(inner)
    elif isinstance(value, str):
        yield value


def crawl(client, first=2):
    """Every text in every answer."""
    found, followed = set(), set()
    for name in ["viewer", "parties", *LISTS]:
        selection = re.sub(
            r"(\w+) \{ nodes",
            rf"\1(first: {first}) {{ nodes",
            f"{name} {everything_under(QUERIES[name], followed)}",
        )
        answer = client.post(json={"query": f"{{ {selection} }}"}).json()
        assert {error["extensions"]["code"] for error in answer.get("errors", [])} <= {"FORBIDDEN"}, answer[
            "errors"
        ]
        found.update(strings_in(answer["data"]))
    for name in LISTS:
        answer = client.post(json={"query": f"{{ {name}(first: 1000) {{ nodes {{ id }} }} }}"}).json()
        found.update(strings_in(answer["data"]))
    return found
