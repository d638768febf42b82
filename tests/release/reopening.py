"""A release's database, restored and served by today's code."""

from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from sqlalchemy import NullPool, create_engine, make_url
from starlette.testclient import TestClient

from portal.app import create_app
from portal.core.clock import ManualClock
from portal.resolvers.root import schema
from portal.services.base.running import Portal
from portal.services.sweep import sweep
from portal.store.base.database import Database
from tests.release.client import Client, mutation


class Reopened(Client):
    def __init__(self, http, portal, said):
        super().__init__(http, said["keys"])
        self.portal = portal
        self.said = said
        """What the release itself answered."""

    @property
    def url(self):
        return self.portal.database.engine.url.render_as_string(hide_password=False)

    def at(self, moment):
        self.portal.clock.now = datetime.fromisoformat(moment)
        return self

    def sweep(self):
        sweep(self.portal)

    def do(self, who, name, selection="id", /, **input):
        answer = self.ask(who, mutation(schema._schema, name, selection), {"input": input})
        assert answer["errors"] == []
        return answer["result"]


def restore(release, url):
    url = make_url(url)
    content = release.unpacked(url.get_backend_name())
    if url.get_backend_name() == "sqlite":
        Path(url.database).write_bytes(content)
    else:
        with create_engine(url, poolclass=NullPool).begin() as connection:
            connection.connection.cursor().execute(content)


def migrate(url):
    with closing(Database(url)) as database:
        database.migrate()


@contextmanager
def serving(release, url, rules):
    said = release.read("answers")[make_url(url).get_backend_name()]
    with closing(Database(url)) as database:
        portal = Portal(database, rules, ManualClock(datetime.fromisoformat(said["now"])))
        with TestClient(create_app(portal)) as http:
            yield Reopened(http, portal, said)
