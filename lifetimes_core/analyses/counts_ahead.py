"""What the forecasts of failures and of repairs share: their horizon, table, chart and values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.document.blocks import Chart, Table, Values
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.formatting import format_time
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.plots.planning import counts_ahead_figure

# A forecast's curve goes to twice the horizon, which is therefore its middle point.
_STEPS = 10
_TABLED = [_STEPS // 2, _STEPS, 2 * _STEPS]


def round_number(value: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    choices = np.array([1, 2, 5, 10]) * 10.0 ** np.floor(np.log10(value))
    return float(f"{choices[np.abs(np.log(choices / value)).argmin()]:.1g}")


def usual_horizon(ages: Array) -> float:
    """About a fifth of the oldest age, and at least 1 where ages are whole numbers."""
    return max(round_number(ages.max() / 5), float((ages % 1 == 0).all()))


@dataclass(frozen=True, eq=False)
class CountsAhead:
    horizons: Array
    curve: Interval
    unit: str | None
    confidence: Confidence

    @property
    def expected(self) -> Interval:
        """At the horizon itself."""
        return Interval(*(float(values[_STEPS]) for values in self.curve))

    @property
    def values(self) -> Values:
        columns = {"horizon": self.horizons, **self.curve._asdict()}
        at_horizon = {name: float(values[_STEPS]) for name, values in columns.items()}
        curve = {name: values.tolist() for name, values in columns.items()}
        return {"level": self.confidence.two_sided, **at_horizon, "curve": curve}

    @property
    def interval(self) -> str:
        """'95% prediction interval 3 to 12'."""
        ends = {end: f"{getattr(self.expected, end):,.0f}" for end in ("lower", "upper")}
        counts = ends[bound] if (bound := self.confidence.bound) else " to ".join(ends.values())
        return f"{self.confidence.name('prediction interval')} {counts}"

    def warnings(self, oldest: float, age: str = "age", mode: str = "mode of failure") -> list[str]:
        return [
            f"This looks far past the oldest {age} seen, {format_time(oldest, self.unit)}. A "
            f"{mode} that has not shown yet is not in the forecast."
        ] * bool(self.horizons[_STEPS] > oldest / 2)

    def evidence(self, what: str) -> tuple[Chart, Table]:
        """`what` is counted: 'failures', 'repairs'."""
        curve, confidence, unit = self.curve, self.confidence, self.unit
        ends = {f"{confidence.percent} from": curve.lower, f"{confidence.percent} to": curve.upper}
        if confidence.bound:
            ends = {confidence.name(): getattr(curve, confidence.bound)}
        columns = {
            f"Within ({unit})" if unit else "Within": self.horizons[_TABLED],
            f"Expected {what}": curve.estimate[_TABLED],
            **{name: np.asarray(end)[_TABLED].astype(int) for name, end in ends.items()},
        }
        name, title = f"{what}_ahead", what.capitalize()
        draw = partial(counts_ahead_figure, self.horizons, curve, title, unit, confidence)
        return Chart(name, draw), Table(pd.DataFrame(columns), f"{title} ahead", name)


def counts_ahead(
    within: Callable[[Array, float], Interval],
    horizon: float,
    unit: str | None,
    confidence: Confidence,
) -> CountsAhead:
    """`within` gives the counts by some horizons, at a two-sided level."""
    horizons = horizon * (np.arange(2 * _STEPS + 1) / _STEPS)
    return CountsAhead(horizons, within(horizons, confidence.two_sided), unit, confidence)
