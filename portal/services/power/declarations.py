"""Availability declarations and physical notifications, by a provider or by its mandated balance party."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cache, partial
from typing import Generic, TypeVar

from portal.core.errors import Code, Problem, refuse_if_any
from portal.core.i18n import msg
from portal.core.intervals import day_of
from portal.core.quantities import POWER, ZERO, trimmed
from portal.core.validation import (
    REASON_LENGTH,
    list_problems,
    number_problems,
    text_problems,
    unsigned_problems,
)
from portal.engine.checking.batches import violations_by_case
from portal.engine.values import Facts
from portal.market.base.terms import AssetKind, Role, Technology
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, bulk_use_case, not_found
from portal.services.base.intake.file_places import Locate, in_list
from portal.services.base.intake.receipts import MOST_ITEMS, new_receipt, plan_versions
from portal.services.base.intake.submissions import Calendar, DeliveryDay, Faults
from portal.services.joining.composition import Composition
from portal.services.joining.register import Responsibility
from portal.services.power.account import Account
from portal.services.power.shortfalls import warn_of_shortfalls
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.joining.units import Unit
from portal.store.power.declarations import Declaration, Notification, Scheduled


@dataclass(frozen=True, kw_only=True)
class NewDeclaration:
    unit_id: str
    start: datetime
    available_mw: Decimal
    reason: str | None = None
    dispatcher_request: str | None = None


@dataclass(frozen=True, kw_only=True)
class NewNotification:
    unit_id: str
    start: datetime
    mw: Decimal


_Item = TypeVar("_Item", NewDeclaration, NewNotification)


@bulk_use_case(Action.DECLARE)
def submit_declarations(call: Call, *, declarations: Sequence[NewDeclaration]) -> Plan[Receipt]:
    refuse_if_any(list_problems("declarations", declarations, MOST_ITEMS))
    return accept_declarations(call, declarations, in_list("declarations"))


@bulk_use_case(Action.DECLARE)
def submit_notifications(call: Call, *, notifications: Sequence[NewNotification]) -> Plan[Receipt]:
    refuse_if_any(list_problems("notifications", notifications, MOST_ITEMS))
    return accept_notifications(call, notifications, in_list("notifications"))


def accept_declarations(call: Call, declarations: Sequence[NewDeclaration], locate: Locate) -> Plan[Receipt]:
    batch = _Batch(call, declarations)
    for index, declaration in enumerate(declarations):
        batch.faults.add(index, _declaration_problems(declaration))
    composition = Composition(call, (unit.id for unit in batch.units.values()))

    def facts(declaration: NewDeclaration, unit: Unit) -> Facts:
        day = day_of(declaration.start)
        mix = composition.technologies(day, unit)
        return {
            "available_mw": declaration.available_mw,
            "installed_mw": trimmed(composition.installed_mw(day, unit)),
            "has_reason": declaration.reason is not None,
            "has_dispatcher_request": declaration.dispatcher_request is not None,
            "wind_or_solar_mw": mix.get(Technology.WIND, ZERO) + mix.get(Technology.SOLAR, ZERO),
            "consumer_mw": mix.get(Technology.CONSUMER, ZERO),
            "storage_mw": sum((mw for each, mw in mix.items() if each.asset_kind is AssetKind.STORAGE), ZERO),
        }

    batch.check("declaration", facts, locate)
    receipt = new_receipt(call, ReceiptKind.DECLARATIONS, len(declarations))
    return batch.plan(receipt, Declaration, "declaration_due_by")


def accept_notifications(
    call: Call,
    notifications: Sequence[NewNotification],
    locate: Locate,
    document_id: str | None = None,
    document_revision: str | None = None,
) -> Plan[Receipt]:
    batch = _Batch(call, notifications)
    batch.faults.add_each([each.mw for each in notifications], partial(number_problems, "mw", scale=POWER))
    account = Account(call, batch.units.values(), min(batch.starts), max(batch.starts))

    def facts(notification: NewNotification, unit: Unit) -> Facts:
        lowest, highest = account.of(unit.id, notification.start).notifiable_mw()
        return account.schedules.facts(unit, notification.start) | {
            "notified_mw": notification.mw,
            "lowest_notifiable_mw": trimmed(lowest),
            "highest_notifiable_mw": trimmed(highest),
        }

    batch.check("notification", facts, locate)
    receipt = new_receipt(call, ReceiptKind.NOTIFICATIONS, len(notifications), document_id, document_revision)
    return batch.plan(receipt, Notification, "notification_due_by")


class _Batch(Generic[_Item]):
    def __init__(self, call: Call, items: Sequence[_Item]) -> None:
        self._call = call
        self._items: Sequence[_Item] = items
        self.starts = [item.start for item in items]
        self.units = call.find_all(Unit, (item.unit_id for item in items))
        self._calendar = Calendar(call, self.starts)
        self._responsibility = Responsibility(call, (unit.provider_id for unit in self.units.values()))
        self.faults = Faults()
        self.faults.add_each(self.starts, self._calendar.problems)
        first: dict[tuple[str, datetime], int] = {}
        for index, item in enumerate(items):
            self.faults.add(index, self._sender_problems(item))
            if first.setdefault((item.unit_id, item.start), index) != index:
                self.faults.add(index, [Problem(Code.DUPLICATE, msg("This is given twice."), "start")])

    def check(self, occasion: str, facts: Callable[[_Item, Unit], Facts], locate: Locate) -> None:
        sound = [index for index in range(len(self._items)) if index not in self.faults.by_item]
        for day, indexes in self._calendar.by_day(self.starts, sound):
            items = [self._items[index] for index in indexes]
            cases = [facts(item, self.units[item.unit_id]) | {"start": item.start} for item in items]
            columns = {name: [case[name] for case in cases] for name in cases[0]}
            common = {"day": day.day, "received_at": self._call.now}
            self.faults.add_among(indexes, violations_by_case(day.edition, occasion, common, columns))
        self.faults.refuse(locate)

    def plan(self, receipt: Receipt, table: type[Scheduled], deadline: str) -> Plan[Receipt]:
        warn = partial(warn_of_shortfalls, units=self.units.values(), starts=set(self.starts))
        return plan_versions(
            self._call, receipt, table, ["start", "unit_id"], self._rows(deadline), after=warn
        )

    def _rows(self, deadline: str) -> list[dict[str, object]]:
        @cache
        def is_past_deadline(day: DeliveryDay) -> bool:
            return self._call.now >= day.edition.scope({"day": day.day}).instant(deadline)

        rows = []
        for item in self._items:
            unit, day = self.units[item.unit_id], self._calendar.days[item.start]
            assignment = self._responsibility.on(day.day, unit.provider_id)
            rows.append(
                {
                    **vars(item),
                    "unit_id": unit.id,
                    "provider_id": unit.provider_id,
                    "balance_party_id": assignment.balance_party_id if assignment else None,
                    "is_change": is_past_deadline(day),
                }
            )
        return rows

    def _sender_problems(self, item: _Item) -> Iterator[Problem]:
        unit, day, caller = (
            self.units.get(item.unit_id),
            self._calendar.days.get(item.start),
            self._call.caller,
        )
        if unit is None:
            yield not_found(item.unit_id, "unit_id")
        elif day and not (unit.provider_id == caller.organisation_id and Role.PROVIDER in caller.roles):
            assignment = self._responsibility.on(day.day, unit.provider_id)
            if not (
                assignment and assignment.mandated and assignment.balance_party_id == caller.organisation_id
            ):
                yield Problem(
                    Code.FORBIDDEN, msg("You have no mandate for this unit on {day}.", day=day.day), "unit_id"
                )


def _declaration_problems(declaration: NewDeclaration) -> Iterator[Problem]:
    yield from unsigned_problems("available_mw", declaration.available_mw, POWER)
    if declaration.reason is not None:
        yield from text_problems("reason", declaration.reason, REASON_LENGTH)
    if declaration.dispatcher_request is not None:
        yield from text_problems("dispatcher_request", declaration.dispatcher_request)
