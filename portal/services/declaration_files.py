"""Declarations and notifications that arrive as files."""

from collections.abc import Sized

from portal.core.errors import refuse_if_any
from portal.core.files import File
from portal.core.validation import list_problems
from portal.formats.declaration_tables import read_declaration_table, read_notification_table
from portal.services.access import Action
from portal.services.calls import Call, use_case
from portal.services.declarations import (
    NewDeclaration,
    NewNotification,
    accept_declarations,
    accept_notifications,
)
from portal.services.receipts import MOST_ITEMS
from portal.services.submissions import in_table, unit_ids_by_code
from portal.store.receipts import Receipt


@use_case(Action.DECLARE)
def submit_declaration_table(call: Call, *, file: File) -> Receipt:
    rows = read_declaration_table(file, call.rules).rows
    _refuse_if_empty(file, rows)
    locate = in_table(file, [each.row for each in rows])
    units = unit_ids_by_code(call, [each.unit for each in rows], locate)
    declarations = [
        NewDeclaration(
            unit_id=unit,
            start=each.start,
            available_mw=each.available_mw,
            reason=each.reason,
            dispatcher_request=each.dispatcher_request,
        )
        for each, unit in zip(rows, units, strict=True)
    ]
    return accept_declarations(call, declarations, locate)


@use_case(Action.DECLARE)
def submit_notification_table(call: Call, *, file: File) -> Receipt:
    rows = read_notification_table(file, call.rules).rows
    _refuse_if_empty(file, rows)
    locate = in_table(file, [each.row for each in rows])
    units = unit_ids_by_code(call, [each.unit for each in rows], locate)
    notifications = [
        NewNotification(unit_id=unit, start=each.start, mw=each.mw)
        for each, unit in zip(rows, units, strict=True)
    ]
    return accept_notifications(call, notifications, locate)


def _refuse_if_empty(file: File, rows: Sized) -> None:
    refuse_if_any(problem.at(file.name) for problem in list_problems("file", rows, MOST_ITEMS))
