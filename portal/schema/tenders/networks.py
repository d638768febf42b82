"""Operators' networks."""

from datetime import datetime

import strawberry

from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Connection, Record, children
from portal.services.tenders.networks import NewNode
from portal.store.tenders import networks as stored


@output
class NetworkNode(Record[stored.Node]):
    """A point at which resources are connected."""

    code: str = field("Its operator's code for it.")
    name: str = field("Its name.")


@output
class NetworkZone(Record[stored.Zone]):
    """A part of one operator's network."""

    operator: Party = party("operator_id", "Whose network it is in.")
    code: str = field("Its operator's code for it.")
    name: str = field("Its name.")
    nodes: Connection[NetworkNode] = children(stored.Node, "zone_id", "Its nodes.")


@output
class RegisterGrant(Record[stored.RegisterGrant]):
    """Lets a neighbouring operator read an operator's resources."""

    operator: Party = party("operator_id", "Who gave it.")
    neighbour: Party = party("neighbour_id", "Who may read.")
    granted_at: datetime = field("Since when.")
    revoked_at: datetime | None = field("Until when.")


@unpacks_to(NewNode)
@input_type
class NetworkNodeInput:
    """One node."""

    code: str = field("As your network model names it. Unique in your network.")
    name: str | None = field("By default, its code.", default=None)


@input_type
class NetworkZoneDescribeInput(Creation):
    """A zone. With a known code, it is renamed and gets these nodes too."""

    code: str = field("Unique in your network.")
    name: str = field("Shown to the public.")
    nodes: list[NetworkNodeInput] = field("Its nodes.")


@input_type
class RegisterAccessGrantInput(Creation):
    """A neighbour."""

    neighbour_id: strawberry.ID = field("Another network operator.")


@input_type
class RegisterAccessRevokeInput:
    """A grant."""

    grant_id: strawberry.ID = field("One that you gave.")


@output
class NetworkZonePayload(Payload):
    """The zone, or why it was refused."""

    zone: NetworkZone | None = field("Null if refused.")


@output
class RegisterGrantPayload(Payload):
    """The grant, or why it was refused."""

    grant: RegisterGrant | None = field("Null if refused.")
