"""The demo's own database and keys, kept in one folder across restarts."""

import json
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pydantic import SecretStr

from portal.core.clock import Clock, system_clock
from portal.core.errors import Code, Refusal, refusal
from portal.core.i18n import msg
from portal.demo.companies import COMPANIES
from portal.demo.stage import ADMINISTRATOR, Stage
from portal.demo.story import play
from portal.engine.rulebook import Rulebook
from portal.services.accounts import keys
from portal.services.base.access import COMMAND_LINE
from portal.services.base.running import Portal
from portal.services.base.settings import read_settings
from portal.services.events import stored_secrets
from portal.store.base.database import Database

HANDLES = (*(company.handle for company in COMPANIES), ADMINISTRATOR)


@dataclass(frozen=True)
class Demo:
    portal: Portal
    keys: dict[str, str]
    """By handle, such as `provider`."""


def open_demo(folder: Path, rules: Rulebook, clock: Clock = system_clock) -> Demo:
    file = folder / "market.sqlite3"
    try:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        if not file.exists():
            _build(file, rules, clock)
        portal = Portal(_opened(file), rules, clock, read_settings())
        stored_secrets.lock_all(portal)
        return Demo(portal, working_keys(folder / "keys.json", portal))
    except OSError as error:
        message = msg("The demo cannot write to {folder}: {cause}.", folder=folder, cause=error.strerror)
        raise refusal(Code.UNAVAILABLE, message) from None


def _opened(file: Path) -> Database:
    database = Database.in_file(file)
    database.migrate()
    return database


def _build(file: Path, rules: Rulebook, clock: Clock) -> None:
    # Elsewhere first, so that an interrupted start leaves no half-made market.
    with TemporaryDirectory(dir=file.parent) as workshop:
        unfinished = Path(workshop) / file.name
        with closing(_opened(unfinished)) as database:
            play(database, rules, clock())
        unfinished.replace(file)


def working_keys(file: Path, portal: Portal) -> dict[str, str]:
    saved: dict[str, str] = {}
    with suppress(FileNotFoundError, ValueError, TypeError):
        saved = dict(json.loads(file.read_text()))
    working = {handle: _working_key(portal, handle, str(saved.get(handle))) for handle in HANDLES}
    working = {handle: key for handle, key in working.items() if key}
    file.write_text(json.dumps(working, indent=2) + "\n")
    return working


def _working_key(portal: Portal, handle: str, saved: str) -> str:
    """Empty for a user whom a visitor has deactivated."""
    with suppress(Refusal):
        keys.authenticate(portal, SecretStr(saved))
        return saved
    user, secret = Stage(portal.database, portal.rules, portal.clock()).user(handle), keys.new_secret()
    if user.deactivated_at:
        return ""
    portal.acting_as(COMMAND_LINE).run(keys.create_key, name="Demo", secret=secret, user_id=user.public_id)
    return secret.get_secret_value()
