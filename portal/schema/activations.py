"""Activations and transactions."""

from __future__ import annotations

from datetime import datetime
from decimal import Decimal

import strawberry

from portal.market.terms import Currency, Direction, Product, Purpose
from portal.schema.bids import Bid
from portal.schema.errors import Payload
from portal.schema.fields import field, input_type, output
from portal.schema.inputs import Creation, unpacks_to
from portal.schema.parties import Party, party
from portal.schema.records import Connection, Record, children, current, link
from portal.schema.rules import Edition, deciding_edition
from portal.schema.units import Unit
from portal.services.activations import Correction
from portal.store import activations as stored
from portal.store import bids, units


@output
class Activation(Record[stored.Activation]):
    """One run of the merit order."""

    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    need_mw: Decimal = field("The power that the TSO asked for.")
    shortfall_mw: Decimal = field("The part that no bid could give.")
    marginal_price: Decimal | None = field("The price of the last bid taken in the interval, up to this run.")
    currency: Currency | None = field("The currency of that price.")
    selected_at: datetime = field("When it ran.")
    edition: Edition = deciding_edition("The edition that it ran under.")
    transactions: Connection[Transaction] = children(
        stored.Transaction, "activation_id", "What it took.", *current()
    )


@output
class Transaction(Record[stored.Transaction]):
    """Energy that a provider is committed to deliver."""

    provider: Party = party("provider_id", "Who must deliver.")
    unit: Unit = link(units.Unit, "unit_id", "The unit or group.")
    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    purpose: Purpose = field("Why it was activated.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The power activated.")
    mwh: Decimal = field("The energy committed.")
    price: Decimal = field("The marginal price of one MWh.")
    offer_price: Decimal = field("The price of the bid.")
    currency: Currency = field("The currency of both prices.")
    bid: Bid | None = link(bids.Bid, "bid_id", "The bid, if you may see it.")
    activation: Activation | None = link(stored.Activation, "activation_id", "The run, if you may see it.")
    supersedes: Transaction | None = link(stored.Transaction, "supersedes_id", "The version before this one.")
    superseded_at: datetime | None = field("When a correction or a new marginal price replaced it.")
    correction_reason: str | None = field("Why the TSO corrected the version before.")


@input_type
class ActivationRunInput(Creation):
    """A need, between the gate's closure and the end of the interval."""

    product: Product = field("The product.")
    direction: Direction = field("The direction.")
    start: datetime = field("The start of the interval.")
    mw: Decimal = field("The power needed, beyond what earlier runs took.")


@unpacks_to(Correction)
@input_type
class CorrectionInput:
    """What a transaction should have said. What is left out stays as it is."""

    transaction_id: strawberry.ID = field("Its current version.")
    mw: Decimal | None = field("The power activated.", default=None)
    price: Decimal | None = field("The marginal price.", default=None)


@input_type
class TransactionCorrectInput(CorrectionInput, Creation):
    """A correction with its reason. Settle the month again for it to reach a note."""

    reason: str = field("Shown to the provider.")


@output
class ActivationPayload(Payload):
    """The run, or why it was refused."""

    activation: Activation | None = field("Null if refused.")


@output
class TransactionPayload(Payload):
    """The new version, or why it was refused."""

    transaction: Transaction | None = field("Null if refused.")
