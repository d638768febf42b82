"""A client of graphql-transport-ws."""

import json
from contextlib import contextmanager

import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

PATIENCE_SECONDS = 60


class Socket:
    def __init__(self, connection):
        self.connection = connection

    def send(self, kind, **parts):
        self.connection.send(json.dumps({"type": kind, **parts}))

    def receive(self):
        return json.loads(self.connection.recv(PATIENCE_SECONDS))

    def sign_in(self, key, **headers):
        self.send("connection_init", payload={"Authorization": f"Bearer {key}", **headers})
        assert self.receive() == {"type": "connection_ack"}
        return self

    def ask(self, query, id="1"):
        self.send("subscribe", id=id, payload={"query": query})
        return self

    def follow(self, topics, selection="kind subject", after="start", id="1"):
        return self.ask(
            f'subscription {{ feed(topics: [{topics}], after: "{after}") {{ {selection} }} }}', id
        )

    def item(self):
        message = self.receive()
        assert (message["type"], list(message["payload"])) == ("next", ["data"]), message
        return message["payload"]["data"]["feed"]

    def error(self):
        message = self.receive()
        assert message["type"] == "error", message
        (error,) = message["payload"]
        return error["extensions"]["code"], error["message"]

    def closing(self):
        with pytest.raises(ConnectionClosed) as closed:
            self.receive()
        return closed.value.rcvd.code, closed.value.rcvd.reason


@contextmanager
def socket_to(http, subprotocols=("graphql-transport-ws",), **options):
    address = str(http.base_url.copy_with(scheme="ws", path="/graphql"))
    with connect(address, subprotocols=subprotocols, proxy=None, **options) as connection:
        yield Socket(connection)
