"""The parties of a made-up national market, and what they do for one delivery day, through the use cases."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import count, islice, product
from random import Random

from sqlmodel import col, select
from stdnum.eu import eic
from stdnum.ro import cui

from portal.core.intervals import DAY, HOUR, MINUTE, end_of, start_of
from portal.demo import founding
from portal.demo.companies import REGULATOR, SETTLER, TSO, Company
from portal.demo.stage import ADMINISTRATOR, Stage, email_of
from portal.demo.trading import LEI_FOR_A_EURO, currency_of
from portal.market.base.calendar import interval_length, interval_starts
from portal.market.base.terms import Currency, Direction, Product, Role, Technology, UnitKind
from portal.market.bidding.bids import NewBid
from portal.market.capacity.auctions import NewOffer
from portal.market.dispatch.secondary_reserve import Setpoint
from portal.market.settlement.positions import BlockExchange, BorderExchange, MeasuredPosition
from portal.market.settlement.system_balance import SYSTEM_FIGURES, SystemFigures
from portal.services.accounts import parties
from portal.services.base.access import COMMAND_LINE
from portal.services.bidding import bids
from portal.services.capacity import auctions, offers
from portal.services.capacity.blocks import Block
from portal.services.dispatch import activations, confirmations, secondary_reserve
from portal.services.figures import metering, positions, prices
from portal.services.figures.metering import NewReading
from portal.services.figures.prices import NewPrice, NewRate
from portal.services.joining import prequalification
from portal.services.joining.units import NewUnit
from portal.services.power import declarations
from portal.services.power.declarations import NewDeclaration, NewNotification
from portal.services.sweep import sweep
from portal.store.accounts.parties import Organisation
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit

UNITS_OF_A_PROVIDER, UNITS_TO_A_BALANCE_PARTY = 4, 3
INSTALLED_MW, NOTIFIED_MW, RESERVE_MW, BID_MW, HELD_MW = map(Decimal, (200, 100, 30, 5, 10))
NOTIFIED_MWH = NOTIFIED_MW / 4
# In each direction, so a unit has 10 bids an interval.
PAIRS = {Product.MFRR: 3, Product.AFRR: 2}
SHARE_DELIVERED_IN_FULL = 0.7


class Party(Company):
    @property
    def cui(self) -> str:
        stem = f"9999{self.number:05}"
        return stem + cui.calc_check_digit(stem)


def _parties(kind: str, roles: tuple[Role, ...], first: int) -> Iterator[Party]:
    made_up = (Party(f"{kind}-{number}", f"Party {number}", roles, number) for number in count(first))
    return (each for each in made_up if eic.is_valid(each.eic))


@dataclass(frozen=True)
class Country:
    """Each provider answers for its own balance. The other balance parties are suppliers."""

    stage: Stage
    size: int
    """In units."""
    intervals: int | None = None
    """To trade in only the first few of each day."""

    @property
    def providers(self) -> list[Party]:
        roles = Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY
        return list(islice(_parties("provider", roles, 1000), -(-self.size // UNITS_OF_A_PROVIDER)))

    @property
    def suppliers(self) -> list[Party]:
        number = max(self.size // UNITS_TO_A_BALANCE_PARTY - len(self.providers), 1)
        return list(islice(_parties("supplier", (Role.BALANCE_RESPONSIBLE_PARTY,), 5000), number))

    def units_of(self, provider: Company) -> list[Unit]:
        return self.stage.all(Unit, provider_id=self.stage.user(provider.handle).organisation_id)

    def found(self) -> None:
        stage, providers = self.stage, self.providers
        stage.portal.acting_as(COMMAND_LINE).run(
            parties.create_user,
            name="Administrator",
            email=email_of(ADMINISTRATOR),
            roles=[Role.ADMINISTRATOR],
        )
        for company in (TSO, SETTLER, REGULATOR, *providers, *self.suppliers):
            founding.enter(stage, company)
        for number in range(self.size):
            self._qualify(providers[number // UNITS_OF_A_PROVIDER], f"U{number}")
        for provider in providers:
            founding.register(stage, provider, provider)

    def _qualify(self, provider: Company, code: str) -> None:
        unit = NewUnit(
            code=code,
            name=f"Unit {code}",
            kind=UnitKind.UFR,
            technology=Technology.HYDRO,
            installed_mw=INSTALLED_MW,
            metering_point=f"{code}-METER",
        )
        actor, apply = self.stage.acting(provider), prequalification.submit_application
        first = actor.run(apply, product=Product.MFRR, reserve_mw=RESERVE_MW, unit=unit)
        unit_id = Unit.public_id_of(first.unit_id)
        for each in first, actor.run(apply, product=Product.AFRR, reserve_mw=RESERVE_MW, unit_id=unit_id):
            self.stage.acting(TSO).run(
                prequalification.qualify, application_id=each.public_id, test_waiver="Long in service."
            )


class Day:
    """`prepare`, `deliver`, `measure` and `confirm` play it whole. The other methods are single requests."""

    def __init__(self, country: Country, day: date) -> None:
        self.country, self.stage, self.day = country, country.stage, day
        self.edition = self.stage.portal.rules.on(day)
        self.starts = list(interval_starts(self.edition, day))[: country.intervals]
        self._dice = Random(5)
        # So that a national interval has about a hundred transactions.
        self._need_mw = BID_MW * max(round(country.size / 12), 1)

    def prepare(self) -> None:
        self.buy_capacity()
        sweep(self.stage.portal)
        for provider in self.country.providers:
            self.declare(provider)
            self.notify(provider)
            self.bid(provider, self.country.units_of(provider))

    def deliver(self) -> None:
        for start in self.starts:
            self.select_reserve(start)
            for direction in Direction:
                self.activate(start, direction)
            self.record_signal(start)

    def measure(self, starts: Sequence[datetime]) -> None:
        self._report_positions(starts, self._meter(starts))
        self._price(starts)
        rate = NewRate(day=self.day, currency=Currency.EUR, rate=LEI_FOR_A_EURO)
        self.stage.acting(SETTLER).run(prices.submit_exchange_rates, rates=[rate])

    def confirm(self) -> None:
        self.stage.acting(TSO, at=end_of(self.day) + 2 * HOUR).run(
            confirmations.issue_confirmations, day=self.day
        )

    def buy_capacity(self) -> None:
        """Up to the gate. Every provider will win mFRR in each direction, for the whole day."""
        opens, providers = start_of(self.day - 2 * DAY) + 9 * HOUR, self.country.providers
        start, end = self.starts[0], self.starts[-1] + interval_length(self.edition, self.day)
        auction = self.stage.acting(TSO, at=opens).run(
            auctions.announce_auction,
            product=Product.MFRR,
            gate_closes_at=opens + HOUR,
            needs=[
                Block(start=start, end=end, direction=way, mw=HELD_MW * len(providers)) for way in Direction
            ],
        )
        for provider in providers:
            price = Decimal(self._dice.randrange(5, 16))
            own = [
                NewOffer(start=start, end=end, direction=way, mw=HELD_MW, price=price) for way in Direction
            ]
            self.stage.acting(provider).run(offers.submit_offers, auction_id=auction.public_id, offers=own)
        self.stage.clock.now = opens + HOUR

    def declare(self, provider: Company) -> None:
        own = [
            NewDeclaration(unit_id=unit.public_id, start=start, available_mw=INSTALLED_MW)
            for unit, start in product(self.country.units_of(provider), self.starts)
        ]
        self.stage.acting(provider, at=self._eve).run(declarations.submit_declarations, declarations=own)

    def notify(self, provider: Company) -> None:
        own = [
            NewNotification(unit_id=unit.public_id, start=start, mw=NOTIFIED_MW)
            for unit, start in product(self.country.units_of(provider), self.starts)
        ]
        self.stage.acting(provider, at=self._eve).run(declarations.submit_notifications, notifications=own)

    def bid(self, provider: Company, units: Sequence[Unit]) -> None:
        currencies = {kind: currency_of(self.stage, self.day, kind) for kind in PAIRS}
        actor = self.stage.acting(provider, at=self._eve)
        for unit in units:
            own = [
                NewBid(
                    unit.public_id,
                    kind,
                    way,
                    start,
                    BID_MW,
                    self._bid_price(kind, way, pair),
                    currencies[kind],
                    reference=f"{unit.code}-{kind}-{way}-{pair}",
                )
                for start, way, kind in product(self.starts, Direction, PAIRS)
                for pair in range(PAIRS[kind])
            ]
            actor.run(bids.submit_bids, bids=own)

    def select_reserve(self, start: datetime) -> None:
        mw = self._need_mw
        is_band = self.edition.scope({"day": self.day}).choice("afrr_selection") == "symmetric_band"
        asked = {"band_mw": 2 * mw} if is_band else {"up_mw": mw, "down_mw": mw}
        self.stage.acting(TSO, at=start - 20 * MINUTE).run(
            secondary_reserve.select_secondary_reserve, start=start, **asked
        )

    def activate(self, start: datetime, direction: Direction) -> None:
        self.stage.acting(TSO, at=start - 10 * MINUTE).run(
            activations.run_activation,
            product=Product.MFRR,
            direction=direction,
            start=start,
            mw=self._need_mw + self._dice.randrange(4),
        )

    def record_signal(self, start: datetime) -> None:
        signal = [Setpoint(seconds=540, mw=self._need_mw), Setpoint(seconds=360, mw=-self._need_mw)]
        self.stage.acting(TSO, at=start + 20 * MINUTE).run(
            secondary_reserve.record_secondary_signal, start=start, setpoints=signal
        )

    def _meter(self, starts: Sequence[datetime]) -> dict[tuple[str, datetime], Decimal]:
        """Returns what each provider produced."""
        asked: dict[tuple[int, datetime], Decimal] = defaultdict(Decimal)
        with self.stage.portal.database.reading() as session:
            standing = select(Transaction).filter_by(superseded_at=None)
            for each in session.exec(standing.where(col(Transaction.start).in_(starts))):
                asked[each.unit_id, each.start] += each.direction.sign * each.mwh
        readings = []
        produced: dict[tuple[str, datetime], Decimal] = defaultdict(Decimal)
        for start, unit in product(starts, self.stage.all(Unit)):
            astray = 0 if self._dice.random() < SHARE_DELIVERED_IN_FULL else self._astray_mwh()
            mwh = NOTIFIED_MWH + asked[unit.id, start] + astray
            readings.append(
                NewReading(unit_id=unit.public_id, start=start, notified_mwh=NOTIFIED_MWH, metered_mwh=mwh)
            )
            produced[Organisation.public_id_of(unit.provider_id), start] += mwh
        self.stage.acting(TSO, at=self._morrow).run(metering.submit_metering, readings=readings)
        return produced

    def _report_positions(
        self, starts: Sequence[datetime], produced: dict[tuple[str, datetime], Decimal]
    ) -> None:
        """Each provider sells what it notified. The first supplier also imports."""
        buyers = [founding.id_of(self.stage, each) for each in self.country.suppliers]
        sold = {
            founding.id_of(self.stage, each): NOTIFIED_MWH * len(self.country.units_of(each))
            for each in self.country.providers
        }
        imported, zero = Decimal(25), Decimal(0)
        blocks, borders, measured, figures = [], [], [], []
        for start in starts:
            consumed = {buyer: 1 + self._astray_mwh() for buyer in buyers}
            consumed[buyers[0]] += imported
            for number, (seller, mwh) in enumerate(sold.items()):
                buyer = buyers[number % len(buyers)]
                consumed[buyer] += mwh - 1
                blocks.append(BlockExchange(start=start, seller_id=seller, buyer_id=buyer, mwh=mwh))
            borders.append(
                BorderExchange(
                    start=start, party_id=buyers[0], zone="HU", import_mwh=imported, export_mwh=zero
                )
            )
            measured += [
                MeasuredPosition(
                    start=start,
                    party_id=party,
                    production_mwh=produced.get((party, start), zero),
                    consumption_mwh=consumed.get(party, zero),
                )
                for party in (*sold, *buyers)
            ]
            known = {"consumption_mwh": sum(consumed.values(), zero)}
            figures.append(SystemFigures(start=start, **dict.fromkeys(SYSTEM_FIGURES, zero) | known))
        tso = self.stage.acting(TSO, at=self._morrow)
        tso.run(positions.submit_block_exchanges, exchanges=blocks)
        tso.run(positions.submit_border_exchanges, exchanges=borders)
        tso.run(positions.submit_system_figures, figures=figures)
        self.stage.acting(SETTLER).run(positions.submit_measured_positions, positions=measured)

    def _price(self, starts: Sequence[datetime]) -> None:
        single = {start: Decimal(self._dice.randrange(300, 900)) for start in starts}
        self.stage.acting(SETTLER, at=self._morrow).run(
            prices.submit_initial_prices,
            prices=[
                NewPrice(start=start, deficit_price=lei, surplus_price=lei) for start, lei in single.items()
            ],
        )

    @property
    def _eve(self) -> datetime:
        return start_of(self.day - DAY) + 9 * HOUR

    @property
    def _morrow(self) -> datetime:
        return end_of(self.day) + HOUR

    def _astray_mwh(self) -> Decimal:
        return Decimal(self._dice.randint(-1000, 1000)).scaleb(-3)

    def _bid_price(self, kind: Product, direction: Direction, pair: int) -> Decimal:
        """No two of a unit's pairs have the same."""
        markup = 4000 * pair + 2 * self._dice.randrange(2000) + (kind is Product.AFRR)
        return Decimal(15_000 + direction.sign * (1000 + markup)).scaleb(-2)
