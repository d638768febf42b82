"""The notes follow the transactions, and the ledger follows the notes."""

from collections import Counter
from decimal import Decimal

from tests.simulation.stage import DAY, EVE, SIGN

_SIDE = {"RECEIVABLE": 1, "PAYABLE": -1}
_HALF_A_BAN = Decimal("0.005")


def note_totals(world):
    notes = world.read(
        "notes", "party { id } counterparty { id } subject kind totals { receivable payable net }"
    )
    return {
        (note["party"]["id"], note["counterparty"]["id"], note["subject"], note["kind"], name): Decimal(
            amount
        )
        for note in notes
        for name, amount in note["totals"].items()
        if Decimal(amount)
    }


def check_amounts(world, transactions):
    """Balancing energy is paid as contracted: MWh times price, and euro at the day's rate."""
    paid = Counter()
    lines = "lines(first: 200, kind: ENERGY) { nodes { transaction { id } side amount } }"
    for note in world.read("notes", lines, subject="ENERGY", kind="INFORMATION"):
        for line in note["lines"]["nodes"]:
            paid[line["transaction"]["id"]] += _SIDE[line["side"]] * Decimal(line["amount"])
    for each in transactions:
        if each["purpose"] == "BALANCING" and (mwh := Decimal(each["mwh"])):
            euro = each["currency"] == "EUR"
            rate = Decimal(world.rates.get(DAY) or world.rates[EVE]) if euro else 1
            due = SIGN[each["direction"]] * mwh * Decimal(each["price"]) * rate
            world.saw(f"energy paid in {each['currency']}")
            # A price that is changed into lei is rounded too.
            if abs(paid[each["id"]] - due) > _HALF_A_BAN * (1 + mwh * euro):
                world.journal.fault("amount", f"{each['id']} is worth {due}, but is paid {paid[each['id']]}.")


def check_ledger(world):
    """All balances sum to zero, pair by pair; and what was posted is what the notes now say."""
    selection = (
        "holder { id } counterparty { id } category balance entries(first: 100) { nodes { kind amount } }"
    )
    owed, posted = Counter(), Counter()
    for sheet in world.read("sheets", selection):
        holder, other, entries = sheet["holder"]["id"], sheet["counterparty"]["id"], sheet["entries"]["nodes"]
        owed[*sorted((holder, other)), sheet["category"]] += Decimal(sheet["balance"])
        posted[holder] += sum(Decimal(each["amount"]) for each in entries if each["kind"] == "NOTE")
    for (party, other, subject, kind, name), amount in note_totals(world).items():
        # Capacity has only a regularisation note, and that one is posted.
        if name == "net" and (kind == "INFORMATION" or subject == "CAPACITY"):
            posted[party] -= amount
            posted[other] += amount
    for what, sums in (("The two sheets", owed), ("The postings and the notes", posted)):
        for key, rest in sums.items():
            if rest:
                world.journal.fault("ledger", f"{what} of {key} differ by {rest}.")


def check_nothing_is_stale(world):
    for field in ("notes", "confirmations", "capacityConfirmations"):
        for each in world.read(field, "id stale { figure }" + " version" * (field == "notes")):
            if each.get("version", 1) > 1:
                world.saw("resettled note")
            # A note rightly says so if it has had to borrow another day's rate.
            if any(DAY in world.rates or mark["figure"] != "EXCHANGE_RATE" for mark in each["stale"]):
                world.journal.fault("stale", f"{each['id']} still waits for {each['stale']}.")
