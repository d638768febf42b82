"""Who may do what. Whatever is not granted here is denied."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from portal.core.errors import Code, refusal
from portal.core.i18n import msg
from portal.market.base.terms import Role
from portal.store.accounts.parties import User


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
    STATE_TAX_DETAILS = auto()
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
    REFUSE_UNIT_CHANGE = auto()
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


EVERYONE = frozenset(Role)
PROVIDER = frozenset([Role.PROVIDER])
BALANCE_PARTY = frozenset([Role.BALANCE_RESPONSIBLE_PARTY])
TSO = frozenset([Role.TSO])
DISTRIBUTOR = frozenset([Role.DISTRIBUTION_OPERATOR])
TRADERS = PROVIDER | BALANCE_PARTY | DISTRIBUTOR
ADMINISTRATOR = frozenset([Role.ADMINISTRATOR])
SETTLERS = TSO | {Role.SETTLEMENT_OPERATOR}
NETWORK_OPERATORS = TSO | {Role.DISTRIBUTION_OPERATOR}
REGULATOR = frozenset([Role.REGULATOR])
OPERATORS = SETTLERS | {Role.DISTRIBUTION_OPERATOR}
PARTICIPANTS = PROVIDER | BALANCE_PARTY
OVERSEERS = TSO | {Role.REGULATOR}
ACCOUNTANTS = SETTLERS | OVERSEERS
AUDITORS = ADMINISTRATOR | {Role.REGULATOR}

MAY: Mapping[Action, frozenset[Role]] = {
    Action.MANAGE_PARTIES: ADMINISTRATOR,
    Action.STATE_TAX_DETAILS: ADMINISTRATOR | TRADERS | TSO,
    Action.DRAFT: EVERYONE - ADMINISTRATOR,
    Action.REPLAY: OVERSEERS | PROVIDER,
    Action.PROPOSE_EDITION: TSO,
    Action.APPROVE_EDITION: OVERSEERS,
    Action.CREATE_KEY: EVERYONE,
    Action.REVOKE_KEY: EVERYONE,
    Action.FOLLOW: EVERYONE,
    Action.GET_MAIL: TRADERS | TSO,
    Action.VERIFY: AUDITORS,
    Action.APPLY: PROVIDER,
    Action.QUALIFY: TSO,
    Action.REFUSE_UNIT_CHANGE: PROVIDER | TSO,
    Action.REGISTER: TSO,
    Action.SEEK_REGISTRATION: PROVIDER,
    Action.TAKE_RESPONSIBILITY: BALANCE_PARTY,
    Action.REFUSE_RESPONSIBILITY: BALANCE_PARTY | TSO,
    Action.DECLARE: PROVIDER | BALANCE_PARTY,
    Action.BID: PROVIDER,
    Action.OVERSEE_BIDDING: TSO,
    Action.BUY_CAPACITY: TSO,
    Action.SELL_CAPACITY: PROVIDER,
    Action.ACTIVATE: TSO,
    Action.ANSWER_ORDER: PROVIDER,
    Action.SUBMIT_METERING: TSO,
    Action.SUBMIT_POSITIONS: SETTLERS,
    Action.PUBLISH_PRICES: SETTLERS,
    Action.OPERATE_NETWORK: NETWORK_OPERATORS,
    Action.SETTLE: SETTLERS,
    Action.SETTLE_OWN_MARKET: OPERATORS,
    Action.INVOICE: SETTLERS | TRADERS,
    Action.RECORD_PAYMENT: TSO | DISTRIBUTOR,
    Action.MANAGE_CREDIT: TSO,
    Action.DISPUTE: PARTICIPANTS,
    Action.DECIDE_DISPUTE: OPERATORS,
    Action.LEAD_CORRECTION: TSO,
    Action.GIVE_OPINION: EVERYONE - ADMINISTRATOR,
    Action.OBJECT_TO_CORRECTION: PARTICIPANTS | OPERATORS,
    Action.REVIEW_DEADLINES: OPERATORS | {Role.REGULATOR},
}
# A leaked key must be revocable by its holder, whoever that is.
_EVEN_READ_ONLY = frozenset([Action.REVOKE_KEY])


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
    return bool(caller.roles & OVERSEERS)
