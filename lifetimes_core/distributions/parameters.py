"""Parameters as data: they drive the checks, the sliders, the solver and the docs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.errors import DataError

_LETTERS = "αβγδεζηθκλμνξρστυφχψω"
_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lam mu nu xi rho sigma tau upsilon phi "
    "chi psi omega"
)
GREEK = dict(zip(_NAMES.split(), _LETTERS, strict=True))
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Domain:
    """An interval. If `closed`, its finite ends are allowed values."""

    lower: float
    upper: float
    closed: bool = False
    # Leaves the upper end out of a closed interval.
    open_above: bool = False
    # The size of an ordinary value, on the whole real line.
    unit: float = 1.0

    @property
    def ends(self) -> tuple[float, ...]:
        """The ends that are allowed values."""
        ends = (self.lower,) if self.open_above else (self.lower, self.upper)
        return tuple(end for end in ends if self.closed and np.isfinite(end))

    def contains(self, value: Values) -> Array:
        if self.open_above:
            return (value >= self.lower) & (value < self.upper)
        if self.closed:
            return np.isfinite(value) & (value >= self.lower) & (value <= self.upper)
        return (value > self.lower) & (value < self.upper)

    def to_real(self, value: Values) -> Values:
        """The value on an unconstrained scale: its logit, its log, or itself."""
        if math.isinf(self.lower) and math.isfinite(self.upper):
            return np.log(self.upper - value)
        if math.isfinite(self.upper):
            return special.logit((value - self.lower) / (self.upper - self.lower))
        return np.log(value - self.lower) if math.isfinite(self.lower) else value / self.unit

    def from_real(self, real: Values) -> Values:
        if math.isinf(self.lower) and math.isfinite(self.upper):
            return self.upper - np.exp(real)
        if math.isfinite(self.upper):
            return self.lower + (self.upper - self.lower) * special.expit(real)
        return self.lower + np.exp(real) if math.isfinite(self.lower) else real * self.unit

    def __str__(self) -> str:
        if self.open_above:
            return f"at least {self.lower:g} and less than {self.upper:g}"
        if math.isinf(self.lower) and math.isfinite(self.upper):
            return f"less than {self.upper:g}"
        if math.isfinite(self.upper):
            strictly = "" if self.closed else "strictly "
            return f"{strictly}between {self.lower:g} and {self.upper:g}"
        if math.isfinite(self.lower):
            return f"{'at least' if self.closed else 'greater than'} {self.lower:g}"
        return "a finite number"


POSITIVE = Domain(0, np.inf)
REAL = Domain(-np.inf, np.inf)
FRACTION = Domain(0, 1)


@dataclass(frozen=True)
class Parameter:
    name: str
    meaning: str
    default: float = 1.5
    slider: tuple[float, float] = (0.1, 10.0)
    domain: Domain = POSITIVE
    # 1 for a time, −1 for a rate, 0 for a pure number.
    time_power: int = 0

    @property
    def _stem_and_index(self) -> tuple[str, str]:
        stem = self.name.rstrip("0123456789")
        return stem.rstrip("_"), self.name[len(stem) :]

    @property
    def symbol(self) -> str:
        """For charts and tables: 'λ', 'shape₂'."""
        stem, index = self._stem_and_index
        return GREEK.get(stem, stem) + index.translate(_SUBSCRIPTS)

    @property
    def latex(self) -> str:
        stem, index = self._stem_and_index
        word = rf"\mathrm{{{stem}}}" if len(stem) > 1 else stem
        symbol = rf"\{'lambda' if stem == 'lam' else stem}" if stem in GREEK else word
        return f"{{{symbol}_{{{index}}}}}" if index else f"{{{symbol}}}"

    @property
    def log_slider(self) -> bool:
        return self.slider[0] > 0 and math.isinf(self.domain.upper)

    def checked(self, value: Values) -> Values:
        """The value as a float or a float array, if it is in range."""
        try:
            numbers = np.array(value, dtype=float)
        except (TypeError, ValueError):
            raise DataError(f"{self.name} must be {self.domain}, not {value!r}.") from None
        inside = self.domain.contains(numbers)
        if not inside.all():
            raise DataError(f"{self.name} must be {self.domain}, not {numbers[~inside][0]:g}.")
        numbers.flags.writeable = False
        return numbers if numbers.ndim else float(numbers)


def rate_parameter(name: str = "lam", default: float = 1.0) -> Parameter:
    meaning = "Rate: doubling it halves every lifetime and leaves the shape alone."
    return Parameter(name, meaning, default, time_power=-1)


def scale_parameter(name: str = "scale", default: float = 1.0) -> Parameter:
    meaning = "Scale: doubling it doubles every lifetime and leaves the shape alone."
    return Parameter(name, meaning, default, time_power=1)
