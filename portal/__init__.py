"""The portal's Python API: load editions, evaluate rules, price imbalances and settle providers.

These names are public. Everything in the package's modules is private.
"""

from portal.core.errors import Problem, Refusal
from portal.core.i18n import Language
from portal.engine.comparison import compare
from portal.engine.editions import Edition
from portal.engine.explanations import Explanation, explain
from portal.engine.loading import load_rules
from portal.engine.rulebook import Rulebook
from portal.market.base.terms import Direction, Product, Purpose
from portal.market.settlement.energy import Metering, Transaction, settle
from portal.market.settlement.notes import Line, LineKind, Side, Totals, totals
from portal.market.settlement.pricing import (
    ActivatedEnergy,
    ImbalancePrice,
    PriceMethod,
    Stage,
    SystemInterval,
    price_interval,
)

__all__ = [
    "ActivatedEnergy",
    "Direction",
    "Edition",
    "Explanation",
    "ImbalancePrice",
    "Language",
    "Line",
    "LineKind",
    "Metering",
    "PriceMethod",
    "Problem",
    "Product",
    "Purpose",
    "Refusal",
    "Rulebook",
    "Side",
    "Stage",
    "SystemInterval",
    "Totals",
    "Transaction",
    "compare",
    "explain",
    "load_rules",
    "price_interval",
    "settle",
    "totals",
]
