"""Notes and their lines."""

from __future__ import annotations

from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated

import strawberry

from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.market.base.terms import Direction, NoteKind, Product, Purpose
from portal.market.settlement import notes
from portal.market.settlement.notes import LineKind, NoteSubject, Side
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Info
from portal.schema.base.explanations import Explanation
from portal.schema.base.exports import download_url, settlement_files_url
from portal.schema.base.fields import View, argument, computed, field, output, resolver
from portal.schema.base.labels import publish
from portal.schema.base.records import (
    USUAL_PAGE,
    After,
    Connection,
    First,
    Record,
    Since,
    Until,
    backlink,
    between,
    children,
    link,
    page,
    where,
)
from portal.schema.dispatch.activations import Transaction
from portal.schema.disputes.acceptance import acceptance_of
from portal.schema.disputes.staleness import StaleMark, stale_marks
from portal.schema.joining.units import Unit
from portal.schema.review.rules import Edition, deciding_edition
from portal.schema.tenders.contracts import Contract
from portal.services.base.listing import Listing
from portal.services.disputes.contestable import Acceptance
from portal.services.settlement import note_summaries
from portal.services.settlement.note_lines import explain_line
from portal.services.settlement.note_sources import source_transactions
from portal.store.dispatch import activations
from portal.store.disputes import disputes
from portal.store.disputes.disputes import DisputeSubject
from portal.store.joining import units
from portal.store.settlement import notes as stored
from portal.store.tenders import contracts

if TYPE_CHECKING:
    from portal.schema.disputes.disputes import Dispute


@output
class Totals(View[notes.Totals]):
    """Sums of rounded lines, in lei. They are never set off against each other."""

    receivable: Decimal = field("What the party is owed.")
    payable: Decimal = field("What it owes, apart from the next two.")
    partial_delivery_penalty: Decimal = field("What it owes for energy that it did not deliver.")
    notification_penalty: Decimal = field("What it owes for straying from its notifications.")
    net: Decimal = field("For information: the first less the other three.")


publish(
    "The kinds of monthly note.",
    {NoteKind.INFORMATION: msg("information note"), NoteKind.REGULARISATION: msg("regularisation note")},
)
publish(
    "What a note settles.",
    {
        NoteSubject.ENERGY: msg("balancing energy"),
        NoteSubject.CAPACITY: msg("balancing capacity"),
        NoteSubject.IMBALANCE: msg("imbalances"),
        NoteSubject.REDISTRIBUTION: msg("redistribution"),
        NoteSubject.CONGESTION: msg("energy against congestion"),
        NoteSubject.RESERVATION: msg("reserved capacity"),
        NoteSubject.REACTIVE: msg("reactive energy"),
    },
)
publish(
    "What an amount is for.",
    {
        LineKind.ENERGY: msg("balancing energy"),
        LineKind.PARTIAL_DELIVERY_PENALTY: msg("partial delivery penalty"),
        LineKind.NOTIFICATION_PENALTY: msg("notification penalty"),
        LineKind.CAPACITY: msg("balancing capacity"),
        LineKind.CAPACITY_PENALTY: msg("capacity penalty"),
        LineKind.IMBALANCE: msg("imbalance"),
        LineKind.REDISTRIBUTION: msg("redistribution"),
        LineKind.CONGESTION_ENERGY: msg("energy against congestion"),
        LineKind.REDISPATCH: msg("redispatch outside the market"),
        LineKind.RESERVATION: msg("reserved capacity"),
        LineKind.REACTIVE_ENERGY: msg("reactive energy"),
    },
)
publish(
    "Which way money goes, as the holder of the note or sheet sees it.",
    {Side.RECEIVABLE: msg("receivable"), Side.PAYABLE: msg("payable")},
)


@output
class NoteDay(View[note_summaries.DayTotals]):
    """One delivery day of a note."""

    day: date = field("The day.")
    totals: Totals = computed(lambda day, _: Totals.of(day.totals), "The sums of its lines.")


@output
class NoteVolume(View[note_summaries.Volume]):
    """The month's sum of the lines of a note that are alike."""

    unit: Unit | None = link(units.Unit, "unit_id", "The unit or group.")
    kind: LineKind = field("What they are for.")
    product: Product | None = field("Their product.")
    direction: Direction | None = field("Their direction.")
    purpose: Purpose | None = field("Why their energy was activated.")
    outside_market: bool = field("Whether it was ordered without a bid, for a compensation.")
    side: Side = field("Which way the amount goes.")
    committed_mwh: Decimal | None = field("What was contracted.")
    mwh: Decimal = field("What the amount is for.")
    amount: Decimal = field("In lei.")


