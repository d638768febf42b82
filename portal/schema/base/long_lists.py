"""Too long a list is refused uncoerced: to coerce it takes a hundred times as long as to count it.

It is emptied before the request runs, and the field that was given it refuses in its own payload.
"""

from collections.abc import Iterator
from typing import Any

from graphql import FieldNode, OperationDefinitionNode, OperationType, value_from_ast_untyped

from portal.core.errors import Problem, refuse_if_any
from portal.core.validation import list_problems
from portal.schema.base.context import Info
from portal.services.base.intake.receipts import MOST_ITEMS

_QUERIES_WITH_ERRORS = {"bidsCheck"}


class _Emptied(list[Any]):
    def __init__(self, length: int) -> None:
        self.was = range(length)


def empty_long_lists(operation: OperationDefinitionNode, variables: dict[str, Any]) -> bool:
    """Whether there were any. It refuses the whole request if a field has no payload to refuse in."""
    found = False
    for holder, key, _ in _places(variables):
        if isinstance(items := holder[key], list) and len(items) > MOST_ITEMS:
            holder[key], found = _Emptied(len(items)), True
    if found and not _has_payloads(operation):
        refuse_if_any(_problems(variables))
    return found


def long_list_problems(info: Info) -> list[Problem]:
    """Those in the `input` of the field that is being resolved."""
    if not (variables := info.context.emptied_variables):
        return []
    arguments = info._raw_info.field_nodes[0].arguments or ()
    return list(
        _problems({each.name.value: value_from_ast_untyped(each.value, variables) for each in arguments})
    )


def _has_payloads(operation: OperationDefinitionNode) -> bool:
    return operation.operation is OperationType.MUTATION or all(
        isinstance(node, FieldNode) and node.name.value in _QUERIES_WITH_ERRORS
        for node in operation.selection_set.selections
    )


def _problems(named: dict[str, Any]) -> Iterator[Problem]:
    for holder, key, path in _places(named):
        if isinstance(holder[key], _Emptied):
            # A path starts inside its input, as in any other refusal.
            yield from list_problems(path.partition(".")[2] or path, holder[key].was, MOST_ITEMS)


def _places(named: dict[str, Any]) -> Iterator[tuple[Any, Any, str]]:
    """Of each list and object. It looks inside one only after the caller has had the chance to replace it."""
    holders: list[tuple[Any, str]] = [(named, "")]
    for holder, path in holders:
        for key in holder if isinstance(holder, dict) else range(len(holder)):
            if isinstance(holder[key], dict | list):
                yield holder, key, (own := f"{path}.{key}".lstrip("."))
                holders.append((holder[key], own))
