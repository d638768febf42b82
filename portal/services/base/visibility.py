"""Who sees which rows. Whatever is not shown here is hidden."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, String, and_, cast, false, func, or_, true
from sqlalchemy.orm import class_mapper
from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.market.base.terms import Role
from portal.services.base.access import (
    ACCOUNTANTS,
    ADMINISTRATOR,
    AUDITORS,
    BALANCE_PARTY,
    EVERYONE,
    NETWORK_OPERATORS,
    OPERATORS,
    OVERSEERS,
    PARTICIPANTS,
    PROVIDER,
    REGULATOR,
    TRADERS,
    Caller,
)
from portal.store.accounts.identities import Identity
from portal.store.accounts.parties import ApiKey, Organisation, User
from portal.store.accounts.tax_details import TaxDetails
from portal.store.base.attachments import Attachment
from portal.store.base.events import Event
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.base.rows import Row
from portal.store.base.stale_marks import StaleMark
from portal.store.bidding.bids import Bid, BidRestriction
from portal.store.bidding.gates import BidCall, GateExtension
from portal.store.billing.guarantees import DefaultNotice, Guarantee, GuaranteeRequirement
from portal.store.billing.invoices import Invoice, InvoiceLine, Invoicing, Payment
from portal.store.billing.ledger import LedgerEntry, Sheet
from portal.store.billing.statements import BankEntry, BankStatement
from portal.store.capacity.auctions import (
    CapacityAnnex,
    CapacityAnnexLine,
    CapacityAuction,
    CapacityNeed,
    CapacityOffer,
)
from portal.store.capacity.confirmations import (
    CapacityConfirmation,
    CapacityConfirmationLine,
    CapacityUnavailability,
)
from portal.store.capacity.transfers import CapacityTransfer, CapacityTransferLine
from portal.store.dispatch.activations import Activation, Transaction
from portal.store.dispatch.confirmations import Confirmation, ConfirmationLine, ConfirmationRun
from portal.store.dispatch.merit_orders import MeritOrderEntry
from portal.store.dispatch.orders import DispatchLine, DispatchOrder
from portal.store.dispatch.rr_auction import RrAuction, RrBidOutcome, RrBidTie, RrPrice, RrSubmission
from portal.store.dispatch.secondary_reserve import FcrEnergy, SecondaryReserve, SecondarySignal
from portal.store.disputes.corrections import (
    CorrectionCase,
    CorrectionCost,
    CorrectionOpinion,
    CorrectionRequest,
    CorrectionRun,
    CorrectionStatement,
    NoteCorrection,
)
from portal.store.disputes.disputes import Dispute, DisputeMessage
from portal.store.events.deliveries import Delivery, DeliveryAttempt, Destination
from portal.store.figures.market_prices import DayAheadPrice, PublishedPrice
from portal.store.figures.metering import MeterReading
from portal.store.figures.positions import (
    BlockExchange,
    BorderExchange,
    Designation,
    MeasuredPosition,
    SystemFigures,
)
from portal.store.figures.prices import ExchangeRate, InitialPrice
from portal.store.joining.changes import UnitChange, UnitChangeLine
from portal.store.joining.limits import PowerLimit
from portal.store.joining.prequalification import (
    Application,
    DossierStep,
    Failure,
    Qualification,
)
from portal.store.joining.registration import Contact, Registration
from portal.store.joining.responsibility import AssignmentStatus, BalanceAssignment
from portal.store.joining.units import Member, Unit
from portal.store.power.characteristics import UnitCharacteristics
from portal.store.power.declarations import Declaration, Notification
from portal.store.review.drafts import Draft, DraftVersion
from portal.store.review.edition_swaps import EditionSwap, SwapConflict
from portal.store.review.replays import RESULTS, Replay
from portal.store.settlement.imbalances import MonthlyImbalance, PartyPosition
from portal.store.settlement.notes import Note, NoteLine
from portal.store.settlement.runs import Settlement
from portal.store.tenders.contracts import Contract, ReactiveReading
from portal.store.tenders.networks import Congestion, Node, NodeEffect, RegisterGrant, Zone
from portal.store.tenders.resources import CurtailmentSplit, RenewableOutput, Resource, ResourceCosts
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer, TenderReport


@dataclass(frozen=True)
class Sight:
    """The roles that see every row of a table, and the columns by which a row is someone's own."""

    all_rows: frozenset[Role]
    own_organisation: Mapping[str, frozenset[Role]] = field(default_factory=dict)
    own_user: str | None = None
    to_balance_party: bool = False
    """Whether a provider's rows also show to a party that answers, or has answered, for its balance."""
    sealed: bool = False
    """Whether a row is hidden even from `all_rows` until the moment in its `sealed_until`."""
    sealed_from_operator: bool = False
    """Whether a sealed row shows to the operator in its `operator_id` from that moment too."""
    by_grant: bool = False
    """Whether an operator's rows also show to the neighbours to whom it has opened its register."""
    private: Callable[[], ColumnElement[bool]] | None = None
    """The rows of one network's own business. Of `all_rows`, only the regulator sees those."""
    with_parent: tuple[str, type[Row]] | None = None
    """The column and table of the row with which a row shows."""
    public: bool = False
    """Whether every row shows even to a visitor with no key."""
    publishable: bool = False
    """Whether a row is public once it has a `published_at`."""


