"""Physical notifications as ENTSO-E Schedule documents (IEC 62325-451-2), version 5.2."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

from portal.core.errors import Code, quoted
from portal.core.files import File
from portal.core.i18n import msg
from portal.formats.entsoe.codes import MEGAWATT
from portal.formats.entsoe.curves import Period, limit_intervals, periods_of
from portal.formats.xml_documents import Node, code, instant, number, parse_xml, text, wrong_document

ROOT = "Schedule_MarketDocument"
_NAMESPACE = "urn:iec62325.351:tc57wg16:451-2:scheduledocument:5:2"

# Production, wind and solar generation; consumption.
_SIGNS = {"A01": 1, "A93": 1, "A94": 1, "A04": -1}
_NET = "A07"

_DOCUMENT_ELEMENTS = frozenset(
    """mRID revisionNumber type process.processType process.classificationType createdDateTime domain.mRID
    sender_MarketParticipant.mRID sender_MarketParticipant.marketRole.type
    receiver_MarketParticipant.mRID receiver_MarketParticipant.marketRole.type
    subject_MarketParticipant.mRID subject_MarketParticipant.marketRole.type
    schedule_Time_Period.timeInterval matching_Time_Period.timeInterval TimeSeries""".split()  # noqa: SIM905
)
_SERIES_ELEMENTS = frozenset(
    """mRID version businessType product objectAggregation in_Domain.mRID out_Domain.mRID
    marketEvaluationPoint.mRID in_MarketParticipant.mRID out_MarketParticipant.mRID
    marketAgreement.type marketAgreement.mRID connectingLine_RegisteredResource.mRID
    measurement_Unit.name curveType Period Reason""".split()  # noqa: SIM905
)


@dataclass(frozen=True)
class SchedulePoint:
    """One interval of one series. A unit that both produces and consumes can have a series for each."""

    series_id: str
    unit: str | None
    start: datetime
    end: datetime
    mw: Decimal
    """Production is positive and consumption negative."""
    line: int


@dataclass(frozen=True)
class ScheduleDocument:
    id: str
    revision: str
    sender: str
    points: tuple[SchedulePoint, ...]


def read_schedule_document(file: File) -> ScheduleDocument:
    return schedule_document(parse_xml(file))


def schedule_document(root: Node) -> ScheduleDocument:
    if root.name != ROOT:
        raise wrong_document(root, msg("a Schedule document"))
    if root.namespace != _NAMESPACE:
        cause = msg(
            "The namespace “{namespace}” is not that of Schedule 5.2.", namespace=quoted(root.namespace, 100)
        )
        root.complain(cause, Code.UNSUPPORTED)
        root.refuse_if_faulty()
    limit_intervals(root.file.name, [root])
    root.allow_only(_DOCUMENT_ELEMENTS)
    header = [
        root.get(name, text) or "" for name in ("mRID", "revisionNumber", "sender_MarketParticipant.mRID")
    ]
    covered = root.one("schedule_Time_Period.timeInterval")
    start, end = (covered.get(name, instant) if covered else None for name in ("start", "end"))
    points: list[SchedulePoint] = []
    first: dict[str, Node] = {}
    for series in root.all("TimeSeries"):
        series.allow_only(_SERIES_ELEMENTS)
        series_id = series.get("mRID", text) or ""
        if series_id and (earlier := first.setdefault(series_id, series)) is not series:
            series.complain(msg("Line {line} already gives this.", line=earlier.line), Code.DUPLICATE)
        points += _points(series, series_id, _checked_periods(series, start, end))
    root.refuse_if_faulty()
    document_id, revision, sender = header
    return ScheduleDocument(document_id, revision, sender, tuple(points))


def _checked_periods(series: Node, start: datetime | None, end: datetime | None) -> list[Period]:
    periods = sorted(periods_of(series), key=lambda period: period.start)
    for earlier, later in pairwise(periods):
        if later.start < earlier.end:
            later.node.complain(msg("This period overlaps that of line {line}.", line=earlier.node.line))
    for period in periods:
        if start and end and not start <= period.start < period.end <= end:
            period.node.complain(msg("This period is outside the document's time interval."))
    return periods


def _points(series: Node, series_id: str, periods: list[Period]) -> Iterator[SchedulePoint]:
    def optional(name: str) -> str | None:
        return series.get(name, text, required=False)

    series.get("measurement_Unit.name", code({MEGAWATT: True}))
    unit = optional("marketEvaluationPoint.mRID") or optional("connectingLine_RegisteredResource.mRID")
    # A net series counts into the area, unless the only area that it names is the one it leaves.
    net_sign = -1 if optional("out_Domain.mRID") and not optional("in_Domain.mRID") else 1
    sign = series.get("businessType", code({**_SIGNS, _NET: net_sign})) or 1
    is_net = optional("businessType") == _NET
    for period in periods:
        for block in period.blocks(period.node.all("Point")):
            if block.point is None:
                period.node.complain(block.absence())
            elif (quantity := block.point.get("quantity", number)) is not None:
                if quantity < 0 and not is_net:
                    cause = msg("{value} is negative, but the businessType gives the sign.", value=quantity)
                    block.point.complain(cause)
                mw = quantity if sign > 0 else -quantity
                for start, end in block.intervals():
                    yield SchedulePoint(series_id, unit, start, end, mw, block.point.line)
