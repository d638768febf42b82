"""Makes up a month of metering, transactions and prices, as files and as a database.

Usage: FOLDER MONTH UNITS [--files-only].
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cache
from itertools import product
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from sqlmodel import Session

from portal import Direction, Edition, Product, Purpose, load_rules
from portal.core.intervals import Month, format_instant
from portal.market.base.terms import Currency, Role, Technology, UnitKind
from portal.store.accounts.parties import Organisation, User
from portal.store.base.bulk import insert_columns
from portal.store.base.database import Database
from portal.store.base.editions import StoredEdition
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.rows import Row
from portal.store.bidding.bids import Bid
from portal.store.dispatch.activations import Activation, Transaction, TransactionStatus
from portal.store.figures.metering import MeterReading
from portal.store.figures.prices import InitialPrice
from portal.store.joining.units import Unit

UNITS_OF_A_PROVIDER = 10
TRANSACTIONS_OF_A_UNIT = 1000
SHARE_DELIVERED_IN_FULL = 0.7
QUARTER_HOUR = timedelta(minutes=15)
TSO = 1


class Committed(NamedTuple):
    provider_id: int
    unit_id: int
    start: datetime
    product: Product
    direction: Direction
    mwh: Decimal
    price: Decimal
    offer_price: Decimal
    purpose: Purpose


class Metered(NamedTuple):
    provider_id: int
    unit_id: int
    start: datetime
    notified_mwh: Decimal
    metered_mwh: Decimal


class Priced(NamedTuple):
    start: datetime
    deficit_price: Decimal
    surplus_price: Decimal


class MadeUpMonth:
    def __init__(self, month: Month, units: int) -> None:
        self._random = Random(5)
        self.month = month
        self.starts = [
            month.start + n * QUARTER_HOUR for n in range((month.end - month.start) // QUARTER_HOUR)
        ]
        self.providers = {unit + 1: TSO + 1 + unit // UNITS_OF_A_PROVIDER for unit in range(units)}
        self.prices = [Priced(start, self._lei(300, 2000), self._lei(-200, 300)) for start in self.starts]
        self.transactions = sorted(self._transactions(), key=lambda each: each.start)
        self.metering = list(self._metering())

    def _lei(self, low: int, high: int) -> Decimal:
        return Decimal(self._random.randint(low * 100, high * 100)).scaleb(-2)

    def _mwh(self, low: int, high: int) -> Decimal:
        return Decimal(self._random.randint(low * 1000, high * 1000)).scaleb(-3)

    def _transactions(self) -> Iterator[Committed]:
        products, pick = [Product.AFRR, Product.MFRR, Product.RR], self._random.choice
        marginal = {key: self._lei(-200, 2000) for key in product(self.starts, products, Direction)}
        for (unit, provider), _ in product(self.providers.items(), range(TRANSACTIONS_OF_A_UNIT)):
            start, kind, direction = pick(self.starts), pick(products), pick(list(Direction))
            price = marginal[start, kind, direction]
            offer = price - direction.sign * self._lei(0, 200)
            congestion = kind is not Product.AFRR and self._random.random() < 0.05
            purpose = Purpose.CONGESTION if congestion else Purpose.BALANCING
            yield Committed(provider, unit, start, kind, direction, self._mwh(1, 20), price, offer, purpose)

    def _metering(self) -> Iterator[Metered]:
        asked: dict[tuple[int, datetime], Decimal] = defaultdict(Decimal)
        for each in self.transactions:
            asked[each.unit_id, each.start] += each.direction.sign * each.mwh
        for start, (unit, provider) in product(self.starts, self.providers.items()):
            notified = self._mwh(0, 100)
            astray = 0 if self._random.random() < SHARE_DELIVERED_IN_FULL else self._mwh(-5, 5)
            yield Metered(provider, unit, start, notified, notified + asked.get((unit, start), 0) + astray)


def write_table(path: Path, rows: Sequence[Any]) -> None:
    written = {"provider_id": Organisation.public_id_of, "unit_id": Unit.public_id_of}
    forms: list[Any] = [
        cache(format_instant) if name == "start" else written.get(name, str) for name in rows[0]._fields
    ]
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(name.removesuffix("_id") for name in rows[0]._fields)
        writer.writerows(zip(*map(map, forms, zip(*rows, strict=True)), strict=True))


def store(session: Session, made: MadeUpMonth, edition: Edition) -> None:
    """Straight into the tables: only settlement is measured."""

    def add(*rows: object) -> None:
        session.add_all(rows)
        session.flush()

    def insert(table: type[Row], rows: Sequence[Any], **common: object) -> None:
        insert_columns(
            session, table, dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True)), **common
        )

    now, mw = made.month.end, Decimal(200)
    roles = {TSO: (Role.TSO,)} | dict.fromkeys(made.providers.values(), (Role.PROVIDER,))
    for party, own in roles.items():
        add(
            Organisation(
                id=party,
                name=f"Party {party}",
                roles=own,
                cui=str(party),
                eic=None,
                iban=None,
                created_at=now,
            )
        )
    for unit, provider in made.providers.items():
        add(
            Unit(
                id=unit,
                provider_id=provider,
                code=f"U{unit}",
                name=f"Unit {unit}",
                kind=UnitKind.UFR,
                technology=Technology.HYDRO,
                installed_mw=mw,
                metering_point=None,
            )
        )
    add(
        User(
            organisation_id=TSO,
            name="Operator",
            email="operator@demo.example",
            roles=roles[TSO],
            read_only=False,
            created_at=now,
        ),
        Receipt(id=1, sender_id=TSO, kind=ReceiptKind.METERING, received_at=now, count=len(made.metering)),
        StoredEdition(hash=edition.hash, content=edition.json),
    )
    add(
        Activation(
            id=1,
            product=Product.RR,
            direction=Direction.UP,
            start=now,
            need_mw=mw,
            shortfall_mw=mw,
            selected_at=now,
            edition_hash=edition.hash,
        ),
        # A transaction without a bid is outside the market, and bears no penalty. One bid serves for all.
        Bid(
            id=1,
            receipt_id=1,
            provider_id=made.providers[1],
            unit_id=1,
            reference="any",
            product=Product.RR,
            direction=Direction.UP,
            start=now,
            end=now + QUARTER_HOUR,
            mw=mw,
            min_mw=mw,
            price=Decimal(0),
            currency=Currency.RON,
            edition_hash=edition.hash,
        ),
    )
    insert(InitialPrice, made.prices, receipt_id=1)
    insert(MeterReading, made.metering, receipt_id=1)
    insert(
        Transaction,
        made.transactions,
        activation_id=1,
        bid_id=1,
        status=TransactionStatus.COMMITTED,
        mw=mw,
        currency=Currency.RON,
        price_set_by_hand=False,
    )


def main(folder: Path, month: Month, units: int, *, files_only: bool = False) -> None:
    made = MadeUpMonth(month, units)
    for table in ("transactions", "metering", "prices"):
        write_table(folder / f"{table}.csv", getattr(made, table))
    if files_only:
        return
    database = Database.in_file(folder / "market.sqlite3")
    database.migrate()
    with database.writing() as session:
        store(session, made, load_rules().on(month.first_day))
    database.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]), Month.parse(sys.argv[2]), int(sys.argv[3]), files_only="--files-only" in sys.argv)
