"""Groups change, the TSO holds power back, units move, and providers leave."""

from copy import deepcopy
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from tests.simulation.fleet import CHARACTERISTICS, QUALIFIED_MW, member
from tests.simulation.moves.deck import move
from tests.simulation.stage import DAY, EVE, MONTH, PROVIDERS

_NOTHING = dict.fromkeys(QUALIFIED_MW, 0)


def _a_day_ahead(world):
    """The delivery day while it is still to come, and seldom the one after."""
    return DAY if world.today < DAY and world.chance(0.9) else f"{world.now + timedelta(days=2):%F}"


def _a_group(world):
    return [unit for unit in world.units if unit.members][-1]


@move("units", announcing=0.3, offering=0.2, awarding=0.3)
def propose_a_change_of_members(world):
    group, day = _a_group(world), _a_day_ahead(world)
    leaving = [world.pick(*group.members)] if world.chance(0.7) else []
    joining = {f"M{len(world.journal.steps)}": Decimal(world.pick("0.0055", "3", "9"))}
    sides = {"leaving": leaving, "joining": [member(world.market, *each) for each in joining.items()]}

    def take_effect(_):
        group.members = {point: mw for point, mw in group.members.items() if point not in leaving} | joining
        world.saw("members changed")

    if change := world.do(group.owner, "groupChangePropose", unitId=group.id, firstDay=day, **sides):
        world.unit_changes.append((change["id"], day, take_effect))


@move("units", announcing=0.15, offering=0.1, awarding=0.15)
def propose_to_sell_a_unit(world):
    unit, day = world.unit(), _a_day_ahead(world)
    (buyer,) = set(PROVIDERS) - {unit.owner}

    def take_effect(change):
        bought = replace(deepcopy(unit), id=change["newUnit"]["id"], owner=buyer, declared={}, notified={})
        unit.qualified = dict(_NOTHING)
        world.units.append(bought)
        world.usual_unit = bought
        world.saw("unit moved")

    terms = {"unitId": unit.id, "receiverId": world.market.id_of(buyer), "firstDay": day}
    if change := world.do(unit.owner, "unitMovePropose", **terms):
        world.do(buyer, "unitMoveAccept", changeId=change["id"], code=f"BOUGHT-{len(world.journal.steps)}")
        world.unit_changes.append((change["id"], day, take_effect))


@move("units", offering=0.5, awarding=1, bidding=1.5)
def decide_on_a_unit(world):
    if not world.unit_changes:
        return
    change, day, take_effect = world.unit_changes.pop(0)
    sound = {"changeId": change, "findings": "Sound."}
    approved = world.chance(0.8) and world.do("tso", "unitChangeApprove", "newUnit { id }", **sound)
    if not approved:
        world.do("tso", "unitChangeRefuse", changeId=change, reason="It cannot be approved.")
    elif day == DAY:
        take_effect(approved)


def _hold_back(world, mutation, **terms):
    """Whether it bears on the delivery day."""
    day = max(DAY, world.today)
    for unit in world.units:
        for start in (each for each in world.starts if each < world.now):
            unit.qualified_at_start.setdefault(
                start, {each: unit.qualified_mw(each) for each in QUALIFIED_MW}
            )
    return world.do("tso", mutation, firstDay=day, reason="A fault.", **terms) and day == DAY


@move("units", bidding=0.2, selecting=0.1, delivering=0.05)
def suspend_a_unit(world):
    unit, product = world.unit(), world.pick(None, "MFRR", "AFRR", "FCR")
    if _hold_back(world, "unitSuspend", unitId=unit.id, product=product):
        unit.suspended |= {product} if product else set(QUALIFIED_MW)


@move("units", selecting=0.4, scheduling=0.2, confirming=0.2)
def reinstate_a_unit(world):
    unit = world.pick(*(each for each in world.units if each.suspended))
    if unit and _hold_back(world, "unitReinstate", unitId=unit.id):
        unit.suspended.clear()


@move("units", bidding=0.25, selecting=0.15)
def limit_a_member(world):
    group, mw = _a_group(world), world.pick(0, 0, 2)
    listed = f'unit(id: "{group.id}") {{ members(day: "{DAY}") {{ nodes {{ id meteringPoint }} }} }}'
    found = world.pick(*world.market.tso.get(listed)["members"]["nodes"])
    if found and _hold_back(world, "memberLimitSet", memberId=found["id"], mw=mw):
        group.member_limits[found["meteringPoint"]] = mw


@move("units", announcing=0.3, selecting=0.1)
def slow_a_unit_down(world):
    ramp = world.pick(1, 2)
    slow = {"rampUpMwPerMinute": ramp, "rampDownMwPerMinute": ramp, "technicalMinimumMw": world.pick(0, 4)}
    world.do("tso", "unitCharacteristicsSet", unitId=world.unit().id, characteristics=CHARACTERISTICS | slow)


@move("units", bidding=0.3)
def cut_a_qualification(world):
    unit, product, mw = world.unit(), world.pick("MFRR", "MFRR", "AFRR", "FCR"), world.pick(0, 5)
    failing = {"unitId": unit.id, "product": product}
    for day in (2, 3):
        world.do(
            "tso", "failureRecord", occurredAt=f"{MONTH}-0{day}T08:00Z", description="No response.", **failing
        )
    cut = world.do("tso", "qualificationReduce", mw=mw, reason="It failed twice.", **failing)
    # Only FCR is cut with no notice. For the rest, the old bound stands on the delivery day.
    if cut and product == "FCR" and world.today <= EVE:
        unit.qualified[product] = min(mw, unit.qualified[product])


@move("units", bidding=0.25)
def retire_a_unit(world):
    unit = world.unit()
    if world.do(unit.owner, "unitRetire", unitId=unit.id, lastDay=EVE, reason="Closed."):
        unit.qualified = dict(_NOTHING)


@move("units", delivering=0.08, confirming=0.2)
def revoke_a_provider(world):
    who = world.pick(*PROVIDERS)
    if world.do("tso", "registrationRevoke", providerId=world.market.id_of(who), reason="No licence."):
        world.gone_from[who] = world.now


@move("units", settling=0.2, paying=0.3)
def let_a_provider_go(world):
    if who := world.pick(*world.gone_from):
        world.do("tso", "registrationCancel", providerId=world.market.id_of(who))
    else:
        world.do(world.pick(*PROVIDERS), "registrationWithdraw", lastDay="2027-06-30")
