"""What the units are bound to, as the API shows it."""

from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from tests.simulation.stage import FIRST, HOUR, instant

_QUERY = """{
  transactions(first: 300, status: COMMITTED) { totalCount nodes {
    id unit { id } product direction purpose outsideMarket start blockStart blockEnd mw mwh price offerPrice currency
    bid { id mw } order { id } activation { id mode start } correctionReason } }
  contracts(first: 100, withSuperseded: true) { totalCount nodes {
    number appliesFrom kind resource { id } service start end quantity } }
  secondaryReserves(first: 4) { totalCount nodes { start up { ...held } down { ...held } } }
}
fragment held on Activation { direction meritOrder { nodes { unit { id } bid { id mw } takenMw } } }"""


class Load(NamedTuple):
    kind: str
    unit: str
    direction: str
    start: datetime
    end: datetime
    mw: Decimal
    product: str | None = None
    bid: dict | None = None


def commitments(world):
    """The transactions, and every load on a unit: energy, contract, band or reservation."""
    pages = world.market.regulator.query(_QUERY)
    assert all(page["totalCount"] == len(page["nodes"]) for page in pages.values())
    transactions, contracts, bands = (page["nodes"] for page in pages.values())
    return transactions, [
        *_energies(world, transactions),
        *_contracts(world, contracts),
        *_bands(world, bands),
    ]


def _energies(world, transactions):
    for each in transactions:
        start = instant(each["start"])
        block = (start, start + world.interval)
        if each["blockStart"]:
            block = instant(each["blockStart"]), instant(each["blockEnd"])
        # The signal's energy lies within its band, which is counted whole.
        if each["activation"]["mode"] != "RESERVE":
            terms = Decimal(each["mw"]), each["product"], each["bid"]
            yield Load("energy", each["unit"]["id"], each["direction"], *block, *terms)


def _contracts(world, contracts):
    units = {unit.resource: unit.id for unit in reversed(world.units)}
    # A reservation that is corrected while it runs keeps its earlier days.
    standing = {
        each["number"]: each
        for each in contracts
        if not each["appliesFrom"] or instant(each["appliesFrom"]) <= FIRST
    }
    for each in standing.values():
        kind, period = "contract", (instant(each["start"]), instant(each["end"]))
        if each["kind"] == "RESERVATION":
            kind, period = "reservation", (FIRST, FIRST + HOUR)
        world.saw(f"{each['kind'].lower()} contract")
        yield Load(kind, units[each["resource"]["id"]], each["service"], *period, Decimal(each["quantity"]))


def _bands(world, bands):
    for band in bands:
        period = instant(band["start"]), instant(band["start"]) + world.interval
        for side in filter(None, (band["up"], band["down"])):
            for entry in side["meritOrder"]["nodes"]:
                if mw := Decimal(entry["takenMw"]):
                    world.saw("band")
                    yield Load(
                        "band", entry["unit"]["id"], side["direction"], *period, mw, "AFRR", entry["bid"]
                    )
