"""Keeps the content of each edition that decides something, and reads it back by its hash."""

from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from sqlmodel import Session, select

from portal.core.errors import Code, Problem
from portal.core.i18n import msg
from portal.engine.editions import Edition
from portal.engine.rulebook import Rulebook
from portal.engine.upgrades import completed
from portal.services.base.calls import Call
from portal.store.base.editions import StoredEdition

EDITIONS_KEPT = 16


def keep(call: Call, edition: Edition) -> str:
    if not call.session.exec(select(StoredEdition.hash).filter_by(hash=edition.hash)).first():
        call.session.add(StoredEdition(hash=edition.hash, content=edition.json))
        call.session.flush()
    return edition.hash


def kept(call: Call, content_hash: str) -> Edition:
    """Exactly as it was stored: for explaining or repeating what it decided."""
    return _stored(call.session, call.rules, content_hash)


def usable(
    session: Session,
    rules: Rulebook,
    content_hash: str,
    base: str | None = None,
    repealed: Iterable[str] = (),
) -> Edition:
    """With the rules that the files have added since to `base`, by default itself: for deciding anew."""
    stored = _stored(session, rules, content_hash)
    current = rules.in_the_files(base or stored.id, stored.content.started_early)
    return _completed(stored, current, frozenset(repealed)) if current else stored


def postponement(rules: Rulebook, rule: str, day: date) -> tuple[date, Problem] | None:
    """If an order has put off the rule's next version: until when, and a refusal that says so."""
    _, start = rules.awaited(rule, day) or (None, None)
    if not (start and start.deferral):
        return None
    citation = start.deferral.citation
    message = msg("This is postponed until {day} by {order}.", day=start.day, order=citation)
    return start.day, Problem(Code.NOT_IN_FORCE, message, rule=rule, citation=citation)


def _stored(session: Session, rules: Rulebook, content_hash: str) -> Edition:
    # A hash is dear the first time, and the latest editions are those most asked for.
    for edition in reversed((*rules.editions.values(), *(each for _, each in rules.timeline))):
        if edition.hash == content_hash:
            return edition
    return _compiled(session.get_one(StoredEdition, content_hash).content)


# The limits on a draft bound the size of each.
_compiled = lru_cache(maxsize=EDITIONS_KEPT)(Edition.from_json)
_completed = lru_cache(maxsize=EDITIONS_KEPT)(completed)