@output
class Note(Record[stored.Note]):
    """A party's amounts for a month. A note is never edited: a new version supersedes it."""

    number: str = field("Its registration number.")
    subject: NoteSubject = field("What it settles.")
    kind: NoteKind = field("What kind of note it is.")
    month: Month = field("The delivery month.")
    version: int = field("1, then one more for each correction.")
    issuer: Party = party("issuer_id", "Who issued it.")
    counterparty: Party = party("counterparty_id", "Who pays the party, and is paid by it.")
    party: Party = party("party_id", "Whose it is.")
    made_available_at: datetime = field("When the party could first read it.")
    contest_by: datetime = field("From this moment, it counts as accepted.")
    acceptance: Acceptance = acceptance_of(DisputeSubject.NOTE)
    stale: list[StaleMark] = stale_marks("note_id")
    edition: Edition = deciding_edition("The edition of the month's last day. Each line has its own.")
    totals: Totals = computed(lambda note, _: Totals.of(note.totals), "Its sums.")
    download_url: str = download_url()
    settlement_files_url: str | None = settlement_files_url()
    supersedes: Note | None = link(stored.Note, "supersedes_id", "The version before.")
    superseded_by: Note | None = backlink(stored.Note, "supersedes_id", "The version after.")
    disputes: Connection[Annotated[Dispute, strawberry.lazy("portal.schema.disputes.disputes")]] = children(
        disputes.Dispute, "note_id", "The disputes on this version."
    )

    @resolver
    async def days(self, info: Info) -> list[NoteDay]:
        """Its sums for each day that has a line."""
        return NoteDay.each(await info.context.batched(NoteDay, self.source.id, note_summaries.days_of))

    @resolver
    async def volumes(self, info: Info) -> list[NoteVolume]:
        """Its volumes and amounts by unit, product, direction and purpose."""
        return NoteVolume.each(
            await info.context.batched(NoteVolume, self.source.id, note_summaries.volumes_of)
        )

    @resolver
    async def lines(
        self,
        info: Info,
        kind: Annotated[LineKind | None, argument("Only lines of this kind.")] = None,
        since: Since = None,
        until: Until = None,
        first: First = USUAL_PAGE,
        after: After = None,
    ) -> Connection[NoteLine]:
        """Its amounts, by interval."""
        lines = Listing(stored.NoteLine, (*where(kind=kind), *between(since, until)), "note_id")
        return await page(info.context, lines, self.source.id, first, after)


@output
class NoteLine(Record[stored.NoteLine]):
    """One amount of a note."""

    note: Note = link(stored.Note, "note_id", "The note.")
    unit: Unit | None = link(units.Unit, "unit_id", "The unit or group, if it has one that you may see.")
    start: datetime = field("The start of the interval.")
    kind: LineKind = field("What the amount is for.")
    side: Side = field("Which way it goes.")
    direction: Direction | None = field("The direction of the energy.")
    product: Product | None = field("The product of the energy or capacity.")
    committed_mwh: Decimal | None = field("What was contracted. For capacity, MW × hours.")
    mwh: Decimal = field("What the amount is for: delivered, missing, or out of balance. It can be MVArh.")
    price: Decimal | None = field("In lei for one of `mwh`, to six decimals.")
    amount: Decimal = field("In lei, never negative.")
    transaction: Transaction | None = link(
        activations.Transaction, "transaction_id", "What an energy line pays for."
    )
    contract: Contract | None = link(contracts.Contract, "contract_id", "What a network operator pays for.")

    @resolver
    async def source_transactions(self, info: Info) -> list[Transaction]:
        """The transactions of its interval that bear on the amount, as they stood when it was settled."""
        return Transaction.each(
            await info.context.batched(source_transactions, self.source.id, source_transactions)
        )

    @resolver
    async def explanation(self, info: Info) -> Explanation:
        """The amount's formulas, inputs and articles, under the rules as they were when it was settled."""
        return Explanation.of(
            explain_line(await info.context.kept_edition(self.source.edition_hash), self.source)
        )
