"""The whole schema."""

import logging

import strawberry
from graphql import GraphQLError
from strawberry.schema.config import StrawberryConfig
from strawberry.types import ExecutionContext

from portal.resolvers import (
    activations,
    bids,
    calculations,
    capacity,
    capacity_confirmations,
    capacity_transfers,
    contracts,
    corrections,
    declarations,
    dispatch,
    disputes,
    dossiers,
    drafts,
    edition_swaps,
    events,
    feed,
    gates,
    guarantees,
    identities,
    imbalances,
    invoices,
    market_data,
    metering,
    missed_deadlines,
    networks,
    parties,
    positions,
    prequalification,
    registration,
    replays,
    rr_auction,
    rules,
    sanctions,
    selection,
    settlement,
    tenders,
)
from portal.schema.context import FollowRules, QueriesHoldNothingUp
from portal.schema.errors import is_unexpected
from portal.schema.fields import output
from portal.schema.limits import Limits, ShortQueryParserCache, ShortQueryValidationCache
from portal.schema.live import SubscriptionsAloneAreLive
from portal.schema.scalars import SCALARS

_log = logging.getLogger("portal")


@output
class Query(
    feed.FeedQueries,
    events.EventQueries,
    identities.IdentityQueries,
    missed_deadlines.MissedDeadlineQueries,
    corrections.CorrectionQueries,
    disputes.DisputeQueries,
    contracts.ContractQueries,
    tenders.TenderQueries,
    networks.NetworkQueries,
    guarantees.GuaranteeQueries,
    invoices.InvoiceQueries,
    settlement.SettlementQueries,
    imbalances.ImbalanceQueries,
    positions.PositionQueries,
    market_data.MarketDataQueries,
    metering.MeteringQueries,
    dispatch.DispatchQueries,
    selection.SelectionQueries,
    rr_auction.RrQueries,
    activations.ActivationQueries,
    gates.GateQueries,
    capacity_confirmations.CapacityConfirmationQueries,
    capacity_transfers.CapacityTransferQueries,
    capacity.CapacityQueries,
    bids.BidQueries,
    declarations.DeclarationQueries,
    registration.RegistrationQueries,
    sanctions.SanctionQueries,
    dossiers.DossierQueries,
    prequalification.PrequalificationQueries,
    parties.PartyQueries,
    calculations.CalculationQueries,
    edition_swaps.EditionSwapQueries,
    replays.ReplayQueries,
    drafts.DraftQueries,
    rules.RuleQueries,
):
    """The rules are public. The rest needs a key, and shows only what its user may see."""


@output
class Mutation(
    feed.FeedMutations,
    identities.IdentityMutations,
    corrections.CorrectionMutations,
    disputes.DisputeMutations,
    contracts.ContractMutations,
    tenders.TenderMutations,
    networks.NetworkMutations,
    guarantees.GuaranteeMutations,
    invoices.InvoiceMutations,
    settlement.SettlementMutations,
    positions.PositionMutations,
    market_data.MarketDataMutations,
    metering.MeteringMutations,
    dispatch.DispatchMutations,
    selection.SelectionMutations,
    rr_auction.RrMutations,
    activations.ActivationMutations,
    gates.GateMutations,
    capacity_confirmations.CapacityConfirmationMutations,
    capacity_transfers.CapacityTransferMutations,
    capacity.CapacityMutations,
    bids.BidMutations,
    declarations.DeclarationMutations,
    registration.RegistrationMutations,
    sanctions.SanctionMutations,
    dossiers.DossierMutations,
    prequalification.PrequalificationMutations,
    parties.PartyMutations,
    edition_swaps.EditionSwapMutations,
    replays.ReplayMutations,
    drafts.DraftMutations,
):
    """Each is done whole or not at all. A refusal is in the payload's `errors`."""


class _Schema(strawberry.Schema):
    def process_errors(
        self, errors: list[GraphQLError], execution_context: ExecutionContext | None = None
    ) -> None:
        for error in filter(is_unexpected, errors):
            _log.error("Unexpected error at %s", error.path, exc_info=error.original_error)


schema = _Schema(
    Query,
    Mutation,
    feed.Subscription,
    extensions=[
        Limits,
        SubscriptionsAloneAreLive,
        ShortQueryParserCache,
        ShortQueryValidationCache,
        QueriesHoldNothingUp,
        FollowRules,
    ],
    config=StrawberryConfig(scalar_map=SCALARS),
)
