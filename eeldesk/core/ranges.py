"""A plausible range as its two ends.

A range is stored as one number, its width, so that it follows the value that it surrounds.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.text import Label, T, Text


@dataclass(frozen=True)
class Range:
    """The range that ``parameter`` sets around ``value``, which is that of the parameter ``of``.

    Where there is no single value, as for a table, the ends are relative to each figure.
    """

    parameter: Parameter
    of: Parameter | None = None
    value: float | None = None

    @classmethod
    def among(
        cls, parameter: Parameter, parameters: Sequence[Parameter], values: Mapping[str, Value]
    ) -> "Range":
        of = next((each for each in parameters if each.name == parameter.range_of), None)
        value = values.get(of.name, of.default) if of else None
        if not isinstance(value, int | float):
            return cls(parameter)
        # No factor can widen a value of 0, or a mortality of all or nothing.
        fixed = {"margin": (), "factor": (0,)}.get(parameter.spread or "", (0, 100))
        return cls(parameter) if value in fixed else cls(parameter, of, value)

    @property
    def _spread(self) -> str | None:
        spread = self.parameter.spread
        if spread in ("margin", "percent"):
            return "margin"
        return spread if self.of else "factor"

    @property
    def _shown_per_stored(self) -> int:
        return 100 if self.of and self.of.as_percent else 1

    @property
    def centre(self) -> float:
        if self.value is not None:
            return self.value
        return 0 if self.parameter.spread == "margin" else 100

    @property
    def unit(self) -> Label:
        if self.of:
            return "%" if self.of.as_percent else self.of.unit
        if self.parameter.spread == "margin":
            return T("added to the value")
        if self._is_of_mortality:
            return T("% of the mortality")
        return T("% of the value")

    @property
    def _is_of_mortality(self) -> bool:
        return self.parameter.spread in ("deaths", "survival")

    def _scaled(self, value: float) -> float:
        """On the scale where the range reaches as far on either side."""
        if self._spread == "margin":
            return value
        if self._spread == "factor":
            return math.log(value)
        surviving = value / 100 if self._spread == "survival" else 1 - value / 100
        return math.log(-math.log(surviving))

    def _unscaled(self, scaled: float) -> float:
        if self._spread == "margin":
            return scaled
        if self._spread == "factor":
            return math.exp(scaled)
        surviving = 100 * math.exp(-math.exp(scaled))
        return surviving if self._spread == "survival" else 100 - surviving

    def ends(self, width: float) -> tuple[float, float]:
        """The lowest and highest values as they are shown, to three digits."""
        reach = width if self._spread == "margin" else math.log(width)
        scale = self._shown_per_stored
        if reach == 0:
            return scale * self.centre, scale * self.centre
        low, high = sorted(self._unscaled(self._scaled(self.centre) + x) for x in (-reach, reach))
        if self.of and self.of.minimum is not None:
            low = max(low, self.of.minimum)
        if self.of and self.of.maximum is not None:
            high = min(high, self.of.maximum)
        return float(f"{scale * low:.3g}"), float(f"{scale * high:.3g}")

    def width(self, end: float, is_low: bool) -> float:
        """The width that puts one end there. Raises `ValueError` with the reason if none does."""
        scale = self._shown_per_stored
        end = end / scale
        if end > self.centre if is_low else end < self.centre:
            raise ValueError(str(T("The range must contain {n:.6g}.", n=scale * self.centre)))
        try:
            reach = abs(self._scaled(end) - self._scaled(self.centre))
        except ValueError:
            reach = math.inf
        width = float(f"{reach if self._spread == 'margin' else math.exp(reach):.6g}")
        if width > (most := self.parameter.maximum or math.inf):
            raise ValueError(str(T("The widest range is {ends}.", ends=self.words(most))))
        return width

    def words(self, width: float) -> Text:
        """Such as "200 to 450 ha", or "from 33% less to 50% more" if there is no single value."""
        if not self.of:
            return self._relative(width)
        low, high = self.ends(width)
        ends = T("{low:,.12g} to {high:,.12g}", low=low, high=high)
        return T("{number}\u00a0{unit}", number=ends, unit=self.unit) if self.unit else ends

    def _relative(self, width: float) -> Text:
        low, high = self.ends(width)
        if low == high:
            return T("taken as exact")
        if self.parameter.spread == "margin":
            return T("give or take {n:,.12g}", n=high)
        gaps = {"less": 100 - low, "more": high - 100}
        if min(gaps.values()) >= 10:
            gaps = {end: round(gap) for end, gap in gaps.items()}
        if self._is_of_mortality:
            return T("a mortality from {less:.3g}% lower to {more:,.4g}% higher", **gaps)
        return T("from {less:.3g}% less to {more:,.4g}% more", **gaps)


def shown(
    parameter: Parameter, parameters: Sequence[Parameter], values: Mapping[str, Value]
) -> tuple[str, Label]:
    """A parameter's value in words, and its unit. A range gives its two ends."""
    value = values.get(parameter.name, parameter.default)
    if parameter.spread and isinstance(value, int | float) and not parameter.fault(value):
        return str(Range.among(parameter, parameters, values).words(value)), ""
    return parameter.show(value), parameter.unit
