"""One piece of a month's end, on a national market. Prints what it cost. Usage: FILE WORK.

It imports by name, so that it also runs on a checkout of the first release, whose modules lie elsewhere.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from time import process_time
from typing import Any

from sqlalchemy import text
from sqlmodel import select

from portal import load_rules
from portal.core.intervals import Month

MONTH, DAY, NOW = Month(2025, 9), date(2025, 9, 15), datetime(2025, 10, 2, 7, tzinfo=UTC)
PARTS = {"providers": ("regularisation", "energy", "capacity"), "parties": ("imbalances",)}
IS_RELEASE = find_spec("portal.services.base") is None


def _module(now: str, in_the_release: str) -> Any:
    return import_module(f"portal.{in_the_release if IS_RELEASE else now}")


def main(file: Path, work: str) -> None:
    database = _module("store.base.database", "store.database").Database.in_file(file)
    portal = _module("services.base.running", "services.running").Portal(database, load_rules(), lambda: NOW)
    settling = _module("services.settlement.runs", "services.settlement")
    confirming = _module("services.dispatch.confirmations", "services.confirmations")
    user = _module("store.accounts.parties", "store.parties").User
    with database.writing() as session:
        tso = session.exec(select(user).filter_by(email="tso@demo.example")).one()
        # Or the second of a month's runs would redo the parts of the first.
        session.execute(text("UPDATE settlements SET status = 'failed'"))
        if IS_RELEASE:
            # Today's tables stop it from writing. Its own had no such trigger, and this is its own copy.
            session.execute(text("DROP TRIGGER IF EXISTS events_by_newer_portal"))
            # It cannot read today's editions, so the auctions get its own.
            call = type("Call", (), {"session": session})
            digest = _module("", "services.editions").keep(call, portal.rules.on(DAY))
            session.execute(text("UPDATE capacity_auctions SET edition_hash = :digest"), {"digest": digest})
    actor = portal.acting_as(_module("services.base.access", "services.access").Caller.of(tso))
    writing, turns = database.writing, []

    @contextmanager
    def timed_writing() -> Iterator[object]:
        began = process_time()
        with writing() as session:
            yield session
        turns.append(process_time() - began)

    database.writing, began = timed_writing, process_time()
    if work in PARTS:
        actor.run(settling.settle_month, month=MONTH, parts=list(map(settling.SettlementPart, PARTS[work])))
    else:
        actor.run(confirming.issue_confirmations, day=DAY)
    print(json.dumps({"seconds": process_time() - began, "longest_turn": max(turns)}))
    database.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
