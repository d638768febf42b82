"""Results worked out from files, with nothing stored."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from strawberry.scalars import JSON

from portal.engine.editions import Edition
from portal.engine.explanations import explain
from portal.market.settlement import pricing
from portal.market.settlement.pricing import PriceMethod, Stage
from portal.schema.base.errors import Error
from portal.schema.base.explanations import Explanation
from portal.schema.base.fields import View, computed, field, output, taken_from
from portal.schema.settlement.notes import Totals


@dataclass(frozen=True)
class Priced:
    edition: Edition
    interval: pricing.SystemInterval
    stage: Stage
    price: pricing.ImbalancePrice

    def explained(self, side: str) -> Explanation | None:
        if self.price.problem:
            return None
        facts = {
            name: value
            for name, value in pricing.pricing_facts(self.interval).items()
            if name in self.edition.inputs
        }
        return Explanation.of(explain(self.edition, f"{self.stage}_{side}_price", **facts))


@output
class CalculatedPrice(View[Priced]):
    """An interval's imbalance prices, in lei for one MWh."""

    start: datetime = taken_from("price.start", "The start of the interval.")
    method: PriceMethod = taken_from("price.method", "How it is priced.")
    deficit_price: Decimal | None = taken_from("price.deficit_price", "What a party in deficit pays.")
    surplus_price: Decimal | None = taken_from("price.surplus_price", "What a party in surplus gets.")
    residue: Decimal | None = taken_from(
        "price.residue", "What final prices leave of the cost, beyond rounding."
    )
    problem: Error | None = computed(
        lambda own, _: Error.maybe(own.price.problem), "What an unpriced interval lacks."
    )
    deficit_explanation: Explanation | None = computed(
        lambda own, _: own.explained("deficit"), "How the deficit price came about."
    )
    surplus_explanation: Explanation | None = computed(
        lambda own, _: own.explained("surplus"), "How the surplus price came about."
    )


@output
class PriceCalculation:
    """Imbalance prices from a table of activations."""

    prices: list[CalculatedPrice] = field("One for each row.")
    warnings: list[str] = field("What was passed over.")


@output
class ProviderTotals:
    """One provider's sums."""

    provider: str = field("As the files name it.")
    totals: Totals = field("Its sums.")


@output
class SettlementCalculation:
    """Providers' amounts from their own files."""

    providers: list[ProviderTotals] = field("By name.")
    warnings: list[str] = field("What was passed over.")


@output
class FileReading:
    """What the portal would take from a file."""

    kind: str = field("What the file is, such as bids.")
    rows: JSON = field("A list of objects, as `portal read --json` prints them.")
    warnings: list[str] = field("What was passed over.")
