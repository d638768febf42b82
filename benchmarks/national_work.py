"""A day's everyday work in a national market, and what each use case and each list costs."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date, datetime
from functools import partial
from typing import Any
from unittest.mock import patch

from graphql import GraphQLField, GraphQLObjectType, get_named_type, is_leaf_type, is_required_argument

from benchmarks.national_day import Country, Day
from portal.core.i18n import Language
from portal.core.intervals import DAY, HOUR, MINUTE, end_of, format_instant, start_of
from portal.demo.companies import REGULATOR, TSO, Company
from portal.market.base.terms import Direction, Product
from portal.resolvers.root import schema
from portal.schema.base.context import Context
from portal.services.base.access import THE_PORTAL
from portal.services.base.pulse import latest_id
from portal.services.base.running import Actor
from portal.services.bidding import restrictions
from portal.services.bidding.checks import Book
from portal.services.dispatch import activations, network_restrictions, orders
from portal.services.events import chain
from portal.services.review.bid_trials import as_sent, as_their_provider
from portal.services.sweep import sweep
from portal.store.base.events import Event
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Transaction
from portal.store.dispatch.orders import DispatchOrder

Step = Callable[[], object]

# The rest of the day would only repeat them.
_DELIVERED_INTERVALS = 8
LATER = "missedDeadlines, once the month is overdue"


class _Forbidden(Exception):
    """The role has no such list."""


class Work:
    """Plays one more day. `meter` tells how much has been spent so far, in any unit."""

    def __init__(self, country: Country, day: date, meter: Callable[[], float], rounds: int) -> None:
        self._stage, self._day, self._meter, self._rounds = country.stage, Day(country, day), meter, rounds
        self._providers = country.providers
        self._units = {each: country.units_of(each) for each in self._providers}
        self._provider = self._providers[-1]
        self._unit = self._units[self._provider][-1]
        self._callers = {who: self._stage.acting(who).caller for who in (self._provider, REGULATOR)}
        with self._stage.portal.database.reading() as session:
            self._cursor = Event.public_id_of(latest_id(session))
        self.costs: dict[str, list[float]] = defaultdict(list)

    def steps(self) -> Iterator[None]:
        """Pauses after each, so that two markets can take turns."""
        chain.extend(self._stage.portal)
        run = Actor.run

        def measured(actor: Actor, use_case: Any, /, **arguments: object) -> object:
            with self._measuring(use_case.perform.__name__):
                return run(actor, use_case, **arguments)

        for step in self._operations():
            with patch.object(Actor, "run", measured):
                step()
            yield
        for name, read in self._reads():
            with suppress(_Forbidden):
                for _ in range(self._rounds):
                    with self._measuring(name):
                        read()
                    yield

    @contextmanager
    def _measuring(self, name: str) -> Iterator[None]:
        before = self._meter()
        yield
        self.costs[name].append(self._meter() - before)

    def _operations(self) -> Iterator[Step]:
        day, starts = self._day, self._day.starts[:_DELIVERED_INTERVALS]
        yield day.buy_capacity
        yield partial(self._in_background, "sweep that clears an auction", sweep)
        for provider, units in self._units.items():
            yield partial(day.declare, provider)
            yield partial(day.notify, provider)
            yield from (partial(day.bid, provider, [unit]) for unit in units)
        yield partial(day.bid, self._provider, [self._unit])
        for start in starts:
            yield partial(day.select_reserve, start)
            yield from (partial(day.activate, start, direction) for direction in Direction)
            yield partial(self._intervene, start)
            yield partial(day.record_signal, start)
            yield partial(self._in_background, "sweep", sweep)
            yield partial(self._in_background, "hash chain", chain.extend)
        for start in starts:
            yield partial(day.measure, [start])
        yield day.confirm

    def _in_background(self, name: str, task: Callable[[Any], object]) -> None:
        with self._measuring(name):
            task(self._stage.portal)

    def _intervene(self, start: datetime) -> None:
        stage = self._stage
        senders = {stage.user(each.handle).organisation_id: each for each in self._providers}
        order = stage.all(DispatchOrder, start=start)[0]
        stage.acting(senders[order.provider_id]).run(orders.acknowledge_order, order_id=order.public_id)
        first, *_, last = stage.all(Transaction, start=start, product=Product.MFRR, superseded_at=None)
        tso = stage.acting(TSO)
        tso.run(network_restrictions.cancel_transaction, transaction_id=first.public_id, reason="A trip.")
        tso.run(
            activations.correct_transaction, transaction_id=last.public_id, mw=last.mw / 2, reason="A slip."
        )
        bid = stage.all(Bid, start=start, unit_id=self._unit.id, product=Product.MFRR, superseded_at=None)[-1]
        tso.run(restrictions.mark_bids, bid_ids=[bid.public_id], reason="A line is out.")

    def _reads(self) -> Iterator[tuple[str, Step]]:
        day = self._day.day
        period = {"since": format_instant(start_of(day)), "until": format_instant(end_of(day))}
        known = {"day": str(day), "unitId": self._unit.public_id}
        for name, field in schema._schema.query_type.fields.items():  # type: ignore[union-attr]
            for variant, arguments in _variants(field, period, known):
                for role, who in ("provider", self._provider), ("regulator", REGULATOR):
                    document = _document(name, field, arguments)
                    yield f"{name}({variant}), {role}", partial(self._query, who, document)
        for name, who, document in (
            ("refused orders", self._provider, "{ dispatchOrders(status: UNAVAILABLE) { nodes { id } } }"),
            ("feed", self._provider, f'{{ feed(topics: [RESULTS], after: "{self._cursor}") {{ cursor }} }}'),
        ):
            yield name, partial(self._query, who, document)
        sent = self._stage.all(Bid, receipt_id=self._last_submission())
        yield "a submission, replayed", partial(self._replay, sent)
        self._stage.clock.now += 45 * DAY
        yield LATER, partial(self._query, REGULATOR, "{ missedDeadlines(first: 2) { nodes { kind } } }")

    def _last_submission(self) -> int:
        return self._stage.all(Bid, start=self._day.starts[0], unit_id=self._unit.id)[-1].receipt_id

    def _replay(self, bids: list[Bid]) -> None:
        portal = self._stage.portal
        with portal.database.reading() as session:
            call = portal.call(session, THE_PORTAL, start_of(self._day.day - DAY) + 9 * HOUR + MINUTE)
            Book(as_their_provider(call, bids, call.rules), list(map(as_sent, bids)), bids[0].receipt_id)

    def _query(self, who: Company, document: str) -> None:
        context = Context(self._stage.portal, self._callers[who], Language.EN, self._stage.clock.now)
        if errors := asyncio.run(schema.execute(document, context_value=context)).errors:
            raise (_Forbidden if "role does not allow" in errors[0].message else RuntimeError)(errors[0])


def _variants(
    field: GraphQLField, period: Mapping[str, str], known: Mapping[str, str]
) -> Iterator[tuple[str, dict[str, str]]]:
    """Each way to ask for a list or for a day: from the start, for the day, and for one unit."""
    quoted = {name: f'"{value}"' for name, value in (*period.items(), *known.items()) if name in field.args}
    if "since" in quoted and get_named_type(field.args["since"].type).name == "Date":
        quoted |= {name: f'"{value[:10]}"' for name, value in period.items() if name in quoted}
    required = {name for name, each in field.args.items() if is_required_argument(each)}
    if required:
        if "day" in required and required <= quoted.keys():
            yield "day", {name: quoted[name] for name in required}
        return
    if "first" not in field.args:
        return
    unit = {name: value for name, value in quoted.items() if name == "unitId"}
    day = {name: value for name, value in quoted.items() if name != "unitId"}
    # Some lists have no more on their first day, and a longer answer is not a cost of history.
    short = {"first": "2"}
    yield "", short
    if "newestFirst" in field.args:
        yield "newest", short | {"newestFirst": "true"}
    if unit:
        yield "unit", short | unit
    if day:
        yield "day", day
    if day.keys() > {"since"}:
        yield "since", {"since": day["since"]}
    if day and unit:
        yield "day, unit", day | unit
    if day and "withSuperseded" in field.args:
        yield "day, versions", day | {"withSuperseded": "true"}


def _document(name: str, field: GraphQLField, arguments: Mapping[str, str]) -> str:
    given = ", ".join(f"{key}: {value}" for key, value in arguments.items())
    return f"{{ {name}{given and f'({given})'} {_selection(field, depth=1)} }}"


def _selection(field: GraphQLField, depth: int) -> str:
    """Every field that needs no argument, and one step further along each link."""
    of_type = get_named_type(field.type)
    if is_leaf_type(of_type):
        return ""
    if not isinstance(of_type, GraphQLObjectType):
        return "{ __typename }"
    if "pageInfo" in of_type.fields:
        return f"{{ nodes {_selection(of_type.fields['nodes'], depth)} }}"
    if not depth:
        return "{ __typename }"
    plain = {
        name: each
        for name, each in of_type.fields.items()
        if not any(map(is_required_argument, each.args.values()))
    }
    return f"{{ {' '.join(f'{name} {_selection(each, depth - 1)}' for name, each in plain.items())} }}"
