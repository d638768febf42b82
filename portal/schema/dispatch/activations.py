"""Activations and transactions."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.market.base.terms import Currency, Direction, Product, Purpose
from portal.market.dispatch.outcomes import Outcome
from portal.schema.accounts.parties import Party, party
from portal.schema.base.errors import Payload
from portal.schema.base.fields import computed, field, input_type, output
from portal.schema.base.files import Download, download
from portal.schema.base.inputs import Creation, unpacks_to
from portal.schema.base.records import Connection, Record, children, current, link
from portal.schema.bidding.bids import Bid
from portal.schema.dispatch.enums import explained
from portal.schema.dispatch.orders import DispatchOrder
from portal.schema.joining.units import Unit
from portal.schema.review.rules import Edition, deciding_edition
from portal.services.dispatch.activations import Correction
from portal.services.dispatch.energy_requests import Output
from portal.services.dispatch.merit_orders import archived_files
from portal.services.dispatch.omissions import Omission
from portal.store.bidding import bids
from portal.store.dispatch import activations as stored
from portal.store.dispatch import merit_orders
from portal.store.dispatch import orders as dispatch_orders
from portal.store.dispatch.activations import ActivationMode, TransactionStatus
from portal.store.joining import units


@output
class Activation(Record[stored.Activation]):
    """One run of the merit order."""

    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    mode: ActivationMode = field("How it takes power.")
    purpose: Purpose = field("Why it ran.")
    reason: str | None = field("The restriction behind it, in the TSO's words.")
    start: datetime = field("The start of the interval.")
    block_start: datetime | None = field("When delivery starts. Null means with the interval.")
    block_end: datetime | None = field("When delivery ends. Null means with the interval.")
    need_mw: Decimal = field("The power that the TSO asked for.")
    need_price: Decimal | None = field("The price beyond which it took no bid. Null for an inelastic need.")
    shortfall_mw: Decimal = field("The part that no bid could give, or none within the need's price.")
    marginal_price: Decimal | None = field("The price of the last bid taken in the interval, up to this run.")
    currency: Currency | None = field("The currency of that price.")
    exchange_rate: Decimal | None = field("Lei for a euro, if it converted any bid.")
    selected_at: datetime = field("When it ran.")
    edition: Edition = deciding_edition("The edition that it ran under.")
    transactions: Connection[Transaction] = children(
        stored.Transaction, "activation_id", "What it took.", *current()
    )
    merit_order: Connection[MeritOrderEntry] = children(
        merit_orders.MeritOrderEntry, "activation_id", "Every offer that it weighed, in the order of arrival."
    )
    merit_order_file: Download = computed(
        lambda row, context: download(context.batched(archived_files, row.id, archived_files)),
        "The same as CSV, best price first.",
    )
    orders: Connection[DispatchOrder] = children(
        dispatch_orders.DispatchOrder, "activation_id", "The orders that it gave."
    )


@output
class MeritOrderEntry(Record[merit_orders.MeritOrderEntry]):
    """An offer as one run found it, and what became of it."""

    bid: Bid | None = link(bids.Bid, "bid_id", "Null outside the market.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    activation: Activation | None = link(stored.Activation, "activation_id", "The run, if you may see it.")
    price: Decimal = field(
        "The bid's price in the run's currency, or the compensation with the sign of a price."
    )
    min_mw: Decimal = field("The least that could be taken.")
    earlier_mw: Decimal = field("What earlier runs had taken of the bid.")
    available_mw: Decimal = field("What the unit could give of the rest, the network aside.")
    taken_mw: Decimal = field("What this run took.")
    outcome: Outcome = field("Why it took no more.")
    explanation: str = explained("outcome")


@output
class Transaction(Record[stored.Transaction]):
    """Energy that a provider is committed to deliver."""

    provider: Party = party("provider_id", "Who must deliver.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    purpose: Purpose = field("Why it was activated.")
    status: TransactionStatus = field("Only a committed one is delivered and paid.")
    outside_market: bool = computed(lambda row, _: row.bid_id is None, "Whether it is paid a compensation.")
    start: datetime = field("The start of the interval.")
    block_start: datetime | None = field("When delivery starts. Null means with the interval.")
    block_end: datetime | None = field("When delivery ends. Null means with the interval.")
    mw: Decimal = field("The power activated. For the secondary reserve, its mean.")
    mwh: Decimal = field("The energy committed: none if it is cancelled or virtual.")
    price: Decimal = field("The marginal price of one MWh, or the bid's own where a restriction took it.")
    offer_price: Decimal = field("The price of the bid, converted if it was in another currency.")
    currency: Currency = field("The currency of both prices.")
    bid: Bid | None = link(bids.Bid, "bid_id", "The bid, if you may see it.")
    activation: Activation | None = link(stored.Activation, "activation_id", "The run, if you may see it.")
    order: DispatchOrder | None = link(dispatch_orders.DispatchOrder, "order_id", "The order to deliver it.")
    replacement: Activation | None = link(
        stored.Activation,
        "replacement_id",
        "If it is cancelled, the run that replaced it, if you may see that.",
    )
    supersedes: Transaction | None = link(stored.Transaction, "supersedes_id", "The version before this one.")
    superseded_at: datetime | None = field("When a correction or a new marginal price replaced it.")
    correction_reason: str | None = field("Why the TSO corrected or cancelled the version before.")


@unpacks_to(Output)
@input_type
class OutputInput:
    """What a unit is measured to give now. Above its notification, it is reduced sooner."""

    unit_id: strawberry.ID = field("The unit or group.")
    mw: Decimal = field("Production is positive.")


@input_type
class NeedInput(Creation):
    """A need, between the gate's closure and the end of the interval."""

    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The power needed, beyond what earlier runs took.")
    block_start: datetime | None = field(
        "When delivery starts. By default with the interval or, for a direct activation, at the next minute.",
        default=None,
    )
    block_end: datetime | None = field("When delivery ends. By default with the interval.", default=None)


