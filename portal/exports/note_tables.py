"""The tables of a note. A column that none of its lines fills is left out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any

from sqlalchemy import ColumnElement, select
from sqlmodel import col

from portal.core.i18n import Text, msg
from portal.core.intervals import day_of, start_of
from portal.core.quantities import ZERO
from portal.exports.parts import Field, in_batches, tabulate
from portal.formats.reports.model import Cell, Kind, Table
from portal.market.base.calendar import interval_length
from portal.market.base.terms import Product
from portal.market.settlement.notes import TOTAL_TITLES, NoteSubject, Side, total_of
from portal.schema.base.labels import label_of
from portal.services.base.calls import Call
from portal.services.base.editions import kept
from portal.services.base.visibility import visible
from portal.services.settlement.note_summaries import DayTotals, Volume
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note, NoteLine
from portal.store.tenders.contracts import Contract
from portal.store.tenders.resources import Resource

_SIDES = list(map(str, Side))


def unit_codes(call: Call, note: Note) -> dict[int | None, str]:
    query = select(col(Unit.code)).where(col(Unit.provider_id) == note.party_id)
    codes = {unit.id: unit.code for unit in in_batches(call, Unit, query)}
    # A distribution operator knows a unit only as a resource in its register.
    resources = select(col(Resource.unit_id), col(Resource.name)).filter_by(provider_id=note.party_id)
    return {each.unit_id: each.name for each in in_batches(call, Resource, resources)} | codes


class NoteTables:
    def __init__(self, call: Call, note: Note, volumes: Sequence[Volume]) -> None:
        self._call, self._note, self._volumes = call, note, volumes
        self._is_capacity = note.subject in (NoteSubject.CAPACITY, NoteSubject.RESERVATION)
        self._codes = unit_codes(call, note)
        self._penalties = [name for name in TOTAL_TITLES if name not in _SIDES and getattr(note, name)]

    def all(self, days: Sequence[DayTotals]) -> list[Table]:
        by_unit = [self._sums("units", msg("By unit"), self._volumes, self._unit())] if self._unit() else []
        tables = [self._sums("products", msg("The month"), _over_all_units(self._volumes), [])]
        tables += [self._days(days), *by_unit]
        if self._note.subject is not NoteSubject.ENERGY:
            return [*tables, self._plain_lines()]
        return [*tables, self._transactions(), *([self._penalty_lines()] if self._penalties else [])]

    def _sums(self, key: str, title: Text, volumes: Sequence[Volume], first: list[Field]) -> Table:
        fields = [
            *first,
            Field(msg("For"), _reason),
            *self._product(),
            *self._energy(),
            *self._amounts(_SIDES),
        ]
        if self._penalties:
            fields.append(self._amount(msg("Penalties"), self._penalties))
        ordered = sorted(volumes, key=lambda each: (self._codes.get(each.unit_id, ""), _place(each)))
        return tabulate(key, title, ordered, fields)

    def _days(self, days: Sequence[DayTotals]) -> Table:
        sums = [
            Field(TOTAL_TITLES[name], attrgetter(f"totals.{name}"), Kind.MONEY, getattr(self._note, name))
            for name in (*_SIDES, *self._penalties)
        ]
        return tabulate("days", msg("By day"), days, [Field(msg("Day"), attrgetter("day"), Kind.DAY), *sums])

    def _transactions(self) -> Table:
        fields = [
            *self._interval(),
            *self._unit(),
            Field(msg("Transaction"), lambda line: Transaction.public_id_of(line.transaction_id)),
            Field(msg("For"), _reason),
            *self._product(),
            *self._energy(),
            Field(msg("Offer price"), attrgetter("offer_price"), Kind.PRICE),
            Field(msg("Currency"), lambda line: line.currency and str(line.currency)),
            Field(
                msg("Exchange rate"), lambda line: Decimal(line.inputs.get("exchange_rate", 1)), Kind.PRICE
            ),
            self._price(),
            *self._amounts(_SIDES),
        ]
        lines = self._lines(col(NoteLine.transaction_id).is_not(None))
        return tabulate("lines", msg("Transactions"), lines, fields)

    def _penalty_lines(self) -> Table:
        fields = [
            *self._interval(),
            *self._unit(),
            Field(msg("Direction"), attrgetter("direction")),
            Field(msg("Deviation (MWh)"), attrgetter("mwh"), Kind.ENERGY),
            *self._amounts(self._penalties),
        ]
        lines = self._lines(col(NoteLine.transaction_id).is_(None))
        return tabulate("penalties", msg("Penalties"), lines, fields)

    def _plain_lines(self) -> Table:
        fields = [
            *self._interval(),
            *self._unit(),
            *self._contract(),
            Field(msg("For"), _reason),
            *self._product(),
            *self._energy(),
            self._price(),
            *self._amounts(_SIDES),
        ]
        return tabulate("lines", msg("By interval"), self._lines(), fields)

    def _lines(self, *conditions: ColumnElement[bool]) -> Iterator[Any]:
        own = [column for column in NoteLine.__table__.c if column.name != "id"]  # type: ignore[attr-defined]
        deal = [col(Transaction.purpose), col(Transaction.offer_price), col(Transaction.currency)]
        outside = col(Transaction.id).is_not(None) & col(Transaction.bid_id).is_(None)
        linked = (col(Transaction.id) == NoteLine.transaction_id) & visible(self._call.caller, Transaction)
        query = select(*own, *deal, outside.label("outside_market")).outerjoin(Transaction, linked)
        return in_batches(
            self._call, NoteLine, query.where(col(NoteLine.note_id) == self._note.id, *conditions)
        )

    def _interval(self) -> list[Field]:
        @cache
        def number(start: datetime, edition_hash: str) -> int:
            day = day_of(start)
            return (start - start_of(day)) // interval_length(kept(self._call, edition_hash), day) + 1

        return [
            Field(msg("Start"), attrgetter("start"), Kind.INSTANT),
            # It tells apart the two hours that share a name when the clocks go back.
            Field(msg("Interval"), lambda line: number(line.start, line.edition_hash), Kind.COUNT),
        ]

    def _unit(self) -> list[Field]:
        return self._if_used("unit_id", Field(msg("Unit"), lambda item: self._codes.get(item.unit_id)))

    def _contract(self) -> list[Field]:
        if self._note.subject not in (NoteSubject.CONGESTION, NoteSubject.RESERVATION, NoteSubject.REACTIVE):
            return []
        return [Field(msg("Contract"), lambda line: self._call.get(Contract, line.contract_id).number)]

    def _product(self) -> list[Field]:
        edition = kept(self._call, self._note.edition_hash)

        @cache
        def name(product: Product | None) -> Cell:
            choices = edition.rule("product_name").heading.choices
            return product and choices[str(edition.evaluate("product_name", product=product))]

        return [
            *self._if_used("product", Field(msg("Product"), lambda item: name(item.product))),
            *self._if_used("direction", Field(msg("Direction"), attrgetter("direction"))),
        ]

    def _energy(self) -> list[Field]:
        if self._note.subject is NoteSubject.REACTIVE:
            return [Field(msg("Settled (MVArh)"), attrgetter("mwh"), Kind.ENERGY)]
        committed, settled = (
            (msg("Contracted (MW × h)"), msg("Settled (MW × h)"))
            if self._is_capacity
            else (msg("Committed (MWh)"), msg("Settled (MWh)"))
        )
        return [
            *self._if_used("committed_mwh", Field(committed, attrgetter("committed_mwh"), Kind.ENERGY)),
            Field(settled, attrgetter("mwh"), Kind.ENERGY),
        ]

    def _price(self) -> Field:
        title = msg("Price (lei/MW/h)") if self._is_capacity else msg("Price (lei/MWh)")
        if self._note.subject is NoteSubject.REACTIVE:
            title = msg("Price (lei/MVArh)")
        return Field(title, attrgetter("price"), Kind.PRICE)

    def _amounts(self, totals: Sequence[str]) -> list[Field]:
        return [self._amount(TOTAL_TITLES[name], [name]) for name in totals]

    def _amount(self, title: Text, totals: Sequence[str]) -> Field:
        """The amounts that add up to these totals of the note."""
        return Field(
            title,
            lambda item: item.amount if total_of(item.kind, item.side) in totals else None,
            Kind.MONEY,
            sum(getattr(self._note, name) for name in totals),
        )

    def _if_used(self, name: str, field: Field) -> list[Field]:
        return [field] if any(getattr(each, name) is not None for each in self._volumes) else []


def _reason(item: Any) -> Text:
    """What a line or a sum of lines is for."""
    reason = label_of(item.purpose or item.kind)
    return msg("{purpose}, outside the market", purpose=reason) if item.outside_market else reason


def _place(volume: Volume) -> list[int]:
    """In the order in which each enum lists its values."""
    values = (volume.kind, volume.purpose, volume.product, volume.direction, volume.side)
    return [-1 if value is None else list(type(value)).index(value) for value in values]


def _over_all_units(volumes: Sequence[Volume]) -> list[Volume]:
    alike: dict[Volume, list[Volume]] = defaultdict(list)
    for each in volumes:
        alike[replace(each, unit_id=None, committed_mwh=None, mwh=ZERO, amount=ZERO)].append(each)

    def added(group: Sequence[Volume], name: str) -> Any:
        figures = [figure for each in group if (figure := getattr(each, name)) is not None]
        return sum(figures) if figures else None

    return [
        replace(key, **{name: added(group, name) for name in ("committed_mwh", "mwh", "amount")})
        for key, group in alike.items()
    ]
