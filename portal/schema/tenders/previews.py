"""What a selection would take and cost."""

from decimal import Decimal

from portal.schema.base.fields import View, computed, field, output
from portal.schema.bidding.bids import Bid
from portal.schema.tenders.resources import Resource
from portal.schema.tenders.tenders import TenderLot, TenderOffer
from portal.services.tenders import ranking, selection
from portal.store.tenders.tenders import OfferOutcome


@output
class WeighedOffer(View[ranking.Weighed]):
    """One line of a lot's merit order."""

    resource: Resource = computed(lambda each, _: Resource.of(each.resource), "Where it comes from.")
    offer: TenderOffer | None = computed(lambda each, _: TenderOffer.maybe(each.offer), "The offer.")
    balancing_bid: Bid | None = computed(lambda each, _: Bid.maybe(each.bid), "Or the marked bid.")
    offered: Decimal = field("MW, or MVAr.")
    price: Decimal = field("In lei.")
    relief: Decimal | None = field("The MW of the congestion that each MW relieves.")
    outcome: OfferOutcome = field("What would become of it.")
    taken: Decimal = field("How much would be taken.")
    cost: Decimal = field("In lei. Negative where the participant pays.")


@output
class LotPreview(View[ranking.LotSelection]):
    """One lot's selection."""

    lot: TenderLot = computed(lambda each, _: TenderLot.of(each.lot), "The lot.")
    offers: list[WeighedOffer] = computed(lambda each, _: WeighedOffer.each(each.offers), "The best first.")
    taken: Decimal = field("What the offers would give.")
    uncovered: Decimal = field("What they would leave.")


@output
class TenderPreview(View[selection.Selection]):
    """A selection that is not committed."""

    lots: list[LotPreview] = computed(lambda each, _: LotPreview.each(each.lots), "By lot.")
    cost: Decimal = field("In lei. For reactive energy, an estimate from the announced total.")
