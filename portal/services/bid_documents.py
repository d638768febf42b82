"""Bids that arrive as an ENTSO-E ReserveBid document."""

from collections.abc import Mapping
from dataclasses import replace

from sqlmodel import select

from portal.core.errors import Code, Problem, Refusal, collecting, quoted, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import MINUTE, day_of
from portal.core.quantities import ZERO
from portal.core.validation import list_problems, text_problems
from portal.formats.reserve_bids import BidDocument, DocumentBid, read_bid_document
from portal.market.calendar import interval_length
from portal.market.terms import Currency
from portal.services.access import Action
from portal.services.bids import NewBid, accept_bids
from portal.services.calls import Call, use_case
from portal.services.receipts import MOST_ITEMS
from portal.store.parties import Organisation
from portal.store.receipts import Receipt
from portal.store.units import Unit


@use_case(Action.BID)
def submit_bid_document(call: Call, *, file: File) -> Receipt:
    document = read_bid_document(file)

    def locate(index: int, problem: Problem) -> Problem:
        bid = document.bids[index]
        place = msg("{file}, line {line}, bid {id}", file=file.name, line=bid.line, id=quoted(bid.id))
        return replace(problem, field="file").at(place)

    refuse_if_any(
        replace(problem, field="file").at(file.name) for problem in _header_problems(call, document)
    )
    units = {
        unit.code: unit
        for unit in call.session.exec(select(Unit).filter_by(provider_id=call.organisation_id))
    }
    bids, problems = [], list[Problem]()
    for index, bid in enumerate(document.bids):
        own: list[Problem] = []
        with collecting(own):
            bids.append(_as_new_bid(call, bid, units))
        problems += (locate(index, problem) for problem in own)
    refuse_if_any(problems)
    return accept_bids(call, bids, locate, document.id, document.revision)


def _header_problems(call: Call, document: BidDocument) -> list[Problem]:
    problems = [
        *(problem.at("Bid_TimeSeries") for problem in list_problems("", document.bids, MOST_ITEMS)),
        *(problem.at("mRID") for problem in text_problems("", document.id)),
        *(problem.at("revisionNumber") for problem in text_problems("", document.revision)),
    ]
    eic = call.get(Organisation, call.organisation_id).eic
    if document.sender.upper() != eic:
        message = msg(
            "The sender is {sender}, but your EIC is {eic}.", sender=quoted(document.sender), eic=eic
        )
        problems.append(Problem(Code.INVALID, message))
    return problems


def _as_new_bid(call: Call, bid: DocumentBid, units: Mapping[str, Unit]) -> NewBid:
    problems = []
    day = day_of(bid.start)
    if bid.end - bid.start != (length := interval_length(call.rules.on(day), day)):
        message = msg("Each point must cover one interval of {minutes} min.", minutes=length // MINUTE)
        problems.append(Problem(Code.INVALID, message))
    if bid.conditions:
        # Taking it as a simple bid would commit the provider to something it did not offer.
        message = msg("Only simple bids are taken. This one has: {conditions}.", conditions=bid.conditions)
        problems.append(Problem(Code.UNSUPPORTED, message))
    if (unit := units.get((bid.unit or "").upper())) is None:
        message = msg(
            "registeredResource.mRID must be the code of one of your units, not “{code}”.",
            code=quoted(bid.unit or ""),
        )
        problems.append(Problem(Code.NOT_FOUND, message))
    if bid.currency not in list(Currency):
        problems.append(
            Problem(
                Code.INVALID,
                msg("“{key}” must be one of {choices}.", key="currency_Unit.name", choices=list(Currency)),
            )
        )
    if bid.price is None and bid.mw:
        problems.append(
            Problem(Code.INVALID, msg("The element {name} is missing.", name="energy_Price.amount"))
        )
    if problems or unit is None:
        raise Refusal(*problems)
    if bid.product is None:
        raise refusal(Code.INVALID, msg("The element {name} is missing.", name="process.processType"))
    return NewBid(
        unit_id=unit.public_id,
        reference=bid.id,
        product=bid.product,
        direction=bid.direction,
        start=bid.start,
        mw=bid.mw,
        min_mw=bid.min_mw,
        price=bid.price or ZERO,
        currency=Currency(bid.currency or ""),
    )
