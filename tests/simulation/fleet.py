"""The units, and the simulation's own record of what each can give on the delivery day."""

from dataclasses import dataclass, field
from decimal import Decimal

from tests.simulation.stage import BUILT_AT, MONTH
from tests.support.remembering import remembered
from tests.support.topics.tenders import Grid

INSTALLED_MW = 20
STORAGE_MWH = 10
QUALIFIED_MW = {"MFRR": 20, "AFRR": 20, "RR": 20, "FCR": 10}
CHARACTERISTICS = {"fcrMwPerHz": 50, "fuelCost": 300}


@dataclass(eq=False)
class Unit:
    id: str
    owner: str
    resource: str
    stores: bool
    members: dict[str, Decimal]
    """By metering point. Empty unless it is a group."""
    qualified: dict[str, int] = field(default_factory=QUALIFIED_MW.copy)
    suspended: set[str] = field(default_factory=set)
    member_limits: dict[str, int] = field(default_factory=dict)
    declared: dict = field(default_factory=dict)
    notified: dict = field(default_factory=dict)
    qualified_at_start: dict = field(default_factory=dict)
    """What the TSO decides once an interval has begun costs and earns capacity only from the next."""

    def qualified_mw(self, product, start=None):
        if start in self.qualified_at_start:
            return self.qualified_at_start[start][product]
        if product in self.suspended:
            return 0
        allowed = (min(mw, self.member_limits.get(point, mw)) for point, mw in self.members.items())
        return min(self.qualified[product], sum(allowed) if self.members else INSTALLED_MW)

    def room_mw(self, start, direction):
        """How far it can move from its notification. With none, it could stand anywhere in its range."""
        lowest, highest = self._range_mw(start)
        if start not in self.notified:
            return highest - lowest
        return highest - self.running_mw(start) if direction == "UP" else self.running_mw(start) - lowest

    def running_mw(self, start):
        """Its notification, as far as a later fault lets it run."""
        lowest, highest = self._range_mw(start)
        return min(max(self.notified[start], lowest), highest)

    def _range_mw(self, start):
        installed = sum(self.members.values()) or INSTALLED_MW
        highest = min(self.declared.get(start, installed), installed)
        return -highest if self.stores else 0, highest


def member(market, point, mw):
    usual = {
        "technology": "HYDRO",
        "balancePartyId": market.id_of("balance_party"),
        "dispatchCentre": "North",
    }
    return {"name": point, "meteringPoint": point, "installedMw": str(mw)} | usual


@remembered
def build(market, operator):
    """The operator's zone, and a plant, a battery and a group in it, each qualified for everything."""
    grid, units = Grid(market, operator, at=BUILT_AT), []
    if operator != "tso":
        losses = {"partyId": market.id_of("balance_party"), "operatorId": market.id_of("tso")}
        market.tso.do("balancePartyDesignate", kind="NETWORK_LOSSES", firstDay=f"{MONTH}-01", **losses)
    for owner, technology, members in (
        ("provider", "THERMAL", {}),
        ("provider", "STORAGE", {}),
        ("rival", "HYDRO", {"A": 12, "B": 8}),
    ):
        stores = technology == "STORAGE"
        details = {"code": technology, "technology": technology, "installedMw": INSTALLED_MW}
        if stores:
            details["storageMwh"] = STORAGE_MWH
        if members:
            details |= {"kind": "GFR", "members": [member(market, *each) for each in members.items()]}
        unit = market.ready_unit(owner, products=("MFRR", "AFRR", "RR"), reserve=INSTALLED_MW, **details)
        fcr = {"product": "FCR", "reserveMw": QUALIFIED_MW["FCR"], "unitId": unit}
        market.qualify(getattr(market, owner).do("applicationSubmit", **fcr))
        market.tso.do("unitCharacteristicsSet", unitId=unit, characteristics=CHARACTERISTICS)
        resource = grid.resource(owner, unitId=unit, upMw=INSTALLED_MW, downMw=INSTALLED_MW)
        units.append(Unit(unit, owner, resource, stores, members))
    return grid.zone, units
