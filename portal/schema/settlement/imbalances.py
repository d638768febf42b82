"""What settling the imbalances gives, beside the notes."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from portal.core.i18n import msg
from portal.core.intervals import Month, day_of
from portal.market.base.calendar import interval_length
from portal.market.settlement.pricing import PriceMethod, Stage, method_rule
from portal.market.settlement.residue import Recovery
from portal.schema.accounts.parties import Party, party
from portal.schema.base.explanations import Explanation
from portal.schema.base.fields import View, computed, field, output, taken_from
from portal.schema.base.labels import publish
from portal.schema.base.records import Record
from portal.schema.review.rules import Edition
from portal.services.settlement.imbalance_prices import Worked
from portal.store.settlement import imbalances as stored

_START = "The start of the interval."
_STORED = "When it was worked out."
_SUPERSEDED = "When a later result replaced it."

publish(
    "Who bears what the imbalance prices leave over.",
    {
        Recovery.REDISTRIBUTION: msg("shared among the parties"),
        Recovery.TARIFF: msg("recovered through the tariff"),
    },
    "ResidueRecovery",
)


def _explained(rule: str, description: str) -> Any:
    return computed(lambda own, _: Explanation.of(own.explain(rule)), description)


def _price_explained(side: str, description: str) -> Any:
    return computed(lambda own, _: Explanation.of(own.explain(f"{own.row.stage}_{side}_price")), description)


@output
class IntervalPrice(View[Worked[stored.IntervalPrice]]):
    """An interval's imbalance prices at one stage, in lei for one MWh."""

    start: datetime = taken_from("row.start", _START)
    end: datetime = computed(
        lambda own, _: own.row.start + interval_length(own.edition, day_of(own.row.start)), "Its end."
    )
    stage: Stage = taken_from("row.stage", "How far the calculation had come.")
    method: PriceMethod = taken_from("row.method", "Whether there is one price or two.")
    deficit_price: Decimal = taken_from("row.deficit_price", "What a party in deficit pays.")
    surplus_price: Decimal = taken_from("row.surplus_price", "What a party in surplus is paid.")
    deficit_component: Decimal | None = taken_from(
        "row.deficit_component", "Of a final price: its neutrality component, after any floor or cap."
    )
    surplus_component: Decimal | None = taken_from("row.surplus_component", "The same for the surplus price.")
    system_imbalance_mwh: Decimal = taken_from(
        "row.system_imbalance_mwh", "As known at that stage. Negative in deficit."
    )
    stored_at: datetime = taken_from("row.stored_at", _STORED)
    superseded_at: datetime | None = taken_from("row.superseded_at", _SUPERSEDED)
    edition: Edition = computed(lambda own, _: Edition.of(own.edition), "The edition that gave it.")
    deficit_explanation: Explanation = _price_explained("deficit", "How the deficit price came about.")
    surplus_explanation: Explanation = _price_explained("surplus", "How the surplus price came about.")
    method_explanation: Explanation = computed(
        lambda own, _: Explanation.of(own.explain(method_rule(own.row.stage))), "Why one price, or two."
    )


