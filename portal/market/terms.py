"""The market's vocabulary. The values are those that rule files and tables use."""

from enum import StrEnum


class Product(StrEnum):
    AFRR = "aFRR"
    MFRR = "mFRR"
    RR = "RR"
    FCR = "FCR"
    SPECIFIC = "specific"


class Direction(StrEnum):
    UP = "up"
    DOWN = "down"

    @property
    def sign(self) -> int:
        return 1 if self is Direction.UP else -1

    @property
    def opposite(self) -> "Direction":
        return Direction.DOWN if self is Direction.UP else Direction.UP


class UnitKind(StrEnum):
    UFR = "UFR"
    GFR = "GFR"


class Purpose(StrEnum):
    BALANCING = "balancing"
    CONGESTION = "congestion"
    REPLACING = "replacing"


class Currency(StrEnum):
    RON = "RON"
    EUR = "EUR"


class NoteKind(StrEnum):
    INFORMATION = "information"
    REGULARISATION = "regularisation"


class Role(StrEnum):
    PROVIDER = "provider"
    BALANCE_RESPONSIBLE_PARTY = "balance_responsible_party"
    TSO = "tso"
    DISTRIBUTION_OPERATOR = "distribution_operator"
    SETTLEMENT_OPERATOR = "settlement_operator"
    REGULATOR = "regulator"
    ADMINISTRATOR = "administrator"


class AssetKind(StrEnum):
    GENERATOR = "generator"
    CONSUMER = "consumer"
    STORAGE = "storage"
