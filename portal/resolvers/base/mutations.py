"""What every mutation does: unpack its input, run one use case, and wrap the result."""

import dataclasses
from collections.abc import Awaitable
from contextlib import suppress
from typing import Any, TypeVar

from portal.core.errors import Code, Refusal, refuse_if_any
from portal.core.feedback import gathering_feedback
from portal.schema.base.context import Info
from portal.schema.base.errors import Error, Payload
from portal.schema.base.feedback import FilePayload
from portal.schema.base.files import Download
from portal.schema.base.inputs import arguments_of
from portal.schema.base.long_lists import long_list_problems
from portal.schema.base.receipts import DocumentPayload
from portal.schema.base.records import view_of
from portal.schema.base.retries.fingerprints import KeyedMutation
from portal.services.base.access import authorise, signed_in
from portal.services.base.calls import UseCase
from portal.services.base.intake.incoming_documents import acknowledgement
from portal.store.base.rows import Row

T = TypeVar("T", bound=Payload)

_SHARED_FIELDS = {each.name for each in dataclasses.fields(FilePayload)}


async def mutate(
    info: Info, use_case: UseCase[..., Any], input: object, payload: type[T], **further: object
) -> T:
    """The input's fields are the use case's arguments, and its result is the payload's first own field."""

    async def run() -> Row:
        # Also checked when it runs; here, so that a stranger hears nothing about the input.
        authorise(signed_in(info.context.caller), use_case.action)
        refuse_if_any(long_list_problems(info))
        arguments: dict[str, Any] = arguments_of(input) | further
        arguments.pop("idempotency_key", None)
        row: Row = await info.context.run(use_case, arguments, keyed(info, input))
        return row

    return await answer_with(payload, run())


async def answer_with(payload: type[T], running: Awaitable[Row]) -> T:
    row, refused = None, Refusal()
    with gathering_feedback() as feedback:
        try:
            row = await running
        except Refusal as raised:
            refused = raised
    result = next(each.name for each in dataclasses.fields(payload) if each.name not in _SHARED_FIELDS)
    values = {result: view_of(row)}
    if issubclass(payload, FilePayload):
        values |= {
            "feedback_report": feedback.report(refused=row is None),
            "all_problems": refused.all_problems,
        }
    return payload(errors=Error.each(refused.problems), **values)


def keyed(info: Info, input: object) -> KeyedMutation | None:
    if getattr(input, "idempotency_key", None) is None:
        return None
    return KeyedMutation.being_resolved(info._raw_info)


async def mutate_with_document(info: Info, use_case: UseCase[..., Any], input: Any) -> DocumentPayload:
    """Also acknowledges the document, whether it is taken or not."""
    payload = await mutate(info, use_case, input, DocumentPayload)
    problems = [error.source for error in payload.errors]
    if not any(
        problem.code in (Code.UNAUTHENTICATED, Code.FORBIDDEN) and not problem.item for problem in problems
    ):
        with suppress(Refusal):
            answer = await info.context.read(
                acknowledgement, input.file.file(), problems, info.context.language
            )
            payload.acknowledgement = Download.maybe(answer)
    return payload
