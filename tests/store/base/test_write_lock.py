"""Two `Database`s share nothing but the database, as two processes would."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from filelock import FileLock, Timeout
from sqlalchemy import text

from benchmarks.harness import eventually
from portal.store.base import write_lock
from tests.support.databases import throwaway


def someone_waits(database, session):
    if not database.is_sqlite:
        return session.scalar(
            text("SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")
        )
    try:
        with FileLock(f"{database.engine.url.database}-locks/waiting.bell", blocking=False):
            return False
    except Timeout:
        return True


def test_a_write_that_waits_goes_before_the_next_step_of_long_work(portal, monkeypatch):
    # Neither a pause nor luck must be what lets it in.
    monkeypatch.setattr(write_lock, "_rest", lambda seconds: None)
    monkeypatch.setattr(write_lock, "_LOOKING_SECONDS", 0.05)
    monkeypatch.setattr(write_lock, "_MOST_COURTESY_SECONDS", 60)
    order = []

    def bid():
        with other.writing():
            order.append("bid")

    with closing(throwaway(portal.database.engine.url)) as other, ThreadPoolExecutor() as pool:
        with portal.database.writing(giving_way=True) as session:
            pool.submit(bid)
            eventually(lambda: someone_waits(portal.database, session))
        with portal.database.writing(giving_way=True):
            order.append("step")
    assert order == ["bid", "step"]
