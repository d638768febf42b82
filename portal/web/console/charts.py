"""The geometry of charts, in percentages of the plot. `parts/charts.html` draws them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from portal.core.i18n import Text

_TICKS = 5
_HUNDRED = Decimal(100)


@dataclass(frozen=True)
class Axis:
    """Runs between round numbers, and always holds zero."""

    low: Decimal
    high: Decimal
    step: Decimal

    @classmethod
    def around(cls, values: Iterable[Decimal]) -> "Axis":
        every = [Decimal(0), *values]
        rough = (max(every) - min(every)) / _TICKS or Decimal(1)
        step = next(
            size for each in (1, 2, 5, 10) if (size := Decimal(each).scaleb(rough.adjusted())) >= rough
        )
        low = (min(every) / step).to_integral_value(ROUND_FLOOR) * step
        high = (max(every) / step).to_integral_value(ROUND_CEILING) * step
        return cls(low, max(high, low + step), step)

    @property
    def ticks(self) -> list[Decimal]:
        return [self.low + index * self.step for index in range(int((self.high - self.low) / self.step) + 1)]

    def at(self, value: Decimal | int) -> Decimal:
        return round((value - self.low) / (self.high - self.low) * _HUNDRED, 2)


@dataclass(frozen=True)
class Step:
    start: datetime
    end: datetime
    value: Decimal


@dataclass(frozen=True)
class StepChart:
    """Values that each hold for an interval. A missing interval leaves a gap."""

    start: datetime
    end: datetime
    series: Sequence[tuple[Text | str, Sequence[Step]]]
    marks: Sequence[tuple[datetime, str]]
    """The labels of the time axis."""

    @property
    def axis(self) -> Axis:
        return Axis.around(step.value for _, steps in self.series for step in steps)

    def at(self, moment: datetime) -> float:
        return round((moment - self.start) / (self.end - self.start) * 100, 3)

    def path(self, steps: Sequence[Step]) -> str:
        axis, commands, reached = self.axis, [], None
        for step in steps:
            height = _HUNDRED - axis.at(step.value)
            commands.append(f"V{height}" if step.start == reached else f"M{self.at(step.start)} {height}")
            commands.append(f"H{self.at(step.end)}")
            reached = step.end
        return "".join(commands)


@dataclass(frozen=True)
class Bar:
    label: str
    value: Decimal
    link: str | None = None


@dataclass(frozen=True)
class BarChart:
    """Gains on one side of zero and losses on the other."""

    bars: Sequence[Bar]

    @property
    def axis(self) -> Axis:
        return Axis.around(bar.value for bar in self.bars)

    @property
    def extent(self) -> Axis:
        """For bars that are drawn with no scale: the longest then fills the room."""
        values = [Decimal(0), *(bar.value for bar in self.bars)]
        width = max(values) - min(values) or Decimal(1)
        return Axis(min(values), min(values) + width, width)

    def spans(self, axis: Axis | None = None) -> list[tuple[Bar, Decimal, Decimal]]:
        """Each bar, where it starts and how long it is."""
        axis = axis or self.axis
        return [
            (bar, axis.at(min(bar.value, Decimal(0))), abs(axis.at(bar.value) - axis.at(0)))
            for bar in self.bars
        ]
