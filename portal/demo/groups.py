"""A group takes in rooftops, one unit is suspended for a day, and another is offered for sale."""

from datetime import datetime

from portal.core.files import File
from portal.core.intervals import DAY, day_of
from portal.demo.companies import AGGREGATOR, BALANCE_PARTY, BATTERY, DAM, GROUP, HYDRO, TSO
from portal.demo.founding import id_of, unit_id_of
from portal.demo.stage import Stage
from portal.services.joining import changes, limits, membership, moves


def change_the_units(stage: Stage, now: datetime) -> None:
    day = day_of(now) + 30 * DAY
    rows = [
        f"join,ROOF-{number},Rooftop {number},solar,0.0055,{BALANCE_PARTY.eic},Turnul de Fildeș"
        for number in range(1, 4)
    ]
    heading = "action,metering_point,name,technology,installed_mw,balance_party,dispatch_centre"
    change = stage.acting(AGGREGATOR, at=now).run(
        membership.propose_members_in_table,
        unit_id=unit_id_of(stage, GROUP),
        first_day=day,
        file=File("rooftops.csv", "\n".join([heading, *rows, ""]).encode()),
    )
    tso, battery = stage.acting(TSO), unit_id_of(stage, BATTERY)
    tso.run(changes.approve_change, change_id=change.public_id, findings="The rooftops answer the signal.")
    tso.run(limits.suspend_unit, unit_id=battery, first_day=day, last_day=day, reason="Work on its line.")
    stage.acting(HYDRO).run(
        moves.propose_move,
        unit_id=unit_id_of(stage, DAM),
        receiver_id=id_of(stage, AGGREGATOR),
        first_day=day + 30 * DAY,
    )
