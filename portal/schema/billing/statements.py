"""Bank statements, and what their entries pay."""

from __future__ import annotations

from datetime import date, datetime
from decimal import Decimal

import strawberry

from portal.core.i18n import msg
from portal.market.billing import matching
from portal.market.billing.matching import MatchStatus
from portal.schema.base.context import Context, Info
from portal.schema.base.errors import Payload
from portal.schema.base.feedback import FilePayload
from portal.schema.base.fields import View, computed, field, input_type, output, resolver
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.labels import publish
from portal.schema.base.records import Connection, Record, children, link
from portal.schema.billing.invoices import Invoice, Payment
from portal.services.billing.statement_matches import matches_by_statement
from portal.services.billing.statements import NewPart
from portal.store.billing import invoices
from portal.store.billing import statements as stored

publish(
    "Where an entry of a bank statement stands.",
    {
        MatchStatus.PROPOSED: msg("matched, to be confirmed"),
        MatchStatus.ALREADY_RECORDED: msg("recorded by hand, to be confirmed"),
        MatchStatus.UNCLEAR: msg("unclear"),
        MatchStatus.CONFIRMED: msg("confirmed"),
        MatchStatus.SET_ASIDE: msg("set aside"),
    },
    "BankEntryStatus",
)


async def _matches(statement_id: int, context: Context) -> dict[int, matching.Match]:
    return await context.batched(matches_by_statement, statement_id, matches_by_statement)


@output
class BankEntryPart(View[matching.Part]):
    """What an entry pays of one invoice."""

    invoice: Invoice = link(invoices.Invoice, "invoice_id", "The invoice or credit note.")
    amount: Decimal = field("In lei.")
    payment: Payment | None = link(invoices.Payment, "payment_id", "Null if it is not on the books yet.")


@output
class BankEntry(Record[stored.BankEntry]):
    """One movement on the operator's account. Its match follows the books as they are now."""

    statement: BankStatement = link(stored.BankStatement, "statement_id", "The first statement to hold it.")
    account: str = field("The account that it is on.")
    day: date = field("When the bank booked it.")
    amount: Decimal = field("In lei. Negative if it left the account.")
    reference: str | None = field("The bank's reference.")
    details: str = field("What the payer and the bank wrote.")
    set_aside_because: str | None = field("Why it pays no invoice, if a person has said so.")

    @resolver
    async def status(self, info: Info) -> MatchStatus:
        """Where it stands."""
        return (await self._match(info)).status

    @resolver
    async def parts(self, info: Info) -> list[BankEntryPart]:
        """What it pays, or would if confirmed. If it is unclear, this is only a suggestion."""
        return BankEntryPart.each((await self._match(info)).parts)

    @resolver
    async def doubt(self, info: Info) -> str | None:
        """Why it is unclear."""
        doubt = (await self._match(info)).doubt
        return doubt.render(info.context.language) if doubt else None

    async def _match(self, info: Info) -> matching.Match:
        return (await _matches(self.source.statement_id, info.context))[self.source.id]


async def _open_entries(statement: stored.BankStatement, context: Context) -> int:
    done = (MatchStatus.CONFIRMED, MatchStatus.SET_ASIDE)
    return sum(each.status not in done for each in (await _matches(statement.id, context)).values())


@output
class BankStatement(Record[stored.BankStatement]):
    """A file from the operator's bank, less the entries that earlier ones brought."""

    name: str = field("The file's name.")
    received_at: datetime = field("When it was first uploaded.")
    first_day: date = field("That of its earliest entry.")
    last_day: date = field("That of its latest entry.")
    repeated_entries: int = field("How many of the file's entries earlier statements had brought.")
    open_entries: int = computed(_open_entries, "How many entries are neither confirmed nor set aside.")
    entries: Connection[BankEntry] = children(stored.BankEntry, "statement_id", "In the bank's order.")


@input_type
class BankStatementSubmitInput(Creation):
    """A statement of your own account."""

    file: FileInput = field("In the format MT940, and in lei. It may hold several statements.")


@input_type
class BankStatementConfirmInput(Creation):
    """The clear matches of a statement."""

    statement_id: strawberry.ID = field("The statement.")
    entry_ids: list[strawberry.ID] | None = field(
        "Only these entries, each of which must still be clear. By default, all that are.", default=None
    )


@unpacks_to(NewPart)
@input_type
class BankEntryPartInput:
    """What an entry pays of one invoice."""

    invoice_id: strawberry.ID = field("The invoice or credit note.")
    amount: Decimal = field("In lei, at most what is outstanding.")


@input_type
class BankEntryMatchInput(Creation):
    """What an entry pays. Whatever is left of it stays unclear."""

    entry_id: strawberry.ID = field("The entry.")
    parts: list[BankEntryPartInput] | None = field("Payments to record.", default=None)
    payment_ids: list[strawberry.ID] | None = field("Payments that were recorded by hand.", default=None)


@input_type
class BankEntriesSetAsideInput:
    """Entries that pay no invoice, or no further one."""

    statement_id: strawberry.ID = field("Their statement.")
    entry_ids: list[strawberry.ID] = field("The entries.")
    reason: str = field("For the audit trail.")


@output
class BankStatementPayload(FilePayload):
    """The statement, or why the request was refused."""

    statement: BankStatement | None = field("Null if refused.")


@output
class BankEntryPayload(Payload):
    """The entry, or why the match was refused."""

    entry: BankEntry | None = field("Null if refused.")
