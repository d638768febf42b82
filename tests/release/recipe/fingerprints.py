"""For the first release alone: the Python names in its fingerprints, and fingerprints that it worked out."""

import asyncio
import dataclasses
import json
from importlib import import_module
from unittest.mock import patch

from graphql import (
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLList,
    get_named_type,
    get_nullable_type,
    is_required_input_field,
)

from portal.resolvers.root import schema

KNOWN_BY_RESULT = {
    "draftSave": "draft_versions",
    "identityLink": "identities",
    "mailingStart": "destinations",
    "webhookCreate": "destinations",
}
_SAMPLES = {
    "Boolean": True,
    "Int": 7,
    "Decimal": "12.50",
    "Date": "2026-03-12",
    "DateTime": "2026-03-12T19:15+02:00",
    "Month": "2026-02",
    "FileInput": {"name": "măsuri.csv", "text": "a,'b'\n1.0,ș\n"},
}
_KEYED = {
    name: field
    for name, field in schema._schema.mutation_type.fields.items()
    if "idempotencyKey" in get_named_type(field.args["input"].type).fields and name not in KNOWN_BY_RESULT
}


def record(market):
    """The names, and for each keyed mutation its least and its fullest input with their fingerprints."""
    names = {"known_by_result": KNOWN_BY_RESULT, "mutations": {}, "inputs": {}, "enums": {}}
    samples = []
    for name, field in _KEYED.items():
        of = field.args["input"].type
        for is_full in (False, True):
            input = _sample(of, is_full) | {"idempotencyKey": "sample"}
            use_case, arguments, fingerprint = _intercepted(market, name, of, input)
            samples.append({"mutation": name, "input": input, "fingerprint": fingerprint})
            if not is_full:
                names["mutations"][name] = [use_case, _defaults(arguments, get_named_type(of))]
        _name_types_in(get_named_type(of), names)
    return names, samples


def written(names):
    """One line for each name."""
    sections = [
        f'"{section}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(entries.items()))
        + "\n}"
        for section, entries in names.items()
    ]
    return "{\n" + ",\n".join(sections) + "\n}\n"


def _sample(of, is_full):
    of = get_nullable_type(of)
    if isinstance(of, GraphQLList):
        return [_sample(of.of_type, is_full), _sample(of.of_type, False)]
    if isinstance(of, GraphQLEnumType):
        return list(of.values)[-is_full]
    if isinstance(of, GraphQLInputObjectType) and of.name not in _SAMPLES:
        fields = {name: each for name, each in of.fields.items() if is_full or is_required_input_field(each)}
        return {name: _sample(each.type, is_full) for name, each in fields.items()}
    return _SAMPLES.get(of.name, "Țară 1.0")


def _intercepted(market, mutation, of, input):
    """Stops the request where its key is looked up, so that it need not be one that would be granted."""
    running, seen = import_module("portal.services.running"), []
    run = running.Actor.run

    def watched(actor, use_case, /, **arguments):
        seen.extend([use_case.perform.__name__, arguments])
        return run(actor, use_case, **arguments)

    def stop(call, key, fingerprint):
        seen.append(fingerprint)
        raise running.refusal(running.Code.CONFLICT, running.msg("Stopped."))

    caller = market.stage.acting("tso").caller
    context = import_module("portal.schema.context").Context(
        market.portal, caller, "en", market.portal.clock()
    )
    query = f"mutation ($input: {of}) {{ {mutation}(input: $input) {{ __typename }} }}"
    with (
        patch.object(running.Actor, "run", watched),
        patch.object(running, "_earlier_result", stop),
        patch.object(running, "authorise"),
        patch("portal.resolvers.mutations.authorise"),
    ):
        asyncio.run(schema.execute(query, {"input": input}, context))
    return seen


def _required(of):
    fields = of.extensions["strawberry-definition"].fields
    return {each.python_name for each in fields if each.default is dataclasses.MISSING}


def _defaults(arguments, of):
    return {name: repr(value) for name, value in arguments.items() if name not in _required(of)}


def _name_types_in(of, names):
    inputs = import_module("portal.schema.inputs")
    for inner in (get_named_type(each.type) for each in of.fields.values()):
        if isinstance(inner, GraphQLEnumType):
            names["enums"] |= {f"{inner.name}.{name}": repr(inner.parse_value(name)) for name in inner.values}
        elif isinstance(inner, GraphQLInputObjectType) and inner.name != "FileInput":
            cls, required = inner.extensions["strawberry-definition"].origin, _required(inner)
            least = inputs._unpacked("", cls(**dict.fromkeys(required, "")))
            order = getattr(least, "_fields", None) or [each.name for each in dataclasses.fields(least)]
            fields = {name: None if name in required else repr(getattr(least, name)) for name in order}
            names["inputs"][inner.name] = [type(least).__qualname__, fields]
            _name_types_in(inner, names)
