"""The round values that a slider stops at, and the settings worth jumping to."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.parameters import Parameter

STOPS = 81


def round_step(size: Values) -> Values:
    """The largest of 1, 2 and 5 times a power of ten that is at most `size`."""
    power = 10.0 ** np.floor(np.log10(size))
    return power * np.select([size >= 5 * power, size >= 2 * power], [5, 2], 1)


def rounded_to(values: Array, step: Values) -> Array:
    # Going through text sheds the binary dust of 3 × 0.1.
    return np.array([float(f"{value:.12g}") + 0.0 for value in np.round(values / step) * step])


@dataclass(frozen=True)
class Slider:
    parameter: Parameter
    low: float
    high: float

    @classmethod
    def around(cls, d: Distribution, name: str) -> "Slider":
        """The parameter's usual range, or one like it if the value lies elsewhere."""
        p, value = d.model.parameter(name), d.params[name]
        low, high = p.slider
        if p.time_power and not p.log_slider:
            # A failure-free period matters only in proportion to the lifetimes.
            median = d.failure_ppf(0.5)
            if value > high or not 0.1 < median < 10:
                return cls(p, 0.0, float(5 * round_step(max(median, value))))
        if low <= value <= high:
            return cls(p, low, high)
        if p.log_slider:
            centre = float(f"1e{np.clip(round(np.log10(value)), -306, 306)}")
            return cls(p, max(centre / 10, p.domain.lower), centre * 10)
        if np.isfinite(p.domain.upper):
            return cls(p, min(low, value), max(high, value))
        reach = max(np.ceil((high - low) / 2), abs(value) * 1e-3)
        return cls(p, round(value) - reach, round(value) + reach)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def at(self, shares: Array) -> Array:
        """The values this far along the slider."""
        if self.parameter.log_slider:
            return self.low * (self.high / self.low) ** shares
        return self.low + (self.high - self.low) * shares

    def share(self, value: float) -> float:
        """How far along the slider a value is, from 0 to 1."""
        scale = np.log if self.parameter.log_slider else np.asarray
        return float((scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low)))

    def stops(self, count: int = STOPS) -> Array:
        """Evenly spread round values. Shapes change at 0 and 1, so neither is stepped over."""
        even = self.at(np.linspace(0, 1, count))
        stops = rounded_to(even, round_step(0.9 * np.gradient(even)))
        for landmark in (self.parameter.default, 0.0, 1.0):
            if self.holds(landmark):
                stops[np.abs(even - landmark).argmin()] = landmark
        stops[[0, -1]] = self.low, self.high
        return np.unique(stops)

    def near(self, value: float, count: int, reach: float = 0.2) -> Array:
        """Values across the part of the slider within `reach` of this one."""
        centre = np.clip(self.share(value), reach, 1 - reach)
        shares = np.linspace(centre - reach, centre + reach, count)
        return np.clip(self.at(shares), self.low, self.high)


def special_cases(d: Distribution) -> dict[str, dict[str, float]]:
    """For each simpler model inside this one, a title and the values that give it.

    Values that the two models share stay as they are.
    """
    cases = {}
    for sub in d.model.sub_models:
        shared = {
            p.name: d.params[p.name]
            for p in sub.model.parameters
            if p.name in d.params and p.domain.contains(d.params[p.name])
        }
        values = sub.embed(sub.model.defaults | shared, d.model.parameter_names)
        title = f"{sub.model.label} ({sub.condition})"
        cases[title] = {name: float(value) for name, value in values.items()}
    return cases
