from pathlib import Path

from graphql import build_schema, find_breaking_changes

from tests.support.files import ROOT

RELEASED = Path(__file__).with_name("released.graphql")


def breaks(schema_text):
    changes = find_breaking_changes(build_schema(RELEASED.read_text()), build_schema(schema_text))
    return [change.description for change in changes]


def test_the_schema_breaks_no_program_written_against_the_last_release():
    assert breaks((ROOT / "schema.graphql").read_text()) == []


def test_a_renamed_field_would_be_caught():
    assert breaks(RELEASED.read_text().replace("  editionOn(", "  editionAt(")) == [
        "Field Query.editionOn was removed."
    ]
