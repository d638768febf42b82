"""The rules in force: those of the files, with every approved swap laid over their timeline."""

from sqlalchemy import func
from sqlmodel import Session, col, select

from portal.core.intervals import day_of
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.services.base.editions import usable
from portal.store.review.drafts import DraftVersion
from portal.store.review.edition_swaps import EditionSwap

_LATEST_APPROVAL = select(func.max(EditionSwap.approval_number))


class Timeline:
    """One process's copy. While no swap is approved, keeping it up to date costs one look at an index."""

    def __init__(self, from_files: Rulebook) -> None:
        self._from_files = from_files
        self._known: tuple[int | None, Rulebook] = (None, from_files)

    def rules(self, session: Session) -> Rulebook:
        latest = session.connection().execute(_LATEST_APPROVAL).scalar()
        number, rules = self._known
        if latest != number:
            rules = self._from_files
            approved = select(EditionSwap).where(col(EditionSwap.approval_number) <= (latest or 0))
            for swap in session.exec(approved.order_by(col(EditionSwap.approval_number))).all():
                rules = with_swap(session, rules, swap)
            self._known = latest, rules.in_force()
        return rules


def with_swap(session: Session, rules: Rulebook, swap: EditionSwap) -> Rulebook:
    version = session.get_one(DraftVersion, swap.draft_version_id) if swap.draft_version_id else None
    edition = swapped_in(session, rules, swap)
    amends, repealed = (version.amends, version.repealed) if version else (None, ())
    return rules.governed_by(
        edition, swap.starts_on, amends, repealed, day_of(swap.decided_at or swap.proposed_at)
    )


def swapped_in(session: Session, rules: Rulebook, swap: EditionSwap) -> Edition:
    """The content that was proposed, whatever the files have come to say."""
    if swap.draft_version_id is None:
        return usable(session, rules, swap.edition_hash)
    version = session.get_one(DraftVersion, swap.draft_version_id)
    return usable(session, rules, swap.edition_hash, version.base, version.repealed)
