"""What a participant has to do, and by when."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from starlette.responses import Response

from portal.core.i18n import Text, msg
from portal.core.intervals import DAY, end_of, format_instant, start_of
from portal.web.console.forms import Data
from portal.web.console.routing import Pages
from portal.web.console.visits import Visit
from portal.web.console.wording import Wording

pages = Pages()

_OF_EVERY_PARTY = """{
    notes(newestFirst: true, first: 200) { nodes { id subject kind month contestBy acceptance party { id } } }
    disputes(status: OPEN, first: 200) { nodes { id awaitingInformation answerBy party { id } } }
    open: invoices(status: OPEN, first: 200) { ...Unpaid }
    overdue: invoices(status: OVERDUE, first: 200) { ...Unpaid }
}
fragment Unpaid on InvoiceConnection { nodes { id number dueOn outstanding payer { id } } }"""
_OF_A_PROVIDER = """query ($today: Date!, $tomorrow: Date!, $midnight: DateTime!) {
    applications(status: INFORMATION_REQUESTED, first: 200) { nodes { id informationDueBy unit { name } } }
    failures(first: 1000) { nodes { explanation sanctionedAt occurredAt unit { id name } } }
    capacityTransfers(status: PROPOSED, first: 200) { nodes { id approveBy giver { name } receiver { id } } }
    capacityAuctions(status: OPEN, first: 200) { nodes { id product start gateClosesAt } }
    today: capacityShortfalls(day: $today) { product start lackingMw }
    tomorrow: capacityShortfalls(day: $tomorrow) { product start lackingMw }
    dispatchOrders(status: ISSUED, since: $midnight, first: 200) { nodes { id start end unit { id name } } }
}"""
_GATE = (
    "query ($product: Product!, $start: DateTime!) { gate(product: $product, start: $start) { closesAt } }"
)


@dataclass(frozen=True)
class Task:
    title: Text
    about: Text | str
    path: str
    due_by: str | None


@pages.at("/agenda")
async def agenda(visit: Visit) -> Response:
    visit.require_role("PROVIDER", "BALANCE_RESPONSIBLE_PARTY")
    tasks = list(_about_money(visit, await visit.query(_OF_EVERY_PARTY)))
    if visit.has_role("PROVIDER"):
        days = {"today": str(visit.today), "tomorrow": str(visit.today + DAY)}
        own = await visit.query(_OF_A_PROVIDER, **days, midnight=format_instant(start_of(visit.today)))
        tasks += [*_about_units(visit, own), *_about_capacity(visit, own)]
        short = own["today"] + own["tomorrow"]
        tasks += _missing_power(visit, [each for each in short if Decimal(each["lackingMw"])])
        tasks += await _missing_bids(visit, [each for each in short if not Decimal(each["lackingMw"])])
    tasks.sort(key=lambda task: (task.due_by is None, task.due_by))
    return visit.page("agenda.html", tasks=tasks)


def _about_money(visit: Visit, answer: Data) -> Iterator[Task]:
    words = Wording(visit.language)
    for note in answer["notes"]["nodes"]:
        if note["acceptance"] == "CONTESTABLE" and visit.is_own(note["party"]):
            parts = words.label(note["subject"], "NoteSubject"), words.month(note["month"])
            about = " · ".join([*parts, words.term(note["kind"], "NoteKind")])
            yield Task(
                msg("Check a note before it counts as accepted"),
                about,
                f"/notes/{note['id']}",
                note["contestBy"],
            )
    for dispute in answer["disputes"]["nodes"]:
        if dispute["awaitingInformation"] and visit.is_own(dispute["party"]):
            yield Task(
                msg("Answer a question on your dispute"),
                dispute["id"],
                f"/disputes/{dispute['id']}",
                dispute["answerBy"],
            )
    for invoice in answer["open"]["nodes"] + answer["overdue"]["nodes"]:
        if visit.is_own(invoice["payer"]):
            due_by = format_instant(end_of(date.fromisoformat(invoice["dueOn"])))
            about = f"{invoice['number']} · {words.money(invoice['outstanding'].lstrip('-'))} RON"
            yield Task(msg("Pay an invoice"), about, "/invoices", due_by)


def _about_units(visit: Visit, answer: Data) -> Iterator[Task]:
    words = Wording(visit.language)
    for each in answer["applications"]["nodes"]:
        path = f"/applications/{each['id']}"
        yield Task(msg("Complete an application"), each["unit"]["name"], path, each["informationDueBy"])
    for failure in answer["failures"]["nodes"]:
        if not (failure["explanation"] or failure["sanctionedAt"]):
            about = f"{failure['unit']['name']} · {words.moment(failure['occurredAt'])}"
            yield Task(msg("Explain a failure to deliver"), about, f"/units/{failure['unit']['id']}", None)
    for order in answer["dispatchOrders"]["nodes"]:
        about = f"{order['unit']['name']} · {words.period(order['start'], order['end'])}"
        yield Task(
            msg("Acknowledge a dispatch order"), about, f"/units/{order['unit']['id']}", order["start"]
        )


def _about_capacity(visit: Visit, answer: Data) -> Iterator[Task]:
    words = Wording(visit.language)
    for each in answer["capacityTransfers"]["nodes"]:
        if visit.is_own(each["receiver"]):
            path = f"/transfers/{each['id']}"
            yield Task(
                msg("Accept or decline a transfer of capacity"),
                each["giver"]["name"],
                path,
                each["approveBy"],
            )
    for each in answer["capacityAuctions"]["nodes"]:
        about = f"{words.day(each['start'])} · {words.product(each['product'])}"
        yield Task(msg("Offer in a capacity auction"), about, "/capacity", each["gateClosesAt"])


def _missing_power(visit: Visit, shortfalls: list[Data]) -> list[Task]:
    """For each product, the first interval that has not begun."""
    words, tasks = Wording(visit.language), dict[str, Task]()
    for each in sorted(shortfalls, key=lambda each: each["start"]):
        if each["start"] > visit.instant:
            about = f"{words.moment(each['start'])} · {words.product(each['product'])}"
            title = msg("Free the power for the capacity that you sold, or transfer it")
            tasks.setdefault(each["product"], Task(title, about, "/capacity", each["start"]))
    return list(tasks.values())


async def _missing_bids(visit: Visit, shortfalls: list[Data]) -> list[Task]:
    """For each product, the first interval whose gate is still open."""
    words, now, tasks = Wording(visit.language), visit.instant, {}
    for each in sorted(shortfalls, key=lambda each: each["start"]):
        if each["product"] in tasks or each["start"] <= now:
            continue
        answer = await visit.optional(_GATE, product=each["product"], start=each["start"])
        if answer and (closes_at := answer["gate"]["closesAt"]) > now:
            about = f"{words.moment(each['start'])} · {words.product(each['product'])}"
            tasks[each["product"]] = Task(msg("Bid the capacity that you sold"), about, "/bids", closes_at)
    return list(tasks.values())
