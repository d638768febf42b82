"""A list's SQL statements do not grow with its page, whichever field of its items is asked for."""

from graphql import get_named_type, is_leaf_type
from sqlalchemy import event

from tests.support.crawling import LISTS, QUERIES, call


def fields_of(name):
    item = get_named_type(get_named_type(QUERIES[name].type).fields["nodes"].type)
    for key, field in item.fields.items():
        inner = get_named_type(field.type)
        if not is_leaf_type(inner):
            yield call(key, field) + (
                " { totalCount }" if "totalCount" in inner.fields else " { __typename }"
            )
        elif field.extensions["strawberry-definition"].is_async:
            yield call(key, field)


def test_no_field_is_loaded_item_by_item(demo):
    client, statements = demo.client("regulator"), []
    event.listen(
        demo.portal.database.engine, "before_cursor_execute", lambda *call: statements.append(call[2])
    )
    # The regulator sees no bank statement, and each one is matched by itself.
    lists = [name for name in LISTS if name != "bankStatements"]
    long_lists = [name for name in lists if client.get(f"{name} {{ totalCount }}")["totalCount"] > 2]
    assert len(long_lists) > 25

    def most_repeats(name, field, first):
        statements.clear()
        client.nodes(f"{name}(first: {first})", field)
        return max(map(statements.count, statements))

    for name in long_lists:
        for field in fields_of(name):
            repeats = most_repeats(name, field, 100)
            assert repeats == 1 or repeats == most_repeats(name, field, 1), (name, field)
