"""A table from a network model: how 1 MW more at each node loads one congested element."""

from dataclasses import dataclass
from decimal import Decimal

from portal.core.files import File
from portal.core.i18n import msg
from portal.core.quantities import RATE, round_to
from portal.formats.tables.layouts import Column, Layout, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.numbers import BadCell
from portal.formats.tables.reading import Imported, Table, name
from portal.formats.tables.rows import TOTAL_LEFT_OUT

LAYOUT = Layout(
    (
        Column("node", ("nod", "bus", "bară", "node code")),
        number_column("effect", "efect", "PTDF", "sensitivity", "sensibilitate", measure=measures.SHARE),
    )
)


@dataclass(frozen=True, kw_only=True)
class Effect:
    node: str
    effect: Decimal


def read_node_effects(file: File) -> Imported[Effect]:
    table = Table(file, LAYOUT)

    def share(cell: str) -> Decimal:
        if abs(value := table.numbers.signed(cell)) > 1:
            raise BadCell(msg("An effect is a share from −1 to 1, and {value} is not.", value=value))
        # Models export many more decimals than they know.
        return round_to(value, RATE.step)

    nodes = table.required("node", lambda cell: name(cell).upper())
    effects = table.required("effect", share)
    table.refuse_if_faulty()
    table.require_unique(nodes, "node")
    # A node could have that name, so the figure must agree too, but for the rounding.
    if nodes[-1:] == ["TOTAL"] and abs(sum(effects[:-1]) - effects[-1]) < len(effects) * RATE.step:
        table.warn(table.row_numbers.pop(), None, TOTAL_LEFT_OUT)
        del nodes[-1], effects[-1]
    table.refuse_if_faulty()
    rows = [Effect(node=node, effect=effect) for node, effect in zip(nodes, effects, strict=True)]
    return Imported(rows, table.warnings, table.row_numbers)
