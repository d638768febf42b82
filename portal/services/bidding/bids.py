"""Energy bids. A submission is taken whole or not at all, and answered with a receipt."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from portal.core.errors import refuse_if_any
from portal.core.feedback import Caution, warn
from portal.core.intervals import MINUTE
from portal.core.validation import list_problems
from portal.market.bidding.bids import NewBid
from portal.services.base.access import Action
from portal.services.base.calls import Call, Plan, bulk_use_case
from portal.services.base.editions import keep
from portal.services.base.intake.file_places import Locate, in_list
from portal.services.base.intake.receipts import MOST_ITEMS, new_receipt
from portal.services.base.intake.staging import Batch, plan_batch
from portal.services.bidding.checks import Book
from portal.services.bidding.replacing import BidReplacement, Replacement, add_overtaken_faults, overlaps
from portal.services.bidding.standing import Withdrawal
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.bidding.bids import Bid


@dataclass(frozen=True)
class Submission:
    bids: Sequence[NewBid]
    locate: Locate
    document_id: str | None = None
    document_revision: str | None = None
    withdrawal: Withdrawal | None = None
    """Of the standing bids that it withdraws in bulk."""
    sent_count: int | None = None
    """Where `bids` are not those that were sent."""

    @classmethod
    def of(cls, bids: Sequence[NewBid]) -> "Submission":
        refuse_if_any(list_problems("bids", bids, MOST_ITEMS))
        return cls(bids, in_list("bids"))

    def replacing(self, call: Call, extent: BidReplacement | None) -> "Submission":
        if extent is None:
            return self
        own = Replacement(call, self.bids, self.locate, extent)
        return Submission(
            own.bids, own.locate, self.document_id, self.document_revision, own.withdrawal, len(self.bids)
        )


@bulk_use_case(Action.BID, long_with="replace")
def submit_bids(
    call: Call, *, bids: Sequence[NewBid], replace: BidReplacement | None = None
) -> Plan[Receipt]:
    return accept(call, Submission.of(bids).replacing(call, replace))


def checked(call: Call, submission: Submission) -> Book:
    """Writes nothing, so it is also the dry run."""
    book = Book(call, submission.bids)
    add_overtaken_faults(call, book)
    book.faults.refuse(submission.locate)
    warn(Caution.OVERLAPS_STANDING_BIDS, () if submission.withdrawal else overlaps(book))
    return book


def accept(call: Call, submission: Submission) -> Plan[Receipt]:
    book, bids = checked(call, submission), submission.bids
    count = submission.sent_count or len(bids)
    receipt = new_receipt(call, ReceiptKind.BIDS, count, submission.document_id, submission.document_revision)
    days = {start: book.calendar.days[start] for start in set(book.columns["start"])}
    ends = {start: start + day.minutes * MINUTE for start, day in days.items()}
    hashes = {start: day.edition.hash for start, day in days.items()}
    units = {public_id: unit.id for public_id, unit in book.units.items()}

    columns: dict[str, Sequence[Any]] = {
        name: column for name, column in book.columns.items() if column.count(None) < len(bids)
    }
    columns |= {
        "unit_id": list(map(units.__getitem__, columns["unit_id"])),
        "end": list(map(ends.__getitem__, columns["start"])),
        "edition_hash": list(map(hashes.__getitem__, columns["start"])),
        "min_mw": list(map(min, columns["min_mw"], columns["mw"])),
    }
    if "links" in columns:
        columns["links"] = [book.links.get(index) for index in range(len(bids))]
        columns["conditional_status"] = [
            bid.links[0].condition.starting_status if bid.links else None for bid in bids
        ]

    def columns_of(receipt: Receipt, part: slice) -> dict[str, Sequence[Any]]:
        number, given = receipt.number, book.columns["reference"][part]
        return {name: column[part] for name, column in columns.items()} | {
            "reference": [text or f"{number}/{line}" for line, text in enumerate(given, part.start + 1)],
            "provider_id": [receipt.sender_id] * len(given),
        }

    def keep_editions(call: Call) -> None:
        for edition in {day.edition for day in days.values()}:
            keep(call, edition)

    replaced = [old for old, _ in book.replaced.values()]
    batch = Batch(Bid, min(days), max(days), len(bids), columns_of, replaced, call.organisation_id)
    record = partial(submission.withdrawal.record, receipt=receipt) if submission.withdrawal else None
    return plan_batch(call, receipt, batch, before=keep_editions, after=record)
