"""Columns and words that several tables share, in English and Romanian."""

from portal.formats.tables.layouts import Column, number_column
from portal.formats.tables.meaning import measures
from portal.formats.tables.reading import choice
from portal.market.base.terms import Direction, Product

PROVIDER = Column("provider", ("furnizor", "FSE"))
UNIT = Column("unit", ("unitate", "UFR", "UFR/GFR"))
PRODUCT = Column("product", ("produs",))
DIRECTION = Column("direction", ("sens", "direcție"))
PRICE = number_column("price", "preț", "preț marginal", "marginal price", measure=measures.PRICE)

PRODUCT_WORDS = {
    Product.AFRR: ("RRFa", "aRRF", "secundar", "reglaj secundar"),
    Product.MFRR: ("RRFm", "mRRF", "terțiar rapid", "reglaj terțiar rapid"),
    Product.RR: ("RI", "terțiar lent", "reglaj terțiar lent"),
}
DIRECTION_WORDS = {Direction.UP: ("creștere", "upward"), Direction.DOWN: ("reducere", "scădere", "downward")}

energy_product = choice({**PRODUCT_WORDS, Product.SPECIFIC: ()})
direction = choice(DIRECTION_WORDS)
yes_or_no = choice({True: ("yes", "da", "adevărat", "1"), False: ("no", "nu", "fals", "0")})
