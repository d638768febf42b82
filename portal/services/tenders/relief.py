"""The TSO relieves a congestion: with the offers that stand in its own tenders, and only then with bids."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from portal.core.intervals import day_of
from portal.core.quantities import ZERO
from portal.market.base.terms import Direction, Product
from portal.services.base.access import Action
from portal.services.base.calls import Call, use_case
from portal.services.dispatch.energy_requests import Need, Output
from portal.services.dispatch.network_restrictions import congestion_need, relieve_with_bids
from portal.services.dispatch.tender_offers import unbought
from portal.services.tenders.ranking import Ranking
from portal.services.tenders.selection import Selection, commit
from portal.store.dispatch.activations import Activation
from portal.store.tenders.tenders import Tender, TenderLot


@use_case(Action.ACTIVATE)
def relieve_congestion(
    call: Call,
    *,
    product: Product,
    direction: Direction,
    start: datetime,
    mw: Decimal,
    unit_ids: Sequence[str],
    reason: str,
    block_start: datetime | None = None,
    block_end: datetime | None = None,
    outputs: Sequence[Output] = (),
) -> Activation:
    """The run's need is what the offers leave, which may be nothing."""
    need = congestion_need(
        call, product, direction, start, mw, unit_ids, reason, (block_start, block_end), outputs
    )
    return relieve_with_bids(call, replace(need, mw=mw - _take_offers(call, need)))


def _take_offers(call: Call, need: Need) -> Decimal:
    """Selects each lot in which the named units have offers, for this need in place of the announced one."""
    units, taken = need.zone or frozenset(), ZERO
    offers = unbought(call, call.organisation_id, need.direction, need.interval.start)
    for lot_id in sorted({each.lot_id for each in offers if each.stands and each.unit_id in units}):
        lot = call.get(TenderLot, lot_id)
        tender = call.get(Tender, lot.tender_id)
        ranking = Ranking(call, tender, ())
        if not ranking.edition.scope({"day": day_of(lot.start)}).holds("tender_offers_before_bids"):
            continue
        ranking.keep_to(units)
        chosen = ranking.select(lot, with_marked_bids=False, need=need.mw - taken)
        if chosen.taken:
            commit(call, Selection(tender, [chosen]))
            taken += chosen.taken
    return taken
