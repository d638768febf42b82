"""Further servers on a market's database, in this process."""

from contextlib import closing, contextmanager

from tests.support.databases import throwaway, url_of


@contextmanager
def another_process(market, url=None, **changes):
    """It has connections of its own, by default to the same database."""
    with (
        closing(throwaway(url or url_of(market))) as database,
        market.served_with(database=database, **changes) as other,
    ):
        yield other


def fault_of(market):
    answer = market.anonymous.download("/readyz")
    assert answer.status_code == (503 if "fault" in answer.json() else 200)
    return answer.json().get("fault")
