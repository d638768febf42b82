"""`portal serve`, `portal worker`, `portal demo`, `portal create-admin` and `portal schema`.

Each imports what it needs when it runs: the server's libraries take a second to load, and the other
commands should not wait for them.
"""

import logging
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from enum import StrEnum
from functools import partial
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
from portal.core.clock import Clock, SteadyClock, system_clock
from portal.core.errors import Code, refusal
from portal.core.i18n import Language, msg

if TYPE_CHECKING:
    from portal.services.base.running import Portal

HostOption = Annotated[str, typer.Option(help="The address to listen on.")]
PortOption = Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")]
DatabaseOption = Annotated[
    str, typer.Option("--database", envvar="PORTAL_DATABASE_URL", help="A SQLite or PostgreSQL URL.")
]
MetricsHostOption = Annotated[
    str, typer.Option(envvar="PORTAL_METRICS_HOST", help="The address for metrics. They need no key.")
]
MetricsPortOption = Annotated[
    int | None,
    typer.Option(
        envvar="PORTAL_METRICS_PORT", min=0, max=65535, help="Serve Prometheus metrics on this port."
    ),
]


class LogLevel(StrEnum):
    DEBUG = "debug"
    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


LogLevelOption = Annotated[
    LogLevel, typer.Option(envvar="PORTAL_LOG_LEVEL", case_sensitive=False, help="The least that is logged.")
]

LOOPBACK = "127.0.0.1"
PORT = 8000
DATABASE = "sqlite:///portal.sqlite3"


