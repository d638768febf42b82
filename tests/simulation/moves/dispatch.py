"""The TSO calls on power, in each way that it has."""

from tests.simulation.moves.deck import move
from tests.simulation.moves.figures import insist
from tests.simulation.stage import FIRST, MINUTE, QUARTER, text

GATE = 25 * MINUTE
RR_GATE = 50 * MINUTE
RR_NEEDS_GATE = 40 * MINUTE


def _closed(world, gate=GATE):
    """An interval whose gate has closed, and that has not begun."""
    return world.pick(*(start for start in world.starts if start - gate <= world.now < start))


def _need(world, start, product="MFRR"):
    return {
        "product": product,
        "direction": world.direction(),
        "start": text(start),
        "mw": world.pick(4, 7, 15, 30),
    }


def _run(world, need, kind):
    found = insist(world, "runs", "tso", "activationRun", "transactions { totalCount }", **need)
    if found and found["transactions"]["totalCount"]:
        world.saw(kind)


@move("dispatch", scheduling=2, delivering=0.7)
def activate(world):
    product = world.pick("MFRR", "MFRR", "MFRR", "MFRR", "RR")
    if start := _closed(world, RR_GATE if product == "RR" else GATE):
        _run(world, _need(world, start, product), "scheduled energy")


@move("dispatch", delivering=1.4)
def activate_directly(world):
    if (start := world.start_of(world.now)) in world.starts:
        _run(world, _need(world, start) | {"direct": True, "mw": world.pick(7, 30)}, "direct energy")


@move("dispatch", scheduling=2, delivering=0.4)
def hold_a_band(world):
    if (start := _closed(world)) and start not in world.bands:
        band = {"start": text(start), "upMw": world.pick(10, 40), "downMw": world.pick(10, 40)}
        if insist(world, "runs", "tso", "secondaryReserveSelect", **band):
            world.bands.add(start)


@move("dispatch", confirming=1)
def record_the_signal(world):
    if start := world.pick(*sorted(world.bands)):
        half = world.interval.seconds // 2
        setpoints = [{"seconds": half, "mw": mw} for mw in (world.pick(0, 5, 10), world.pick(0, 0, -5))]
        world.do("tso", "secondarySignalRecord", start=text(start), setpoints=setpoints)


@move("dispatch", confirming=0.5)
def record_fcr_energy(world):
    units = [{"unitId": world.unit().id}]
    world.do("tso", "fcrEnergyRecord", start=text(FIRST), meanFrequencyHz="49.95", units=units)


@move("abroad", selecting=0.8)
def enter_rr_needs(world):
    def each_quarter(**terms):
        return [{"id": f"q{n}", "quarter": n, "direction": direction} | terms for n in (1, 2, 3)]

    hour, direction = {"start": text(FIRST), "exemptionReason": "A trip."}, world.direction()
    borders = [{"fromZone": a, "toZone": b, "mw": [10] * 4} for a, b in (("RO", "HU"), ("HU", "RO"))]
    if not world.do("tso", "rrZoneSubmit", needs=each_quarter(mw=world.pick(8, 25)), borders=borders, **hour):
        return
    world.rr_needs = True
    abroad = {"bids": each_quarter(mw=10, price=95)} if world.chance(0.5) else {"needs": each_quarter(mw=6)}
    world.do("tso", "rrZoneSubmit", zone="HU", **hour, **abroad)


@move("dispatch", rr_auction=1)
def run_the_rr_auction(world):
    # Rules with hourly intervals have no RR auction, so needs that were entered before such a swap lapse.
    if not (world.rr_needs and world.interval == QUARTER and FIRST - RR_NEEDS_GATE <= world.now < FIRST):
        return
    world.rr_needs = False
    result = "transactions { nodes { activation { id } } } bidOutcomes { nodes { bid { id } paidAsBid } }"
    if found := insist(world, "runs", "tso", "rrAuctionRun", result, start=text(FIRST)):
        world.rr_activations = {each["activation"]["id"] for each in found["transactions"]["nodes"]}
        world.paid_as_bid = {each["bid"]["id"] for each in found["bidOutcomes"]["nodes"] if each["paidAsBid"]}
        if world.rr_activations:
            world.saw("RR auction energy")


@move("dispatch", scheduling=0.4, delivering=0.2)
def relieve_a_congestion(world):
    if start := _closed(world):
        zone = {"unitIds": [world.unit().id], "reason": "A line."}
        world.do("tso", "congestionRelieve", **_need(world, start), **zone)


@move("dispatch", scheduling=0.3, delivering=0.3)
def order_outside_the_market(world):
    if start := _closed(world):
        world.do(
            "tso",
            "outsideMarketActivate",
            **_need(world, start),
            purpose="BALANCING",
            reason="No bids are left.",
        )


@move("dispatch", scheduling=0.4, delivering=0.2)
def cancel_a_transaction(world):
    if found := world.pick(
        *world.read("transactions", "id", status="COMMITTED", since=f'"{text(world.now)}"')
    ):
        world.do("tso", "transactionCancel", transactionId=found["id"], reason="A line.")
