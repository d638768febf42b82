"""A replay as a report: who gains and loses, why, and what the figures do not show."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from operator import attrgetter
from typing import Any

from sqlalchemy import select

from portal.core.errors import Code, refusal
from portal.core.i18n import Text, msg
from portal.engine.definitions import Words
from portal.exports.parts import IN_LEI, Field, in_batches, party, tabulate
from portal.formats.reports.model import Fact, Kind, Report, Table
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.review.replays import sums as replay_sums
from portal.services.review.replays.sums import MoneySum, ReplayGrouping
from portal.store.base.rows import Row
from portal.store.bidding.bids import Bid
from portal.store.capacity.auctions import CapacityAuction, CapacityOffer
from portal.store.joining.units import Unit
from portal.store.review import replays as stored

_BEFORE, _AFTER, _DIFFERENCE = msg("Own rules"), msg("Rules tried"), msg("Difference")


def replay_report(call: Call, replay: stored.Replay) -> Report:
    if (total := replay_sums.total(call, replay)) is None or replay.finished_at is None:
        raise refusal(Code.CONFLICT, msg("This replay is not done, so it has no results."), "id")
    edition, tables = kept(call, replay.edition_hash), _Tables(call, replay, total)
    months = " – ".join(map(str, dict.fromkeys([replay.first_month, replay.last_month])))
    is_partial = any(each.kind is not stored.CaveatKind.HELD_FIXED for each in tables.caveats)
    return Report(
        name=f"{replay.public_id} {replay.first_month} {edition.id}",
        title=msg("Replay: {edition}", edition=edition.title),
        subtitle=f"{replay.public_id} · {months}",
        dated=replay.finished_at,
        facts=[
            [
                Fact(_BEFORE, [each.title for each in replay_sums.own_editions(call, replay)]),
                Fact(_AFTER, edition.title),
            ],
            [
                Fact(msg("Asked for by"), party(call, replay.organisation_id).name),
                Fact(msg("Covers"), msg("its own data") if replay.provider_id else msg("the whole market")),
                Fact(msg("Finished"), replay.finished_at),
            ],
        ],
        totals=[Fact(_BEFORE, total.before), Fact(_AFTER, total.after), Fact(_DIFFERENCE, total.difference)],
        tables=list(tables.all()),
        remarks=[
            msg("This is a simulation. Nothing is owed or paid on it."),
            IN_LEI,
            msg("A positive amount is received by the party, and a positive difference is its gain."),
        ],
        warning=msg("These figures have limits: read the table of caveats first.") if is_partial else None,
    )


class _Tables:
    def __init__(self, call: Call, replay: stored.Replay, total: MoneySum) -> None:
        self._call, self._replay = call, replay
        self.caveats = list(self._rows(stored.ReplayCaveat))
        name = cache(lambda number: party(call, number).name)
        code = cache(lambda number: number and call.get(Unit, number).code)
        self._party = Field(msg("Party"), lambda row: name(row.party_id))
        self._unit = Field(msg("Unit"), lambda row: code(row.unit_id))
        self._amounts = [
            Field(_BEFORE, attrgetter("before"), Kind.MONEY, total.before),
            Field(_AFTER, attrgetter("after"), Kind.MONEY, total.after),
            Field(_DIFFERENCE, lambda row: row.after - row.before, Kind.MONEY, total.difference),
        ]
        self._difference = Field(_DIFFERENCE, attrgetter("difference"), Kind.MONEY, total.difference)

    def all(self) -> Iterator[Table]:
        call, replay = self._call, self._replay
        yield tabulate("caveats", msg("Caveats"), self.caveats, _CAVEATS)
        keys = [self._party, _CATEGORY, Field(msg("Day"), attrgetter("day"), Kind.DAY)]
        titles = {"parties": msg("By party"), "categories": msg("By category"), "days": msg("By day")}
        for count, (key, title) in enumerate(titles.items(), 1):
            sums = replay_sums.money(call, replay, list(ReplayGrouping)[:count])
            yield tabulate(key, title, sums, [*keys[:count], *self._amounts])
            if key == "categories":
                yield tabulate(
                    "causes", msg("Causes"), replay_sums.causes(call, replay), [*_CAUSES, self._difference]
                )
        if replay.sweep_rule:
            fields = [
                Field(
                    kept(call, replay.edition_hash).rule(replay.sweep_rule).heading.title,
                    lambda point: msg("{value}", value=point.value),
                ),
                Field(_DIFFERENCE, attrgetter("difference"), Kind.MONEY),
            ]
            yield tabulate("sweep", msg("Range of values"), replay_sums.sweep_points(call, replay), fields)
        yield from self._findings()

    def _findings(self) -> Iterator[Table]:
        """Only the tables that have rows."""
        line = [
            _START,
            self._party,
            self._unit,
            _CATEGORY,
            *(Field(each.title, each.read, each.kind) for each in self._amounts),
        ]
        findings: Sequence[tuple[str, Text, type[stored.ReplayResult], list[Field]]] = [
            (
                "eligibility",
                msg("Eligibility"),
                stored.ReplayEligibility,
                [_MONTH, self._party, self._unit, *_ELIGIBILITY],
            ),
            ("refusals", msg("Refused bids"), stored.ReplayRefusal, [self._party, *_REFUSALS]),
            ("awards", msg("Capacity auctions"), stored.ReplayAward, [self._party, *_AWARDS]),
            ("prices", msg("Prices that differ"), stored.ReplayPrice, _PRICES),
            ("lines", msg("Lines that differ"), stored.ReplayLine, line),
        ]
        for key, title, table, fields in findings:
            only = {"changed": True} if table is stored.ReplayPrice else {}
            if next(self._rows(table, **only), None):
                yield tabulate(key, title, self._rows(table, **only), fields)

    def _rows(self, table: type[Row], **equal: object) -> Iterator[Any]:
        columns = (
            getattr(table, name) for name in table.model_fields if name != "id" and "working" not in name
        )
        return in_batches(self._call, table, select(*columns).filter_by(replay_id=self._replay.id, **equal))


def _words(text: Mapping[str, str]) -> Text:
    return Words.model_construct(en=text["en"], ro=text["ro"])


def _sides(title: Text, name: str, kind: Kind) -> list[Field]:
    return [
        Field(msg("{figure}, own rules", figure=title), attrgetter(f"before_{name}"), kind),
        Field(msg("{figure}, rules tried", figure=title), attrgetter(f"after_{name}"), kind),
    ]


_MONTH = Field(msg("Delivery month"), attrgetter("month"))
_START = Field(msg("Start"), attrgetter("start"), Kind.INSTANT)
_CATEGORY = Field(msg("Category"), attrgetter("category"))
_REASONS = Field(msg("Reasons"), lambda row: list(map(_words, row.problems)))
_CAVEATS = [
    _MONTH,
    Field(msg("Kind"), attrgetter("kind")),
    Field(msg("Caveat"), lambda row: _words(row.message)),
    _REASONS,
]
_CAUSES = [
    Field(msg("Cause"), attrgetter("kind")),
    Field(msg("Rules"), lambda cause: [rule.heading.title for _, rule in cause.rules]),
]
_ELIGIBILITY = [
    Field(msg("Product"), attrgetter("product")),
    Field(_AFTER, lambda row: msg("becomes eligible") if row.gains else msg("is no longer eligible")),
    _REASONS,
]
_REFUSALS = [
    Field(
        msg("Bid"),
        lambda row: Bid.public_id_of(row.bid_id) if row.bid_id else CapacityOffer.public_id_of(row.offer_id),
    ),
    Field(msg("Received"), attrgetter("received_at"), Kind.INSTANT),
    _REASONS,
]
_AWARDS = [
    Field(msg("Auction"), lambda row: CapacityAuction.public_id_of(row.auction_id)),
    _START,
    Field(msg("Direction"), attrgetter("direction")),
    *_sides(msg("MW"), "mw", Kind.ENERGY),
    *_sides(msg("Value"), "value", Kind.MONEY),
]
_PRICES = [
    _START,
    Field(msg("Stage"), attrgetter("stage")),
    *_sides(msg("Deficit price"), "deficit_price", Kind.PRICE),
    *_sides(msg("Surplus price"), "surplus_price", Kind.PRICE),
]
