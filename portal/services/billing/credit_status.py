"""Where a party stands: its guarantees, what it has left unpaid, and whether it is in default."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlmodel import col, func, select

from portal.core.errors import Code, Problem, refusal
from portal.core.i18n import msg
from portal.core.quantities import ZERO
from portal.engine.values import Facts
from portal.market.base.terms import Role
from portal.market.settlement.notes import NO_MONEY
from portal.services.base.calls import Call
from portal.services.base.tso import tso_id
from portal.services.base.visibility import authorise_listing
from portal.services.billing.invoice_book import is_unpaid, outstanding
from portal.store.accounts.parties import Organisation
from portal.store.billing.guarantees import DefaultNotice, DefaultNoticeKind, Guarantee, GuaranteeRequirement
from portal.store.billing.invoices import Invoice, Payment


@dataclass(frozen=True, kw_only=True)
class Standing:
    party_id: int
    guarantee_required: Decimal
    guarantee_held: Decimal
    top_up_by: datetime | None
    overdue: Decimal
    grounds: Sequence[Problem]
    payments_blocked: bool

    @property
    def guarantee_shortfall(self) -> Decimal:
        return max(self.guarantee_required - self.guarantee_held, NO_MONEY)

    @property
    def in_default(self) -> bool:
        return bool(self.grounds)


def read_standing(call: Call, party_id: str | None) -> Standing:
    authorise_listing(call.caller, Guarantee)
    if party_id is None:
        return standing(call, call.organisation_id)
    return standing(call, call.find(Organisation, party_id, "party_id").id)


def standing(call: Call, party_id: int) -> Standing:
    asked, held, notices = (
        requirement(call, party_id),
        guarantee_held(call, party_id),
        open_notices(call, party_id),
    )
    late = (
        select(Invoice)
        .filter_by(party_id=party_id, counterparty_id=tso_id(call))
        .where(Invoice.due_on < call.today, is_unpaid())
    )
    overdue = sum(
        (outstanding(call, each) for each in call.session.exec(late) if each.payer_id == party_id), NO_MONEY
    )
    facts: Facts = {
        "guarantee_due": asked.due_at(call.now) if asked else ZERO,
        "guarantee_held": held,
        "overdue_amount": overdue,
        "bankrupt": DefaultNoticeKind.BANKRUPTCY in notices,
        "licence_lost": DefaultNoticeKind.LICENCE_LOST in notices,
        "balance_responsible": Role.BALANCE_RESPONSIBLE_PARTY in call.get(Organisation, party_id).roles,
    }
    return Standing(
        party_id=party_id,
        guarantee_required=asked.amount if asked else NO_MONEY,
        guarantee_held=held,
        top_up_by=asked.top_up_by if asked and held < asked.amount else None,
        overdue=overdue,
        grounds=call.rules.on(call.today).scope(facts).violations("default"),
        payments_blocked=DefaultNoticeKind.PAYMENTS_BLOCKED in notices,
    )


def measure_problems(call: Call, party_id: int, occasion: str, **facts: Decimal) -> list[Problem]:
    """Why the TSO may not act against the party."""
    grounds = Decimal(len(standing(call, party_id).grounds))
    return call.rules.on(call.today).scope({"default_ground_count": grounds, **facts}).violations(occasion)


def requirement(call: Call, party_id: int) -> GuaranteeRequirement | None:
    query = select(GuaranteeRequirement).filter_by(party_id=party_id)
    return call.session.exec(query.order_by(col(GuaranteeRequirement.id).desc())).first()


def guarantee_held(call: Call, party_id: int) -> Decimal:
    guarantees = call.session.exec(select(Guarantee).filter_by(party_id=party_id)).all()
    return sum((available(call, each) for each in guarantees), NO_MONEY)


def available(call: Call, guarantee: Guarantee) -> Decimal:
    if not guarantee.is_valid_on(call.today):
        return NO_MONEY
    drawn = call.session.exec(select(func.sum(Payment.amount)).filter_by(guarantee_id=guarantee.id)).one()
    return guarantee.amount - (drawn or ZERO)


def open_notices(call: Call, party_id: int) -> dict[DefaultNoticeKind, DefaultNotice]:
    query = select(DefaultNotice).filter_by(party_id=party_id, lifted_at=None)
    return {notice.kind: notice for notice in call.session.exec(query)}


def named_participant(call: Call, party_id: str) -> int:
    party = call.find(Organisation, party_id, "party_id")
    if not {Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY} & set(party.roles):
        message = msg("{name} is neither a provider nor a balance responsible party.", name=party.name)
        raise refusal(Code.INVALID, message, "party_id")
    return party.id
