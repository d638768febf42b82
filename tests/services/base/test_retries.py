"""Every request of the demo's story is sent twice, and the second adds nothing."""

from contextlib import closing
from dataclasses import dataclass, replace
from itertools import count

from sqlmodel import func, select

from portal.core.intervals import parse_instant
from portal.demo.story import play
from portal.services.base.running import Actor
from portal.store.base.database import Database
from portal.store.base.events import Event


@dataclass
class Repeated:
    key: str
    fingerprint: str = "the same"

    def repeats(self, fingerprint, result_table):
        return fingerprint == self.fingerprint


def test_a_retry_with_its_key_doubles_nothing(empty_database_url, rules, monkeypatch):
    run, keys, retried = Actor.run, count(), set()

    def events():
        with database.reading() as session:
            return session.exec(select(func.count()).select_from(Event)).one()

    def run_twice(actor, use_case, /, *args, **kwargs):
        if actor.caller.user_id is None:
            return run(actor, use_case, *args, **kwargs)
        actor = replace(actor, request=Repeated(str(next(keys))))
        first, before = run(actor, use_case, *args, **kwargs), events()
        assert run(actor, use_case, *args, **kwargs).public_id == first.public_id
        assert events() == before
        retried.add(use_case.perform.__name__)
        return first

    monkeypatch.setattr(Actor, "run", run_twice)
    with closing(Database(empty_database_url)) as database:
        database.migrate()
        play(database, rules, parse_instant("2026-12-21T18:00Z"))
    assert len(retried) > 50
