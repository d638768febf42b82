"""Time zones, by the names that people give them."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

from portal.core.intervals import CET, MARKET_ZONE

_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])([01]?\d):?([0-5]\d)?", re.ASCII)


@dataclass(frozen=True)
class Zone:
    """People write CET and EET all year round, for whatever the clocks show. CEST and EEST mean summer."""

    clock: tzinfo
    summer: bool | None = field(default=None, compare=False)
    """The season that the name has in its strict sense, if any."""

    def instants(self, wall: datetime) -> list[datetime]:
        """When the clocks show this: never in the hour that they skip, twice in the one that they repeat."""
        early, late = (wall.replace(tzinfo=self.clock, fold=fold).astimezone(UTC) for fold in (0, 1))
        found = [early] if early == late else [early, late] if early < late else []
        return [each for each in found if self.is_summer(each)] if self.summer else found

    def wall(self, instant: datetime) -> datetime:
        return instant.astimezone(self.clock).replace(tzinfo=None)

    def is_summer(self, instant: datetime) -> bool:
        return bool(instant.astimezone(self.clock).dst())


BUCHAREST = Zone(MARKET_ZONE)
CENTRAL_EUROPE = Zone(CET)
UNIVERSAL = Zone(UTC)

_NAMED = {
    **dict.fromkeys(("Z", "UTC", "GMT"), UNIVERSAL),
    "EET": Zone(MARKET_ZONE, summer=False),
    "EEST": Zone(MARKET_ZONE, summer=True),
    "CET": Zone(CET, summer=False),
    "CEST": Zone(CET, summer=True),
    **dict.fromkeys(("EET/EEST", "EEST/EET", "RO", "EUROPE/BUCHAREST"), BUCHAREST),
    **dict.fromkeys(("CET/CEST", "CEST/CET"), CENTRAL_EUROPE),
}


@lru_cache(maxsize=64)
def zone_named(name: str) -> Zone | None:
    """From an abbreviation, an offset, or a name such as Europe/Vienna."""
    name = "".join(name.upper().replace("\N{MINUS SIGN}", "-").split())
    if name in _NAMED:
        return _NAMED[name]
    if found := _OFFSET.fullmatch(name):
        offset = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return Zone(timezone(offset if found[1] == "+" else -offset))
    try:
        return Zone(ZoneInfo(name.title())) if re.fullmatch(r"[A-Z]+/[A-Z_]+", name) else None
    except (LookupError, OSError, ValueError):
        return None
