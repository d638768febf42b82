"""Stores the lines of a note with the inputs that explain them."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any

from portal.core.memory import collector_paused
from portal.core.quantities import ENERGY, UNIT_PRICE, Scale
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.market.settlement.notes import Line
from portal.services.base.calls import Call
from portal.store.base.bulk import PackedRows
from portal.store.base.columns import NamedTexts
from portal.store.base.rows import Row
from portal.store.dispatch.activations import Transaction
from portal.store.joining.units import Unit
from portal.store.settlement.notes import Note, NoteLine
from portal.store.tenders.contracts import Contract


@collector_paused()
def packed(call: Call, lines: Sequence[Line]) -> PackedRows:
    def column(name: str) -> list[Any]:
        return list(map(attrgetter(name), lines))

    def numbers(table: type[Row], name: str) -> list[int | None]:
        skipped = len(table.PREFIX) + 1
        return [int(each[skipped:]) if each else None for each in column(name)]

    columns = {
        **{
            name: column(name) for name in ("start", "kind", "side", "product", "direction", "amount", "rule")
        },
        "unit_id": numbers(Unit, "unit"),
        "transaction_id": numbers(Transaction, "transaction"),
        "contract_id": numbers(Contract, "contract"),
        "committed_mwh": _rounded(column("committed_mwh"), ENERGY),
        "mwh": _rounded(column("mwh"), ENERGY),
        "price": _rounded(column("price"), UNIT_PRICE),
        "edition_hash": [line.edition.hash for line in lines],
        "inputs": _written_inputs(lines),
    }
    return PackedRows(call.session, NoteLine, columns)


def store_lines(call: Call, note: Note, lines: PackedRows) -> None:
    lines.insert(call.session, note_id=note.id, party_id=note.party_id)


def _written_inputs(lines: Sequence[Line]) -> list[str]:
    """Only those that each line's rule can need."""

    @cache
    def writer(edition: Edition, rule: str, given: tuple[str, ...]) -> Callable[[Mapping[str, object]], str]:
        return NamedTexts.writer([name for name in edition.inputs_of(rule) if name in given])

    return [writer(line.edition, line.rule, tuple(line.inputs))(line.inputs) for line in lines]


def digest_of(lines: Sequence[Line]) -> str:
    """The same for two runs that give the same energy and amounts."""
    terms = cache(lambda *own: " ".join(map(str, own)))
    content = sorted(
        f"{line.unit} {_moment(line.start)} {terms(line.kind, line.side, line.product, line.direction)} "
        f"{line.committed_mwh or 0:.3f} {line.mwh:.3f} {line.amount!s}"
        for line in lines
    )
    return hashlib.sha256("\n".join(content).encode()).hexdigest()


# Every party's lines have the same few thousand starts.
_moment = lru_cache(maxsize=4096)(str)


def explain_line(edition: Edition, line: NoteLine) -> Explanation:
    """Runs the stored edition's rule on the stored inputs again."""
    return explain(edition, line.rule, **line.inputs)


def _rounded(values: Sequence[Decimal | None], scale: Scale) -> list[Decimal | None]:
    step = scale.step
    return [value and value.quantize(step, ROUND_HALF_UP) for value in values]
