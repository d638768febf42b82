"""What became of a bid. No reason tells anything of another provider's price, size or name."""

from enum import StrEnum


class Outcome(StrEnum):
    TAKEN = "taken"
    PENDING = "pending"
    WITHDRAWN = "withdrawn"
    NOT_NEEDED = "not_needed"

    OUT_OF_THE_MONEY = "out_of_the_money"
    BEYOND_NEED_PRICE = "beyond_need_price"
    NEED_MET = "need_met"
    LOST_TIE = "lost_tie"
    INDIVISIBLE = "indivisible"
    EXCLUDED_BY_GROUP = "excluded_by_group"
    REJECTED_IN_THE_MONEY = "rejected_in_the_money"
    NO_COUNTERPART = "no_counterpart"

    RAMP_LIMITED = "ramp_limited"
    POWER_LIMITED = "power_limited"
    TECHNICAL_MINIMUM = "technical_minimum"
    SECONDARY_BAND = "secondary_band"
    NEXT_SCHEDULE = "next_schedule"
    START_UP_TOO_SLOW = "start_up_too_slow"
    NOT_SCHEDULED = "not_scheduled"

    REPORTED_UNAVAILABLE = "reported_unavailable"
    VOID = "void"
    BEYOND_PRICE_LIMIT = "beyond_price_limit"
    LINKED_BID = "linked_bid"
    RESTING = "resting"
    DURATION_EXCEEDED = "duration_exceeded"
    SCHEDULED_ONLY = "scheduled_only"
    NATIONAL_ONLY = "national_only"

    MARKED_UNAVAILABLE = "marked_unavailable"
    NETWORK_RESTRICTION = "network_restriction"
    OUTSIDE_CONGESTED_ZONE = "outside_congested_zone"
