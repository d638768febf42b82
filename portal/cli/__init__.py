"""The `portal` command."""

import io
import sys

import typer

from portal.cli import accept, backups, rules, server
from portal.cli.clear import clear
from portal.cli.prices import prices
from portal.cli.read import read
from portal.cli.settle import settle
from portal.cli.template import template
from portal.cli.verify import verify
from portal.core.memory import collect_seldom

app = typer.Typer(
    help="A participant portal for Romania's electricity balancing market.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(rules.app, name="rules")
app.add_typer(accept.app, name="accept")
for command in (
    server.serve,
    server.worker,
    server.demo,
    server.create_admin,
    backups.backup,
    backups.restore,
    verify,
    server.schema,
    prices,
    settle,
    read,
    template,
):
    app.command()(command)
app.command()(clear)


def main() -> None:
    collect_seldom()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    app(prog_name="portal")
