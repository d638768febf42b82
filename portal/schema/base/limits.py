"""Bounds on what one request may ask for, checked before it runs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from graphql import (
    DocumentNode,
    FieldNode,
    FieldsOnCorrectTypeRule,
    FragmentDefinitionNode,
    FragmentSpreadNode,
    GraphQLError,
    GraphQLList,
    GraphQLSchema,
    InlineFragmentNode,
    OperationDefinitionNode,
    SelectionSetNode,
    get_named_type,
    get_nullable_type,
    get_operation_ast,
    validate,
    value_from_ast_untyped,
)
from strawberry.extensions import ParserCache, SchemaExtension

from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import Text, msg
from portal.schema.base.long_lists import empty_long_lists
from portal.schema.base.records import LARGEST_PAGE, USUAL_PAGE
from portal.schema.base.weights import HIGHEST_LIGHT_COST, LONGEST_LIGHT_QUERY, MOST_LIGHT_FIELDS, is_heavy

MOST_FIELDS = 1000
MOST_ALIASES = 100
DEEPEST = 16
HIGHEST_COST = 250_000

# The cost of a request is the number of objects that it could return.
_USUAL_LIST = 10
_LONG_LISTS = {
    **dict.fromkeys(["rules", "changes", "recited", "parties", "unitPower"], 100),
    **dict.fromkeys(["capacityPositions", "capacityShortfalls", "marginalPrices"], 1000),
}
_SLOW_FIELD = 25_000
_SLOW_NAMES = {
    "publication",
    "bidsFile",
    "transactionsFile",
    "bidsCheck",
    "editionSwapPreview",
    "draftSave",
    "verification",
}
_SLOW_ARGUMENTS = {"draft", "file", "transactions"}
# Longer queries carry their data inline and never come twice; caching them would only hold memory.
_LONGEST_CACHED = 20_000
# A syntax tree can take 300 times the memory of its text.
_LONGEST_TREE_CACHED = 4000


def _too_much(message: Text) -> GraphQLError:
    return GraphQLError("", original_error=refusal(Code.TOO_LARGE, message))


class ShortQueryParserCache(ParserCache):
    def on_parse(self) -> Iterator[None]:
        if len(self.execution_context.query or "") <= _LONGEST_TREE_CACHED:
            yield from super().on_parse()
        else:
            yield


@dataclass
class _Verdict:
    is_valid: bool = False


@lru_cache(maxsize=2048)
def _verdict(schema: GraphQLSchema, query: str) -> _Verdict:
    return _Verdict()


class ShortQueryValidationCache(SchemaExtension):
    """By the text, which is far smaller than its syntax tree and quicker to hash, so many can be kept."""

    def on_validate(self) -> Iterator[None]:
        context, verdict = self.execution_context, _Verdict()
        if context.query and len(context.query) <= _LONGEST_CACHED:
            verdict = _verdict(context.schema._schema, context.query)
        if verdict.is_valid:
            context.pre_execution_errors = []
        elif unknown := _first_unknown_field(context.schema._schema, context.graphql_document):
            context.context.move_aside()
            # A socket has nowhere to move to, so it hears of the first alone.
            if not context.context.arrival:
                context.pre_execution_errors = unknown
        yield
        verdict.is_valid = context.pre_execution_errors == []


def _first_unknown_field(schema: GraphQLSchema, document: DocumentNode | None) -> list[GraphQLError]:
    """Finding a likely name for each of a hundred would take a second."""
    return validate(schema, document, [FieldsOnCorrectTypeRule], max_errors=1)[:1] if document else []


class Limits(SchemaExtension):
    """Refuses what is too much, and moves aside what is heavy, before each step that would be slow."""

    def on_operation(self) -> Iterator[None]:
        context = self.execution_context
        context.parse_options["max_tokens"] = context.context.most_tokens
        if len(context.query or "") > LONGEST_LIGHT_QUERY:
            context.context.move_aside()
        yield

    def on_validate(self) -> Iterator[None]:
        # Before validation, whose time grows with the square of the number of fields.
        document = self.execution_context.graphql_document
        if document and _counted_fields(document) > MOST_LIGHT_FIELDS:
            self.execution_context.context.move_aside()
        yield

    def on_execute(self) -> Iterator[None]:
        context = self.execution_context
        document = context.graphql_document
        if document and (operation := get_operation_ast(document, context.operation_name)):
            weight = _Scales(
                context.schema._schema, document, operation, context.variables or {}
            ).of_operation()
            if weight.depth > DEEPEST:
                raise _too_much(msg("The query is nested more than {limit} deep.", limit=DEEPEST))
            if weight.cost > HIGHEST_COST:
                message = msg(
                    "The query could return {cost} objects; the limit is {limit}. Ask for smaller pages.",
                    cost=weight.cost,
                    limit=HIGHEST_COST,
                )
                raise _too_much(message)
            if weight.is_heavy or weight.cost > HIGHEST_LIGHT_COST:
                context.context.move_aside()
            try:
                if empty_long_lists(operation, context.variables or {}):
                    context.context.emptied_variables = context.variables
            except Refusal as refused:
                raise GraphQLError("", original_error=refused) from None
        yield


def _counted_fields(document: DocumentNode) -> int:
    selections: list[Any] = list(document.definitions)
    for node in selections:
        if inner := getattr(node, "selection_set", None):
            selections += inner.selections
    if len(selections) > MOST_FIELDS:
        raise _too_much(msg("The query has more than {limit} fields.", limit=MOST_FIELDS))
    if sum(bool(getattr(node, "alias", None)) for node in selections) > MOST_ALIASES:
        raise _too_much(msg("The query has more than {limit} aliases.", limit=MOST_ALIASES))
    return len(selections)


@dataclass(frozen=True)
class _Weight:
    cost: int = 0
    depth: int = 0
    is_heavy: bool = False


class _Scales:
    """Weighs a valid operation."""

    def __init__(
        self,
        schema: GraphQLSchema,
        document: DocumentNode,
        operation: OperationDefinitionNode,
        variables: Mapping[str, Any],
    ) -> None:
        self._schema, self._operation = schema, operation
        self._fragments = {
            each.name.value: each for each in document.definitions if isinstance(each, FragmentDefinitionNode)
        }
        self._variables = {
            each.variable.name.value: value_from_ast_untyped(each.default_value)
            for each in operation.variable_definitions or ()
            if each.default_value
        } | dict(variables)
        # Or fragments that each use the next one twice would take for ever.
        self._known: dict[tuple[str, int], _Weight] = {}

    def of_operation(self) -> _Weight:
        return self._of_selections(
            self._operation.selection_set, self._schema.get_root_type(self._operation.operation), 0
        )

    def _of_selections(self, selections: SelectionSetNode, parent: Any, page: int) -> _Weight:
        weights = [self._of_selection(node, parent, page) for node in selections.selections]
        return _Weight(
            sum(each.cost for each in weights),
            max(each.depth for each in weights),
            any(each.is_heavy for each in weights),
        )

    def _of_selection(self, node: object, parent: Any, page: int) -> _Weight:
        match node:
            case FragmentSpreadNode(name=name):
                if (name.value, page) not in self._known:
                    selections = self._fragments[name.value].selection_set
                    self._known[name.value, page] = self._of_selections(selections, parent, page)
                return self._known[name.value, page]
            case InlineFragmentNode(selection_set=selections):
                return self._of_selections(selections, parent, page)
            case FieldNode(selection_set=SelectionSetNode() as selections):
                return self._of_object(node, selections, parent, page)
        return _Weight()

    def _of_object(self, node: FieldNode, selections: SelectionSetNode, parent: Any, page: int) -> _Weight:
        name = node.name.value
        if name.startswith("__"):
            return _Weight(_SLOW_FIELD, 1)
        field = parent.fields[name]
        arguments = {each.name.value: each.value for each in node.arguments or ()}
        inner = self._of_selections(
            selections, get_named_type(field.type), self._page_size(arguments.get("first"))
        )
        length = page if name in ("nodes", "edges") else _LONG_LISTS.get(name, _USUAL_LIST)
        count = length if isinstance(get_nullable_type(field.type), GraphQLList) else 1
        effort = _SLOW_FIELD if name in _SLOW_NAMES or _SLOW_ARGUMENTS & arguments.keys() else 0
        return _Weight(
            effort + count * (1 + inner.cost),
            1 + inner.depth,
            inner.is_heavy or is_heavy(parent, name, field),
        )

    def _page_size(self, first: Any) -> int:
        size = first and value_from_ast_untyped(first, self._variables)
        return max(0, min(size, LARGEST_PAGE)) if isinstance(size, int) else USUAL_PAGE
