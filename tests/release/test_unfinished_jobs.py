"""A release's workers were stopped in the middle of their work, and today's have only its rows to go by."""

import pytest
from sqlalchemy import NullPool, create_engine, make_url

from benchmarks.harness import eventually
from portal.jobs import running_jobs
from tests.release.releases import FIRST
from tests.release.reopening import migrate, restore, serving

LEFT_BEHIND = [
    "UPDATE settlements SET status = 'running', attempts = 1, alive_at = requested_at, settled_at = NULL"
    " WHERE id = (SELECT max(id) FROM settlements WHERE month = '2024-06' AND status = 'done')",
    "UPDATE settlements SET status = 'queued', attempts = 0, alive_at = NULL, settled_at = NULL"
    " WHERE id = (SELECT max(id) FROM settlements WHERE operator_id IS NOT NULL AND status = 'done')",
    "UPDATE replays SET status = 'running', finished_at = NULL WHERE id = 1",
]


@pytest.fixture
def interrupted(empty_database_url, rules):
    restore(FIRST, empty_database_url)
    with create_engine(make_url(empty_database_url), poolclass=NullPool).begin() as connection:
        assert [connection.exec_driver_sql(statement).rowcount for statement in LEFT_BEHIND] == [1, 1, 1]
    migrate(empty_database_url)
    with serving(FIRST, empty_database_url, rules) as market:
        yield market.at("2026-03-11T08:01Z")


def test_they_are_finished_after_the_upgrade_and_post_nothing_twice(interrupted, first):
    def state(market):
        return (
            market.nodes("regulator", "settlements", "id status"),
            market.nodes("regulator", "replays", "id status total { before difference }"),
            market.nodes("regulator", "notes(withSuperseded: true, first: 100)", "id"),
        )

    undisturbed = state(first)
    assert state(interrupted) != undisturbed
    with running_jobs(interrupted.portal):
        eventually(lambda: state(interrupted) == undisturbed)
