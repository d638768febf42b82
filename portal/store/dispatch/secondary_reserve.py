"""Selections of the secondary reserve, and the energy realised in it and in frequency containment."""

from datetime import datetime
from decimal import Decimal

from portal.core.quantities import ENERGY
from portal.store.base.rows import Row, Versioned, edition_link, instant, json, link, one_current, scaled


class SecondaryReserve(Row, table=True):
    __tablename__ = "secondary_reserves"
    PREFIX = "reserve"

    start: datetime = instant(index=True)
    up_id: int | None = link("activations", index=False)
    down_id: int | None = link("activations", index=False)


class SecondarySignal(Versioned, table=True):
    """`setpoints` holds pairs of seconds and MW, as text."""

    __tablename__ = "secondary_signals"
    __table_args__ = (one_current("secondary_signals", "start"),)
    PREFIX = "signal"

    start: datetime = instant()
    setpoints: list[list[str]] = json()
    up_mwh: Decimal = scaled(ENERGY)
    down_mwh: Decimal = scaled(ENERGY)
    recorded_at: datetime = instant()


class FcrEnergy(Versioned, table=True):
    __tablename__ = "fcr_energies"
    __table_args__ = (one_current("fcr_energies", "start", "unit_id"),)
    PREFIX = "fcr"

    receipt_id: int = link("receipts")
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    start: datetime = instant()
    mwh: Decimal = scaled(ENERGY)
    edition_hash: str = edition_link()
