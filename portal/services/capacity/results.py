"""The results of a capacity auction: the mean prices for everyone, and a document for each provider."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from sqlmodel import col, select

from portal.core.errors import Code, Refusal, refusal
from portal.core.files import File
from portal.core.i18n import msg
from portal.core.quantities import UNIT_PRICE, ZERO, round_to
from portal.formats.entsoe.allocation_results import AllocatedOffer, write_allocation_result
from portal.services.base.calls import Call
from portal.services.base.tso import the_tso
from portal.services.base.visibility import authorise_listing, visible
from portal.services.capacity.auctions import uncleared_problems
from portal.store.accounts.parties import Organisation
from portal.store.capacity.auctions import (
    CapacityAnnex,
    CapacityAnnexLine,
    CapacityAuction,
    CapacityNeed,
    CapacityOffer,
)


def mean_prices(call: Call, need_ids: Sequence[int]) -> list[Decimal | None]:
    """Weighted by MW. A transfer's lines name no offer, and a correction's cancel those that it reverses."""
    auctions = select(CapacityNeed.auction_id).where(col(CapacityNeed.id).in_(need_ids))
    awards = (
        select(col(CapacityOffer.need_id), col(CapacityAnnexLine.mw), col(CapacityAnnexLine.price))
        .join(CapacityAnnexLine, col(CapacityAnnexLine.offer_id) == CapacityOffer.id)
        .where(col(CapacityOffer.auction_id).in_(auctions), col(CapacityOffer.need_id).in_(need_ids))
    )
    hourly_lei: dict[int, Decimal] = defaultdict(Decimal)
    bought_mw: dict[int, Decimal] = defaultdict(Decimal)
    for need_id, mw, price in call.session.exec(awards):
        hourly_lei[need_id] += mw * price
        bought_mw[need_id] += mw
    return [
        round_to(hourly_lei[each] / bought_mw[each], UNIT_PRICE.step) if bought_mw[each] else None
        for each in need_ids
    ]


def result_document(call: Call, auction_id: str, provider_id: str | None = None) -> File:
    """The caller's, unless it names a provider. Later transfers do not change it."""
    authorise_listing(call.caller, CapacityOffer)
    auction = call.find(CapacityAuction, auction_id, "auction_id")
    own_id = Organisation.public_id_of(call.organisation_id)
    provider, tso = call.find(Organisation, provider_id or own_id, "provider_id"), the_tso(call)
    if auction.cleared_at is None:
        raise Refusal(*uncleared_problems(auction))
    if not (provider.eic and tso and tso.eic):
        raise refusal(Code.CONFLICT, msg("The document needs the EIC of both the provider and the TSO."))
    query = (
        select(CapacityOffer, CapacityAnnexLine, CapacityAnnex)
        .filter(col(CapacityOffer.auction_id) == auction.id, col(CapacityOffer.provider_id) == provider.id)
        .where(visible(call.caller, CapacityOffer, call.now))
        .where(col(CapacityOffer.superseded_at).is_(None), col(CapacityOffer.mw) > ZERO)
        .outerjoin(CapacityAnnexLine, col(CapacityAnnexLine.offer_id) == CapacityOffer.id)
        .outerjoin(CapacityAnnex, col(CapacityAnnex.id) == CapacityAnnexLine.annex_id)
        .order_by(col(CapacityOffer.start), col(CapacityOffer.id), col(CapacityAnnexLine.id))
    )
    # An offer's last line counts: a corrected result reverses its award, and may make a new one.
    latest = {
        offer.id: (offer, award, annex) if award and award.mw > 0 else (offer, None, None)
        for offer, award, annex in call.session.exec(query)
    }
    results = [
        AllocatedOffer(
            offer_id=offer.public_id,
            contract_id=annex.number if annex else None,
            direction=offer.direction,
            start=offer.start,
            end=offer.end,
            offered_mw=offer.mw,
            offer_price=offer.price,
            mw=award.mw if award else ZERO,
            price=award.price if award else None,
        )
        for offer, award, annex in latest.values()
    ]
    return write_allocation_result(
        id=f"{auction.public_id}-{provider.id}",
        created_at=auction.corrected_at or auction.cleared_at,
        sender_eic=tso.eic,
        receiver_eic=provider.eic,
        auction_id=auction.public_id,
        product=auction.product,
        results=results,
    )
