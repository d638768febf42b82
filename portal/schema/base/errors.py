"""Problems as the API shows them: in a mutation's payload, or among a query's errors."""

import re
from collections.abc import Sequence
from typing import Any

from graphql import GraphQLError
from strawberry.schema.exceptions import CannotGetOperationTypeError
from strawberry.utils.str_converters import to_camel_case

from portal.core.errors import Code, Problem, Refusal
from portal.core.i18n import Language, msg
from portal.schema.base.fields import View, computed, field, output, worded
from portal.store.base.database import is_outage
from portal.store.base.faults import UnfitError

_VARIABLE = re.compile(r"Variable '\$(\w+)' (?:has|got) invalid value(?: at (\S+):)?")


@output
class Error(View[Problem]):
    """One reason why something was refused."""

    code: str = field("The same in every language. A broken rule's code is its id in capitals.")
    field: str | None = computed(
        lambda problem, _: _path(problem.field), "The input at fault, such as bids.2.minMw."
    )
    message: str = worded("message", "The cause, in the language of Accept-Language.")
    rule: str | None = computed(lambda problem, _: problem.rule, "The id of the rule that refuses.")
    citation: str | None = worded("citation", "The text and article behind that rule.")
    line: int | None = computed(lambda problem, _: problem.line, "The line at fault in a draft, from 1.")


@output
class Payload:
    """What every mutation answers."""

    errors: list[Error] = field("Every reason for a refusal. If there is any, nothing has changed.")


def is_unexpected(error: GraphQLError) -> bool:
    return not (isinstance(_cause(error), Refusal) or _is_in_the_request(error))


def formatted(errors: Sequence[GraphQLError], language: Language) -> list[dict[str, Any]]:
    """One entry for each problem, with the keys of `Error` as extensions. Only the unexpected is masked."""
    return [entry for error in errors for entry in _entries(error, language)]


def masked(error: BaseException) -> Problem:
    if isinstance(error, UnfitError):
        message = msg("{cause} Send the request again, with the same idempotency key.", cause=error.message)
        return Problem(Code.UNAVAILABLE, message)
    if isinstance(error, MemoryError):
        return Problem(Code.TOO_LARGE, msg("The request needs too much memory. Send it in smaller parts."))
    if is_outage(error):
        message = msg("The database is not answering. Send the request again, with the same idempotency key.")
        return Problem(Code.UNAVAILABLE, message)
    return Problem(Code.INTERNAL, msg("Something went wrong on our side. It has been logged."))


def entry(problem: Problem, language: Language) -> dict[str, Any]:
    details = {
        "code": problem.code,
        "field": _path(problem.field),
        "rule": problem.rule,
        "line": problem.line,
        "citation": problem.citation and problem.citation.render(language),
    }
    extensions = {name: value for name, value in details.items() if value}
    return {"message": problem.message.render(language), "extensions": extensions}


def _entries(error: GraphQLError, language: Language) -> list[dict[str, Any]]:
    cause = _cause(error)
    if isinstance(cause, Refusal):
        problems = list(cause.problems)
    elif _is_in_the_request(error):
        said = (
            cause.as_http_error_reason() if isinstance(cause, CannotGetOperationTypeError) else error.message
        )
        problems = [Problem(Code.INVALID, msg("The request is not valid: {cause}", cause=said))]
    else:
        problems = [masked(cause)]
    if place := _input_at_fault(error):
        problems = [problem.under(place) for problem in problems]
    return [{**error.formatted, **entry(problem, language)} for problem in problems]


def _is_in_the_request(error: GraphQLError) -> bool:
    is_graphqls_own = isinstance(_cause(error), GraphQLError | CannotGetOperationTypeError)
    return is_graphqls_own or bool(error.nodes and not error.path)


def _cause(error: GraphQLError) -> BaseException:
    while isinstance(error.original_error, GraphQLError):
        error = error.original_error
    return error.original_error or error


def _input_at_fault(error: GraphQLError) -> str | None:
    if error.path:
        return None
    if variable := _VARIABLE.match(error.message):
        return ".".join(re.findall(r"\w+", variable[2] or variable[1]))
    # A literal: the name stands just before it, as in `mw: "ten"`.
    if error.source and error.positions:
        before = error.source.body[: min(error.positions)][-200:]
        if name := re.search(r"(\w+)\s*:\s*$", before):
            return name[1]
    return None


def _path(field: str | None) -> str | None:
    if field is None or field.startswith("inputs."):
        return field
    return ".".join(map(to_camel_case, field.split(".")))
