"""Reads what the imbalances are worked out from, into the records of the calculation."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any, TypeVar

from sqlmodel import col, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.core.intervals import DAY, Month, day_of
from portal.core.quantities import ONE
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import Currency, Product, Purpose, Role
from portal.market.settlement.imbalances import MonthFigures, intervals_in_use
from portal.market.settlement.positions import (
    BlockExchange,
    BorderExchange,
    MeasuredPosition,
    Positions,
    gather_positions,
)
from portal.market.settlement.system_balance import Energy
from portal.services.accounts.parties import directory
from portal.services.base.calls import Call
from portal.services.dispatch.energy_requests import block_of, interval_at
from portal.services.figures.designations import Designations
from portal.services.figures.prices import DayAheadPrices, Rates, no_rate
from portal.services.figures.system_figures import figures_that_count
from portal.services.joining.register import Responsibility
from portal.services.settlement.rr_energy import Purchase, RrEnergy
from portal.store.accounts.parties import Organisation
from portal.store.base.rows import Versioned
from portal.store.dispatch.activations import Transaction, TransactionStatus
from portal.store.dispatch.secondary_reserve import FcrEnergy
from portal.store.figures import positions as stored
from portal.store.figures.metering import MeterReading
from portal.store.joining.units import Unit

T = TypeVar("T")


class MonthReader:
    """Notes in `problems` what it lacks, and goes on so that the rest is found too."""

    def __init__(self, call: Call, rules: Rulebook, month: Month) -> None:
        self._call, self._rules, self._month = call, rules, month
        self._rates = Rates(call)
        self.problems: list[Problem] = []
        self.without_rate: set[datetime] = set()

    def figures(self, tso_id: int, paid_mwh: Mapping[str, Decimal]) -> MonthFigures:
        """`paid_mwh` is by transaction."""
        parties, designations = directory(self._call), Designations(self._call)
        positions = gather_positions(
            self._records(stored.BlockExchange, BlockExchange),
            self._records(stored.BorderExchange, BorderExchange),
            self._records(stored.MeasuredPosition, MeasuredPosition),
        )
        energies = self.energies(paid_mwh)
        self._add_providers(positions, energies, cache(lambda day: designations.losses_party(day, tso_id)))
        metering: dict[datetime, dict[str, dict[str, Decimal]]] = defaultdict(dict)
        for start, unit, notified, metered in self._current(
            MeterReading, "start unit_id notified_mwh metered_mwh"
        ):
            metering[start][Unit.public_id_of(unit)] = {"notified_mwh": notified, "metered_mwh": metered}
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
        query = (
            select(Transaction)
            .filter_by(superseded_at=None)
            .where(at.between(first, last), at < self._month.end)
        )
        found = self._call.session.exec(query.order_by(col(Transaction.id)).execution_options(yield_per=5000))
        return [
            *(self._energy(each, paid_mwh, rr.share_of(each)) for each in found if each.mw or each.mwh),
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

    def _energy(self, row: Transaction, paid_mwh: Mapping[str, Decimal], own_share: Decimal) -> Energy:
        edition = self._rules.on(day := day_of(row.start))
        if (rate := self._rates.on(day, row.currency, edition)) is None:
            self.problems.append(no_rate(day, row.currency))
            self.without_rate.add(row.start)
        avoided = row.status is not TransactionStatus.COMMITTED
        mwh = block_of(self._call, row).energy(edition, row.mw) if avoided else row.mwh
        facts = {
            "day": day,
            "product": row.product,
            "direction": row.direction,
            "purpose": row.purpose,
            "marginal_price": row.price,
            "offer_price": row.offer_price,
            "exchange_rate": rate or ONE,
        }
        return Energy(
            start=row.start,
            provider=Organisation.public_id_of(row.provider_id),
            unit=Unit.public_id_of(row.unit_id),
            product=row.product,
            direction=row.direction,
            purpose=row.purpose,
            committed_mwh=mwh,
            mwh=paid_mwh.get(row.public_id, mwh),
            price=row.price * (rate or ONE) if avoided else edition.scope(facts).number("energy_price"),  # type: ignore[arg-type]
            avoided=avoided,
            own_share=own_share,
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

        for start, provider_id, mwh in self._current(FcrEnergy, "start provider_id mwh"):
            if party := party_of(day_of(start), Organisation.public_id_of(provider_id)):
                positions[start, party].fcr_net_mwh += mwh
        for each in energies:
            if (
                each.avoided
                or not each.provider
                or not (party := party_of(day := day_of(each.start), each.provider))
            ):
                continue
            position = positions[each.start, party]
            if each.purpose is not Purpose.CONGESTION:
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

    def _records(self, table: type[Versioned], record: Callable[..., T]) -> Iterator[T]:
        names = [each.name for each in fields(record)]  # type: ignore[arg-type]
        party = cache(Organisation.public_id_of)
        for row in self._current(table, " ".join(names)):
            values = zip(names, row, strict=True)
            yield record(**{name: party(value) if name.endswith("_id") else value for name, value in values})

    def _current(self, table: type[Versioned], columns: str) -> Iterable[Sequence[Any]]:
        start = table.start  # type: ignore[attr-defined]
        query = select(*(getattr(table, name) for name in columns.split())).where(
            start >= self._month.start, start < self._month.end, col(table.superseded_at).is_(None)
        )
        return self._call.session.connection().execute(query)
