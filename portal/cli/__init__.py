"""The `portal` command."""

import typer

app = typer.Typer(
    help="A participant portal for Romania's electricity balancing market.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def main() -> None:
    app(prog_name="portal")
