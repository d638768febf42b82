"""Stored drafts: private to their organisation until published, and without effect on the market."""

from dataclasses import dataclass, replace

from sqlalchemy import func
from sqlmodel import select

from portal.core.errors import Code, Refusal, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.validation import text_problems
from portal.engine.definitions import DraftFile
from portal.engine.documents import MOST_CHARACTERS, Document
from portal.engine.editions import Edition
from portal.services.base.access import ANYONE, Action
from portal.services.base.calls import Call, use_case
from portal.services.base.editions import keep, usable
from portal.store.base.counters import next_id
from portal.store.review.drafts import Draft, DraftVersion


@dataclass(frozen=True)
class CheckedDraft:
    text: str
    stated: DraftFile
    edition: Edition

    @property
    def example_count(self) -> int:
        return self.stated.example_count


def named_edition(call: Call, edition_id: str, field: str = "edition") -> Edition:
    """An edition or a draft's version, by its id. One that the caller may not see is not found."""
    if DraftVersion.number_in(edition_id):
        return edition_of(call, call.find(DraftVersion, edition_id, field))
    return call.rules.edition(edition_id, field)


def edition_of(call: Call, version: DraftVersion) -> Edition:
    return usable(call.session, call.rules, version.edition_hash, version.base, version.repealed)


def check_draft(call: Call, file: File, field: str = "file") -> CheckedDraft:
    """Compiles a draft and runs its examples. It only reads, so a long draft holds up no bid."""
    try:
        document = Document(file)
        stated, rules = document.parse(DraftFile), call.rules
        if parent := _published(call, stated.amends):
            rules = rules.including(edition_of(call, parent))
        return CheckedDraft(file.text(), stated, rules.resolve_draft(stated, document.top))
    except Refusal as refused:
        raise Refusal(*(replace(problem, field=field) for problem in refused.problems)) from None


@use_case(Action.DRAFT)
def save_draft(call: Call, *, checked: CheckedDraft, draft_id: str | None = None) -> DraftVersion:
    """Starts a draft, or adds a version to one."""
    refuse_if_any(text_problems("file", checked.text, MOST_CHARACTERS))
    if draft_id is None:
        draft = call.add(Draft(organisation_id=call.organisation_id, created_at=call.now))
    else:
        draft = call.find(Draft, draft_id, "draft_id")
        _require_own(call, draft, "draft_id")
    stated, parent = checked.stated, _published(call, checked.stated.amends)
    repealed = {name for name, rule in stated.rules.items() if rule.repealed}
    # Writes take turns, so the id is known beforehand, as the edition's hash needs it to be.
    number = next_id(call.session.connection(), DraftVersion)
    earlier = call.session.exec(select(func.count()).where(DraftVersion.draft_id == draft.id)).one()
    version = call.add(
        DraftVersion(
            id=number,
            draft_id=draft.id,
            organisation_id=draft.organisation_id,
            author_id=call.user_id,
            number=earlier + 1,
            text=checked.text,
            amends=stated.amends,
            base=parent.base if parent else stated.amends,
            repealed=sorted(repealed.union(parent.repealed if parent else ())),
            example_count=checked.example_count,
            edition_hash=keep(call, checked.edition.renamed(DraftVersion.public_id_of(number))),
            saved_at=call.now,
        )
    )
    call.record("draft.saved", version, draft.organisation_id)
    return version


@use_case(Action.DRAFT)
def publish_draft(call: Call, *, version_id: str) -> DraftVersion:
    """Makes one version public, for good. The draft's other versions stay private."""
    version = call.find(DraftVersion, version_id, "version_id")
    draft = call.get(Draft, version.draft_id)
    _require_own(call, draft, "version_id")
    if version.published_at:
        raise refusal(Code.CONFLICT, msg("This version is already published."), "version_id")
    version.published_at, draft.published_at = call.now, draft.published_at or call.now
    call.record("draft.published", version, draft.organisation_id, hash=version.edition_hash)
    return version


def _published(call: Call, version_id: str) -> DraftVersion | None:
    return replace(call, caller=ANYONE).find_all(DraftVersion, [version_id]).get(version_id)


def _require_own(call: Call, draft: Draft, field: str) -> None:
    if draft.organisation_id != call.organisation_id:
        raise refusal(Code.FORBIDDEN, msg("This draft belongs to another organisation."), field)