@output
class SystemBalance(View[Worked[stored.SystemBalance]]):
    """A settled interval of the whole system. Money is in lei."""

    start: datetime = taken_from("row.start", _START)
    system_imbalance_mwh: Decimal = taken_from("row.system_imbalance_mwh", "Negative in deficit.")
    surplus_mwh: Decimal = taken_from("row.surplus_mwh", "The sum of the parties' surpluses.")
    deficit_mwh: Decimal = taken_from("row.deficit_mwh", "The sum of their deficits.")
    unclosed_mwh: Decimal = taken_from("row.unclosed_mwh", "Measured energy that no exchange accounts for.")
    unintended_exchange_mwh: Decimal | None = computed(
        lambda source, _: source.number("unintended_exchange_mwh"),
        "Measured less planned exchange. Exports are positive.",
    )
    unintended_exchange_price: Decimal | None = computed(
        lambda source, _: source.number("unintended_exchange_price"),
        "Its price. Null with no such exchange, or if the edition publishes none.",
    )
    cost: Decimal = taken_from("row.cost", "The costs of balancing.")
    revenue: Decimal = taken_from("row.revenue", "Its revenues.")
    congestion_cost: Decimal = taken_from("row.congestion_cost", "What network restrictions cost.")
    balancing_cost: Decimal = taken_from("row.balancing_cost", "The effective cost: the next three added up.")
    net_payment: Decimal = taken_from("row.net_payment", "What the parties pay, less what they receive.")
    penalties: Decimal = taken_from("row.penalties", "The providers' partial delivery penalties.")
    residue: Decimal = taken_from("row.residue", "What is left. Negative if the TSO has collected too much.")
    price_limited: bool = taken_from("row.price_limited", "Whether a floor or cap set the final price.")
    stored_at: datetime = taken_from("row.stored_at", _STORED)
    superseded_at: datetime | None = taken_from("row.superseded_at", _SUPERSEDED)
    imbalance_explanation: Explanation = _explained("system_balance_mwh", "How the imbalance came about.")
    cost_explanation: Explanation = _explained(
        "effective_balancing_cost", "How the effective cost came about."
    )


@output
class ImbalanceReport(View[stored.ImbalanceReport]):
    """A month's regularisation note for the system, which is also the report to ANRE. Money is in lei."""

    month: Month = field("The delivery month.")
    balancing_cost: Decimal = field("The effective cost of balancing: the next three added up.")
    net_payment: Decimal = field("What the parties pay for their imbalances, less what they receive.")
    penalties: Decimal = field("The providers' partial delivery penalties.")
    residue: Decimal = field("What is left. Negative if the TSO has collected too much.")
    price_limit_residue: Decimal = field("The part of it from intervals whose price a floor or cap set.")
    recovery: Recovery = field("Who bears the residue.")
    redistributed: Decimal = field("The part of it that the parties pay. Negative if they receive it.")
    left_with_tso: Decimal = field("The part for the tariff, or that could not be shared.")
    congestion_cost: Decimal = field("What network restrictions cost. It is no part of the balancing cost.")
    positions_received_at: datetime | None = field("When the last of the measured positions arrived.")
    notes_due_by: datetime | None = field("When the notes on those positions were due.")
    issued_at: datetime = field("When this was published and sent to ANRE, after the notes.")
    report_due_by: datetime | None = field("When ANRE was to have it, where the edition says.")
    superseded_at: datetime | None = field("When a later run's report replaced it.")


@output
class PartyPosition(Record[stored.PartyPosition]):
    """A balance responsible party in a settled interval."""

    start: datetime = field(_START)
    party: Party = party("party_id", "Whose it is.")
    sold_mwh: Decimal = field("Block exchanges delivered, with any that carry congestion energy.")
    bought_mwh: Decimal = field("Block exchanges received, likewise.")
    export_mwh: Decimal = field("Exports.")
    import_mwh: Decimal = field("Imports.")
    balancing_net_mwh: Decimal = field("Its providers' upward less downward balancing energy.")
    congestion_net_mwh: Decimal = field("Their congestion energy, where that is no block exchange.")
    fcr_net_mwh: Decimal = field("Their FCR energy.")
    contractual_mwh: Decimal = field("The net contractual position.")
    measured_mwh: Decimal = field("The net measured position.")
    imbalance_mwh: Decimal = field("Measured less contractual. Negative in deficit.")
    stored_at: datetime = field(_STORED)
    superseded_at: datetime | None = field(_SUPERSEDED)


@output
class MonthlyImbalance(Record[stored.MonthlyImbalance]):
    """A balance responsible party's imbalances in a month, added up."""

    month: Month = field("The delivery month.")
    party: Party = party("party_id", "Whose they are.")
    surplus_mwh: Decimal = field("Its surpluses.")
    deficit_mwh: Decimal = field("Its deficits.")
    net_mwh: Decimal = field("The first less the second.")
    stored_at: datetime = field(_STORED)
    superseded_at: datetime | None = field(_SUPERSEDED)
