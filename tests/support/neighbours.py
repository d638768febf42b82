"""What the portal talks to, on loopback: a webhook's receiver, a mail server and an OpenID Connect issuer."""

import json
import socket
import ssl
import threading
from contextlib import contextmanager
from datetime import UTC, datetime
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address
from types import SimpleNamespace

import jwt
from aiosmtpd.controller import Controller
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from portal.delivery import courier

LOOPBACK = "127.0.0.1"
RECEIVERS_NAME = "receiver.test"


def deliver(portal):
    """One round of what the workers do, here and now."""
    for channel in courier.channels(portal):
        for destination_id in courier.waiting(portal, channel):
            courier.serve(portal, destination_id, threading.Event())


@contextmanager
def web_server(answer, tls=None):
    """`answer` takes a request, and gives a status and a JSON body."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            status, content = answer(SimpleNamespace(path=self.path, headers=self.headers, body=body))
            self.send_response_only(status)
            self.send_header("Location", "/moved")
            self.end_headers()
            self.wfile.write(json.dumps(content).encode())

        do_POST = do_GET  # noqa: N815

    class Server(ThreadingHTTPServer):
        def server_bind(self):
            # Its parent's looks up this machine's name.
            self.socket.bind(self.server_address)

        def handle_error(self, request, address):
            pass

    with Server((LOOPBACK, 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server.socket.getsockname()[1]
        finally:
            server.shutdown()


@contextmanager
def receiver(tls=None):
    def answer(request):
        own.requests.append(request)
        own.meanwhile()
        return own.status, {}

    own = SimpleNamespace(requests=[], status=200, meanwhile=lambda: None)
    own.subjects = lambda: [json.loads(request.body)["subject"] for request in own.requests]
    with web_server(answer, tls) as own.port:
        own.url = f"http://{LOOPBACK}:{own.port}/hook?site=1"
        yield own


class Mailbox:
    def __init__(self):
        self.letters, self.recipients, self.reply = [], [], "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.reply.startswith("250"):
            self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
            self.recipients += envelope.rcpt_tos
        return self.reply


@contextmanager
def mail_server(**options):
    with socket.create_server((LOOPBACK, 0)) as free:
        port = free.getsockname()[1]
    mailbox = Mailbox()
    controller = Controller(mailbox, LOOPBACK, port, server_hostname="mail.test", ready_timeout=60, **options)
    controller.start()
    try:
        yield mailbox, port
    finally:
        controller.stop()


def certified(file):
    """A server's side of TLS, for the receiver's name and for loopback. The file gets its certificate."""
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=Test")
    life = datetime(2020, 1, 1, tzinfo=UTC), datetime(2190, 1, 1, tzinfo=UTC)
    names = x509.SubjectAlternativeName([x509.DNSName(RECEIVERS_NAME), x509.IPAddress(ip_address(LOOPBACK))])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, *life).add_extension(
        names, critical=False
    )
    pem, plain = serialization.Encoding.PEM, serialization.NoEncryption()
    file.write_bytes(
        builder.sign(key, hashes.SHA256()).public_bytes(pem)
        + key.private_bytes(pem, serialization.PrivateFormat.PKCS8, plain)
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    return context


class MockIssuer:
    AUDIENCE = "portal"
    KEYS = {  # noqa: RUF012
        "first": ("RS256", rsa.generate_private_key(65537, 2048)),
        "second": ("ES256", ec.generate_private_key(ec.SECP256R1())),
        "third": ("ES256", ec.generate_private_key(ec.SECP256R1())),
    }

    def __init__(self, clock):
        self.clock, self.published, self.is_up, self.fetches, self.changes = clock, ["first"], True, 0, {}
        self.key_details = {}

    def token(self, key="first", named=None, algorithm=None, **claims):
        own_algorithm, secret = self.KEYS[key]
        usual = {"iss": self.url, "aud": self.AUDIENCE, "sub": "ana", "exp": self.seconds() + 86_400}
        claims = {name: value for name, value in (usual | claims).items() if value is not None}
        return jwt.encode(claims, secret, algorithm or own_algorithm, {"kid": named or key})

    def seconds(self):
        return int(self.clock().timestamp())

    def answer(self, request):
        if not self.is_up:
            return 503, {}
        if request.path == "/realm/.well-known/openid-configuration":
            return 200, {"issuer": self.url, "jwks_uri": f"{self.url}/keys"} | self.changes
        self.fetches += 1
        return 200, {"keys": list(map(self._public, self.published))}

    def _public(self, name):
        algorithm, secret = self.KEYS[name]
        key = jwt.get_algorithm_by_name(algorithm).to_jwk(secret.public_key(), as_dict=True)
        return key | {"kid": name} | self.key_details


@contextmanager
def mock_issuer(clock):
    issuer = MockIssuer(clock)
    with web_server(issuer.answer) as port:
        issuer.url = f"http://{LOOPBACK}:{port}/realm"
        yield issuer
