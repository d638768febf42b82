"""`portal serve`, `portal demo`, `portal create-admin` and `portal schema`.

Each imports what it needs when it runs: the server's libraries take a second to load, and the other
commands should not wait for them.
"""

import socket
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from portal.cli.console import (
    EditionOption,
    LanguageOption,
    RulesOption,
    chosen_rules,
    reporting_refusals,
    warn,
)
from portal.core.errors import Code, refusal
from portal.core.i18n import Language, msg
from portal.engine.rulebook import Rulebook

if TYPE_CHECKING:
    from starlette.applications import Starlette

    from portal.services.running import Portal

HostOption = Annotated[str, typer.Option(help="The address to listen on.")]
PortOption = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")]
DatabaseOption = Annotated[
    str, typer.Option("--database", envvar="PORTAL_DATABASE_URL", help="A SQLite or PostgreSQL URL.")
]

LOOPBACK = "127.0.0.1"
PORT = 8000
DATABASE = "sqlite:///portal.sqlite3"


def serve(
    host: HostOption = LOOPBACK,
    port: PortOption = PORT,
    database: DatabaseOption = DATABASE,
    edition: EditionOption = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Migrate the database and serve the API and the console."""
    from portal.app import create_app

    with reporting_refusals(language):
        portal = _open(database, chosen_rules(rules_folder, edition))
        listener, address = _listen(host, port)
    warn(msg("Serving {address}", address=address), language)
    _run(portal, create_app(portal), listener)


def demo(
    host: HostOption = LOOPBACK,
    port: PortOption = PORT,
    data: Annotated[Path, typer.Option(help="Where the demo keeps its data.")] = Path(".portal-demo"),
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Serve a made-up market from a database of its own."""
    from portal.app import create_app
    from portal.demo.folder import open_demo
    from portal.demo.welcome import welcome

    with reporting_refusals(language):
        market = open_demo(data, chosen_rules(rules_folder, None))
        listener, address = _listen(host, port)
    print(welcome(market, address, language), flush=True)
    _run(market.portal, create_app(market.portal, with_explorer=True, demo_keys=market.keys), listener)


def create_admin(
    email: Annotated[str, typer.Argument(help="The administrator's e-mail address.")],
    name: Annotated[str, typer.Option(help="The administrator's name.")] = "Administrator",
    database: DatabaseOption = DATABASE,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Create an administrator and print a key. For one who exists, print a new key."""
    from portal.services import keys
    from portal.services.access import COMMAND_LINE

    secret = keys.new_secret()
    with reporting_refusals(language):
        actor = _open(database, chosen_rules(rules_folder, None)).acting_as(COMMAND_LINE)
        key = actor.run(keys.create_administrator, name=name, email=email, secret=secret)
    warn(msg("This key is shown only once. It expires on {moment}.", moment=key.expires_at), language)
    print(secret.get_secret_value())


def schema() -> None:
    """Print the GraphQL schema."""
    from portal.resolvers import root

    print(root.schema)


def _open(url: str, rules: Rulebook) -> "Portal":
    from portal.services.running import Portal
    from portal.store.database import Database

    database = Database(url)
    database.migrate()
    return Portal(database, rules)


def _listen(host: str, port: int) -> tuple[socket.socket, str]:
    is_ipv6 = ":" in host
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET)
    except OSError as error:
        message = msg(
            "Cannot listen on {host}, port {port}: {cause}. Choose another with --port or --host.",
            host=host,
            port=port,
            cause=error.strerror,
        )
        raise refusal(Code.UNAVAILABLE, message) from None
    return listener, f"http://{f'[{host}]' if is_ipv6 else host}:{listener.getsockname()[1]}/graphql"


def _run(portal: "Portal", app: "Starlette", listener: socket.socket) -> None:
    import uvicorn

    from portal.jobs import running_jobs

    config = uvicorn.Config(app, log_level="warning", ws="none", server_header=False)
    with running_jobs(portal):
        uvicorn.Server(config).run([listener])
