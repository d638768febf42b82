"""Declarations and notifications that arrive as files."""

from collections import defaultdict
from collections.abc import Sized
from datetime import datetime

from portal.core.errors import refuse_if_any
from portal.core.files import File
from portal.core.quantities import ZERO
from portal.core.validation import list_problems
from portal.engine.rulebook import Rulebook
from portal.formats.entsoe.schedules import ScheduleDocument, read_schedule_document
from portal.formats.summaries import summarised
from portal.formats.tables.declarations import read_declaration_table, read_notification_table
from portal.formats.tables.reading import Imported
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, Planning, bulk_file_use_case
from portal.services.base.intake.file_places import in_document, in_table
from portal.services.base.intake.incoming_documents import header_problems
from portal.services.base.intake.receipts import MOST_ITEMS
from portal.services.base.intake.submissions import Calendar, Faults, unit_ids_by_code
from portal.services.power.declarations import (
    NewDeclaration,
    NewNotification,
    accept_declarations,
    accept_notifications,
)
from portal.store.base.receipts import Receipt, ReceiptKind


@bulk_file_use_case(Action.DECLARE)
def submit_declaration_table(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    table = summarised(rules, file, read_declaration_table(file, rules))
    rows = table.rows
    _refuse_if_empty(file, rows)
    locate = in_table(file, [each.row for each in rows], table.headings)

    def plan(call: Call) -> Plan[Receipt]:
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

    return plan


@bulk_file_use_case(Action.DECLARE)
def submit_notification_table(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    table = summarised(rules, file, read_notification_table(file, rules))
    rows = table.rows
    _refuse_if_empty(file, rows)
    locate = in_table(file, [each.row for each in rows], table.headings)

    def plan(call: Call) -> Plan[Receipt]:
        units = unit_ids_by_code(call, [each.unit for each in rows], locate)
        notifications = [
            NewNotification(unit_id=unit, start=each.start, mw=each.mw)
            for each, unit in zip(rows, units, strict=True)
        ]
        return accept_notifications(call, notifications, locate)

    return plan


@bulk_file_use_case(Action.DECLARE)
def submit_notification_document(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    """A unit that both produces and consumes has a series for each, and they are added."""
    document = read_schedule_document(file)
    summarised(rules, file, Imported(list(document.points), []))
    _refuse_if_empty(file, document.points)
    return lambda call: _accept_document(call, file, document)


def _accept_document(call: Call, file: File, document: ScheduleDocument) -> Plan[Receipt]:
    header = header_problems(call, ReceiptKind.NOTIFICATIONS, document.id, document.revision, document.sender)
    refuse_if_any(problem.at(file.name) for problem in header)
    points = document.points
    locate = in_document(file, [(point.line, point.series_id) for point in points])
    calendar, faults = Calendar(call, (point.start for point in points)), Faults()
    for index, point in enumerate(points):
        faults.add(index, calendar.length_problems(point.start, point.end))
    faults.refuse(locate)

    units = unit_ids_by_code(call, [point.unit or "" for point in points], locate)
    grouped: dict[tuple[str, datetime], list[int]] = defaultdict(list)
    for index, (unit, point) in enumerate(zip(units, points, strict=True)):
        grouped[unit, point.start].append(index)
    notifications = [
        NewNotification(unit_id=unit, start=start, mw=sum((points[index].mw for index in indexes), ZERO))
        for (unit, start), indexes in grouped.items()
    ]
    firsts = [indexes[0] for indexes in grouped.values()]
    return accept_notifications(
        call,
        notifications,
        lambda index, problem: locate(firsts[index], problem),
        document.id,
        document.revision,
    )


def _refuse_if_empty(file: File, rows: Sized) -> None:
    refuse_if_any(problem.at(file.name) for problem in list_problems("file", rows, MOST_ITEMS))
