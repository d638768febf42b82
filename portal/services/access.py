"""Who may do what, and who may see what. Whatever is not granted here is denied."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from typing import Any

from sqlalchemy import ColumnElement, String, and_, cast, false, func, or_, true
from sqlalchemy.orm import class_mapper
from sqlmodel import col, select

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.market.terms import Role
from portal.store.activations import Activation, Transaction
from portal.store.attachments import Attachment
from portal.store.bids import Bid, BidRestriction
from portal.store.capacity import (
    CapacityAnnex,
    CapacityAnnexLine,
    CapacityAuction,
    CapacityNeed,
    CapacityOffer,
)
from portal.store.capacity_confirmations import (
    CapacityConfirmation,
    CapacityConfirmationLine,
    CapacityUnavailability,
)
from portal.store.capacity_transfers import CapacityTransfer, CapacityTransferLine
from portal.store.characteristics import UnitCharacteristics
from portal.store.confirmations import Confirmation, ConfirmationLine, ConfirmationRun
from portal.store.contracts import Contract, ReactiveReading
from portal.store.corrections import (
    CorrectionCase,
    CorrectionCost,
    CorrectionOpinion,
    CorrectionRequest,
    CorrectionRun,
    CorrectionStatement,
    NoteCorrection,
)
from portal.store.declarations import Declaration, Notification
from portal.store.deliveries import Delivery, DeliveryAttempt, Destination
from portal.store.identities import Identity
from portal.store.dispatch_orders import DispatchLine, DispatchOrder
from portal.store.disputes import Dispute, DisputeMessage
from portal.store.drafts import Draft, DraftVersion
from portal.store.edition_swaps import EditionSwap, SwapConflict
from portal.store.events import Event
from portal.store.gates import BidCall, GateExtension
from portal.store.guarantees import DefaultNotice, Guarantee, GuaranteeRequirement
from portal.store.imbalances import MonthlyImbalance, PartyPosition
from portal.store.invoices import Invoice, InvoiceLine, Invoicing, Payment
from portal.store.ledger import LedgerEntry, Sheet
from portal.store.market_prices import DayAheadPrice, PublishedPrice
from portal.store.merit_orders import MeritOrderEntry
from portal.store.metering import MeterReading
from portal.store.networks import Congestion, Node, NodeEffect, RegisterGrant, Zone
from portal.store.notes import Note, NoteLine
from portal.store.parties import ApiKey, Organisation, User
from portal.store.positions import BlockExchange, BorderExchange, Designation, MeasuredPosition, SystemFigures
from portal.store.prequalification import Application, DossierStep, Failure, Qualification
from portal.store.prices import ExchangeRate, InitialPrice
from portal.store.receipts import Receipt, ReceiptKind
from portal.store.registration import Contact, Registration
from portal.store.replays import RESULTS, Replay
from portal.store.resources import CurtailmentSplit, RenewableOutput, Resource, ResourceCosts
from portal.store.responsibility import AssignmentStatus, BalanceAssignment
from portal.store.rows import Row
from portal.store.rr_auction import RrAuction, RrBidOutcome, RrPrice, RrSubmission
from portal.store.secondary_reserve import FcrEnergy, SecondaryReserve, SecondarySignal
from portal.store.settlements import Settlement
from portal.store.tenders import Tender, TenderLot, TenderOffer, TenderReport
from portal.store.units import Member, Unit


@dataclass(frozen=True)
class Caller:
    user_id: int | None
    organisation_id: int | None
    roles: frozenset[Role]
    read_only: bool = False

    @classmethod
    def of(cls, user: User) -> "Caller":
        return cls(user.id, user.organisation_id, frozenset(user.roles), user.read_only)


# Whoever runs a command on the server holds its database anyway.
COMMAND_LINE = Caller(None, None, frozenset([Role.ADMINISTRATOR]))
# For what happens at a time, with no one asking.
THE_PORTAL = Caller(None, None, frozenset())
# For what is public, whoever asks.
ANYONE = Caller(None, None, frozenset())


class Action(Enum):
    MANAGE_PARTIES = auto()
    DRAFT = auto()
    REPLAY = auto()
    PROPOSE_EDITION = auto()
    APPROVE_EDITION = auto()
    CREATE_KEY = auto()
    REVOKE_KEY = auto()
    FOLLOW = auto()
    GET_MAIL = auto()
    VERIFY = auto()
    APPLY = auto()
    QUALIFY = auto()
    REGISTER = auto()
    SEEK_REGISTRATION = auto()
    TAKE_RESPONSIBILITY = auto()
    REFUSE_RESPONSIBILITY = auto()
    DECLARE = auto()
    BID = auto()
    OVERSEE_BIDDING = auto()
    BUY_CAPACITY = auto()
    SELL_CAPACITY = auto()
    ACTIVATE = auto()
    ANSWER_ORDER = auto()
    SUBMIT_METERING = auto()
    SUBMIT_POSITIONS = auto()
    PUBLISH_PRICES = auto()
    OPERATE_NETWORK = auto()
    SETTLE = auto()
    SETTLE_OWN_MARKET = auto()
    INVOICE = auto()
    RECORD_PAYMENT = auto()
    MANAGE_CREDIT = auto()
    DISPUTE = auto()
    DECIDE_DISPUTE = auto()
    LEAD_CORRECTION = auto()
    GIVE_OPINION = auto()
    OBJECT_TO_CORRECTION = auto()
    REVIEW_DEADLINES = auto()


_EVERYONE = frozenset(Role)
_PROVIDER = frozenset([Role.PROVIDER])
_BALANCE_PARTY = frozenset([Role.BALANCE_RESPONSIBLE_PARTY])
_TSO = frozenset([Role.TSO])
_DISTRIBUTOR = frozenset([Role.DISTRIBUTION_OPERATOR])
_TRADERS = _PROVIDER | _BALANCE_PARTY | _DISTRIBUTOR
_ADMINISTRATOR = frozenset([Role.ADMINISTRATOR])
_SETTLERS = _TSO | {Role.SETTLEMENT_OPERATOR}
_NETWORK_OPERATORS = _TSO | {Role.DISTRIBUTION_OPERATOR}
_REGULATOR = frozenset([Role.REGULATOR])
_OPERATORS = _SETTLERS | {Role.DISTRIBUTION_OPERATOR}
_PARTICIPANTS = _PROVIDER | _BALANCE_PARTY
_OVERSEERS = _TSO | {Role.REGULATOR}
_ACCOUNTANTS = _SETTLERS | _OVERSEERS
_AUDITORS = _ADMINISTRATOR | {Role.REGULATOR}

MAY: Mapping[Action, frozenset[Role]] = {
    Action.MANAGE_PARTIES: _ADMINISTRATOR,
    Action.DRAFT: _EVERYONE - _ADMINISTRATOR,
    Action.REPLAY: _OVERSEERS | _PROVIDER,
    Action.PROPOSE_EDITION: _TSO,
    Action.APPROVE_EDITION: _OVERSEERS,
    Action.CREATE_KEY: _EVERYONE,
    Action.REVOKE_KEY: _EVERYONE,
    Action.FOLLOW: _EVERYONE,
    Action.GET_MAIL: _TRADERS | _TSO,
    Action.VERIFY: _AUDITORS,
    Action.APPLY: _PROVIDER,
    Action.QUALIFY: _TSO,
    Action.REGISTER: _TSO,
    Action.SEEK_REGISTRATION: _PROVIDER,
    Action.TAKE_RESPONSIBILITY: _BALANCE_PARTY,
    Action.REFUSE_RESPONSIBILITY: _BALANCE_PARTY | _TSO,
    Action.DECLARE: _PROVIDER | _BALANCE_PARTY,
    Action.BID: _PROVIDER,
    Action.OVERSEE_BIDDING: _TSO,
    Action.BUY_CAPACITY: _TSO,
    Action.SELL_CAPACITY: _PROVIDER,
    Action.ACTIVATE: _TSO,
    Action.ANSWER_ORDER: _PROVIDER,
    Action.SUBMIT_METERING: _TSO,
    Action.SUBMIT_POSITIONS: _SETTLERS,
    Action.PUBLISH_PRICES: _SETTLERS,
    Action.OPERATE_NETWORK: _NETWORK_OPERATORS,
    Action.SETTLE: _SETTLERS,
    Action.SETTLE_OWN_MARKET: _OPERATORS,
    Action.INVOICE: _SETTLERS | _TRADERS,
    Action.RECORD_PAYMENT: _TSO | _DISTRIBUTOR,
    Action.MANAGE_CREDIT: _TSO,
    Action.DISPUTE: _PARTICIPANTS,
    Action.DECIDE_DISPUTE: _OPERATORS,
    Action.LEAD_CORRECTION: _TSO,
    Action.GIVE_OPINION: _EVERYONE - _ADMINISTRATOR,
    Action.OBJECT_TO_CORRECTION: _PARTICIPANTS | _OPERATORS,
    Action.REVIEW_DEADLINES: _OPERATORS | {Role.REGULATOR},
}
# A leaked key must be revocable by its holder, whoever that is.
_EVEN_READ_ONLY = frozenset([Action.REVOKE_KEY])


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


_PROVIDERS_OWN = {"provider_id": _PROVIDER}
_WITH_BALANCE_PARTY = _PROVIDERS_OWN | {"balance_party_id": _BALANCE_PARTY}
_PARTYS_OWN = {"party_id": _PROVIDER | _BALANCE_PARTY}
_PAYER_AND_PAYEE = {"party_id": _TRADERS, "counterparty_id": _TRADERS}
_PARTY_AND_ISSUER = _PARTYS_OWN | {"issuer_id": _OPERATORS}
_BOTH_SIDES = {"giver_id": _PROVIDER, "receiver_id": _PROVIDER}
_OPERATORS_OWN = {"operator_id": _NETWORK_OPERATORS}
_BETWEEN_THEM = _PROVIDERS_OWN | _OPERATORS_OWN
_PUBLIC = Sight(_EVERYONE, public=True)

SEES: Mapping[type[Row], Sight] = {
    Organisation: Sight(_ACCOUNTANTS | _ADMINISTRATOR, {"id": _EVERYONE}),
    User: Sight(_AUDITORS, {"organisation_id": _EVERYONE}),
    ApiKey: Sight(_ADMINISTRATOR, own_user="user_id"),
    Identity: Sight(_ADMINISTRATOR, own_user="user_id"),
    Destination: Sight(_ADMINISTRATOR, own_user="user_id"),
    Delivery: Sight(frozenset(), with_parent=("destination_id", Destination)),
    DeliveryAttempt: Sight(frozenset(), with_parent=("delivery_id", Delivery)),
    Event: Sight(_AUDITORS, {"organisation_id": _EVERYONE}, own_user="user_id", sealed=True),
    Draft: Sight(frozenset(), {"organisation_id": _EVERYONE}, publishable=True),
    DraftVersion: Sight(frozenset(), {"organisation_id": _EVERYONE}, publishable=True),
    Replay: Sight(frozenset(), {"organisation_id": _OVERSEERS} | _PROVIDERS_OWN),
    # Reached only through their replay.
    **dict.fromkeys(RESULTS, Sight(frozenset(), {"organisation_id": _OVERSEERS | _PROVIDER})),
    EditionSwap: Sight(_OVERSEERS, publishable=True),
    SwapConflict: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Unit: Sight(_ACCOUNTANTS, _PROVIDERS_OWN, to_balance_party=True),
    Member: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Application: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Qualification: Sight(_OVERSEERS, _PROVIDERS_OWN),
    DossierStep: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Attachment: Sight(
        _OVERSEERS,
        {"sender_id": _PARTICIPANTS, "recipient_id": _OPERATORS},
        private=_of_a_distributor(Attachment.recipient_id),
    ),
    Failure: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Registration: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    Contact: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    Guarantee: Sight(_ACCOUNTANTS, _PARTYS_OWN),
    GuaranteeRequirement: Sight(_ACCOUNTANTS, _PARTYS_OWN),
    DefaultNotice: Sight(_ACCOUNTANTS, _PARTYS_OWN),
    BalanceAssignment: Sight(_ACCOUNTANTS, _WITH_BALANCE_PARTY),
    Declaration: Sight(_OVERSEERS, _WITH_BALANCE_PARTY),
    Notification: Sight(_ACCOUNTANTS, _WITH_BALANCE_PARTY),
    BidRestriction: Sight(_OVERSEERS, _PROVIDERS_OWN),
    GateExtension: Sight(_EVERYONE),
    BidCall: Sight(_EVERYONE),
    Receipt: Sight(
        _OVERSEERS,
        {"sender_id": _PARTICIPANTS | _OPERATORS},
        sealed=True,
        private=lambda: col(Receipt.kind).in_([ReceiptKind.TENDER_OFFERS, ReceiptKind.REACTIVE_METERING]),
    ),
    Bid: Sight(_OVERSEERS, _PROVIDERS_OWN),
    RrSubmission: Sight(_OVERSEERS),
    RrAuction: Sight(_OVERSEERS),
    RrBidOutcome: Sight(_OVERSEERS, _PROVIDERS_OWN),
    RrPrice: Sight(_EVERYONE),
    CapacityAuction: Sight(_EVERYONE),
    CapacityNeed: Sight(_EVERYONE),
    CapacityOffer: Sight(_OVERSEERS, _PROVIDERS_OWN, sealed=True),
    CapacityAnnex: Sight(_OVERSEERS, _PROVIDERS_OWN),
    CapacityAnnexLine: Sight(_OVERSEERS, _PROVIDERS_OWN),
    CapacityTransfer: Sight(_OVERSEERS, _BOTH_SIDES),
    CapacityTransferLine: Sight(_OVERSEERS, _BOTH_SIDES),
    CapacityConfirmation: Sight(_OVERSEERS, _PROVIDERS_OWN),
    CapacityConfirmationLine: Sight(_OVERSEERS, _PROVIDERS_OWN),
    CapacityUnavailability: Sight(_OVERSEERS, _PROVIDERS_OWN),
    Activation: Sight(_ACCOUNTANTS),
    Transaction: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    UnitCharacteristics: Sight(_OVERSEERS, _PROVIDERS_OWN),
    MeritOrderEntry: Sight(_OVERSEERS, _PROVIDERS_OWN),
    SecondaryReserve: Sight(_ACCOUNTANTS),
    SecondarySignal: Sight(_ACCOUNTANTS),
    FcrEnergy: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    DispatchOrder: Sight(_OVERSEERS, _PROVIDERS_OWN),
    DispatchLine: Sight(_OVERSEERS, _PROVIDERS_OWN),
    ConfirmationRun: Sight(_ACCOUNTANTS),
    Confirmation: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    ConfirmationLine: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    Zone: _PUBLIC,
    Node: _PUBLIC,
    Congestion: Sight(_REGULATOR, _OPERATORS_OWN),
    NodeEffect: Sight(_REGULATOR, _OPERATORS_OWN),
    RegisterGrant: Sight(_REGULATOR, _OPERATORS_OWN | {"neighbour_id": _NETWORK_OPERATORS}),
    Resource: Sight(_REGULATOR, _BETWEEN_THEM, by_grant=True),
    ResourceCosts: Sight(_REGULATOR, _BETWEEN_THEM),
    CurtailmentSplit: Sight(_REGULATOR, _BETWEEN_THEM),
    RenewableOutput: Sight(_REGULATOR, _OPERATORS_OWN),
    Tender: _PUBLIC,
    TenderLot: _PUBLIC,
    TenderOffer: Sight(_REGULATOR, _PROVIDERS_OWN, sealed=True, sealed_from_operator=True),
    TenderReport: Sight(_REGULATOR, _OPERATORS_OWN),
    Contract: Sight(_REGULATOR, _BETWEEN_THEM),
    ReactiveReading: Sight(_REGULATOR, _BETWEEN_THEM),
    MeterReading: Sight(_ACCOUNTANTS, _PROVIDERS_OWN),
    BlockExchange: Sight(_ACCOUNTANTS, {"seller_id": _BALANCE_PARTY, "buyer_id": _BALANCE_PARTY}),
    BorderExchange: Sight(_ACCOUNTANTS, {"party_id": _BALANCE_PARTY}),
    MeasuredPosition: Sight(_ACCOUNTANTS, {"party_id": _BALANCE_PARTY}),
    PartyPosition: Sight(_ACCOUNTANTS, {"party_id": _BALANCE_PARTY}),
    MonthlyImbalance: Sight(_ACCOUNTANTS, {"party_id": _BALANCE_PARTY}),
    Designation: Sight(
        _ACCOUNTANTS, {"party_id": _BALANCE_PARTY, "operator_id": frozenset([Role.DISTRIBUTION_OPERATOR])}
    ),
    SystemFigures: Sight(_ACCOUNTANTS),
    InitialPrice: Sight(_EVERYONE),
    ExchangeRate: Sight(_EVERYONE),
    DayAheadPrice: Sight(_EVERYONE),
    PublishedPrice: Sight(_EVERYONE),
    Settlement: Sight(_ACCOUNTANTS, _OPERATORS_OWN, private=_of_a_distributor(Settlement.operator_id)),
    Note: Sight(_ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(Note.issuer_id)),
    NoteLine: Sight(frozenset(), with_parent=("note_id", Note)),
    Sheet: Sight(_ACCOUNTANTS, {"holder_id": _TRADERS}, private=_without_the_tso),
    LedgerEntry: Sight(frozenset(), with_parent=("sheet_id", Sheet)),
    Invoicing: Sight(_ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Invoicing.counterparty_id)),
    Invoice: Sight(_ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Invoice.counterparty_id)),
    InvoiceLine: Sight(
        _ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(InvoiceLine.counterparty_id)
    ),
    Payment: Sight(_ACCOUNTANTS, _PAYER_AND_PAYEE, private=_of_a_distributor(Payment.counterparty_id)),
    Dispute: Sight(_ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(Dispute.issuer_id)),
    DisputeMessage: Sight(_OVERSEERS, _PARTY_AND_ISSUER, private=_of_a_distributor(DisputeMessage.issuer_id)),
    NoteCorrection: Sight(
        _ACCOUNTANTS, _PARTY_AND_ISSUER, private=_of_a_distributor(NoteCorrection.issuer_id)
    ),
    CorrectionRequest: Sight(_ACCOUNTANTS, _PARTYS_OWN),
    CorrectionCase: _PUBLIC,
    CorrectionOpinion: _PUBLIC,
    CorrectionStatement: _PUBLIC,
    CorrectionCost: _PUBLIC,
    CorrectionRun: Sight(_ACCOUNTANTS),
}


def signed_in(caller: Caller | None) -> Caller:
    if caller is None:
        raise refusal(Code.UNAUTHENTICATED, msg("Send your API key in the header Authorization: Bearer KEY."))
    return caller


def require_role(caller: Caller, action: Action) -> None:
    if not caller.roles & MAY[action]:
        raise refusal(Code.FORBIDDEN, msg("Your role does not allow this."))


def authorise(caller: Caller, action: Action) -> None:
    require_role(caller, action)
    if caller.read_only and action not in _EVEN_READ_ONLY:
        raise refusal(Code.FORBIDDEN, msg("You can read, but not make changes."))


def sees_whole_market(caller: Caller) -> bool:
    return bool(caller.roles & _OVERSEERS)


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
    if sight.to_balance_party and caller.roles & _BALANCE_PARTY:
        answered_for = select(col(BalanceAssignment.provider_id)).filter_by(
            balance_party_id=caller.organisation_id, status=AssignmentStatus.APPROVED
        )
        conditions.append(class_mapper(table).c.provider_id.in_(answered_for))
    if sight.publishable:
        conditions.append(class_mapper(table).c.published_at.is_not(None))
    if sight.by_grant and caller.roles & _NETWORK_OPERATORS:
        granting = select(col(RegisterGrant.operator_id)).filter_by(
            neighbour_id=caller.organisation_id, revoked_at=None
        )
        conditions.append(class_mapper(table).c.operator_id.in_(granting))
    if sight.sealed_from_operator and caller.roles & _NETWORK_OPERATORS:
        conditions.append(
            and_(class_mapper(table).c.operator_id == caller.organisation_id, _is_unsealed(table, now))
        )
    if sight.own_user and caller.user_id:
        conditions.append(getattr(table, sight.own_user) == caller.user_id)
    if caller.roles & sight.all_rows:
        is_private = sight.private() if sight.private and not caller.roles & _REGULATOR else false()
        conditions.append(and_(~is_private, _is_unsealed(table, now) if sight.sealed else true()))
    return conditions


def _is_unsealed(table: type[Row], now: datetime | None) -> ColumnElement[bool]:
    sealed_until = class_mapper(table).c.sealed_until
    return or_(sealed_until.is_(None), sealed_until <= now if now else false())
