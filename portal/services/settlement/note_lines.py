"""Stores the lines of a note with the inputs that explain them."""

import hashlib
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from operator import attrgetter
from typing import Any

from portal.core.memory import collector_paused
from portal.core.quantities import ENERGY, UNIT_PRICE, Scale
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.market.settlement.notes import Line
from portal.services.base.calls import Call
from portal.store.base.bulk import insert_columns
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note, NoteLine
from portal.store.tenders.contracts import Contract


@collector_paused()
def store_lines(call: Call, note: Note, lines: Sequence[Line]) -> None:
    def column(name: str) -> list[Any]:
        return list(map(attrgetter(name), lines))

    unit_id, needed = cache(Unit.number_in), cache(Edition.inputs_of)
    columns = {
        **{
            name: column(name) for name in ("start", "kind", "side", "product", "direction", "amount", "rule")
        },
        "unit_id": [line.unit and unit_id(line.unit) for line in lines],
        "transaction_id": [Transaction.number_in(each) if each else None for each in column("transaction")],
        "contract_id": [each and Contract.number_in(each) for each in column("contract")],
        "committed_mwh": _rounded(column("committed_mwh"), ENERGY),
        "mwh": _rounded(column("mwh"), ENERGY),
        "price": _rounded(column("price"), UNIT_PRICE),
        "edition_hash": column("edition.hash"),
        "inputs": [
            {name: str(line.inputs[name]) for name in needed(line.edition, line.rule) if name in line.inputs}
            for line in lines
        ],
    }
    insert_columns(call.session, NoteLine, columns, note_id=note.id, party_id=note.party_id)


def digest_of(lines: Sequence[Line]) -> str:
    """The same for two runs that give the same energy and amounts."""
    moment = cache(str)
    content = sorted(
        f"{line.unit} {moment(line.start)} {line.kind!s} {line.side!s} {line.product!s} {line.direction!s} "
        f"{line.committed_mwh or 0:.3f} {line.mwh:.3f} {line.amount!s}"
        for line in lines
    )
    return hashlib.sha256("\n".join(content).encode()).hexdigest()


def explain_line(edition: Edition, line: NoteLine) -> Explanation:
    """Runs the stored edition's rule on the stored inputs again."""
    return explain(edition, line.rule, **line.inputs)


def _rounded(values: Sequence[Decimal | None], scale: Scale) -> list[Decimal | None]:
    step = scale.step
    return [value and value.quantize(step, ROUND_HALF_UP) for value in values]
