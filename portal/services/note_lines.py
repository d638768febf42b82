"""Stores the lines of a note with the inputs that explain them."""

import hashlib
from collections.abc import Sequence
from functools import cache

from portal.core.quantities import ENERGY, UNIT_PRICE, round_to
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.engine.values import format_value
from portal.market.notes import Line
from portal.services.calls import Call
from portal.store.activations import Transaction
from portal.store.bulk import insert_all
from portal.store.contracts import Contract
from portal.store.notes import Note, NoteLine
from portal.store.units import Unit


def store_lines(call: Call, note: Note, lines: Sequence[Line]) -> None:
    needed = cache(Edition.inputs_of)
    insert_all(
        call.session, NoteLine, [_stored(note, line, needed(line.edition, line.rule)) for line in lines]
    )


def digest_of(lines: Sequence[Line]) -> str:
    """The same for two runs that give the same energy and amounts."""
    content = sorted(
        f"{line.unit} {line.start} {line.kind} {line.side} {line.product} {line.direction} "
        f"{line.committed_mwh or 0:.3f} {line.mwh:.3f} {line.amount}"
        for line in lines
    )
    return hashlib.sha256("\n".join(content).encode()).hexdigest()


def explain_line(edition: Edition, line: NoteLine) -> Explanation:
    """Runs the stored edition's rule on the stored inputs again."""
    return explain(edition, line.rule, **line.inputs)


def _stored(note: Note, line: Line, needed: Sequence[str]) -> dict[str, object]:
    return {
        "note_id": note.id,
        "party_id": note.party_id,
        "unit_id": line.unit and Unit.number_in(line.unit),
        "transaction_id": Transaction.number_in(line.transaction) if line.transaction else None,
        "contract_id": line.contract and Contract.number_in(line.contract),
        "start": line.start,
        "kind": line.kind,
        "side": line.side,
        "product": line.product,
        "direction": line.direction,
        "committed_mwh": line.committed_mwh and round_to(line.committed_mwh, ENERGY.step),
        "mwh": round_to(line.mwh, ENERGY.step),
        "price": line.price and round_to(line.price, UNIT_PRICE.step),
        "amount": line.amount,
        "edition_hash": line.edition.hash,
        "rule": line.rule,
        "inputs": {name: format_value(line.inputs[name]) for name in needed if name in line.inputs},
    }
