"""The whole schema."""

import logging

import strawberry
from graphql import GraphQLError
from strawberry.schema.config import StrawberryConfig
from strawberry.types import ExecutionContext

from portal.resolvers.accounts.identities import IdentityMutations, IdentityQueries
from portal.resolvers.accounts.parties import PartyMutations, PartyQueries
from portal.resolvers.bidding.bids import BidMutations, BidQueries
from portal.resolvers.bidding.gates import GateMutations, GateQueries
from portal.resolvers.billing.guarantees import GuaranteeMutations, GuaranteeQueries
from portal.resolvers.billing.invoices import InvoiceMutations, InvoiceQueries
from portal.resolvers.billing.statements import BankStatementMutations, BankStatementQueries
from portal.resolvers.capacity.auctions import CapacityMutations, CapacityQueries
from portal.resolvers.capacity.confirmations import CapacityConfirmationMutations, CapacityConfirmationQueries
from portal.resolvers.capacity.transfers import CapacityTransferMutations, CapacityTransferQueries
from portal.resolvers.dispatch.activations import ActivationMutations, ActivationQueries
from portal.resolvers.dispatch.orders import DispatchMutations, DispatchQueries
from portal.resolvers.dispatch.rr_auction import RrMutations, RrQueries
from portal.resolvers.dispatch.selection import SelectionMutations, SelectionQueries
from portal.resolvers.disputes.corrections import CorrectionMutations, CorrectionQueries
from portal.resolvers.disputes.disputes import DisputeMutations, DisputeQueries
from portal.resolvers.events.audit_trail import EventQueries
from portal.resolvers.events.feed import FeedMutations, FeedQueries, Subscription
from portal.resolvers.figures.market_data import MarketDataMutations, MarketDataQueries
from portal.resolvers.figures.metering import MeteringMutations, MeteringQueries
from portal.resolvers.figures.positions import PositionMutations, PositionQueries
from portal.resolvers.joining.changes import UnitChangeMutations, UnitChangeQueries
from portal.resolvers.joining.dossiers import DossierMutations, DossierQueries
from portal.resolvers.joining.prequalification import PrequalificationMutations, PrequalificationQueries
from portal.resolvers.joining.registration import RegistrationMutations, RegistrationQueries
from portal.resolvers.joining.sanctions import SanctionMutations, SanctionQueries
from portal.resolvers.power.declarations import DeclarationMutations, DeclarationQueries
from portal.resolvers.review.drafts import DraftMutations, DraftQueries
from portal.resolvers.review.edition_swaps import EditionSwapMutations, EditionSwapQueries
from portal.resolvers.review.missed_deadlines import MissedDeadlineQueries
from portal.resolvers.review.replays import ReplayMutations, ReplayQueries
from portal.resolvers.review.rules import RuleQueries
from portal.resolvers.settlement.calculations import CalculationQueries
from portal.resolvers.settlement.imbalances import ImbalanceQueries
from portal.resolvers.settlement.notes import SettlementMutations, SettlementQueries
from portal.resolvers.tenders.contracts import ContractMutations, ContractQueries
from portal.resolvers.tenders.networks import NetworkMutations, NetworkQueries
from portal.resolvers.tenders.tenders import TenderMutations, TenderQueries
from portal.schema.base.context import FollowRules, QueriesHoldNothingUp
from portal.schema.base.errors import is_unexpected
from portal.schema.base.fields import output
from portal.schema.base.limits import Limits, ShortQueryParserCache, ShortQueryValidationCache
from portal.schema.base.scalars import SCALARS
from portal.schema.events.live import SubscriptionsAloneAreLive

_log = logging.getLogger("portal")


@output
class Query(
    FeedQueries,
    EventQueries,
    IdentityQueries,
    MissedDeadlineQueries,
    CorrectionQueries,
    DisputeQueries,
    ContractQueries,
    TenderQueries,
    NetworkQueries,
    GuaranteeQueries,
    InvoiceQueries,
    BankStatementQueries,
    SettlementQueries,
    ImbalanceQueries,
    PositionQueries,
    MarketDataQueries,
    MeteringQueries,
    DispatchQueries,
    SelectionQueries,
    RrQueries,
    ActivationQueries,
    GateQueries,
    CapacityConfirmationQueries,
    CapacityTransferQueries,
    CapacityQueries,
    BidQueries,
    DeclarationQueries,
    RegistrationQueries,
    SanctionQueries,
    UnitChangeQueries,
    DossierQueries,
    PrequalificationQueries,
    PartyQueries,
    CalculationQueries,
    EditionSwapQueries,
    ReplayQueries,
    DraftQueries,
    RuleQueries,
):
    """The rules are public. The rest needs a key, and shows only what its user may see."""


@output
class Mutation(
    FeedMutations,
    IdentityMutations,
    CorrectionMutations,
    DisputeMutations,
    ContractMutations,
    TenderMutations,
    NetworkMutations,
    GuaranteeMutations,
    InvoiceMutations,
    BankStatementMutations,
    SettlementMutations,
    PositionMutations,
    MarketDataMutations,
    MeteringMutations,
    DispatchMutations,
    SelectionMutations,
    RrMutations,
    ActivationMutations,
    GateMutations,
    CapacityConfirmationMutations,
    CapacityTransferMutations,
    CapacityMutations,
    BidMutations,
    DeclarationMutations,
    RegistrationMutations,
    SanctionMutations,
    UnitChangeMutations,
    DossierMutations,
    PrequalificationMutations,
    PartyMutations,
    EditionSwapMutations,
    ReplayMutations,
    DraftMutations,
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
    Subscription,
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
