"""The flexibility register, and how its resources bear on congestions."""

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.market.base.terms import Direction, Technology
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Info
from portal.schema.base.errors import Payload
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import View, computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation, FileInput
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, current, link
from portal.schema.joining.units import Unit, UnitInput
from portal.schema.tenders.networks import NetworkNode, NetworkZone
from portal.services.tenders import resources
from portal.services.tenders.resources import ResourceCheck
from portal.store.joining import units
from portal.store.tenders import networks
from portal.store.tenders import resources as stored
from portal.store.tenders.resources import CheckStatus

publish(
    "The parts of a resource's prequalification.",
    {
        ResourceCheck.TECHNICAL: msg("technical prequalification"),
        ResourceCheck.GRID: msg("grid prequalification"),
        ResourceCheck.REACTIVE: msg("prequalification for reactive energy"),
    },
)
publish(
    "Where one part of a resource's prequalification stands.",
    {
        CheckStatus.NOT_SOUGHT: msg("not sought"),
        CheckStatus.PENDING: msg("awaiting the operator"),
        CheckStatus.PASSED: msg("passed"),
        CheckStatus.WAIVED: msg("proved for balancing"),
        CheckStatus.FAILED: msg("not passed"),
    },
    "ResourceCheckStatus",
)


@output
class Resource(Record[stored.Resource]):
    """A unit at its node. A group that spans several nodes has a resource at each."""

    provider: Party = party("provider_id", "Who runs it.")
    operator: Party = party("operator_id", "Whose network it is in.")
    unit: Unit | None = link(units.Unit, "unit_id", "Null to those who cannot see the unit.")
    zone: NetworkZone = link(networks.Zone, "zone_id", "Its zone.")
    node: NetworkNode = link(networks.Node, "node_id", "Its node.")
    name: str = field("The unit's name.")
    technology: Technology = field("What it is at this node.")
    balance_party: Party = party("balance_party_id", "Its balance responsible party when it was entered.")
    supplier_party: Party | None = party("supplier_party_id", "That of its consumers' supplier, if another.")
    high_efficiency: bool = field("Whether it is high-efficiency cogeneration.")
    self_supply: bool = field("Whether its power is not fed into the network.")
    up_mw: Decimal = field("How much more it can inject, or less it can draw.")
    down_mw: Decimal = field("The reverse.")
    inductive_mvar: Decimal = field("Its inductive power.")
    capacitive_mvar: Decimal = field("Its capacitive power.")
    technical_check: CheckStatus = field("Needed, with the next, to offer against congestion.")
    grid_check: CheckStatus = field("Whether the network bears its activation.")
    reactive_check: CheckStatus = field("Needed to offer reactive energy.")
    restricted_use: bool = field("Whether it falls short of the common product specifications.")
    remark: str | None = field("The operator's words on its last check.")
    registered_at: datetime = field("When it was last described.")


@output
class NodeEffect(Record[networks.NodeEffect]):
    """How one node bears on a congestion."""

    node: NetworkNode = link(networks.Node, "node_id", "The node.")
    effect: Decimal = field("The MW of load on the congested element from 1 MW more injected there.")


@output
class ResourceInfluence(View[resources.Influence]):
    """What activating a prequalified resource in one direction does to a congestion."""

    resource: Resource = computed(lambda each, _: Resource.of(each.resource), "The resource.")
    direction: Direction = field("The direction.")
    mw: Decimal = field("What it is prequalified for.")
    relief: Decimal = field("The MW relieved by each MW activated. Negative where it gets worse.")


@output
class Congestion(Record[networks.Congestion]):
    """An element of a network that can be overloaded."""

    zone: NetworkZone = link(networks.Zone, "zone_id", "Where it is.")
    name: str = field("The operator's name for it.")
    effects: Connection[NodeEffect] = children(
        networks.NodeEffect, "congestion_id", "From the network model.", *current()
    )

    @resolver
    async def relieved_by(self, info: Info) -> list[ResourceInfluence]:
        """The most helpful first."""
        found = await info.context.batched(Congestion, self.source.id, resources.influences)
        return ResourceInfluence.each(each for each in found if each.relief > 0)

    @resolver
    async def worsened_by(self, info: Info) -> list[ResourceInfluence]:
        """The most harmful first."""
        found = await info.context.batched(Congestion, self.source.id, resources.influences)
        return ResourceInfluence.each(each for each in reversed(found) if each.relief < 0)


@input_type
class CongestionDescribeInput(Creation):
    """A congestion. With a known name, the table takes the place of its old one."""

    zone_id: strawberry.ID = field("Where it is.")
    name: str = field("Unique in the zone.")
    file: FileInput = field("CSV or Excel, with the columns `node` and `effect`.")


@input_type
class ResourceRegisterInput(Creation):
    """A unit at a node. Sent again, it replaces the figures, and the checks start afresh."""

    node_id: strawberry.ID = field("Where it is connected.")
    unit_id: strawberry.ID | None = field("A unit that the portal knows.", default=None)
    unit: UnitInput | None = field("Or a new one.", default=None)
    technology: Technology | None = field("What it is at this node. By default, the unit's.", default=None)
    up_mw: Decimal | None = field("How much more it can inject, or less it can draw.", default=None)
    down_mw: Decimal | None = field("The reverse.", default=None)
    inductive_mvar: Decimal | None = field("Its inductive power.", default=None)
    capacitive_mvar: Decimal | None = field("Its capacitive power.", default=None)
    balance_party_id: strawberry.ID | None = field("Only if you are not a registered provider.", default=None)
    supplier_party_id: strawberry.ID | None = field(
        "For a group's consumers whose supplier is in another balance responsible party: that party.",
        default=None,
    )
    high_efficiency: bool = field("Whether it is high-efficiency cogeneration.", default=False)
    self_supply: bool = field("Whether its power is not fed into the network.", default=False)


@input_type
class ResourceCheckRecordInput:
    """The result of one check. A later failure withdraws the prequalification."""

    resource_id: strawberry.ID = field("A resource in your network.")
    check: ResourceCheck = field("Which check.")
    passed: bool = field("Its result.")
    restricted_use: bool | None = field("Whether it falls short of the common specifications.", default=None)
    remark: str | None = field("Needed for a failure. The participant reads it.", default=None)


@output
class ResourcePayload(Payload):
    """The resource, or why it was refused."""

    resource: Resource | None = field("Null if refused.")


@output
class CongestionPayload(FilePayload):
    """The congestion, or why it was refused."""

    congestion: Congestion | None = field("Null if refused.")
