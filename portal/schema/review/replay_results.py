"""What a replay finds. `before` is under a month's own rules, and `after` under the other edition."""

from datetime import date, datetime
from decimal import Decimal
from typing import Any

from portal.core.i18n import msg
from portal.core.intervals import Month
from portal.market.base.terms import Direction, Product
from portal.market.settlement.notes import LineKind
from portal.market.settlement.pricing import PriceMethod, Stage
from portal.schema.accounts.parties import Party, party
from portal.schema.base.context import Context
from portal.schema.base.explanations import Explanation
from portal.schema.base.fields import View, computed, field, output
from portal.schema.base.jobs import JobProblem
from portal.schema.base.labels import publish
from portal.schema.base.records import Record, link
from portal.schema.bidding.bids import Bid
from portal.schema.capacity.auctions import CapacityAuction, CapacityOffer
from portal.schema.joining.units import Unit
from portal.schema.review.rules import InEdition, Rule
from portal.services.review.replays import sums
from portal.services.review.replays.money import EDITION_KEY, explain_working
from portal.services.review.replays.sums import ReplayGrouping
from portal.store.bidding import bids
from portal.store.capacity import auctions
from portal.store.joining import units
from portal.store.review import replays as stored
from portal.store.review.replays import CauseKind, CaveatKind, ReplayTopic

publish(
    "What a replay's money can be added up by.",
    {
        ReplayGrouping.PARTY: msg("by party"),
        ReplayGrouping.CATEGORY: msg("by category"),
        ReplayGrouping.DAY: msg("by day"),
    },
)
publish(
    "How a part of a replay's difference was found.",
    {
        CauseKind.ALONE: msg("applied alone"),
        CauseKind.TOGETHER: msg("the other changed rules, applied together"),
        CauseKind.INTERACTION: msg("interaction of the changed rules"),
        CauseKind.UNSEPARATED: msg("rules that cannot be applied apart, with the interaction"),
    },
    "ReplayCauseKind",
)
publish(
    "What kind of limit a replay has.",
    {
        CaveatKind.HELD_FIXED: msg("held fixed"),
        CaveatKind.NOT_REPLAYED: msg("not replayed"),
        CaveatKind.FIGURES_CHANGED: msg("changed since the settlement"),
    },
    "ReplayCaveatKind",
)
publish(
    "What a replay's caveat is about.",
    {
        ReplayTopic.BEHAVIOUR: msg("behaviour"),
        ReplayTopic.FIGURES: msg("figures"),
        ReplayTopic.INTERVALS: msg("intervals"),
        ReplayTopic.ELIGIBILITY: msg("eligibility"),
        ReplayTopic.BIDS: msg("bids"),
        ReplayTopic.AUCTIONS: msg("capacity auctions"),
        ReplayTopic.IMBALANCES: msg("imbalances"),
        ReplayTopic.ENERGY: msg("energy"),
        ReplayTopic.CAPACITY: msg("capacity"),
        ReplayTopic.NETWORKS: msg("services to networks"),
        ReplayTopic.CAUSES: msg("causes"),
        ReplayTopic.SWEEP: msg("range of values"),
    },
)

_BEFORE = "Lei under the month's own rules. Positive for what a party receives."
_AFTER = "Lei under the other edition."
_DIFFERENCE = "In lei. Positive for a gain."


def problems(description: str) -> Any:
    return computed(lambda row, _: JobProblem.each(row.problems), description)


def _explanation(column: str, description: str) -> Any:
    async def load(line: stored.ReplayLine, context: Context) -> Explanation | None:
        if (working := getattr(line, column)) is None:
            return None
        return Explanation.of(explain_working(await context.kept_edition(working[EDITION_KEY]), working))

    return computed(load, description)


@output
class ReplayMoney(View[sums.MoneySum]):
    """A sum of lines under both sets of rules."""

    party: Party | None = party("party_id", "Null unless added up by party.")
    category: LineKind | None = field("Null unless added up by category.")
    day: date | None = field("Null unless added up by day. Redistribution counts on the month's first.")
    before: Decimal = field(_BEFORE)
    after: Decimal = field(_AFTER)
    difference: Decimal = field(_DIFFERENCE)


