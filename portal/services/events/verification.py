"""Checks the audit trail and the ledger against tampering. It reads one snapshot, and changes nothing."""

from dataclasses import dataclass

from portal.core.errors import MOST_PROBLEMS, quoted
from portal.core.i18n import Text, msg
from portal.services.base.access import Action, Caller, require_role
from portal.services.billing.reconciliation import discrepancies
from portal.services.events.chain import CHAINED, Head, walk
from portal.store.base.database import Database


@dataclass(frozen=True)
class Verification:
    findings: list[Text]
    head: Head | None
    """None if anything was found, so that nobody keeps the head of an altered history."""
    rows: int
    unchained_rows: int


def verify(database: Database, caller: Caller, kept_head: str | None = None) -> Verification:
    require_role(caller, Action.VERIFY)
    kept = None if kept_head is None else Head.parse(kept_head)
    kept_ids = kept.last_ids if kept else (0,) * len(CHAINED)
    with database.snapshot_unmigrated() as session:
        try:
            walks = [walk(session, table, number) for table, number in zip(CHAINED, kept_ids, strict=True)]
            findings = [*(finding for each in walks for finding in each.findings), *discrepancies(session)]
        except (ValueError, TypeError, ArithmeticError) as error:
            message = msg(
                "A row holds a value that the portal never writes: {cause}", cause=quoted(error, 200)
            )
            return Verification([message], None, 0, 0)
    if kept and Head.of([each.at_kept for each in walks]) != kept:
        findings.insert(0, msg("The rows that the kept head stands for are no longer the same."))
    return Verification(
        findings=findings[:MOST_PROBLEMS],
        head=None if findings else Head.of([each.end for each in walks]),
        rows=sum(each.rows for each in walks),
        unchained_rows=sum(each.unchained for each in walks),
    )
