"""The result of an RR auction, stored or not, and the platform's governance."""

from decimal import Decimal

from portal.core.i18n import msg
from portal.market.base.terms import Direction
from portal.market.dispatch.rr_auction import governance, results
from portal.market.dispatch.rr_auction.governance import Vote
from portal.market.dispatch.rr_auction.results import RunStatus
from portal.schema.base.fields import View, computed, field, input_type, output, taken_from
from portal.schema.base.labels import publish

publish(
    "How a run of the RR auction ended.",
    {
        RunStatus.CLEARED: msg("cleared"),
        RunStatus.FALLBACK: msg("cleared with the borders at zero"),
        RunStatus.NO_NEEDS: msg("not run, for lack of needs"),
    },
    "RrRunStatus",
)
publish(
    "A country's vote on the RR platform.",
    {Vote.FOR: msg("in favour"), Vote.AGAINST: msg("against"), Vote.ABSTAIN: msg("abstains")},
    "RrVote",
)


@output
class RrBidResult(View[results.BidResult]):
    """What became of a bid."""

    id: str = taken_from("bid.id", "As the case names it.")
    zone: str = taken_from("bid.zone", "Its zone.")
    quarter: int = taken_from("bid.quarter", "Its quarter, from 1.")
    direction: Direction = taken_from("bid.direction", "Its direction.")
    accepted_mw: Decimal = field("The power taken.")
    price: Decimal | None = field("What that is settled at, in EUR for one MWh.")
    paid_as_bid: bool = field(
        "Whether it keeps its own price: it was taken for a desired flow, or for its zone's inelastic need."
    )
    rejected_in_the_money: bool = field(
        "Whether some of it was left although the zone's price beats its own."
    )


@output
class RrNeedResult(View[results.NeedResult]):
    """What became of a need."""

    id: str = taken_from("need.id", "As the case names it.")
    zone: str = taken_from("need.zone", "Its zone.")
    quarter: int = taken_from("need.quarter", "Its quarter, from 1.")
    direction: Direction = taken_from("need.direction", "Its direction.")
    satisfied_mw: Decimal = field("The power that it gets, with what is used of its tolerance band.")
    tolerance_used_mw: Decimal = field("The part beyond the need itself.")
    shortfall_mw: Decimal = field("The part of the need that is not met.")


@output
class RrFlow(View[results.Flow]):
    """What crosses a border in one quarter."""

    from_zone: str = field("The exporting zone.")
    to_zone: str = field("The importing zone.")
    quarter: int = field("The quarter, from 1.")
    mw: Decimal = field("The power sent.")
    received_mw: Decimal = field("The power that arrives, after losses.")
    congestion_rent: Decimal = field("What the two TSOs share, in EUR.")


@output
class RrDesiredFlowResult(View[results.DesiredFlowResult]):
    """How far a desired flow was kept."""

    from_zone: str = taken_from("desired.from_zone", "Where a positive flow starts.")
    to_zone: str = taken_from("desired.to_zone", "Where it ends.")
    quarter: int = taken_from("desired.quarter", "The quarter, from 1.")
    net_mw: Decimal = field("The net flow.")
    missed_mw: Decimal = field("How far that is outside the range.")


@output
class RrZoneResult(View[results.ZoneResult]):
    """A zone in one quarter. Amounts are in EUR, and positive where its TSO receives them."""

    zone: str = field("The zone.")
    quarter: int = field("The quarter, from 1.")
    price: Decimal | None = field("In EUR for one MWh. Null where nothing is traded or offered.")
    net_position_mw: Decimal = field("Exports less imports.")
    exchange_amount: Decimal = field("The net position at the zone's price.")
    congestion_rent: Decimal = field("Its part of its borders' rent.")
    desired_flow_amount: Decimal = field("What desired flows cost it, or what others repay it for theirs.")
    total_amount: Decimal = field("The three together. Over all zones and quarters they add up to zero.")


@output
class RrResult(View[results.Result]):
    """The result of one run of the cross-zonal RR auction."""

    status: RunStatus = field("How it ended.")
    welfare: Decimal = field("Of the bids and the elastic needs, in EUR.")
    welfare_gap: Decimal | None = field(
        "Null if the result is proven the best. Otherwise the search reached its limit, and this is the most "
        "welfare, in EUR, that another result could add while serving the needs as well."
    )
    zones: list[RrZoneResult] = computed(
        lambda own, _: RrZoneResult.each(own.zones), "Prices and TSOs' amounts."
    )
    flows: list[RrFlow] = computed(lambda own, _: RrFlow.each(own.flows), "The borders that are used.")
    needs: list[RrNeedResult] = computed(lambda own, _: RrNeedResult.each(own.needs), "Every need.")
    bids: list[RrBidResult] = computed(lambda own, _: RrBidResult.each(own.bids), "Every bid.")
    desired_flows: list[RrDesiredFlowResult] = computed(
        lambda own, _: RrDesiredFlowResult.each(own.desired_flows), "Every desired flow."
    )


@input_type
class RrMemberInput:
    """A TSO that is a member of the RR platform."""

    tso: str = field("Its name.")
    country: str = field("Its country.")
    consumption: Decimal = field("In its area, in the same unit for all.")


@output
class RrCostShare:
    """A member's part of the platform's common costs."""

    tso: str = field("The member.")
    amount: Decimal = field("Its part.")


@input_type
class RrBallotInput:
    """A member country of the RR platform, and its vote."""

    country: str = field("Its name.")
    population: Decimal = field("In the same unit for all.")
    vote: Vote = field("Its vote.")


@output
class RrDecision(View[governance.Decision]):
    """The outcome of a vote."""

    adopted: bool = field("Whether the proposal passes.")
    majority_reached: bool = field("Whether the votes for are a qualified majority by themselves.")
    minority_blocks: bool = field("Whether the votes against are a blocking minority.")
