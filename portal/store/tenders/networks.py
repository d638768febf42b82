"""Each operator's network, as far as its tenders need it."""

from datetime import datetime
from decimal import Decimal

from sqlalchemy import UniqueConstraint

from portal.core.quantities import RATE
from portal.store.base.rows import Row, Versioned, instant, link, one_current, scaled


class Zone(Row, table=True):
    __tablename__ = "zones"
    __table_args__ = (UniqueConstraint("operator_id", "code"),)
    PREFIX = "zone"

    operator_id: int = link("organisations", index=False)
    code: str
    name: str


class Node(Row, table=True):
    __tablename__ = "nodes"
    __table_args__ = (UniqueConstraint("operator_id", "code"),)
    PREFIX = "node"

    operator_id: int = link("organisations", index=False)
    zone_id: int = link("zones")
    code: str
    name: str


class Congestion(Row, table=True):
    __tablename__ = "congestions"
    __table_args__ = (UniqueConstraint("zone_id", "name"),)
    PREFIX = "congestion"

    operator_id: int = link("organisations")
    zone_id: int = link("zones", index=False)
    name: str


class NodeEffect(Versioned, table=True):
    __tablename__ = "node_effects"
    __table_args__ = (one_current("node_effects", "congestion_id", "node_id"),)
    PREFIX = "effect"

    operator_id: int = link("organisations", index=False)
    congestion_id: int = link("congestions", index=False)
    node_id: int = link("nodes", index=False)
    effect: Decimal = scaled(RATE)


class RegisterGrant(Row, table=True):
    """Lets a neighbouring operator read an operator's resources."""

    __tablename__ = "register_grants"
    PREFIX = "grant"

    operator_id: int = link("organisations")
    neighbour_id: int = link("organisations")
    granted_at: datetime = instant()
    revoked_at: datetime | None = instant(default=None)
