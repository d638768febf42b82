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
