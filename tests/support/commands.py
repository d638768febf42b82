from typer.testing import CliRunner

from portal.cli import app


def portal(*arguments, **options):
    return CliRunner().invoke(
        app, [str(argument) for argument in arguments], catch_exceptions=False, **options
    )
