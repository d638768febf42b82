"""Settles a month's energy in a database, and prints the totals of the stored notes. Usage: FILE MONTH."""

import json
import sys
from dataclasses import asdict
from pathlib import Path

from sqlmodel import select

from portal import load_rules
from portal.core.intervals import Month
from portal.services.base.access import Caller
from portal.services.base.running import Portal
from portal.services.settlement.runs import settle_month
from portal.store.accounts.parties import Organisation, User
from portal.store.base.database import Database
from portal.store.settlement.notes import Note
from portal.store.settlement.runs import SettlementPart


def main(file: Path, month: Month) -> None:
    database = Database.in_file(file)
    with database.reading() as session:
        operator = Caller.of(session.exec(select(User)).one())
    Portal(database, load_rules()).acting_as(operator).run(
        settle_month, month=month, parts=[SettlementPart.ENERGY]
    )
    with database.reading() as session:
        notes = session.exec(select(Note))
        totals = {Organisation.public_id_of(note.party_id): asdict(note.totals) for note in notes}
    database.close()
    print(json.dumps({"providers": totals}, default=str))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Month.parse(sys.argv[2]))
