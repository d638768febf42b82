from graphql import GraphQLEnumType, get_introspection_query, is_introspection_type

from portal.resolvers.root import schema
from tests.support.files import ROOT


def test_the_checked_in_schema_is_current():
    assert (ROOT / "schema.graphql").read_text() == f"{schema}\n", "make schema"


def test_everything_has_a_description():
    parts = {}
    for name, kind in schema._schema.type_map.items():
        if not is_introspection_type(kind):
            parts[name] = kind
            for key, member in (
                kind.values if isinstance(kind, GraphQLEnumType) else getattr(kind, "fields", {})
            ).items():
                parts[f"{name}.{key}"] = member
                parts |= {
                    f"{name}.{key}({argument})": each
                    for argument, each in getattr(member, "args", {}).items()
                }
    assert [name for name, part in parts.items() if not part.description] == []


def test_no_number_is_a_float():
    assert "Float" not in schema._schema.type_map


def test_tools_can_read_the_schema(public):
    assert public.query(get_introspection_query())["__schema"]["mutationType"]["name"] == "Mutation"
