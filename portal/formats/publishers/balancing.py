"""ENTSO-E's prices of activated balancing energy (A84) and total imbalance volumes (A86)."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from portal.core.i18n import Text, msg
from portal.formats.entsoe.codes import BUSINESSES, DIRECT_PRODUCTS, DIRECTIONS_BY_CODE
from portal.formats.entsoe.curves import Block, periods_of
from portal.formats.entsoe.statuses import is_final, standing_series
from portal.formats.publishers.documents import BALANCING_ROOT, control_area, currency_for_one_mwh
from portal.formats.publishers.figures import SYSTEM_IMBALANCE, Figure
from portal.formats.xml_documents import Node, code, number, text
from portal.market.base.terms import Currency, Product
from portal.market.settlement.pricing import activation_column

PRICES, VOLUMES = "A84", "A86"

_PRODUCTS = {BUSINESSES[product]: product for product in (Product.AFRR, Product.MFRR, Product.RR)}
_AVERAGE = "A06"
# Surplus, deficit and balance.
_SIGNS = {"A01": 1, "A02": -1, "A03": 0}


class _Value(NamedTuple):
    block: Block
    point: Node
    name: str
    value: Decimal
    currency: str = Currency.RON


def recognises(root: Node) -> bool:
    return root.name == BALANCING_ROOT and root.get("type", text) in (PRICES, VOLUMES)


def document_figures(root: Node, warnings: list[Text]) -> list[Figure]:
    are_prices, area, final = root.get("type", text) == PRICES, control_area(root), is_final(root)
    figures = [
        Figure(
            start=start,
            end=end,
            name=each.name,
            value=each.value,
            currency=each.currency,
            area=area,
            final=final,
            place=each.point.place,
        )
        for series in standing_series(root, warnings)
        for each in (_prices(series, warnings) if are_prices else _volumes(series))
        for start, end in each.block.intervals()
    ]
    root.refuse_if_faulty()
    return figures


def _prices(series: Node, warnings: list[Text]) -> Iterator[_Value]:
    """A point with no price, or no point, means that nothing was activated."""
    product = _PRODUCTS.get(series.get("businessType", text) or "")
    if product is None:
        warnings.append(
            msg("{place}: this series is not aFRR, mFRR or RR, and is not used.", place=series.place)
        )
        return
    direction = series.get("flowDirection.direction", code(DIRECTIONS_BY_CODE))
    kind = series.get("standard_MarketProduct.marketProductType", text, required=False)
    measure = "price"
    if product is Product.MFRR:
        measure = "direct_price" if kind in DIRECT_PRODUCTS else "scheduled_price"
    currency = currency_for_one_mwh(series)
    if any(category.content == _AVERAGE for category in series.descendants("imbalance_Price.category")):
        warnings.append(msg("{place}: these prices are averages, not marginal prices.", place=series.place))
    for block, point in _points(series):
        point.allow_only({"position", "activation_Price.amount", "imbalance_Price.category"})
        price = point.get("activation_Price.amount", number, required=False)
        if direction and price is not None:
            yield _Value(block, point, activation_column(product, direction, measure), price, currency)


def _volumes(series: Node) -> Iterator[_Value]:
    """The direction gives the sign."""
    units = series.all("quantity_Measure_Unit.name") + series.all("quantity_Measurement_Unit.name")
    if [unit.content for unit in units] != ["MWH"]:
        raise series.file.refusal(msg("Only imbalance volumes in MWh (MWH) are read."))
    sign = series.get("flowDirection.direction", code(_SIGNS))
    for block, point in _points(series):
        if sign is not None and (mwh := point.get("quantity", number)) is not None:
            if mwh < 0 or (mwh and not sign):
                point.complain(msg("{value} does not agree with the series' direction.", value=mwh))
            yield _Value(block, point, SYSTEM_IMBALANCE, mwh * sign)


def _points(series: Node) -> Iterator[tuple[Block, Node]]:
    for period in periods_of(series):
        blocks = period.blocks(period.node.all("Point", required=True))
        yield from ((block, block.point) for block in blocks if block.point)
