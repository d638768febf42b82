"""What a network operator has bought or ordered, and the reactive energy that was delivered."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import CheckConstraint, Index

from portal.core.quantities import ENERGY, POWER, PRICE
from portal.market.tenders.selection import Service
from portal.store.base.rows import Versioned, choice, edition_link, instant, json, link, scaled


class ContractKind(StrEnum):
    ACTIVATION = "activation"
    REDISPATCH = "redispatch"
    RESERVATION = "reservation"
    REACTIVE = "reactive"


MOVING_ENERGY = (ContractKind.ACTIVATION, ContractKind.REDISPATCH)


class Contract(Versioned, table=True):
    __tablename__ = "contracts"
    __table_args__ = (Index(None, "unit_id", "end"), CheckConstraint("quantity >= 0", "quantity"))
    PREFIX = "contract"

    kind: ContractKind = choice(ContractKind)
    operator_id: int = link("organisations")
    provider_id: int = link("organisations")
    resource_id: int = link("resources")
    unit_id: int = link("units", index=False)
    lot_id: int = link("tender_lots")
    offer_id: int | None = link("tender_offers", default=None)
    bid_id: int | None = link("bids", default=None)
    service: Service = choice(Service)
    start: datetime = instant(index=True)
    end: datetime = instant()
    quantity: Decimal = scaled(POWER)
    min_quantity: Decimal | None = scaled(POWER, default=None)
    mwh: Decimal | None = scaled(ENERGY, default=None)
    price: Decimal = scaled(PRICE)
    energy_price: Decimal | None = scaled(PRICE, default=None)
    balance_party_id: int | None = link("organisations", index=False, default=None)
    losses_party_id: int | None = link("organisations", index=False, default=None)
    supplier_party_id: int | None = link("organisations", index=False, default=None)
    facts: dict[str, str] = json()
    """Outside the market, the inputs of its compensation."""
    concluded_at: datetime = instant()
    activated_by_tso: bool | None = None
    edition_hash: str = edition_link()
    first_id: int | None = link("contracts", index=False, default=None)
    """A corrected contract's first version."""
    correction_reason: str | None = None
    applies_from: datetime | None = instant(default=None)
    """Until then, the earlier versions stand. Null for the whole period."""

    @property
    def number(self) -> str:
        return f"C-{self.first_id or self.id:08}"


class ReactiveReading(Versioned, table=True):
    __tablename__ = "reactive_readings"
    __table_args__ = (CheckConstraint("mvarh >= 0", "mvarh"),)
    PREFIX = "reactive_reading"

    receipt_id: int = link("receipts", index=False)
    operator_id: int = link("organisations", index=False)
    provider_id: int = link("organisations", index=False)
    contract_id: int = link("contracts")
    """Its first version."""
    start: datetime = instant()
    end: datetime = instant()
    mvarh: Decimal = scaled(ENERGY)
