"""How much FCR the market could offer, which the TSO publishes."""

from datetime import date
from decimal import Decimal

from sqlmodel import select

from portal.core.quantities import POWER, ZERO, round_to
from portal.market.base.terms import Direction, Product
from portal.services.base.calls import Call
from portal.services.joining.qualifications import QualifiedPower
from portal.store.joining.prequalification import Qualification


def qualified_fcr_mw(call: Call, day: date) -> Decimal:
    """A unit's band is the lesser of its two directions."""
    units = call.session.exec(select(Qualification.unit_id).filter_by(product=Product.FCR).distinct()).all()
    power = QualifiedPower(call, units)
    bands = (min(power.on(day, unit, Product.FCR, each) for each in Direction) for unit in units)
    return round_to(sum(bands, ZERO), POWER.step)