@output
class ReplayLine(Record[stored.ReplayLine]):
    """A line of a note whose amount would differ."""

    party: Party = party("party_id", "Whose it is.")
    unit: Unit | None = link(units.Unit, "unit_id", "The unit, for energy and its penalties.")
    category: LineKind = field("What it settles.")
    day: date = field("The delivery day.")
    start: datetime = field("The start of its interval.")
    product: Product | None = field("Its product, if it has one.")
    direction: Direction | None = field("Its direction, if it has one.")
    before: Decimal = field(_BEFORE)
    after: Decimal = field(_AFTER)
    difference: Decimal = computed(lambda line, _: line.after - line.before, _DIFFERENCE)
    before_explanation: Explanation | None = _explanation(
        "before_working", "Null if the month's own rules give no such line."
    )
    after_explanation: Explanation | None = _explanation(
        "after_working", "Null if the other edition gives no such line."
    )


@output
class ReplayCause(View[sums.Cause]):
    """A part of the difference. The parts add up to the whole."""

    kind: CauseKind = field("How it was found.")
    rules: list[Rule] = computed(
        lambda cause, _: [Rule.of(InEdition(*each)) for each in cause.rules],
        "If applied alone, the changed rule and then the new ones that it needs. None for the interaction.",
    )
    difference: Decimal = field(_DIFFERENCE)


@output
class ReplaySweepPoint(View[sums.SweepPoint]):
    """The other edition with the swept rule at one value."""

    value: Decimal = field("The rule's value.")
    difference: Decimal | None = field("Lei gained over the own rules. Null where a caveat says why not.")


@output
class ReplayCaveat(Record[stored.ReplayCaveat]):
    """Something that a replay holds fixed, or cannot do."""

    month: Month = field("The month that it concerns.")
    kind: CaveatKind = field("Which of these.")
    topic: ReplayTopic = field("What it is about.")
    message: str = computed(lambda own, context: own.message[context.language], "In the reader's language.")
    problems: list[JobProblem] = problems("The reasons, such as each missing input.")


@output
class ReplayPrice(Record[stored.ReplayPrice]):
    """An interval's imbalance prices, in lei for one MWh."""

    start: datetime = field("The start of the interval.")
    stage: Stage = field("Initial or final.")
    changed: bool = field("Whether the two sides differ.")
    before_method: PriceMethod = field("One price or two, under the month's own rules.")
    before_deficit_price: Decimal = field("For a deficit, under the month's own rules.")
    before_surplus_price: Decimal = field("For a surplus, under the month's own rules.")
    after_method: PriceMethod = field("One price or two, under the other edition.")
    after_deficit_price: Decimal = field("For a deficit, under the other edition.")
    after_surplus_price: Decimal = field("For a surplus, under the other edition.")


@output
class ReplayEligibility(Record[stored.ReplayEligibility]):
    """A unit that could apply for a product under only one of the two sets of rules."""

    month: Month = field("The month on whose last day it is judged.")
    party: Party = party("party_id", "Its provider.")
    unit: Unit = link(units.Unit, "unit_id", "The unit.")
    product: Product = field("The product.")
    gains: bool = field("Whether it is the other edition that admits it.")
    applied: bool = field("Whether it has applied for this product.")
    problems: list[JobProblem] = problems("Why the one side refuses it, with the articles.")


@output
class ReplayRefusal(Record[stored.ReplayRefusal]):
    """A bid for energy or an offer of capacity that the other edition would have refused."""

    party: Party = party("party_id", "Its provider.")
    bid: Bid | None = link(bids.Bid, "bid_id", "Null for an offer of capacity.")
    offer: CapacityOffer | None = link(auctions.CapacityOffer, "offer_id", "Null for a bid for energy.")
    received_at: datetime = field("When it arrived.")
    problems: list[JobProblem] = problems("Why, with the articles.")


@output
class ReplayAward(Record[stored.ReplayAward]):
    """What a provider wins in one interval of a capacity auction, where that would differ."""

    party: Party = party("party_id", "The provider.")
    auction: CapacityAuction = link(auctions.CapacityAuction, "auction_id", "The auction.")
    start: datetime = field("The start of the interval.")
    direction: Direction | None = field("Null for a symmetric band.")
    before_mw: Decimal = field("Won under the auction's own rules.")
    after_mw: Decimal = field("Won under the other edition.")
    before_marginal_price: Decimal | None = field(
        "Of the last offer taken, under the auction's own rules. `beforeValue` is what is paid."
    )
    after_marginal_price: Decimal | None = field(
        "Of the last offer taken, under the other edition. `afterValue` is what would be paid."
    )
    before_value: Decimal = field("Lei for all of `beforeMw`, if it is made available.")
    after_value: Decimal = field("Lei for all of `afterMw`, if it is made available.")
