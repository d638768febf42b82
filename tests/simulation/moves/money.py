"""The month is settled, and its invoices are paid."""

from decimal import Decimal

from tests.simulation.moves.deck import move
from tests.simulation.moves.figures import insist
from tests.simulation.stage import MONTH

_MARKET = ["REGULARISATION", "IMBALANCES", "ENERGY", "CAPACITY"]
_NETWORK = ["NETWORK_REGULARISATION", "NETWORK_SERVICES"]


def settle(world):
    """Whether the balancing market's month and the network's both could be."""
    world.topic = "settlement"
    return all(
        insist(world, "settles", who, "monthSettle", month=MONTH, parts=parts)
        for who, parts in (("tso", _MARKET), (world.operator, _NETWORK))
    )


@move("payments", paying=2)
def pay(world):
    unpaid = [
        each
        for each in world.read(
            "invoices", "id outstanding issuer { party { id } } recipient { party { id } }"
        )
        if Decimal(each["outstanding"]) > 0
    ]
    if invoice := world.pick(*unpaid):
        sides = {world.handle_of(invoice[side]["party"]) for side in ("issuer", "recipient")}
        operator = "distributor" if "distributor" in sides else "tso"
        amount = round(Decimal(invoice["outstanding"]) / world.pick(1, 1, 2), 2)
        details = {
            "amount": str(amount),
            "paidOn": world.today,
            "reference": f"OP {len(world.journal.steps)}",
        }
        payment = world.do(operator, "paymentRecord", invoiceId=invoice["id"], **details)
        if payment and world.chance(0.2):
            world.do(operator, "paymentReverse", paymentId=payment["id"], reason="Another's.")
