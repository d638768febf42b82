"""Bids that arrive as an ENTSO-E ReserveBid document or as a table, and the dry run of any bids."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlmodel import col, select

from portal.core.errors import Code, Problem, Refusal, collecting, refusal, refuse_if_any
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.intervals import day_of, end_of, start_of
from portal.core.quantities import ZERO
from portal.core.validation import list_problems
from portal.engine.rulebook import Rulebook
from portal.formats.containers import Container, container_of
from portal.formats.entsoe.reserve_bids import BidDocument, DocumentBid, read_bid_document
from portal.formats.summaries import summarised
from portal.formats.tables.bids import BidTable, read_bid_table
from portal.formats.tables.reading import Imported
from portal.market.base.terms import ConditionalStatus, Currency, LinkCondition, Product
from portal.market.bidding.bids import Link, NewBid
from portal.services.base.access import Action, require_role
from portal.services.base.calls import Call, Planning, bulk_file_use_case
from portal.services.base.intake.file_places import in_document, in_table
from portal.services.base.intake.incoming_documents import header_problems
from portal.services.base.intake.receipts import MOST_ITEMS
from portal.services.base.intake.submissions import Calendar, Faults, unit_ids_by_code
from portal.services.bidding.bids import Submission, accept, checked
from portal.services.bidding.replacing import BidReplacement
from portal.store.base.receipts import Receipt, ReceiptKind
from portal.store.bidding.bids import Bid

_STATUSES = {"A65": ConditionalStatus.AVAILABLE, "A66": ConditionalStatus.UNAVAILABLE}


@bulk_file_use_case(Action.BID)
def submit_bid_document(
    rules: Rulebook, *, file: File, replace: BidReplacement | None = None
) -> Planning[Receipt]:
    document = _document(file, rules)
    return lambda call: accept(call, _from_document(call, file, document, replace))


@bulk_file_use_case(Action.BID)
def submit_bid_table(
    rules: Rulebook, *, file: File, replace: BidReplacement | None = None
) -> Planning[Receipt]:
    table = _table(file, rules)
    return lambda call: accept(call, _from_table(call, file, table).replacing(call, replace))


def dry_run(
    call: Call,
    *,
    bids: Sequence[NewBid] | None = None,
    file: File | None = None,
    replace: BidReplacement | None = None,
) -> Sequence[Problem]:
    """Every reason why the bids would be refused now. A read-only user may ask too."""
    require_role(call.caller, Action.BID)
    if (bids is None) == (file is None):
        raise refusal(Code.INVALID, msg("Give either bids or a file."), "bids")
    try:
        if file is None:
            checked(call, Submission.of(bids or ()).replacing(call, replace))
        elif container_of(file) is Container.XML:
            checked(call, _from_document(call, file, _document(file, call.rules), replace))
        else:
            checked(call, _from_table(call, file, _table(file, call.rules)).replacing(call, replace))
    except Refusal as refused:
        return refused.all_problems
    return ()


def _table(file: File, rules: Rulebook) -> BidTable:
    table = read_bid_table(file, rules)
    summarised(rules, file, Imported(table.bids(table.units), table.warnings, table.rows))
    refuse_if_any(problem.at(file.name) for problem in list_problems("file", table.rows, MOST_ITEMS))
    return table


def _document(file: File, rules: Rulebook) -> BidDocument:
    document = read_bid_document(file)
    summarised(rules, file, Imported(list(document.bids), []))
    problems = list_problems("file", document.bids, MOST_ITEMS)
    refuse_if_any(problem.at("Bid_TimeSeries").at(file.name) for problem in problems)
    return document


def _from_table(call: Call, file: File, table: BidTable) -> Submission:
    locate = in_table(file, table.rows, table.headings)
    return Submission(table.bids(unit_ids_by_code(call, table.units, locate, own_only=True)), locate)


def _from_document(
    call: Call, file: File, document: BidDocument, replace: BidReplacement | None
) -> Submission:
    locate = in_document(file, [(bid.line, bid.id) for bid in document.bids])
    problems = list(header_problems(call, ReceiptKind.BIDS, document.id, document.revision, document.sender))
    refuse_if_any(problem.at(file.name) for problem in problems)
    calendar, moved, faults = (
        Calendar(call, (bid.start for bid in document.bids)),
        # A bid that is replaced with its day does not stay behind at its old time.
        set() if replace else _moved(call, document),
        Faults(),
    )
    for index, bid in enumerate(document.bids):
        faults.add(index, _element_problems(bid, calendar, moved))
    with collecting(problems):
        units = unit_ids_by_code(call, [bid.unit or "" for bid in document.bids], locate, own_only=True)
    with collecting(problems):
        faults.refuse(locate)
    refuse_if_any(problems)
    bids = [_as_new_bid(bid, unit) for bid, unit in zip(document.bids, units, strict=True)]
    return Submission(bids, locate, document.id, document.revision).replacing(call, replace)


def _moved(call: Call, document: BidDocument) -> set[str]:
    """The ids that stand on these days, but at none of the times that the document now gives them."""
    starts: dict[str, set[datetime]] = defaultdict(set)
    for bid in document.bids:
        starts[bid.id].add(bid.start)
    days = {day_of(bid.start) for bid in document.bids}
    standing = (
        select(col(Bid.reference), col(Bid.start))
        .filter_by(provider_id=call.organisation_id, superseded_at=None)
        .where(col(Bid.start) >= start_of(min(days)), col(Bid.start) < end_of(max(days)), col(Bid.mw) > ZERO)
    )
    before: dict[str, set[datetime]] = defaultdict(set)
    for reference, start in call.session.exec(standing):
        before[reference].add(start)
    return {
        reference for reference, own in starts.items() if before[reference] and not before[reference] & own
    }


def _element_problems(bid: DocumentBid, calendar: Calendar, moved: set[str]) -> Iterator[Problem]:
    yield from calendar.length_problems(bid.start, bid.end)
    if bid.unsupported:
        # Taking it without them would commit the provider to something that it did not offer.
        yield Problem(Code.UNSUPPORTED, msg("This market has no such terms: {terms}.", terms=bid.unsupported))
    if bid.id in moved:
        yield Problem(Code.CONFLICT, msg("A bid cannot move to another time. Cancel it, and use a new id."))
    if bid.currency not in list(Currency):
        message = msg("“{key}” must be one of {choices}.", key="currency_Unit.name", choices=list(Currency))
        yield Problem(Code.INVALID, message)
    for name, is_missing in (
        ("energy_Price.amount", bid.price is None and bid.mw),
        ("process.processType", not bid.product),
    ):
        if is_missing:
            yield Problem(Code.INVALID, msg("The element {name} is missing.", name=name))
    implied = {
        LinkCondition(link.status).starting_status
        if link.status in list(LinkCondition)
        else link.status or "?"
        for link in bid.links
    }
    if implied != set(filter(None, [_STATUSES.get(bid.status or "")])):
        message = msg(
            "Status A65 needs links with codes A55 to A60, and status A66 links with codes A67 to A72."
        )
        yield Problem(Code.INVALID, message)


def _as_new_bid(bid: DocumentBid, unit_id: str) -> NewBid:
    return NewBid(
        unit_id=unit_id,
        reference=bid.id,
        product=bid.product or Product.SPECIFIC,
        direction=bid.direction,
        start=bid.start,
        mw=bid.mw,
        min_mw=bid.min_mw,
        price=bid.price or ZERO,
        currency=Currency(bid.currency or ""),
        direct_activation=bid.direct_activation,
        exclusive_group=bid.exclusive_group,
        multipart_group=bid.multipart_group,
        inclusive_group=bid.inclusive_group,
        technical_link=bid.technical_link,
        max_duration_minutes=bid.max_duration_minutes,
        resting_minutes=bid.resting_minutes,
        links=[Link(link.bid, LinkCondition(link.status or "")) for link in bid.links] or None,
    )
