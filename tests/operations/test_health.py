from portal.operations.metrics import Backlog
from tests.support.capacity import Auctions, block


def statuses(market):
    return [market.anonymous.download(path).status_code for path in ("/livez", "/readyz", "/healthz")]


def test_a_server_stops_being_ready_once_a_newer_one_has_migrated_its_database(market):
    assert statuses(market) == [200, 200, 200]
    with market.portal.database.writing() as session:
        session.connection().exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    assert statuses(market) == [200, 503, 503]


def test_the_metrics_show_the_work_that_waits(market):
    auctions = Auctions(market, providers=())
    auctions.announce(block(5))
    market.at("2025-08-02T07:00Z").tso.do("settlementStart", month="2024-06")

    samples = [sample for metric in Backlog(market.portal).collect() for sample in metric.samples]
    assert {(each.name, *each.labels.values()): each.value for each in samples if each.value} == {
        ("portal_database_up",): 1,
        ("portal_jobs_unfinished", "settlement"): 1,
        ("portal_sweep_due", "clear_auction"): 1,
    }
