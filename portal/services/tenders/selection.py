"""An operator previews which offers a tender would take, and then commits that."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from sqlmodel import select

from portal.core.errors import Code, refusal, refuse_if_any
from portal.core.i18n import msg
from portal.core.quantities import MONEY, ZERO, round_to
from portal.engine.values import Facts
from portal.market.base.blocks import whole_days
from portal.market.tenders.selection import TenderKind
from portal.services.base.access import Action, require_role
from portal.services.base.calls import Call, Plan, planned_use_case
from portal.services.tenders.announcements import ended_problems, lots_of, tell_bidders
from portal.services.tenders.contracts import conclude
from portal.services.tenders.networks import is_tso, tender_to_activate
from portal.services.tenders.ranking import LotSelection, Ranking, Weighed
from portal.store.tenders.contracts import ContractKind
from portal.store.tenders.tenders import Tender, TenderLot, TenderOffer, TenderStatus

_CONTRACTS = {
    TenderKind.CONGESTION: ContractKind.ACTIVATION,
    TenderKind.RESERVATION: ContractKind.RESERVATION,
    TenderKind.REACTIVE: ContractKind.REACTIVE,
}


@dataclass(frozen=True)
class Selection:
    tender: Tender
    lots: list[LotSelection]

    @property
    def cost(self) -> Decimal:
        return round_to(sum((each.cost for lot in self.lots for each in lot.offers), ZERO), MONEY.step)


def preview_selection(
    call: Call,
    *,
    tender_id: str,
    lot_ids: Sequence[str] | None = None,
    excluded_resource_ids: Sequence[str] = (),
    with_marked_bids: bool = False,
) -> Selection:
    """By default, of every lot that can be selected now."""
    require_role(call.caller, Action.OPERATE_NETWORK)
    tender = tender_to_activate(call, tender_id, "tender_id")
    refuse_if_any(ended_problems(tender))
    ranking = Ranking(call, tender, excluded_resource_ids)
    if with_marked_bids:
        facts: Facts = {"tender_kind": tender.kind, "tender_by_tso": is_tso(call)}
        refuse_if_any(ranking.edition.scope(facts).violations("marked_bids"))
    return Selection(tender, [ranking.select(lot, with_marked_bids) for lot in ranking.due(lot_ids)])


@planned_use_case(Action.OPERATE_NETWORK)
def select_offers(
    call: Call,
    *,
    tender_id: str,
    lot_ids: Sequence[str] | None = None,
    excluded_resource_ids: Sequence[str] = (),
    with_marked_bids: bool = False,
    expected_cost: Decimal | None = None,
) -> Plan[Tender]:
    selection = preview_selection(
        call,
        tender_id=tender_id,
        lot_ids=lot_ids,
        excluded_resource_ids=excluded_resource_ids,
        with_marked_bids=with_marked_bids,
    )
    if expected_cost not in (None, selection.cost):
        message = msg("The selection now costs {cost} lei. Preview it again.", cost=selection.cost)
        raise refusal(Code.CONFLICT, message, "expected_cost")
    tender = selection.tender
    return Plan(whole_days(tender.start, tender.end), partial(commit, selection=selection))


def commit(call: Call, selection: Selection) -> Tender:
    tender = call.get(Tender, selection.tender.id)
    for chosen in selection.lots:
        lot = call.get(TenderLot, chosen.lot.id)
        lot.selected_at, lot.awarded_quantity = call.now, chosen.taken
        offers = {each.id: each for each in call.session.exec(select(TenderOffer).filter_by(lot_id=lot.id))}
        for each in chosen.offers:
            if each.offer:
                offers[each.offer.id].outcome = each.outcome
            if each.taken:
                _contract(call, tender, lot, each)
    if not any(lot.selected_at is None and call.now < lot.select_by for lot in lots_of(call, tender)):
        tender.ending = TenderStatus.SELECTED
    call.record("tender.selected", tender, tender.operator_id, lots=len(selection.lots))
    tell_bidders(call, tender, "tender.selected")
    return tender


def _contract(call: Call, tender: Tender, lot: TenderLot, taken: Weighed) -> None:
    offer = taken.offer
    energy_price = offer.energy_price if offer and tender.asks_energy_price else tender.energy_price_limit
    conclude(
        call,
        tender,
        lot,
        taken.resource,
        kind=_CONTRACTS[tender.kind],
        quantity=taken.taken,
        price=taken.price,
        offer_id=offer.id if offer else None,
        bid_id=taken.bid.id if taken.bid else None,
        min_quantity=min(offer.min_quantity, taken.taken) if offer and lot.min_quantity is not None else None,
        energy_price=energy_price,
    )