def _of_a_distributor(column: Any) -> Callable[[], ColumnElement[bool]]:
    is_distributor = cast(Organisation.roles, String).contains(Role.DISTRIBUTION_OPERATOR.value)
    return lambda: func.coalesce(column, 0).in_(select(col(Organisation.id)).where(is_distributor))


def _without_the_tso() -> ColumnElement[bool]:
    tso = select(col(Organisation.id)).filter_by(roles=(Role.TSO,))
    return col(Sheet.holder_id).not_in(tso) & col(Sheet.counterparty_id).not_in(tso)


_PROVIDERS_OWN = {"provider_id": PROVIDER}
_WITH_BALANCE_PARTY = _PROVIDERS_OWN | {"balance_party_id": BALANCE_PARTY}
_PARTYS_OWN = {"party_id": PROVIDER | BALANCE_PARTY}
_PAYER_AND_PAYEE = {"party_id": TRADERS, "counterparty_id": TRADERS}
_PARTY_AND_ISSUER = _PARTYS_OWN | {"issuer_id": OPERATORS}
_BOTH_SIDES = {"giver_id": PROVIDER, "receiver_id": PROVIDER}
_OPERATORS_OWN = {"operator_id": NETWORK_OPERATORS}
_BETWEEN_THEM = _PROVIDERS_OWN | _OPERATORS_OWN
_PUBLIC = Sight(EVERYONE, public=True)

