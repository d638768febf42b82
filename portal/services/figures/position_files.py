"""Exchanges, measured positions and the system's figures that arrive as tables."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from portal.core.errors import Code, refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.engine.rulebook import Rulebook
from portal.formats.summaries import summarised
from portal.formats.tables import positions as position_tables
from portal.formats.tables.reading import Imported
from portal.services.base.access import Action
from portal.services.base.calls import Call, Planning, Turn, bulk_file_use_case, file_use_case
from portal.services.base.intake.file_places import in_table, located
from portal.services.figures import positions
from portal.services.figures.positions import PARTY_FIELDS, T
from portal.services.joining.register import parties_by_code
from portal.store.accounts.parties import Organisation
from portal.store.base.receipts import Receipt

Answer = TypeVar("Answer")


@bulk_file_use_case(Action.SUBMIT_POSITIONS)
def submit_block_exchange_file(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    table = summarised(rules, file, position_tables.read_block_exchanges(file, rules))
    return _turn(
        file, table, lambda call, rows: positions.submit_block_exchanges.planned(call, exchanges=rows)
    )


@bulk_file_use_case(Action.SUBMIT_POSITIONS)
def submit_border_exchange_file(rules: Rulebook, *, file: File) -> Planning[Receipt]:
    table = summarised(rules, file, position_tables.read_border_exchanges(file, rules))
    return _turn(
        file, table, lambda call, rows: positions.submit_border_exchanges.planned(call, exchanges=rows)
    )


@bulk_file_use_case(Action.SUBMIT_POSITIONS)
def submit_measured_position_file(
    rules: Rulebook, *, file: File, approved: bool = False
) -> Planning[Receipt]:
    table = summarised(rules, file, position_tables.read_measured_positions(file, rules))
    return _turn(
        file,
        table,
        lambda call, rows: positions.submit_measured_positions.planned(
            call, positions=rows, approved=approved
        ),
    )


@file_use_case(Action.SUBMIT_POSITIONS)
def submit_system_figure_file(rules: Rulebook, *, file: File) -> Turn[Receipt]:
    table = summarised(rules, file, position_tables.read_system_figures(file, rules))
    return _turn(file, table, lambda call, rows: positions.submit_system_figures.perform(call, figures=rows))


def _turn(
    file: File, table: Imported[T], submit: Callable[[Call, Sequence[T]], Answer]
) -> Callable[[Call], Answer]:
    """A table names a party by its EIC, market code or id. An unknown name is left for `submit` to refuse."""

    def store(call: Call) -> Answer:
        ids: dict[str | None, Any] = {
            code: Organisation.public_id_of(number) for code, number in parties_by_code(call).items()
        }

        def with_ids(row: T) -> T:
            named = {name: getattr(row, name) for name in PARTY_FIELDS if hasattr(row, name)}
            return replace(row, **{name: ids.get(code.upper(), code) for name, code in named.items()})

        with located(file, in_table(file, table.row_numbers, table.headings)):
            if not table.rows:
                raise refusal(Code.INVALID, msg("The table has no rows."))
            return submit(call, [with_ids(row) for row in table.rows])

    return store
