"""A program that was written against a release keeps working."""

import hashlib
from functools import cache

import pytest
from graphql import (
    DangerousChangeType,
    build_schema,
    find_breaking_changes,
    find_dangerous_changes,
    is_input_object_type,
    print_ast,
)

from portal.app import create_app
from portal.services.base.running import Portal
from portal.store.base.database import Database
from tests.release import interface
from tests.release.releases import FIRST
from tests.support.files import ROOT


@cache
def built(text):
    return build_schema(text, assume_valid=True, no_location=True)


def schema_breaks(released, today):
    schemas = built(released), built(today)
    changes = find_breaking_changes(*schemas) + [
        each
        for each in find_dangerous_changes(*schemas)
        if each.type is DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE
    ]
    return [each.description for each in changes] + interface.breaks(*map(input_defaults, schemas))


def input_defaults(schema):
    """Fingerprints leave out a field at its default, so this also keeps stored idempotency keys true."""
    return {
        f"{name}.{field.name.value}": print_ast(field.default_value)
        for name, each in schema.type_map.items()
        if is_input_object_type(each)
        for field in each.ast_node.fields
        if field.default_value
    }


@pytest.fixture(scope="module")
def today(rules, tmp_path_factory):
    portal = Portal(Database.in_file(tmp_path_factory.mktemp("interface") / "unused"), rules)
    return interface.describe(create_app(portal), type(portal.settings), rules)


def test_the_schema_only_grows(release):
    assert schema_breaks(release.schema, (ROOT / "schema.graphql").read_text()) == []


def test_a_renamed_field_or_another_default_would_be_caught():
    changed = FIRST.schema.replace("  editionOn(", "  editionAt(").replace(
        'minMw: Decimal! = "0"', 'minMw: Decimal! = "1"'
    )
    assert schema_breaks(FIRST.schema, changed) == [
        "Field Query.editionOn was removed.",
        """/BidInput.minMw was '"0"', and is '"1"'""",
    ]


@pytest.mark.parametrize("part", ["commands", "settings", "routes", "python", "rules"])
def test_nothing_that_was_released_is_gone_or_changed(release, today, part):
    released = release.read("interface")[part]
    assert released
    assert interface.breaks(released, today[part], part) == []


def test_no_released_migration_is_edited(release):
    released = release.read("interface")["migrations"]
    versions = ROOT / "migrations" / "versions"
    assert (
        {name: hashlib.sha256((versions / name).read_bytes()).hexdigest() for name in released}
        == released
        != {}
    )


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda day, stage=1, zone=None, *, exact=False, more=0: None, []),
        (lambda day=None, stage=1, exact=False: None, []),
        (lambda day, stage=1: None, ["/parameters/exact is gone"]),
        (lambda day, stage=2, *, exact=False: None, ["/parameters/stage/default was 1, and is 2"]),
        (lambda day, *, stage=1, exact=False: None, ["/parameters/stage/place is gone"]),
        (lambda day, zone=0, stage=1, *, exact=False: None, ["/parameters/stage/place was 1, and is 2"]),
        (lambda day, stage=1, *, zone, exact=False: None, ["/parameters/zone is new and required"]),
        (
            lambda day, stage=1, *, exact: None,
            ["/parameters/exact is now required", "/parameters/exact/default is gone"],
        ),
    ],
)
def test_an_addition_passes_and_a_break_does_not(changed, expected):
    released = interface.exported(lambda day, stage=1, *, exact=False: None)
    assert interface.breaks(released, interface.exported(changed)) == expected
