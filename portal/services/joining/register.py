"""What the register says: who is registered, and who answers for whose balance."""

from collections.abc import Iterable
from datetime import date

from sqlmodel import col, select

from portal.core.intervals import start_of
from portal.services.base.calls import Call
from portal.store.accounts.parties import Organisation
from portal.store.joining.registration import Registration
from portal.store.joining.responsibility import AssignmentStatus, BalanceAssignment


def latest_registration(call: Call, provider_id: int) -> Registration | None:
    query = select(Registration).filter_by(provider_id=provider_id).order_by(col(Registration.id).desc())
    return call.session.exec(query).first()


def is_registered(call: Call, provider_id: int, day: date) -> bool:
    registration = latest_registration(call, provider_id)
    return registration is not None and registration.covers(max(start_of(day), call.now))


def parties_by_code(call: Call) -> dict[str | None, int]:
    """As files name them: by market code or EIC. Where the two collide, the EIC counts."""
    codes = call.session.exec(select(col(Registration.market_code), col(Registration.provider_id)))
    eics = call.session.exec(select(col(Organisation.eic), col(Organisation.id)))
    return dict([*codes, *eics])


class Responsibility:
    def __init__(self, call: Call, provider_ids: Iterable[int]) -> None:
        query = select(BalanceAssignment).filter_by(status=AssignmentStatus.APPROVED)
        found = call.session.exec(query.where(col(BalanceAssignment.provider_id).in_(set(provider_ids))))
        self._latest_first = sorted(found, key=lambda each: (each.first_day, each.id), reverse=True)

    def on(self, day: date, provider_id: int) -> BalanceAssignment | None:
        begun = (
            each for each in self._latest_first if each.provider_id == provider_id and each.first_day <= day
        )
        return next(begun, None)
