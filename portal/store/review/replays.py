"""Replays and their results. `before` is under a month's own rules, and `after` under the other edition."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import JSON

from portal.core.intervals import Month
from portal.core.quantities import MONEY, POWER, PRICE
from portal.market.base.terms import Direction, Product
from portal.market.settlement.notes import LineKind
from portal.market.settlement.pricing import PriceMethod, Stage
from portal.store.base import rows
from portal.store.base.jobs import Job, JobStatus
from portal.store.base.rows import Row, choice, column, edition_link, instant, json, link, scaled
from portal.store.settlement.imbalances import IMBALANCE_PRICE


class Replay(Job, table=True):
    __tablename__ = "replays"
    PREFIX = "replay"

    organisation_id: int = link("organisations")
    provider_id: int | None = link("organisations", index=False)
    """Whose data alone it reads. None for the whole market."""
    first_month: Month = rows.month()
    last_month: Month = rows.month()
    settlement_ids: list[int] = json()
    """Each month's last finished run, when the replay was asked for."""
    edition_hash: str = edition_link()
    sweep_rule: str | None
    sweep_values: list[str] = json()
    finished_at: datetime | None = instant(default=None)

    @property
    def results_key(self) -> int:
        """Finds no result until all are there: a part would pass for the whole."""
        return self.id if self.status is JobStatus.DONE else 0


class ReplayResult(Row):
    replay_id: int = link("replays")
    organisation_id: int = link("organisations", index=False)
    """That of the replay."""
    month: Month = rows.month()


class ReplayTopic(StrEnum):
    BEHAVIOUR = "behaviour"
    FIGURES = "figures"
    INTERVALS = "intervals"
    ELIGIBILITY = "eligibility"
    BIDS = "bids"
    AUCTIONS = "auctions"
    IMBALANCES = "imbalances"
    ENERGY = "energy"
    CAPACITY = "capacity"
    NETWORKS = "networks"
    CAUSES = "causes"
    SWEEP = "sweep"


class CaveatKind(StrEnum):
    HELD_FIXED = "held_fixed"
    NOT_REPLAYED = "not_replayed"
    FIGURES_CHANGED = "figures_changed"


class ReplayCaveat(ReplayResult, table=True):
    __tablename__ = "replay_caveats"
    PREFIX = "replay_caveat"

    kind: CaveatKind = choice(CaveatKind)
    topic: ReplayTopic = choice(ReplayTopic)
    message: dict[str, str] = json()
    """By language."""
    problems: list[dict[str, str]] = json()


class ReplayAmount(ReplayResult, table=True):
    """Like all of a replay's money, positive for what the party receives."""

    __tablename__ = "replay_amounts"
    PREFIX = "replay_amount"

    party_id: int = link("organisations", index=False)
    category: LineKind = choice(LineKind)
    day: date
    before: Decimal = scaled(MONEY)
    after: Decimal = scaled(MONEY)


class ReplayLine(ReplayResult, table=True):
    """A line whose amount differs. It may exist on one side only."""

    __tablename__ = "replay_lines"
    PREFIX = "replay_line"

    party_id: int = link("organisations", index=False)
    unit_id: int | None = link("units", index=False)
    category: LineKind = choice(LineKind)
    day: date
    start: datetime = instant()
    product: Product | None = choice(Product)
    direction: Direction | None = choice(Direction)
    before: Decimal = scaled(MONEY)
    after: Decimal = scaled(MONEY)
    before_working: dict[str, str] | None = column(JSON(none_as_null=True))
    """The inputs, with the rule and the hash of its edition under keys that no input can have."""
    after_working: dict[str, str] | None = column(JSON(none_as_null=True))


class CauseKind(StrEnum):
    ALONE = "alone"
    TOGETHER = "together"
    INTERACTION = "interaction"
    UNSEPARATED = "unseparated"


class ReplayEffect(ReplayResult, table=True):
    __tablename__ = "replay_effects"
    PREFIX = "replay_effect"

    kind: CauseKind = choice(CauseKind)
    rules: str
    """Their ids, with spaces between."""
    party_id: int = link("organisations", index=False)
    category: LineKind = choice(LineKind)
    difference: Decimal = scaled(MONEY)


class ReplaySweepAmount(ReplayResult, table=True):
    __tablename__ = "replay_sweep_amounts"
    PREFIX = "replay_sweep_amount"

    value: str
    party_id: int = link("organisations", index=False)
    category: LineKind = choice(LineKind)
    difference: Decimal | None = scaled(MONEY)
    """None if the month cannot be worked out at this value."""


class ReplayPrice(ReplayResult, table=True):
    __tablename__ = "replay_prices"
    PREFIX = "replay_price"

    start: datetime = instant()
    stage: Stage = choice(Stage)
    changed: bool
    before_method: PriceMethod = choice(PriceMethod)
    before_deficit_price: Decimal = scaled(IMBALANCE_PRICE)
    before_surplus_price: Decimal = scaled(IMBALANCE_PRICE)
    after_method: PriceMethod = choice(PriceMethod)
    after_deficit_price: Decimal = scaled(IMBALANCE_PRICE)
    after_surplus_price: Decimal = scaled(IMBALANCE_PRICE)


class ReplayEligibility(ReplayResult, table=True):
    __tablename__ = "replay_eligibilities"
    PREFIX = "replay_eligibility"

    party_id: int = link("organisations", index=False)
    unit_id: int = link("units", index=False)
    product: Product = choice(Product)
    gains: bool
    applied: bool
    problems: list[dict[str, str]] = json()


class ReplayRefusal(ReplayResult, table=True):
    """Of a bid for energy, or else of an offer of capacity."""

    __tablename__ = "replay_refusals"
    PREFIX = "replay_refusal"

    party_id: int = link("organisations", index=False)
    bid_id: int | None = link("bids")
    offer_id: int | None = link("capacity_offers", index=False)
    received_at: datetime = instant()
    problems: list[dict[str, str]] = json()


class ReplayAward(ReplayResult, table=True):
    """What one provider wins in one interval and direction of an auction, where that differs."""

    __tablename__ = "replay_awards"
    PREFIX = "replay_award"

    party_id: int = link("organisations", index=False)
    auction_id: int = link("capacity_auctions", index=False)
    start: datetime = instant()
    direction: Direction | None = choice(Direction)
    before_mw: Decimal = scaled(POWER)
    after_mw: Decimal = scaled(POWER)
    before_marginal_price: Decimal | None = scaled(PRICE)
    after_marginal_price: Decimal | None = scaled(PRICE)
    before_value: Decimal = scaled(MONEY)
    after_value: Decimal = scaled(MONEY)


RESULTS = tuple(ReplayResult.__subclasses__())
