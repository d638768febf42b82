"""A month that was settled again and again equals one that is settled once, on the final figures."""

from copy import copy

from tests.simulation.checks.books import note_totals
from tests.simulation.journal import Journal
from tests.simulation.moves.money import settle

_ABOUT_DOCUMENTS = ("settlement", "payments", "disputes")


def check_same_notes(world, check, found, expected):
    for key in sorted(found.keys() | expected.keys()):
        if found.get(key) != expected.get(key):
            amounts = f"{found.get(key, 0)}, but a further settlement makes it {expected.get(key, 0)}"
            world.journal.fault(check, f"{' '.join(key)} is {amounts}.")


def settled_afresh(world, unsettled, steps):
    """The notes of a copy from before the first settlement, once it has learnt what the `steps` told."""
    twin = copy(world)
    twin.market, twin.journal = unsettled, Journal(world.journal.seed)
    for step in steps:
        unsettled.portal.clock.now = step.at
        for mutation, input in _figures_in(world, step):
            if "transactionId" in input:
                # On PostgreSQL a refusal can use up ids, so the same version may have another.
                place = _versions(world).index(input["transactionId"])
                input = input | {"transactionId": _versions(twin)[place]}
            if not twin.do(step.who, mutation, **input):
                world.journal.fault("afresh", f"Only a settled month takes this: {twin.journal.steps[-1]}")
                return None
    if not settle(twin):
        world.journal.fault("afresh", f"The month cannot be settled afresh: {twin.journal.steps[-1]}")
        return None
    return note_totals(twin)


def _versions(world):
    found = world.read("transactions", "id", withSuperseded="true")
    return sorted((each["id"] for each in found), key=lambda id: (len(id), id))


def _figures_in(world, step):
    """The step as the copy can take it, which has no notes to contest, correct or pay."""
    input, reason = step.input, {"reason": "Checked."}
    if step.refused or step.topic in _ABOUT_DOCUMENTS or step.mutation == "disputeReject":
        return
    if step.mutation not in ("disputeAccept", "noteCorrect") or "excludedOfferIds" in input:
        yield step.mutation, input
    elif "readings" in input:
        yield "meteringSubmit", {"readings": input["readings"], "approved": True}
    elif "unavailableCapacity" in input:
        holder = {"providerId": world.disputed[input.get("disputeId") or input["noteId"]]["id"]}
        yield "capacityUnavailabilityRecord", holder | {"intervals": input["unavailableCapacity"]} | reason
    else:
        yield from (("transactionCorrect", each | reason) for each in input.get("transactions", ()))
        yield from (("transactionAdd", each | reason) for each in input.get("omittedTransactions", ()))
