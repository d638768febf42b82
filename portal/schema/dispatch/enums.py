"""The enums of selection and dispatch."""

from typing import Any

from portal.core.i18n import msg
from portal.market.dispatch.leeway import PriorityCategory
from portal.market.dispatch.outcomes import Outcome
from portal.schema.base.fields import computed
from portal.schema.base.labels import label_of, publish
from portal.store.dispatch.activations import ActivationMode, TransactionStatus
from portal.store.dispatch.orders import OrderKind, OrderStatus

publish(
    "What became of a bid, or of the part of it that was not taken.",
    {
        Outcome.TAKEN: msg("It was taken whole."),
        Outcome.PENDING: msg("No run has weighed it yet."),
        Outcome.WITHDRAWN: msg("It was replaced or cancelled."),
        Outcome.NOT_NEEDED: msg("No run asked for this product and direction."),
        Outcome.OUT_OF_THE_MONEY: msg("The need was met before its turn came."),
        Outcome.BEYOND_NEED_PRICE: msg("Its price was beyond the one that the TSO gave its need."),
        Outcome.NEED_MET: msg("A part of it was enough to meet the need."),
        Outcome.LOST_TIE: msg(
            "More was offered at its price than was needed, and the rules on ties decided."
        ),
        Outcome.INDIVISIBLE: msg("What was still needed was less than can be taken of it."),
        Outcome.EXCLUDED_BY_GROUP: msg("Another bid of its group ruled it out."),
        Outcome.REJECTED_IN_THE_MONEY: msg(
            "Its price was good enough for the RR auction, but its other terms did not fit."
        ),
        Outcome.NO_COUNTERPART: msg(
            "The band is symmetric, and the unit offered less in the other direction."
        ),
        Outcome.RAMP_LIMITED: msg("The unit cannot ramp further in the time allowed."),
        Outcome.POWER_LIMITED: msg("The unit's notification and available power leave no more room."),
        Outcome.TECHNICAL_MINIMUM: msg("The unit would have run below its technical minimum."),
        Outcome.SECONDARY_BAND: msg("The unit's secondary band leaves no more room."),
        Outcome.NEXT_SCHEDULE: msg("The unit could not have reached its schedule for the next interval."),
        Outcome.START_UP_TOO_SLOW: msg("The unit is stopped, and could not have started in time."),
        Outcome.NOT_SCHEDULED: msg("The unit was not notified to run."),
        Outcome.REPORTED_UNAVAILABLE: msg("Its provider reported it unavailable."),
        Outcome.VOID: msg("The unit's qualification or the provider's registration no longer covers it."),
        Outcome.BEYOND_PRICE_LIMIT: msg("Its price was beyond the technical limit."),
        Outcome.LINKED_BID: msg("Its link to a bid of another interval made it unavailable."),
        Outcome.RESTING: msg("Its resting time would not have been kept."),
        Outcome.DURATION_EXCEEDED: msg("Its maximum duration would have been exceeded."),
        Outcome.SCHEDULED_ONLY: msg("The activation was direct, which it does not offer."),
        Outcome.NATIONAL_ONLY: msg("The RR auction cannot take a bid with a duration or a resting time."),
        Outcome.MARKED_UNAVAILABLE: msg("The TSO marked it unavailable."),
        Outcome.NETWORK_RESTRICTION: msg("A network restriction kept it from being used."),
        Outcome.OUTSIDE_CONGESTED_ZONE: msg("The unit could not help with this congestion."),
    },
    "OutcomeReason",
)
publish(
    "How a run takes power.",
    {
        ActivationMode.SCHEDULED: msg("scheduled activation"),
        ActivationMode.DIRECT: msg("direct activation"),
        ActivationMode.RESERVE: msg("secondary reserve"),
        ActivationMode.OUTSIDE_MARKET: msg("outside the market"),
    },
)
publish(
    "Whether a transaction stands. A virtual one shows what would have been taken but for a congestion.",
    {
        TransactionStatus.COMMITTED: msg("committed"),
        TransactionStatus.CANCELLED: msg("cancelled for a network restriction"),
        TransactionStatus.VIRTUAL: msg("virtual"),
    },
)
publish(
    "What a dispatch order asks.",
    {
        OrderKind.SCHEDULED: msg("scheduled activation"),
        OrderKind.DIRECT: msg("direct activation"),
        OrderKind.RESERVE: msg("secondary reserve"),
        OrderKind.OUTSIDE_MARKET: msg("outside the market"),
        OrderKind.CANCELLATION: msg("cancellation of an order"),
        OrderKind.RETURN_TO_NOTIFICATION: msg("return to the notified power"),
        OrderKind.REDISTRIBUTION: msg("redistribution within a group"),
    },
    "DispatchOrderKind",
)
publish(
    "How the provider has answered a dispatch order.",
    {
        OrderStatus.ISSUED: msg("awaiting an answer"),
        OrderStatus.ACKNOWLEDGED: msg("acknowledged"),
        OrderStatus.UNAVAILABLE: msg("the unit cannot comply"),
    },
    "DispatchOrderStatus",
)
publish(
    "A unit's category of priority dispatch. Legacy units had priority before 4 July 2019.",
    {
        PriorityCategory.LEGACY_WIND: msg("legacy wind"),
        PriorityCategory.LEGACY_SOLAR: msg("legacy solar"),
        PriorityCategory.LEGACY_COGENERATION: msg("legacy high-efficiency cogeneration"),
        PriorityCategory.LEGACY_SPILLING_HYDRO: msg("legacy hydro at risk of spilling"),
        PriorityCategory.RENEWABLE: msg("other renewables"),
        PriorityCategory.SMALL: msg("small renewables and cogeneration"),
        PriorityCategory.NONE: msg("no priority"),
    },
)


def explained(attribute: str) -> Any:
    def say(source: object, context: Any) -> Any:
        return context.say(label_of(getattr(source, attribute)))

    return computed(say, "The reason in words.")