def serve(
    host: HostOption = LOOPBACK,
    port: PortOption = PORT,
    workers: Annotated[
        int, typer.Option(envvar="PORTAL_WORKERS", min=1, max=64, help="Processes that answer requests.")
    ] = 1,
    jobs: Annotated[bool, typer.Option(help="Also do the work of `portal worker`.")] = True,
    metrics_host: MetricsHostOption = LOOPBACK,
    metrics_port: MetricsPortOption = None,
    log_level: LogLevelOption = LogLevel.INFO,
    database: DatabaseOption = DATABASE,
    edition: EditionOption = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Migrate the database and serve the API and the console."""
    from portal.cli import processes
    from portal.jobs import running_jobs

    # The workers get this clock, so one that starts during a jump is not misled.
    open_own = partial(_open_guarded, database, rules_folder, edition, SteadyClock())
    with reporting_refusals(language):
        portal = open_own()
        listener, address = _listen(host, port)
        metrics = _listen_for_metrics(metrics_host, metrics_port)
    reopen = processes.reopening(open_own, log_level)
    working = running_jobs(portal) if workers > 1 else processes.working_apart(reopen)
    with (
        processes.watched(portal, log_level, metrics),
        _joined(portal, language),
        working if jobs else nullcontext(),
    ):
        logging.getLogger("portal").info(msg("Serving {address}", address=address).render(language))
        if workers > 1:
            processes.serve_with_workers(open_own, log_level, listener, workers)
        else:
            from portal.app import create_app

            processes.serve_alone(create_app(portal, announcing=True, reopen=reopen), listener)


def worker(
    metrics_host: MetricsHostOption = LOOPBACK,
    metrics_port: MetricsPortOption = None,
    log_level: LogLevelOption = LogLevel.INFO,
    database: DatabaseOption = DATABASE,
    edition: EditionOption = None,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Migrate the database and do the scheduled and queued work, without serving the API."""
    from portal.cli import processes

    with reporting_refusals(language):
        portal = _open_guarded(database, rules_folder, edition, SteadyClock())
        metrics = _listen_for_metrics(metrics_host, metrics_port)
    with processes.watched(portal, log_level, metrics), _joined(portal, language):
        processes.work(portal)


def demo(
    host: HostOption = LOOPBACK,
    port: PortOption = PORT,
    data: Annotated[Path, typer.Option(help="Where the demo keeps its data.")] = Path(".portal-demo"),
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Serve a made-up market from a database of its own."""
    from portal.app import create_app
    from portal.cli import processes
    from portal.demo.folder import open_demo
    from portal.demo.welcome import welcome
    from portal.jobs import running_jobs

    with reporting_refusals(language):
        market = open_demo(data, chosen_rules(rules_folder, None))
        listener, address = _listen(host, port)
    print(welcome(market, address, language), flush=True)
    url = market.portal.database.engine.url.render_as_string()
    reopen = processes.reopening(partial(_open_unguarded, url, rules_folder), LogLevel.WARNING)
    app = create_app(market.portal, with_explorer=True, demo_keys=market.keys, announcing=True, reopen=reopen)
    with processes.watched(market.portal, LogLevel.WARNING), running_jobs(market.portal):
        processes.serve_alone(app, listener)


def create_admin(
    email: Annotated[str, typer.Argument(help="The administrator's e-mail address.")],
    name: Annotated[str, typer.Option(help="The administrator's name.")] = "Administrator",
    database: DatabaseOption = DATABASE,
    rules_folder: RulesOption = None,
    language: LanguageOption = Language.EN,
) -> None:
    """Create an administrator and print a key. For one who exists, print a new key."""
    from portal.services.accounts import keys
    from portal.services.base.access import COMMAND_LINE

    secret = keys.new_secret()
    with reporting_refusals(language):
        actor = open_portal(database, rules_folder).acting_as(COMMAND_LINE)
        with actor.portal.database.naming_failures():
            key = actor.run(keys.create_administrator, name=name, email=email, secret=secret)
    warn(msg("This key is shown only once. It expires on {moment}.", moment=key.expires_at), language)
    print(secret.get_secret_value())


def schema() -> None:
    """Print the GraphQL schema."""
    from portal.resolvers import root

    print(root.schema)


def open_portal(
    url: str, rules_folder: Path | None, edition: str | None = None, clock: Clock = system_clock
) -> "Portal":
    from portal.services.base.health.timekeeping import require_right_clock
    from portal.services.base.running import Portal
    from portal.services.base.settings import read_settings
    from portal.store.base.database import Database

    settings, rules, database = read_settings(), chosen_rules(rules_folder, edition), Database(url)
    database.migrate()
    portal = Portal(database, rules, clock, settings)
    # A command too: one change that is dated ahead would stop every server.
    database.conditions = [partial(require_right_clock, portal)]
    return portal


def _open_unguarded(url: str, rules_folder: Path | None) -> "Portal":
    portal = open_portal(url, rules_folder)
    portal.database.conditions = []
    return portal


def _open_guarded(url: str, rules_folder: Path | None, edition: str | None, clock: Clock) -> "Portal":
    from portal.services.base.health.watch import guarded

    return guarded(open_portal(url, rules_folder, edition, clock))


@contextmanager
def _joined(portal: "Portal", language: Language) -> Iterator[None]:
    """As one of the market's processes, or not at all."""
    from portal.services.base.health.watch import Watch
    from portal.services.events import stored_secrets

    with ExitStack() as stack:
        with reporting_refusals(language):
            stored_secrets.lock_all(portal)
            stack.enter_context(Watch(portal).kept())
        yield


def _listen(host: str, port: int, options: str = "--") -> tuple[socket.socket, str]:
    is_ipv6 = ":" in host
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET)
    except OSError as error:
        message = msg(
            "Cannot listen on {host}, port {port}: {cause}. Choose another with {port_option} or "
            "{host_option}.",
            port_option=options + "port",
            host_option=options + "host",
            host=host,
            port=port,
            cause=error.strerror,
        )
        raise refusal(Code.UNAVAILABLE, message) from None
    return listener, f"http://{f'[{host}]' if is_ipv6 else host}:{listener.getsockname()[1]}/graphql"


def _listen_for_metrics(host: str, port: int | None) -> socket.socket | None:
    return None if port is None else _listen(host, port, "--metrics-")[0]
