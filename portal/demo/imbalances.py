"""The parties' exchanges and measured positions, and the system's figures, wherever energy was activated."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from random import Random

from portal.core.intervals import Month
from portal.core.quantities import ZERO
from portal.demo.companies import BALANCE_PARTY, HYDRO, SETTLER, TSO
from portal.demo.founding import id_of
from portal.demo.stage import Stage
from portal.market.base.terms import Direction
from portal.market.settlement.positions import BlockExchange, BorderExchange, MeasuredPosition
from portal.market.settlement.system_balance import SYSTEM_FIGURES, SystemFigures
from portal.services.figures import metering, positions
from portal.services.figures.metering import NewReading
from portal.store.dispatch.activations import Transaction
from portal.store.figures.metering import MeterReading
from portal.store.joining.units import Unit
from portal.store.tenders.contracts import Contract

_SOLD, _IMPORTED = Decimal(60), Decimal(25)
_NOTIFIED = Decimal(15)


def report_positions(stage: Stage, month: Month) -> None:
    """The hydro company sells to a supplier's party, whose customers cause most of the system's imbalance."""
    activated: dict[datetime, dict[int, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for each in stage.all(Transaction, superseded_at=None):
        if month.start <= each.start < month.end:
            activated[each.start][each.unit_id] += each.direction.sign * each.mwh
    _meter_the_rest(stage, activated)
    for contract in stage.all(Contract):
        if contract.mwh:
            activated[contract.start][contract.unit_id] += Direction(contract.service).sign * contract.mwh

    seller, buyer, dice = id_of(stage, HYDRO), id_of(stage, BALANCE_PARTY), Random(str(month))
    sellers_units = {
        unit.id for unit in stage.all(Unit, provider_id=stage.user(HYDRO.handle).organisation_id)
    }
    measured, figures = [], []
    for start, units in activated.items():
        stray, unintended = Decimal(dice.randrange(-15, 16)) / 10, Decimal(dice.randrange(-5, 6)) / 10
        produced = _SOLD + stray + sum(mwh for unit, mwh in units.items() if unit in sellers_units)
        consumed = produced + _IMPORTED - unintended
        measured += [
            MeasuredPosition(start=start, party_id=seller, production_mwh=produced, consumption_mwh=ZERO),
            MeasuredPosition(start=start, party_id=buyer, production_mwh=ZERO, consumption_mwh=consumed),
        ]
        known = {
            "consumption_mwh": consumed,
            "unintended_exchange_mwh": unintended,
            "unintended_cost": max(-unintended, ZERO) * 450,
            "unintended_revenue": max(unintended, ZERO) * 450,
        }
        figures.append(SystemFigures(start=start, **dict.fromkeys(SYSTEM_FIGURES, ZERO) | known))

    tso = stage.acting(TSO)
    tso.run(
        positions.submit_block_exchanges,
        exchanges=[
            BlockExchange(start=start, seller_id=seller, buyer_id=buyer, mwh=_SOLD) for start in activated
        ],
    )
    tso.run(
        positions.submit_border_exchanges,
        exchanges=[
            BorderExchange(start=start, party_id=buyer, zone="HU", import_mwh=_IMPORTED, export_mwh=ZERO)
            for start in activated
        ],
    )
    tso.run(positions.submit_system_figures, figures=figures)
    stage.acting(SETTLER).run(positions.submit_measured_positions, positions=measured)


def _meter_the_rest(stage: Stage, activated: dict[datetime, dict[int, Decimal]]) -> None:
    """Units that were activated outside the evening's trading delivered in full."""
    metered = {(each.start, each.unit_id) for each in stage.all(MeterReading)}
    readings = [
        NewReading(
            unit_id=Unit.public_id_of(unit), start=start, notified_mwh=_NOTIFIED, metered_mwh=_NOTIFIED + mwh
        )
        for start, units in activated.items()
        for unit, mwh in units.items()
        if (start, unit) not in metered
    ]
    if readings:
        stage.acting(TSO).run(metering.submit_metering, readings=readings)
