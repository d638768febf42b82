"""Day-ahead prices and published imbalance prices."""

from datetime import date, datetime
from decimal import Decimal

from portal.market.base.terms import Currency
from portal.schema.base.fields import field, input_type, output
from portal.schema.base.inputs import Creation, FileInput, unpacks_to
from portal.schema.base.records import Record
from portal.services.figures.market_prices import NewDayAheadPrice
from portal.store.figures import market_prices as stored


@output
class DayAheadPrice(Record[stored.DayAheadPrice]):
    """The day-ahead market's clearing price in Romania, at its publisher's resolution."""

    start: datetime = field("The start of its period.")
    end: datetime = field("The end of its period.")
    price: Decimal = field("For one MWh.")
    currency: Currency = field("The currency.")
    final: bool | None = field("Whether its document called it final or provisional. Null with no status.")
    superseded_at: datetime | None = field("When a later price replaced it.")


@output
class PublishedPrice(Record[stored.PublishedPrice]):
    """Imbalance prices as ENTSO-E publishes them. Settlement does not use them."""

    start: datetime = field("The start of their period.")
    end: datetime = field("The end of their period.")
    deficit_price: Decimal = field("For one MWh.")
    surplus_price: Decimal = field("For one MWh. Under a single price, the two are equal.")
    currency: Currency = field("The currency.")
    final: bool | None = field(
        "Whether their document called them final or provisional. Null with no status."
    )
    superseded_at: datetime | None = field("When later prices replaced them.")


@unpacks_to(NewDayAheadPrice)
@input_type
class DayAheadPriceInput:
    """The day-ahead price of a clock hour, or of an equal part of one."""

    start: datetime = field("The start of its period.")
    end: datetime = field("The end of its period.")
    price: Decimal = field("For one MWh.")
    currency: Currency = field("The currency.")


@input_type
class DayAheadPricesSubmitInput(Creation):
    """Prices, which replace any earlier ones for their periods."""

    prices: list[DayAheadPriceInput] = field("The prices.")


@input_type
class DayAheadPriceFileSubmitInput(Creation):
    """A file of prices, which replace any earlier ones for their periods."""

    file: FileInput = field("OPCOM's CSV or XML, or ENTSO-E's A44 or CSV, zipped or not.")
    auction: int | None = field("Which auction to take, where the document holds several.", default=None)
    day: date | None = field("The delivery day, for a file that names none.", default=None)
    currency: Currency | None = field("The currency, for a file that names none.", default=None)
    area: str | None = field("RO, to say that a file which names no area is Romania's.", default=None)


@input_type
class FigureFileSubmitInput(Creation):
    """A file of figures, each of which replaces any earlier one for the same thing."""

    file: FileInput = field("The file. `fileReading` shows what would be taken from it.")