@input_type
class ActivationRunInput(NeedInput):
    """A need for balancing, between the gate's closure and the end of the interval."""

    price: Decimal | None = field(
        "Makes the need elastic: it takes no dearer bid upward, and no cheaper one downward. "
        "In the currency that the edition gives the product.",
        default=None,
    )
    direct: bool = field("Activate directly: from now through the next interval.", default=False)
    near_congestion_unit_ids: list[strawberry.ID] | None = field(
        "Units that go last among equal prices, where the edition says so.", default=None
    )
    outputs: list[OutputInput] | None = field("Units that run above their notification.", default=None)


@unpacks_to(Correction)
@input_type
class CorrectionInput:
    """What a transaction should have said. What is left out stays as it is."""

    transaction_id: strawberry.ID = field("Its current version.")
    mw: Decimal | None = field("The power activated.", default=None)
    price: Decimal | None = field("The marginal price. All who were paid the same one get it.", default=None)


@input_type
class TransactionCorrectInput(CorrectionInput, Creation):
    """A correction with its reason. The confirmations and notes that rest on it are issued again."""

    reason: str = field("Shown to the provider.")


@unpacks_to(Omission)
@input_type
class OmissionInput:
    """Balancing energy that was ordered for a whole interval, and not recorded."""

    bid_id: strawberry.ID = field("The bid, as it stood at delivery.")
    mw: Decimal = field("The power to add.")


@input_type
class TransactionAddInput(OmissionInput, Creation):
    """An omitted transaction with its reason."""

    reason: str = field("Shown to the provider.")


@output
class ActivationPayload(Payload):
    """The run, or why it was refused."""

    activation: Activation | None = field("Null if refused.")


@output
class TransactionPayload(Payload):
    """The new version, or why it was refused."""

    transaction: Transaction | None = field("Null if refused.")
