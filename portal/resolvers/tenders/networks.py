"""Operators' networks and the flexibility register."""

from typing import Annotated

import strawberry

from portal.resolvers.base.filters import ForParty, of_party
from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import argument, output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Id,
    by_id,
    linked_to,
    public_page,
    root_page,
)
from portal.schema.tenders.networks import (
    NetworkZone,
    NetworkZoneDescribeInput,
    NetworkZonePayload,
    RegisterAccessGrantInput,
    RegisterAccessRevokeInput,
    RegisterGrant,
    RegisterGrantPayload,
)
from portal.schema.tenders.resources import (
    Congestion,
    CongestionDescribeInput,
    CongestionPayload,
    Resource,
    ResourceCheckRecordInput,
    ResourcePayload,
    ResourceRegisterInput,
)
from portal.services.tenders import networks, resources
from portal.store.tenders.networks import Zone


@output
class NetworkQueries:
    """Operators' networks and the flexibility register."""

    @resolver
    async def network_zones(
        self, info: Info, operator_id: ForParty = None, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[NetworkZone]:
        """Zones and their nodes. It needs no key."""
        return await public_page(info, NetworkZone, first, after, *of_party("operator_id", operator_id))

    @resolver
    async def congestions(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[Congestion]:
        """Congestions, with the resources that relieve or worsen them."""
        return await root_page(info, Congestion, first, after)

    @resolver
    async def resource(self, info: Info, id: Id) -> Resource | None:
        """One resource."""
        return await by_id(info, Resource, id)

    @resolver
    async def resources(
        self,
        info: Info,
        operator_id: ForParty = None,
        zone_id: Annotated[strawberry.ID | None, argument("Only those in this zone.")] = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[Resource]:
        """The flexibility register."""
        filters = of_party("operator_id", operator_id) + linked_to(Zone, "zone_id", zone_id)
        return await root_page(info, Resource, first, after, *filters)

    @resolver
    async def register_grants(
        self, info: Info, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[RegisterGrant]:
        """The access that you have given or been given."""
        return await root_page(info, RegisterGrant, first, after)


@output
class NetworkMutations:
    """Operators' networks and the flexibility register."""

    @resolver
    async def network_zone_describe(
        self, info: Info, input: Input[NetworkZoneDescribeInput]
    ) -> NetworkZonePayload:
        """Operator: enters a zone and its nodes."""
        return await mutate(info, networks.describe_zone, input, NetworkZonePayload)

    @resolver
    async def congestion_describe(
        self, info: Info, input: Input[CongestionDescribeInput]
    ) -> CongestionPayload:
        """Operator: uploads each node's effect on a congestion."""
        return await mutate(info, networks.describe_congestion, input, CongestionPayload)

    @resolver
    async def register_access_grant(
        self, info: Info, input: Input[RegisterAccessGrantInput]
    ) -> RegisterGrantPayload:
        """Operator: lets a neighbour read its resources."""
        return await mutate(info, networks.grant_register_access, input, RegisterGrantPayload)

    @resolver
    async def register_access_revoke(
        self, info: Info, input: Input[RegisterAccessRevokeInput]
    ) -> RegisterGrantPayload:
        """Operator: ends that access."""
        return await mutate(info, networks.revoke_register_access, input, RegisterGrantPayload)

    @resolver
    async def resource_register(self, info: Info, input: Input[ResourceRegisterInput]) -> ResourcePayload:
        """Provider: enters a unit in an operator's register."""
        return await mutate(info, resources.register_resource, input, ResourcePayload)

    @resolver
    async def resource_check_record(
        self, info: Info, input: Input[ResourceCheckRecordInput]
    ) -> ResourcePayload:
        """Operator: records one part of a resource's prequalification."""
        return await mutate(info, resources.record_check, input, ResourcePayload)
