"""Bank statements."""

from portal.resolvers.base.mutations import mutate
from portal.schema.base.context import Info
from portal.schema.base.fields import output, resolver
from portal.schema.base.inputs import Input
from portal.schema.base.records import USUAL_PAGE, After, Connection, First, Id, NewestFirst, by_id, root_page
from portal.schema.billing.statements import (
    BankEntriesSetAsideInput,
    BankEntryMatchInput,
    BankEntryPayload,
    BankStatement,
    BankStatementConfirmInput,
    BankStatementPayload,
    BankStatementSubmitInput,
)
from portal.services.billing import statements


@output
class BankStatementQueries:
    """Bank statements."""

    @resolver
    async def bank_statement(self, info: Info, id: Id) -> BankStatement | None:
        """One of your bank statements."""
        return await by_id(info, BankStatement, id)

    @resolver
    async def bank_statements(
        self, info: Info, newest_first: NewestFirst = False, first: First = USUAL_PAGE, after: After = None
    ) -> Connection[BankStatement]:
        """The statements that your organisation has uploaded. No one else sees them."""
        return await root_page(info, BankStatement, first, after, newest_first=newest_first)


@output
class BankStatementMutations:
    """Bank statements."""

    @resolver
    async def bank_statement_submit(
        self, info: Info, input: Input[BankStatementSubmitInput]
    ) -> BankStatementPayload:
        """An operator: uploads a statement, which records no payment. A repeat returns the earlier one."""
        return await mutate(info, statements.submit_statement, input, BankStatementPayload)

    @resolver
    async def bank_statement_confirm(
        self, info: Info, input: Input[BankStatementConfirmInput]
    ) -> BankStatementPayload:
        """The same operator: records the payments of the entries whose match is clear."""
        return await mutate(info, statements.confirm_statement, input, BankStatementPayload)

    @resolver
    async def bank_entry_match(self, info: Info, input: Input[BankEntryMatchInput]) -> BankEntryPayload:
        """The same operator: says what an entry pays, and so records it."""
        return await mutate(info, statements.match_entry, input, BankEntryPayload)

    @resolver
    async def bank_entries_set_aside(
        self, info: Info, input: Input[BankEntriesSetAsideInput]
    ) -> BankStatementPayload:
        """The same operator: closes entries that pay no invoice. `bankEntryMatch` can still take one up."""
        return await mutate(info, statements.set_entries_aside, input, BankStatementPayload)
