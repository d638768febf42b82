"""Rates, prices and readings: entered, corrected, or supplied when a refusal names them."""

import re

from tests.simulation.moves.deck import move
from tests.simulation.stage import DAY, EVE, FIRST, HOUR, MONTH, PROVIDERS, text

_FLOWS = ("unintendedExchange", "frequencyExchange", "netting", "platformExchange", "trial")
_MONEY = ("netting", "unintended", "frequency", "platform")


def _intervals(world):
    """A direct activation and the RR auction reach beyond those that are bid for."""
    return [text(FIRST + n * world.interval) for n in range(max(HOUR // world.interval, 2))]


@move("figures", awarding=0.5, delivering=0.2, settling=0.3, paying=0.3)
def enter_rate(world, day=None):
    rate = world.pick("4.9", "5", "5.1234")
    day = day or world.pick(EVE, min(DAY, world.today))
    if world.do("settler", "exchangeRatesSubmit", rates=[{"day": day, "currency": "EUR", "rate": rate}]):
        world.rates[day] = rate


@move("figures", awarding=1, paying=0.2)
def enter_day_ahead_price(world):
    price = {"price": world.pick(48, 480), "currency": "RON"}
    hours = [{"start": text(FIRST + n * HOUR), "end": text(FIRST + (n + 1) * HOUR)} for n in (0, 1)]
    world.do("settler", "dayAheadPricesSubmit", prices=[hour | price for hour in hours])


def readings(world, units):
    mwh = world.pick(0, 2, 5)
    return [
        {"unitId": unit, "start": start, "notifiedMwh": 0, "meteredMwh": mwh}
        for unit in units
        for start in _intervals(world)
    ]


@move("figures", confirming=1, paying=0.3)
def meter(world, units=None):
    world.do("tso", "meteringSubmit", readings=readings(world, units or [world.unit().id]), approved=True)


@move("figures", confirming=1, paying=0.3)
def measure_positions(world):
    made, used = world.pick(0, 3, 8), world.pick(2, 30)
    volumes = dict.fromkeys(PROVIDERS, (made, 0)) | {"balance_party": (0, used)}
    positions = [
        {"start": start, "partyId": world.market.id_of(who), "productionMwh": plus, "consumptionMwh": minus}
        for who, (plus, minus) in volumes.items()
        for start in _intervals(world)
    ]
    world.do("settler", "measuredPositionsSubmit", positions=positions, approved=True)


@move("figures", confirming=1)
def report_system(world):
    figures = {f"{name}Mwh": 0 for name in _FLOWS} | {
        name + side: 0 for name in _MONEY for side in ("Cost", "Revenue")
    }
    figures |= {"trialCost": 0, "consumptionMwh": 1500, "bestUpOffer": 500, "bestDownOffer": 100}
    world.do("tso", "systemFiguresSubmit", figures=[figures | {"start": each} for each in _intervals(world)])


def _enter_named_rates(world, said):
    for day in sorted(set(re.findall(r"EUR for (\d+) March", said))):
        enter_rate(world, f"{MONTH}-{day:0>2}")


_SUPPLIERS = {
    "rate of EUR": _enter_named_rates,
    "day-ahead price": lambda world, _: enter_day_ahead_price(world),
    "no metering": lambda world, said: meter(
        world, sorted(set(re.findall(r"metering for (unit_\d+)", said)))
    ),
    "measured position": lambda world, _: measure_positions(world),
    "system figures": lambda world, _: report_system(world),
}


def insist(world, check, who, mutation, selection="id", /, **input):
    """For a request that must go through, once the figures that it names as missing are supplied."""
    topic = world.topic
    for attempts_left in (3, 2, 1, 0):
        if result := world.do(who, mutation, selection, **input):
            return result
        said = "\n".join(world.refused_as("MISSING_INPUT"))
        suppliers = [supply for words, supply in _SUPPLIERS.items() if words in said]
        if not (suppliers and attempts_left):
            break
        world.topic = "figures"
        for supply in suppliers:
            supply(world, said)
        world.topic = topic
    world.journal.fault(check, f"{mutation} cannot go through: {world.errors[0]['message']}")
    return None
