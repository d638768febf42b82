"""Keeps the content of each edition that decides something, and reads it back by its hash."""

from functools import lru_cache

from sqlmodel import select

from portal.engine.editions import Edition
from portal.services.calls import Call
from portal.store.editions import StoredEdition


def keep(call: Call, edition: Edition) -> str:
    if not call.session.exec(select(StoredEdition.hash).filter_by(hash=edition.hash)).first():
        call.session.add(StoredEdition(hash=edition.hash, content=edition.json))
        call.session.flush()
    return edition.hash


def kept(call: Call, content_hash: str) -> Edition:
    for edition in call.rules.editions.values():
        if edition.hash == content_hash:
            return edition
    return _compiled(call.session.get_one(StoredEdition, content_hash).content)


_compiled = lru_cache(maxsize=64)(Edition.from_json)
