"""The market's vocabulary. The values are those that rule files and tables use."""

from enum import StrEnum
from functools import cached_property


class Product(StrEnum):
    AFRR = "aFRR"
    MFRR = "mFRR"
    RR = "RR"
    FCR = "FCR"
    SPECIFIC = "specific"


class Direction(StrEnum):
    UP = "up"
    DOWN = "down"

    @cached_property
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


class Technology(StrEnum):
    WIND = "wind"
    SOLAR = "solar"
    HYDRO = "hydro"
    PUMPED_STORAGE = "pumped_storage"
    COGENERATION = "cogeneration"
    THERMAL = "thermal"
    NUCLEAR = "nuclear"
    BIOMASS = "biomass"
    CONSUMER = "consumer"
    STORAGE = "storage"
    MIXED = "mixed"
    OTHER = "other"

    @property
    def asset_kind(self) -> AssetKind:
        if self is Technology.CONSUMER:
            return AssetKind.CONSUMER
        stores = self in (Technology.STORAGE, Technology.PUMPED_STORAGE)
        return AssetKind.STORAGE if stores else AssetKind.GENERATOR


class SpecificProduct(StrEnum):
    LOCAL_STANDARD = "local_standard"
    SLOW_AFRR = "slow_afrr"
    SLOW_START = "slow_start"


class ConditionalStatus(StrEnum):
    """What a bid is until one of its links says otherwise."""

    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"


class LinkCondition(StrEnum):
    """How an earlier bid's fate bears on this one. The values are ENTSO-E's status codes."""

    UNAVAILABLE_IF_ACTIVATED = "A55"
    UNAVAILABLE_IF_REJECTED = "A56"
    NO_DIRECT_IF_DIRECT = "A57"
    NO_DIRECT_IF_SCHEDULED = "A58"
    UNAVAILABLE_IF_SCHEDULED = "A59"
    UNAVAILABLE_IF_DIRECT = "A60"
    AVAILABLE_IF_ACTIVATED = "A67"
    AVAILABLE_IF_REJECTED = "A68"
    AVAILABLE_IF_SCHEDULED = "A69"
    AVAILABLE_IF_DIRECT = "A70"
    DIRECT_IF_DIRECT = "A71"
    DIRECT_IF_SCHEDULED = "A72"

    @property
    def starting_status(self) -> ConditionalStatus:
        takes_away = self.name.startswith(("UNAVAILABLE", "NO_"))
        return ConditionalStatus.AVAILABLE if takes_away else ConditionalStatus.UNAVAILABLE

    @property
    def tells_kind_of_activation(self) -> bool:
        return self.name.endswith(("_DIRECT", "_SCHEDULED"))
