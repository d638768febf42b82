"""One request's caller, language and data loaders."""

import asyncio
from collections.abc import AsyncIterator, Callable, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, ClassVar, Concatenate, TypeVar, cast, overload

import strawberry
from graphql import FieldNode, get_operation_ast
from strawberry.dataloader import DataLoader
from strawberry.extensions import SchemaExtension
from strawberry.types.graphql import OperationType

from portal.core.errors import Refusal
from portal.core.i18n import Language, Text
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.schema.base.weights import AWAITED_BY_NOTHING
from portal.services.accounts import parties
from portal.services.base import editions, listing
from portal.services.base.access import ANYONE, Action, Caller, signed_in
from portal.services.base.calls import Call, P, R, UseCase
from portal.services.base.intake.arrivals import Arrival
from portal.services.base.listing import Listing
from portal.services.base.running import Actor, KeyedRequest, Portal
from portal.services.review import drafts

T = TypeVar("T")

# Writes spend their time waiting for their turn, and must not do so in the threads that reads need.
_WRITERS = ThreadPoolExecutor(max_workers=256, thread_name_prefix="write")


@dataclass
class Context:
    most_tokens: ClassVar[int] = 60_000

    portal: Portal
    caller: Caller | None
    language: Language
    now: datetime
    arrival: Arrival | None = None
    may_mutate_later: bool = False
    """A page that takes a form runs queries before its mutation."""
    emptied_variables: dict[str, Any] | None = None
    """The request's, if a list among them was too long."""
    _loaders: dict[Hashable, DataLoader[Any, Any]] = field(default_factory=dict)
    _rules: list[Rulebook] = field(default_factory=list)
    """Holds the rules in force, once they have been read."""

    @property
    def rules(self) -> Rulebook:
        """Those in force. A GraphQL request reads them ahead, off the event loop."""
        if not self._rules:
            self._rules.append(self.portal.rules_in_force())
        return self._rules[0]

    async def follow_rules(self) -> None:
        self._rules[:] = [await asyncio.to_thread(self.portal.rules_in_force)]

    def move_aside(self) -> None:
        """Before heavy work, which the server leaves to another process."""
        if self.arrival:
            self.arrival.move_aside()

    @property
    def public(self) -> "Context":
        """For reading what needs no key."""
        return self if self.caller else replace(self, caller=ANYONE)

    @overload
    def say(self, text: Text) -> str: ...
    @overload
    def say(self, text: None) -> None: ...
    def say(self, text: Text | None) -> str | None:
        return text.render(self.language) if text else None

    async def run(
        self, use_case: UseCase[..., R], arguments: Mapping[str, object], request: KeyedRequest | None
    ) -> R:
        actor = Actor(self.portal, signed_in(self.caller), self.now, request)
        if self.arrival:
            if self.arrival.may_move and use_case.is_heavy(arguments):
                self.move_aside()
            # To start again would be to write twice.
            self.arrival.may_move = False
        row = await asyncio.wrap_future(
            _WRITERS.submit(copy_context().run, lambda: actor.run(use_case, **arguments))
        )
        # What earlier fields of this request loaded may have changed.
        self._loaders.clear()
        if use_case.action is Action.APPROVE_EDITION:
            await self.follow_rules()
        return row

    async def read(
        self, reader: Callable[Concatenate[Call, P], T], /, *args: P.args, **kwargs: P.kwargs
    ) -> T:
        caller = signed_in(self.caller)
        return await self.read_as(caller, lambda call: reader(call, *args, **kwargs))

    async def read_as(self, caller: Caller, reader: Callable[[Call], T]) -> T:
        def in_session() -> T:
            rules = self.rules
            with self.portal.database.reading() as session:
                return reader(Call(session, caller, rules, self.now))

        return await asyncio.to_thread(in_session)

    async def batched(self, batch: Hashable, key: Any, load: Callable[[Call, list[Any]], Sequence[T]]) -> T:
        """Gathers the keys that fields ask for under the same `batch`, and loads them together."""
        if batch not in self._loaders:
            caller = self.caller or ANYONE
            self._loaders[batch] = DataLoader(
                lambda keys: self.read_as(caller, lambda call: load(call, keys)), max_batch_size=5000
            )
        return cast(T, await self._loaders[batch].load(key))

    async def rows(
        self, of: Listing[R], key: int | None = None, limit: int | None = None, after: int = 0
    ) -> list[R]:
        return await self.batched(
            (of, limit, after), key, lambda call, keys: listing.rows(call, of, keys, limit, after)
        )

    async def row(self, table: type[R], key: int | None, column: str = "id") -> R | None:
        found = [] if key is None else await self.rows(Listing(table, parent=column), key)
        return found[-1] if found else None

    async def aggregate(self, of: Listing[R], key: int | None, summed: str | None = None) -> Any:
        return await self.batched(
            (of, summed), key, lambda call, keys: listing.aggregates(call, of, keys, summed)
        )

    async def party(self, organisation_id: int) -> parties.Party:
        def load(call: Call, ids: list[int]) -> list[parties.Party]:
            found = {party.id: party for party in parties.directory(call, ids)}
            return [found[each] for each in ids]

        return await self.batched(parties.Party, organisation_id, load)

    async def edition(self, edition_id: str, field: str = "edition") -> Edition:
        """An edition, or a draft's version that the caller may see."""
        known = self.rules.named(edition_id)
        return known or await self.public.read(drafts.named_edition, edition_id, field)

    async def maybe_edition(self, edition_id: str) -> Edition | None:
        try:
            return await self.edition(edition_id)
        except Refusal:
            return None

    async def kept_edition(self, content_hash: str) -> Edition:
        return await self.batched(
            Edition, content_hash, lambda call, hashes: [editions.kept(call, each) for each in hashes]
        )


class FollowRules(SchemaExtension):
    """Each request reads the rules in force once, whichever process approved them."""

    async def on_execute(self) -> AsyncIterator[None]:
        await self.execution_context.context.follow_rules()
        yield


class QueriesHoldNothingUp(SchemaExtension):
    """An auction waits for earlier requests, but need not for one that turns out to have no gate."""

    def on_execute(self) -> Iterator[None]:
        context = self.execution_context.context
        if context.arrival and self._needs_no_gate():
            context.arrival.let_go()
        yield

    def _needs_no_gate(self) -> bool:
        running = self.execution_context
        if running.operation_type is not OperationType.MUTATION:
            return not running.context.may_mutate_later
        document = running.graphql_document
        operation = get_operation_ast(document, running.operation_name) if document else None
        return operation is not None and all(
            isinstance(node, FieldNode) and node.name.value in AWAITED_BY_NOTHING
            for node in operation.selection_set.selections
        )


Info = strawberry.Info[Context, None]
