"""ENTSO-E's codes for the market's terms, which several documents share."""

from portal.market.base.terms import Direction, Product

MEGAWATT = "MAW"
YES_OR_NO = {"A01": True, "A02": False}
DIRECT_PRODUCTS = {"A06", "A07"}
DIRECTIONS = {Direction.UP: "A01", Direction.DOWN: "A02"}
PROCESSES = {Product.RR: "A46", Product.MFRR: "A47", Product.AFRR: "A51", Product.FCR: "A52"}
BUSINESSES = {
    Product.FCR: "A95",
    Product.AFRR: "A96",
    Product.MFRR: "A97",
    Product.RR: "A98",
    Product.SPECIFIC: "B95",
}

DIRECTIONS_BY_CODE = {code: direction for direction, code in DIRECTIONS.items()}
PRODUCTS_BY_PROCESS = {code: product for product, code in PROCESSES.items()}
