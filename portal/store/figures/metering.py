"""What each unit notified and what its meters read."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import Index

from portal.core.quantities import ENERGY
from portal.store.base.rows import Versioned, instant, link, one_current, scaled


class MeterReading(Versioned, table=True):
    __tablename__ = "meter_readings"
    __table_args__ = (
        one_current("meter_readings", "start", "unit_id"),
        Index(None, "start"),
        Index(None, "unit_id", "start"),
        Index(None, "provider_id", "start"),
        Index(None, "receipt_id", "start"),
    )
    PREFIX = "reading"

    receipt_id: int = link("receipts", index=False)
    provider_id: int = link("organisations")
    unit_id: int = link("units", index=False)
    start: datetime = instant()
    notified_mwh: Decimal = scaled(ENERGY)
    metered_mwh: Decimal = scaled(ENERGY)