SEES: Mapping[type[Row], Sight] = {
    Organisation: Sight(ACCOUNTANTS | ADMINISTRATOR, {"id": EVERYONE}),
    TaxDetails: Sight(ACCOUNTANTS | ADMINISTRATOR, {"organisation_id": EVERYONE}),
    User: Sight(AUDITORS, {"organisation_id": EVERYONE}),
    ApiKey: Sight(ADMINISTRATOR, own_user="user_id"),
    Identity: Sight(ADMINISTRATOR, own_user="user_id"),
    Destination: Sight(ADMINISTRATOR, own_user="user_id"),
    Delivery: Sight(frozenset(), with_parent=("destination_id", Destination)),
    DeliveryAttempt: Sight(frozenset(), with_parent=("delivery_id", Delivery)),
    Event: Sight(AUDITORS, {"organisation_id": EVERYONE}, own_user="user_id", sealed=True),
    Draft: Sight(frozenset(), {"organisation_id": EVERYONE}, publishable=True),
    DraftVersion: Sight(frozenset(), {"organisation_id": EVERYONE}, publishable=True),
    Replay: Sight(frozenset(), {"organisation_id": OVERSEERS} | _PROVIDERS_OWN),
    # Reached only through their replay.
    **dict.fromkeys(RESULTS, Sight(frozenset(), {"organisation_id": OVERSEERS | PROVIDER})),
    EditionSwap: Sight(OVERSEERS, publishable=True),
    SwapConflict: Sight(OVERSEERS, _PROVIDERS_OWN),
    Unit: Sight(ACCOUNTANTS, _PROVIDERS_OWN, to_balance_party=True),
    Member: Sight(OVERSEERS, _PROVIDERS_OWN),
    Application: Sight(OVERSEERS, _PROVIDERS_OWN),
    Qualification: Sight(OVERSEERS, _PROVIDERS_OWN),
    PowerLimit: Sight(OVERSEERS, _PROVIDERS_OWN),
    UnitChange: Sight(OVERSEERS, _PROVIDERS_OWN | {"receiver_id": PROVIDER}),
    UnitChangeLine: Sight(OVERSEERS, _PROVIDERS_OWN),
    DossierStep: Sight(OVERSEERS, _PROVIDERS_OWN),
    Attachment: Sight(
        OVERSEERS,
        {"sender_id": PARTICIPANTS, "recipient_id": OPERATORS},
        private=_of_a_distributor(Attachment.recipient_id),
    ),
    Failure: Sight(OVERSEERS, _PROVIDERS_OWN),
    Registration: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    Contact: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    Guarantee: Sight(ACCOUNTANTS, _PARTYS_OWN),
    GuaranteeRequirement: Sight(ACCOUNTANTS, _PARTYS_OWN),
    DefaultNotice: Sight(ACCOUNTANTS, _PARTYS_OWN),
    BalanceAssignment: Sight(ACCOUNTANTS, _WITH_BALANCE_PARTY),
    Declaration: Sight(OVERSEERS, _WITH_BALANCE_PARTY),
    Notification: Sight(ACCOUNTANTS, _WITH_BALANCE_PARTY),
    BidRestriction: Sight(OVERSEERS, _PROVIDERS_OWN),
    GateExtension: Sight(EVERYONE),
    BidCall: Sight(EVERYONE),
    Receipt: Sight(
        OVERSEERS,
        {"sender_id": PARTICIPANTS | OPERATORS},
        sealed=True,
        private=lambda: col(Receipt.kind).in_([ReceiptKind.TENDER_OFFERS, ReceiptKind.REACTIVE_METERING]),
    ),
    Bid: Sight(OVERSEERS, _PROVIDERS_OWN),
    RrSubmission: Sight(OVERSEERS),
    RrAuction: Sight(OVERSEERS),
    RrBidOutcome: Sight(OVERSEERS, _PROVIDERS_OWN),
    RrBidTie: Sight(OVERSEERS, _PROVIDERS_OWN),
    RrPrice: Sight(EVERYONE),
    CapacityAuction: Sight(EVERYONE),
    CapacityNeed: Sight(EVERYONE),
    CapacityOffer: Sight(OVERSEERS, _PROVIDERS_OWN, sealed=True),
    CapacityAnnex: Sight(OVERSEERS, _PROVIDERS_OWN),
    CapacityAnnexLine: Sight(OVERSEERS, _PROVIDERS_OWN),
    CapacityTransfer: Sight(OVERSEERS, _BOTH_SIDES),
    CapacityTransferLine: Sight(OVERSEERS, _BOTH_SIDES),
    CapacityConfirmation: Sight(OVERSEERS, _PROVIDERS_OWN),
    CapacityConfirmationLine: Sight(OVERSEERS, _PROVIDERS_OWN),
    CapacityUnavailability: Sight(OVERSEERS, _PROVIDERS_OWN),
    Activation: Sight(ACCOUNTANTS),
    Transaction: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    UnitCharacteristics: Sight(OVERSEERS, _PROVIDERS_OWN),
    MeritOrderEntry: Sight(OVERSEERS, _PROVIDERS_OWN),
    SecondaryReserve: Sight(ACCOUNTANTS),
    SecondarySignal: Sight(ACCOUNTANTS),
    FcrEnergy: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    DispatchOrder: Sight(OVERSEERS, _PROVIDERS_OWN),
    DispatchLine: Sight(OVERSEERS, _PROVIDERS_OWN),
    ConfirmationRun: Sight(ACCOUNTANTS),
    Confirmation: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    ConfirmationLine: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    Zone: _PUBLIC,
    Node: _PUBLIC,
    Congestion: Sight(REGULATOR, _OPERATORS_OWN),
    NodeEffect: Sight(REGULATOR, _OPERATORS_OWN),
    RegisterGrant: Sight(REGULATOR, _OPERATORS_OWN | {"neighbour_id": NETWORK_OPERATORS}),
    Resource: Sight(REGULATOR, _BETWEEN_THEM, by_grant=True),
    ResourceCosts: Sight(REGULATOR, _BETWEEN_THEM),
    CurtailmentSplit: Sight(REGULATOR, _BETWEEN_THEM),
    RenewableOutput: Sight(REGULATOR, _OPERATORS_OWN),
    Tender: _PUBLIC,
    TenderLot: _PUBLIC,
    TenderOffer: Sight(REGULATOR, _PROVIDERS_OWN, sealed=True, sealed_from_operator=True),
    TenderReport: Sight(REGULATOR, _OPERATORS_OWN),
    Contract: Sight(REGULATOR, _BETWEEN_THEM),
    ReactiveReading: Sight(REGULATOR, _BETWEEN_THEM),
    MeterReading: Sight(ACCOUNTANTS, _PROVIDERS_OWN),
    BlockExchange: Sight(ACCOUNTANTS, {"seller_id": BALANCE_PARTY, "buyer_id": BALANCE_PARTY}),
    BorderExchange: Sight(ACCOUNTANTS, {"party_id": BALANCE_PARTY}),
    MeasuredPosition: Sight(ACCOUNTANTS, {"party_id": BALANCE_PARTY}),
    PartyPosition: Sight(ACCOUNTANTS, {"party_id": BALANCE_PARTY}),
    MonthlyImbalance: Sight(ACCOUNTANTS, {"party_id": BALANCE_PARTY}),
    Designation: Sight(
        ACCOUNTANTS, {"party_id": BALANCE_PARTY, "operator_id": frozenset([Role.DISTRIBUTION_OPERATOR])}
    ),
    SystemFigures: Sight(ACCOUNTANTS),
    InitialPrice: Sight(EVERYONE),
    ExchangeRate: Sight(EVERYONE),
    DayAheadPrice: Sight(EVERYONE),
    PublishedPrice: Sight(EVERYONE),
    Settlement: Sight(ACCOUNTANTS, _OPERATORS_OWN, private=_of_a_distributor(Settlement.operator_id)),
    Note: Sight(ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(Note.issuer_id)),
    StaleMark: Sight(ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(StaleMark.issuer_id)),
    NoteLine: Sight(frozenset(), with_parent=("note_id", Note)),
    Sheet: Sight(ACCOUNTANTS, {"holder_id": TRADERS}, private=_without_the_tso),
    LedgerEntry: Sight(frozenset(), with_parent=("sheet_id", Sheet)),
    Invoicing: Sight(ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Invoicing.counterparty_id)),
    Invoice: Sight(ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Invoice.counterparty_id)),
    InvoiceLine: Sight(ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(InvoiceLine.counterparty_id)),
    Payment: Sight(ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Payment.counterparty_id)),
    # These show all of an operator's business, in the market and outside it.
    BankStatement: Sight(frozenset(), _OPERATORS_OWN),
    BankEntry: Sight(frozenset(), _OPERATORS_OWN),
    Dispute: Sight(ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(Dispute.issuer_id)),
    DisputeMessage: Sight(OVERSEERS, _PARTY_AND_ISSUER, private=_of_a_distributor(DisputeMessage.issuer_id)),
    NoteCorrection: Sight(
        ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(NoteCorrection.issuer_id)
    ),
    CorrectionRequest: Sight(ACCOUNTANTS, _PARTYS_OWN),
    CorrectionCase: _PUBLIC,
    CorrectionOpinion: _PUBLIC,
    CorrectionStatement: _PUBLIC,
    CorrectionCost: _PUBLIC,
    CorrectionRun: Sight(ACCOUNTANTS),
}


