"""The demo's organisations and units. None of them exists."""

from dataclasses import dataclass
from decimal import Decimal

from stdnum import iban
from stdnum.eu import eic
from stdnum.ro import cui

from portal.market.base.terms import Role, Technology, UnitKind
from portal.market.billing.addresses import Address

_PLACES = (
    ("Sector 3", "RO-B"),
    ("Valea Poveștilor", "RO-AG"),
    ("Satul Închipuit", "RO-CJ"),
    ("Câmpul Basmelor", "RO-CL"),
)


@dataclass(frozen=True)
class Company:
    handle: str
    name: str
    roles: tuple[Role, ...]
    number: int

    @property
    def eic(self) -> str:
        stem = f"99X-DEMO-{self.number:06}"
        return stem + eic.calc_check_digit(stem)

    @property
    def cui(self) -> str:
        stem = f"9999990{self.number:02}"
        return stem + cui.calc_check_digit(stem)

    @property
    def iban(self) -> str:
        account = f"DEMO{self.number:016}"
        return f"RO{iban.calc_check_digits(f'RO00{account}')}{account}"

    @property
    def address(self) -> Address:
        city, county = _PLACES[self.number % len(_PLACES)]
        return Address(street=f"Strada Născocită nr. {self.number}", city=city, county=county)


@dataclass(frozen=True)
class Plant:
    owner: Company
    code: str
    name: str
    kind: UnitKind
    installed_mw: Decimal
    reserve_mw: Decimal
    notified_mwh: Decimal
    up_price_lei: int
    down_price_lei: int
    members: tuple[tuple[str, Technology, Decimal], ...] = ()
    technology: Technology = Technology.MIXED
    storage_mwh: Decimal | None = None


HYDRO = Company("provider", "Hidro Imaginar SRL", (Role.PROVIDER, Role.BALANCE_RESPONSIBLE_PARTY), 1)
AGGREGATOR = Company("aggregator", "Agregator Fictiv SRL", (Role.PROVIDER,), 2)
BALANCE_PARTY = Company("balance-party", "Echilibru Inventat SRL", (Role.BALANCE_RESPONSIBLE_PARTY,), 3)
TSO = Company("tso", "Transport de Poveste SA", (Role.TSO,), 4)
DISTRIBUTOR = Company("distribution-operator", "Distribuție Închipuită SA", (Role.DISTRIBUTION_OPERATOR,), 5)
SETTLER = Company("settlement-operator", "Decontări de Probă SA", (Role.SETTLEMENT_OPERATOR,), 6)
REGULATOR = Company("regulator", "Autoritatea Exemplu", (Role.REGULATOR,), 7)
COMPANIES = (HYDRO, AGGREGATOR, BALANCE_PARTY, TSO, DISTRIBUTOR, SETTLER, REGULATOR)

PLANTS = (
    Plant(
        HYDRO,
        "HYDRO-1",
        "Barajul de Hârtie",
        UnitKind.UFR,
        Decimal(120),
        Decimal(40),
        Decimal(15),
        520,
        160,
        technology=Technology.HYDRO,
    ),
    Plant(
        HYDRO,
        "BATTERY-1",
        "Bateria Nevăzută",
        UnitKind.UFR,
        Decimal(20),
        Decimal(16),
        Decimal(0),
        740,
        40,
        technology=Technology.STORAGE,
        storage_mwh=Decimal(80),
    ),
    Plant(
        AGGREGATOR,
        "GROUP-1",
        "Grupul Basmelor",
        UnitKind.GFR,
        Decimal(36),
        Decimal(24),
        Decimal(3),
        610,
        110,
        members=(
            ("Moara de Vânt", Technology.WIND, Decimal(18)),
            ("Fabrica de Nori", Technology.CONSUMER, Decimal(12)),
            ("Cămara de Fulgere", Technology.STORAGE, Decimal(6)),
        ),
    ),
)
DAM, BATTERY, GROUP = PLANTS
