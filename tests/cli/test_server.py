import os
import re
import socket

from tests.support.api import Client, refusal
from tests.support.commands import portal
from tests.support.servers import running


def test_a_new_server_has_no_key_until_a_command_creates_an_administrator(empty_database_url):
    settings = {"PORTAL_DATABASE_URL": empty_database_url}
    with running("serve", until="Serving", env=os.environ | settings) as (printed, http):
        assert "http://127.0.0.1:" in printed
        assert http.get("/healthz").status_code == 200
        assert refusal(Client(http).get, "viewer { id }").codes == ["UNAUTHENTICATED"]

        first, second = (
            portal("create-admin", "Admin@Test.example", env=settings).stdout.strip() for _ in range(2)
        )

        assert first != second
        users = Client(http, first).nodes("users", "email roles apiKeys { totalCount }")
        assert users == [
            {"email": "admin@test.example", "roles": ["ADMINISTRATOR"], "apiKeys": {"totalCount": 2}}
        ]


def test_the_demo_keeps_its_keys_and_data_across_restarts(tmp_path):
    def start():
        return running("demo", until="bidsSubmit", cwd=tmp_path)

    with start() as (printed, http):
        keys = re.findall(r"^  [a-z-]+ +(bmp_\w+)$", printed, re.MULTILINE)
        roles = {role for key in keys for role in Client(http, key).get("viewer { roles }")["roles"]}
        assert len(roles) == 7
        notes, bid = (
            Client(http, keys[0])
            .post(content=body, headers={"Content-Type": "application/json"})
            .json()["data"]
            for body in re.findall(r"-d '(.*)'", printed)
        )
        # June 2024, and last month with order 124 in force.
        earlier, later = sorted({note["edition"]["id"] for note in notes["notes"]["nodes"]})
        assert earlier == "law-2024-06-01"
        assert Client(http).get(f'edition(id: "{later}") {{ rule(id: "flexibility_markets") {{ id }} }}')[
            "rule"
        ]
        assert bid["bidsSubmit"]["errors"] == []
        assert Client(http, keys[0]).download(re.search(r"curl -OJ (\S+)", printed)[1]).status_code == 200
    with start() as (printed, http):
        assert all(key in printed for key in keys)
        assert len(Client(http, keys[0]).nodes('bids(reference: "my-first-bid")', "id")) == 1


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = portal("serve", "--port", port, "--database", f"sqlite:///{tmp_path}/a.sqlite3")
    assert result.exit_code == 1
    assert f"Cannot listen on 127.0.0.1, port {port}" in result.stderr


def test_a_database_that_cannot_be_opened_is_named(tmp_path):
    assert "cannot be opened" in portal("serve", "--database", f"sqlite:///{tmp_path}/none/a.sqlite3").stderr
    assert "Name the database as" in portal("serve", "--database", "market.db").stderr
