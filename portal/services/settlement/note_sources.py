"""The transactions behind a note's line."""

from collections import defaultdict
from collections.abc import Sequence

from sqlmodel import col, select

from portal.services.base.calls import Call
from portal.store.dispatch.activations import Transaction
from portal.store.settlement.notes import NoteLine

# The inputs that are taken over all of a provider's units.
_ACROSS_UNITS = frozenset(["provider_highest_price", "provider_largest_down_price"])


def source_transactions(call: Call, line_ids: Sequence[int]) -> list[list[Transaction]]:
    """For lines that the caller may see: those of the same interval, as the note has them."""
    lines = {
        line.id: line for line in call.session.exec(select(NoteLine).where(col(NoteLine.id).in_(line_ids)))
    }
    query = (
        select(col(NoteLine.note_id), Transaction)
        .join(Transaction, col(Transaction.id) == NoteLine.transaction_id)
        .where(
            col(NoteLine.note_id).in_({line.note_id for line in lines.values()}),
            col(NoteLine.start).in_({line.start for line in lines.values()}),
        )
    )
    settled = defaultdict(list)
    for note_id, transaction in call.session.exec(query.order_by(col(Transaction.id))):
        settled[note_id, transaction.start].append(transaction)
    return [
        [
            each
            for each in settled[line.note_id, line.start]
            if each.unit_id == line.unit_id or _ACROSS_UNITS.intersection(line.inputs)
        ]
        for line in map(lines.__getitem__, line_ids)
    ]
