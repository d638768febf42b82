"""When the market plays: three quarter-hours of one day, and the stops of the clock."""

from datetime import UTC, datetime, timedelta
from enum import Enum

# A Wednesday on which order 124 applies.
EVE, DAY, MONTH = "2027-03-09", "2027-03-10", "2027-03"
FIRST = datetime(2027, 3, 10, 8, tzinfo=UTC)
MINUTE, QUARTER, HOUR = (timedelta(minutes=each) for each in (1, 15, 60))
SIGN = {"UP": 1, "DOWN": -1}
PROVIDERS = ("provider", "rival")


class Phase(Enum):
    ANNOUNCING = ("2027-03-08T08:00Z",)
    OFFERING = ("2027-03-09T06:00Z",)
    SWAPPING = ("2027-03-09T07:00Z",)
    AWARDING = ("2027-03-09T08:05Z",)
    BIDDING = ("2027-03-09T15:00Z",)
    SELECTING = ("2027-03-10T06:35Z",)
    RR_AUCTION = ("2027-03-10T07:25Z",)
    SCHEDULING = ("2027-03-10T07:51Z",)
    DELIVERING = ("2027-03-10T08:02Z", "2027-03-10T08:17Z")
    CONFIRMING = ("2027-03-11T07:00Z",)
    SETTLING = ("2027-04-02T07:00Z",)
    PAYING = ("2027-04-05T07:00Z", "2027-05-20T07:00Z")


BUILT_AT = "2027-03-01T08:00Z"
AUCTION_GATE = "2027-03-09T08:00Z"


def text(moment):
    return f"{moment:%Y-%m-%dT%H:%MZ}"


def instant(written):
    return datetime.fromisoformat(written)