def may_list(caller: Caller, table: type[Row]) -> bool:
    return bool(_conditions(caller, table))


def authorise_listing(caller: Caller, table: type[Row]) -> None:
    """A role that could never see such rows is told so, where an empty list would mislead."""
    if not may_list(caller, table):
        raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."))


def visible(caller: Caller, table: type[Row], now: datetime | None = None) -> ColumnElement[bool]:
    """The filter that every read on a caller's behalf goes through. With no `now`, no seal has ended."""
    return or_(false(), *_conditions(caller, table, now))


def _conditions(caller: Caller, table: type[Row], now: datetime | None = None) -> list[ColumnElement[bool]]:
    sight = SEES.get(table, Sight(frozenset()))
    if sight.public:
        return [true()]
    if sight.with_parent:
        column, parent = sight.with_parent
        inherited = _conditions(caller, parent, now)
        return inherited and [getattr(table, column).in_(select(col(parent.id)).where(or_(*inherited)))]
    conditions = [
        getattr(table, column) == caller.organisation_id
        for column, roles in sight.own_organisation.items()
        if caller.roles & roles and caller.organisation_id
    ]
    if sight.to_balance_party and caller.roles & BALANCE_PARTY:
        answered_for = select(col(BalanceAssignment.provider_id)).filter_by(
            balance_party_id=caller.organisation_id, status=AssignmentStatus.APPROVED
        )
        conditions.append(class_mapper(table).c.provider_id.in_(answered_for))
    if sight.publishable:
        conditions.append(class_mapper(table).c.published_at.is_not(None))
    if sight.by_grant and caller.roles & NETWORK_OPERATORS:
        granting = select(col(RegisterGrant.operator_id)).filter_by(
            neighbour_id=caller.organisation_id, revoked_at=None
        )
        conditions.append(class_mapper(table).c.operator_id.in_(granting))
    if sight.sealed_from_operator and caller.roles & NETWORK_OPERATORS:
        conditions.append(
            and_(class_mapper(table).c.operator_id == caller.organisation_id, _is_unsealed(table, now))
        )
    if sight.own_user and caller.user_id:
        conditions.append(getattr(table, sight.own_user) == caller.user_id)
    if caller.roles & sight.all_rows:
        is_private = sight.private() if sight.private and not caller.roles & REGULATOR else false()
        conditions.append(and_(~is_private, _is_unsealed(table, now) if sight.sealed else true()))
    return conditions


def _is_unsealed(table: type[Row], now: datetime | None) -> ColumnElement[bool]:
    sealed_until = class_mapper(table).c.sealed_until
    return or_(sealed_until.is_(None), sealed_until <= now if now else false())
