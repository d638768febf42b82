"""Reads what the imbalances are worked out from, into the records of the calculation."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlmodel import col

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of
from portal.core.quantities import ONE
from portal.engine.editions import Edition
from portal.engine.fusion import Fused, fuse
from portal.engine.rulebook import Rulebook
from portal.engine.values import Value
from portal.market.base.terms import Currency, Product, Purpose, Role
from portal.market.settlement.imbalances import MonthFigures, intervals_in_use
from portal.market.settlement.positions import (
    Positions,
    gather_positions,
)
from portal.market.settlement.system_balance import Energy
from portal.services.accounts.parties import directory
from portal.services.base.calls import Call
from portal.services.base.periods import interval_at
from portal.services.dispatch.energy_requests import block_of
from portal.services.figures.designations import Designations
from portal.services.figures.prices import DayAheadPrices, Rates, no_rate
from portal.services.figures.system_figures import figures_that_count
from portal.services.joining.register import Responsibility
from portal.services.settlement.energy_notes import readings
from portal.services.settlement.rr_energy import Purchase, RrEnergy
from portal.store.accounts.parties import Organisation
from portal.store.base.bulk import select_columns, select_rows
from portal.store.base.rows import Versioned
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.secondary_reserve import FcrEnergy
from portal.store.figures import positions as stored
from portal.store.joining.units import Unit

_TRANSACTION = (
    "id provider_id unit_id bid_id rr_auction_id status start product direction purpose "
    "mw mwh price offer_price currency"
)
_COMMITTED, _CONGESTION = TransactionStatus.COMMITTED, Purpose.CONGESTION


class MonthReader:
    """Notes in `problems` what it lacks, and goes on so that the rest is found too."""

    def __init__(self, call: Call, rules: Rulebook, month: Month) -> None:
        self._call, self._rules, self._month = call, rules, month
        self._rates = Rates(call)
        self._party = cache(Organisation.public_id_of)
        self.problems: list[Problem] = []
        self.without_rate: set[datetime] = set()

    def figures(self, tso_id: int, paid_mwh: Mapping[str, Decimal]) -> MonthFigures:
        """`paid_mwh` is by transaction."""
        parties, designations = directory(self._call), Designations(self._call)
        positions = gather_positions(
            self._current(stored.BlockExchange, "start seller_id buyer_id mwh"),
            self._current(stored.BorderExchange, "start party_id import_mwh export_mwh"),
            self._current(stored.MeasuredPosition, "start party_id production_mwh consumption_mwh"),
        )
        energies = self.energies(paid_mwh)
        self._add_providers(positions, energies, cache(lambda day: designations.losses_party(day, tso_id)))
        metering: dict[datetime, dict[str, dict[str, Decimal]]] = defaultdict(dict)
        for each in readings(self._call, self._month):
            metering[each.start][each.unit] = {
                "notified_mwh": each.notified_mwh,
                "metered_mwh": each.metered_mwh,
            }
        figures = MonthFigures(
            month=self._month,
            positions=positions,
            energies=energies,
            system=figures_that_count(self._call, self._month),
            metering=metering,
            transfer_agents={
                (day, Organisation.public_id_of(agent))
                for day in self._month.days
                for agent in designations.transfer_agents(day)
            },
            names={Organisation.public_id_of(each.id): each.name for each in parties},
        )
        return replace(figures, system=self.with_day_ahead_prices(figures.system, intervals_in_use(figures)))

    def with_day_ahead_prices(
        self, system: Mapping[datetime, Mapping[str, Decimal]], starts: Iterable[datetime]
    ) -> dict[datetime, dict[str, Decimal]]:
        published, figures = DayAheadPrices(self._call), {}
        for start in starts:
            figures[start], day = dict(system.get(start, {})), day_of(start)
            if (price := published.in_lei(start, day, self._rules.on(day))) is not None:
                figures[start]["day_ahead_price"] = price
        return figures

    def energies(
        self, paid_mwh: Mapping[str, Decimal], starts: Sequence[datetime] | None = None
    ) -> list[Energy]:
        """One that `paid_mwh` lacks stands at what was committed."""
        first, last = (min(starts), max(starts)) if starts else (self._month.start, self._month.end)
        rr, at = RrEnergy(self._call, self._rules, first, last), col(Transaction.start)
        query = select(*(getattr(Transaction, name) for name in _TRANSACTION.split()))
        query = query.filter_by(superseded_at=None).where(at.between(first, last), at < self._month.end)
        found = select_rows(self._call.session, query.order_by(at, col(Transaction.id)))
        return [
            *self._transacted(found, paid_mwh, rr),
            *(self._bought(each) for each in rr.purchases if each.start < self._month.end),
        ]

    def _bought(self, purchase: Purchase) -> Energy:
        edition = self._rules.on(day := day_of(purchase.start))
        if (rate := purchase.eur_rate or self._rates.on(day - DAY, Currency.EUR, edition)) is None:
            self.problems.append(no_rate(day - DAY, Currency.EUR))
            self.without_rate.add(purchase.start)
        mwh = interval_at(self._call, purchase.start).energy(edition, purchase.mw)
        scope = edition.scope({"rr_price": purchase.price_eur, "rr_eur_rate": rate or ONE})
        return Energy(
            start=purchase.start,
            product=Product.RR,
            direction=purchase.direction,
            purpose=Purpose.BALANCING,
            committed_mwh=mwh,
            mwh=mwh,
            price=scope.number("rr_price_in_lei"),
        )

    def _terms(self, start: datetime, currency: Currency) -> tuple[date, Edition, Decimal | None, Fused]:
        edition = self._rules.on(day := day_of(start))
        return day, edition, self._rates.on(day, currency, edition), fuse(edition, "energy_price")

    def _transacted(
        self, rows: Iterable[Any], paid_mwh: Mapping[str, Decimal], rr: RrEnergy
    ) -> Iterator[Energy]:
        terms, provider, unit = cache(self._terms), self._party, cache(Unit.public_id_of)
        for row in rows:
            number, provider_id, unit_id, bid_id, rr_auction_id, status, start = row[:7]
            product, direction, purpose, mw, mwh, price, offer_price, currency = row[7:]
            if not (mw or mwh):
                continue
            day, edition, rate, price_of = terms(start, currency)
            if rate is None:
                self.problems.append(no_rate(day, currency))
                self.without_rate.add(start)
            if avoided := status is not _COMMITTED:
                mwh = block_of(self._call, self._call.get(Transaction, number)).energy(edition, mw)
            facts: dict[str, Value] = {
                "day": day,
                "product": product,
                "direction": direction,
                "purpose": purpose,
                "marginal_price": price,
                "offer_price": offer_price,
                "exchange_rate": rate or ONE,
            }
            yield Energy(
                start=start,
                provider=provider(provider_id),
                unit=unit(unit_id),
                product=product,
                direction=direction,
                purpose=purpose,
                committed_mwh=mwh,
                mwh=paid_mwh.get(Transaction.public_id_of(number), mwh) if paid_mwh else mwh,
                price=price * (rate or ONE) if avoided else price_of(facts)[0],
                avoided=avoided,
                own_share=rr.share_of(rr_auction_id, bid_id) if rr_auction_id else ONE,
            )

    def _add_providers(
        self, positions: Positions, energies: Sequence[Energy], losses_party: Callable[[date], int | None]
    ) -> None:
        """A provider's energy goes to the party that answered for it on the day."""
        parties = {each.id: each for each in directory(self._call)}
        responsibility = Responsibility(self._call, parties)

        @cache
        def party_of(day: date, provider: str) -> str | None:
            own = parties[Organisation.number_in(provider) or 0]
            if assignment := responsibility.on(day, own.id):
                return Organisation.public_id_of(assignment.balance_party_id)
            if Role.BALANCE_RESPONSIBLE_PARTY in own.roles:
                return provider
            message = msg("No party answers for the balance of {name} on {day}.", name=own.name, day=day)
            self.problems.append(Problem(Code.MISSING_INPUT, message))
            return None

        for start, provider, mwh in self._current(FcrEnergy, "start provider_id mwh"):
            if party := party_of(day_of(start), provider):
                positions[start, party].fcr_net_mwh += mwh
        for each in energies:
            if (
                each.avoided
                or not each.provider
                or not (party := party_of(day := day_of(each.start), each.provider))
            ):
                continue
            position = positions[each.start, party]
            if each.purpose is not _CONGESTION:
                position.balancing_net_mwh += each.net_mwh
            elif self._rules.on(day).scope({"day": day}).choice("congestion_energy_route") == "transaction":
                position.congestion_net_mwh += each.net_mwh
            elif losses := losses_party(day):
                other = positions[each.start, Organisation.public_id_of(losses)]
                seller, buyer = (position, other) if each.net_mwh > 0 else (other, position)
                seller.sold_mwh += each.mwh
                buyer.bought_mwh += each.mwh
            else:
                message = msg("No party is designated for the TSO's network losses on {day}.", day=day)
                self.problems.append(Problem(Code.MISSING_INPUT, message))

    def _current(self, table: type[Versioned], columns: str) -> Iterator[Any]:
        """Every link among the columns is to a party, and comes as its public id."""
        start, names = table.start, columns.split()  # type: ignore[attr-defined]
        query = select(*(getattr(table, name) for name in names)).where(
            start >= self._month.start, start < self._month.end, col(table.superseded_at).is_(None)
        )
        for batch in select_columns(self._call.session, query):
            named = zip(names, batch, strict=True)
            yield from zip(
                *(map(self._party, own) if name.endswith("_id") else own for name, own in named), strict=True
            )
