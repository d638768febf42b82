"""Network operators' tenders. A quantity is in MW, or for reactive energy in MVAr; prices are in lei."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.i18n import msg
from portal.market.tenders.selection import Service, TenderKind
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, output
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, backlink, children, current, link
from portal.schema.review.rules import Edition, deciding_edition
from portal.schema.tenders.networks import NetworkNode, NetworkZone
from portal.schema.tenders.resources import Congestion, Resource
from portal.store.tenders import contracts, networks, resources
from portal.store.tenders import tenders as stored
from portal.store.tenders.tenders import OfferOutcome, TenderStatus

if TYPE_CHECKING:
    from portal.schema.tenders.contracts import Contract

publish(
    "What a tender buys.",
    {
        TenderKind.CONGESTION: msg("energy against congestion"),
        TenderKind.RESERVATION: msg("reserved capacity"),
        TenderKind.REACTIVE: msg("reactive energy"),
    },
)
publish(
    "What a resource does for a network.",
    {
        Service.UP: msg("more injection, or less consumption"),
        Service.DOWN: msg("less injection, or more consumption"),
        Service.INDUCTIVE: msg("inductive"),
        Service.CAPACITIVE: msg("capacitive"),
    },
    "NetworkService",
)
publish(
    "Where a tender stands.",
    {
        TenderStatus.ANNOUNCED: msg("announced"),
        TenderStatus.OPEN: msg("open for offers"),
        TenderStatus.CLOSED: msg("awaiting selection"),
        TenderStatus.SELECTED: msg("selected"),
        TenderStatus.LAPSED: msg("past its time for selection"),
        TenderStatus.CANCELLED: msg("cancelled"),
        TenderStatus.FAILED: msg("reported as failed"),
        TenderStatus.REPEATED: msg("repeated"),
        TenderStatus.ABANDONED: msg("abandoned"),
    },
)
publish(
    "What became of an offer in a tender.",
    {
        OfferOutcome.TAKEN: msg("It was taken whole."),
        OfferOutcome.TAKEN_IN_PART: msg("It was taken in part."),
        OfferOutcome.NOT_NEEDED: msg("The need was met before its turn came."),
        OfferOutcome.DOES_NOT_HELP: msg("At its node, it does not relieve the congestion."),
        OfferOutcome.EXCLUDED: msg("The operator left it out for its effect on the network."),
        OfferOutcome.NOT_QUALIFIED: msg("The resource was no longer prequalified for it."),
        OfferOutcome.NO_POWER_LEFT: msg("Its unit no longer had the power to spare."),
    },
    "TenderOfferOutcome",
)


@output
class Tender(Record[stored.Tender]):
    """One announcement. It is public; its offers and contracts are not."""

    operator: Party = party("operator_id", "Who buys.")
    kind: TenderKind = field("What it buys.")
    status: TenderStatus = computed(lambda row, context: row.status_at(context.now), "Where it stands.")
    zone: NetworkZone = link(networks.Zone, "zone_id", "Where resources must be.")
    node: NetworkNode | None = link(networks.Node, "node_id", "For reactive energy, the one node, if so.")
    congestion: Congestion | None = link(networks.Congestion, "congestion_id", "Only its operator sees it.")
    start: datetime = field("The start of delivery.")
    end: datetime = field("Its end.")
    from_hour: int | None = field("A reservation's first hour of each day, in Bucharest.")
    until_hour: int | None = field("The hour at which it ends each day.")
    expected_intervals: int | None = field("In about how many intervals a reservation will be used.")
    price_cap: Decimal | None = field("The highest price accepted.")
    energy_price_limit: Decimal | None = field("For a reservation's energy: a cap upward, a floor downward.")
    asks_energy_price: bool = field("Whether an offer for a reservation states its own limit.")
    admits_restricted_use: bool = field("Whether resources of restricted use can offer.")
    terms: str | None = field("The framework contract, or where to read it.")
    tso_may_activate: bool = computed(
        lambda row, _: bool(row.tso_may_activate), "Whether the TSO may activate in the operator's name."
    )
    round: int = field("1, then one more for each repetition.")
    previous: Tender | None = link(stored.Tender, "previous_id", "The failed tender that it repeats.")
    announced_at: datetime = field("When it was announced.")
    opens_at: datetime = field("From when it takes offers.")
    closes_at: datetime = field("When the gate of its last lot closes.")
    cancellation_reason: str | None = field("Why it was cancelled.")
    edition: Edition = deciding_edition("The edition of its first delivery day.")
    lots: Connection[TenderLot] = children(stored.TenderLot, "tender_id", "What it asks for.")
    offers: Connection[TenderOffer] = children(
        stored.TenderOffer,
        "tender_id",
        "Your own; for its operator, those whose gate has closed.",
        *current(),
    )
    report: TenderReport | None = backlink(stored.TenderReport, "tender_id", "For its operator and ANRE.")


@output
class TenderLot(Record[stored.TenderLot]):
    """What is bought in one merit order: an interval, a reservation, or one kind of reactive energy."""

    tender: Tender = link(stored.Tender, "tender_id", "Its tender.")
    service: Service = field("What is needed.")
    start: datetime = field("The start of delivery.")
    end: datetime = field("Its end.")
    quantity: Decimal = field("The MW, or the most MVArh in an hour.")
    min_quantity: Decimal | None = field("The fewest MVArh in an hour.")
    total_mvarh: Decimal | None = field("About how many MVArh in all.")
    closes_at: datetime = field("When its gate closes.")
    select_by: datetime = field("Until when its offers can be selected.")
    selected_at: datetime | None = field("When they were.")
    awarded_quantity: Decimal | None = field("What they gave.")
    contracts: Connection[Annotated[Contract, strawberry.lazy("portal.schema.tenders.contracts")]] = children(
        contracts.Contract, "lot_id", "Those that you may see, redispatch included.", *current()
    )


@output
class TenderOffer(Record[stored.TenderOffer]):
    """One version of an offer. A quantity of 0 records its withdrawal."""

    provider: Party = party("provider_id", "Who offers.")
    lot: TenderLot = link(stored.TenderLot, "lot_id", "What for.")
    resource: Resource = link(resources.Resource, "resource_id", "From where.")
    reference: str = field("Tells a resource's offers for one lot apart.")
    quantity: Decimal = field("MW, or MVAr.")
    min_quantity: Decimal = field("For reactive energy, the least that it will give.")
    price: Decimal = field("For one MWh, one MW for an hour, or one MVArh.")
    energy_price: Decimal | None = field("For a reservation, the limit on its later price of energy.")
    received_at: datetime = field("Equal prices go by this.")
    superseded_at: datetime | None = field("When a later version replaced it.")
    outcome: OfferOutcome | None = field("Null until its lot is selected.")


@output
class TenderReport(Record[stored.TenderReport]):
    """An operator's account to ANRE of a reservation tender that drew no offer."""

    tender: Tender = link(stored.Tender, "tender_id", "The tender.")
    description: str = field("The situation.")
    reported_at: datetime = field("When it was sent.")


@output
class TenderPayload(Payload):
    """The tender, or why it was refused."""

    tender: Tender | None = field("Null if refused.")


@output
class TenderReportPayload(Payload):
    """The report, or why it was refused."""

    report: TenderReport | None = field("Null if refused.")
