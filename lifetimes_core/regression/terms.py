"""How a column enters a regression: as a number on some scale, or as a category."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Values
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import format_number, listed
from lifetimes_core.notes import Note

# Kelvin per electronvolt, so that the coefficient of this over T is an activation energy.
_PER_BOLTZMANN = 11604.518


@dataclass(frozen=True)
class Scale:
    """What a number is turned into before it meets its coefficient."""

    title: str
    # The coefficient's name, around the column's.
    pattern: str
    apply: Callable[[Values], Values]
    undo: Callable[[Values], Values]
    # Values must lie above this.
    floor: float = -np.inf
    # A law of accelerated testing, which is trusted beyond the values tested.
    is_stress: bool = False
    unit: str = ""


def _arrhenius(unit: str, zero: float, degree: float = 1.0) -> Scale:
    def apply(temperature: Values) -> Values:
        return _PER_BOLTZMANN / ((temperature - zero) * degree)

    def undo(value: Values) -> Values:
        return _PER_BOLTZMANN / (value * degree) + zero

    return Scale("Arrhenius", "arrhenius({})", apply, undo, zero, True, unit)


SCALES: Mapping[str, Scale] = MappingProxyType(
    {
        "linear": Scale("Number", "{}", np.asarray, np.asarray),
        "log": Scale("Logarithm", "log({})", np.log, np.exp, 0.0),
        "inverse_power": Scale("Inverse power", "log({})", np.log, np.exp, 0.0, True),
        "arrhenius_celsius": _arrhenius("°C", -273.15),
        "arrhenius_fahrenheit": _arrhenius("°F", -459.67, 5 / 9),
        "arrhenius_kelvin": _arrhenius("K", 0.0),
    }
)


def check_scale(column: str, name: str) -> None:
    if name == "arrhenius":
        units = " or ".join(repr(each) for each in SCALES if each.startswith(name))
        raise DataError(f"The Arrhenius law needs the unit of “{column}”: say {units}.")
    if name not in SCALES:
        raise unknown_name(f"transform for “{column}”", name, SCALES)


@dataclass(frozen=True)
class Number:
    """`low`, `typical` and `high` are the least, median and greatest of the column's own values."""

    column: str
    transform: str
    low: float
    typical: float
    high: float
    # Whether it takes those two ends alone, as a 0/1 column does.
    two_valued: bool

    @property
    def scale(self) -> Scale:
        return SCALES[self.transform]

    @property
    def names(self) -> list[str]:
        return [self.scale.pattern.format(self.column)]

    def encode(self, value: Any) -> Array:
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = np.nan
        if not self.scale.floor < number < np.inf:
            above = f" above {format_number(self.scale.floor, 5)}" * (self.transform != "linear")
            raise DataError(f"“{self.column}” must be a finite number{above}, not {value!r}.")
        return np.array([self.scale.apply(number)])

    def with_unit(self, value: float) -> str:
        return f"{format_number(value)} {self.scale.unit}".strip()


@dataclass(frozen=True)
class Category:
    """Each level but the `reference` has a coefficient. `typical` is the reference too."""

    column: str
    levels: tuple[str, ...]
    reference: str

    @property
    def typical(self) -> str:
        return self.reference

    @property
    def others(self) -> list[str]:
        return [level for level in self.levels if level != self.reference]

    @property
    def names(self) -> list[str]:
        return [f"{self.column}[{level}]" for level in self.others]

    def encode(self, value: Any) -> Array:
        level = find_level(self.column, self.levels, value)
        return np.array([level == other for other in self.others], dtype=float)


Term = Number | Category


@dataclass(frozen=True, eq=False)
class Coding:
    """From covariates to the numbers that coefficients multiply.

    Those are centred and scaled, so neither a covariate's unit nor its zero reaches the solver.
    """

    terms: tuple[Term, ...]
    centre: Array
    spread: Array
    strata: Category | None = None

    @property
    def names(self) -> list[str]:
        return [name for term in self.terms for name in term.names]

    @property
    def owners(self) -> list[str]:
        """The column behind each coefficient."""
        return [term.column for term in self.terms for _ in term.names]

    @property
    def stresses(self) -> list[Number]:
        return [t for t in self.terms if isinstance(t, Number) and t.scale.is_stress]

    @property
    def typical(self) -> dict[str, Any]:
        """Each number at its median, and each category at its reference."""
        return {term.column: term.typical for term in filter(None, [*self.terms, self.strata])}

    def term(self, column: str) -> Term:
        terms = {term.column: term for term in self.terms}
        if column not in terms:
            raise unknown_name("covariate", column, terms)
        return terms[column]

    def places(self, columns: Collection[str]) -> Array:
        """Where these columns' coefficients are."""
        return np.flatnonzero([owner in columns for owner in self.owners])

    def row(self, values: Mapping[str, Any]) -> Array:
        """One unit's covariates, coded."""
        wanted, values = self.typical, by_name(values)
        for column in values:
            if column not in wanted:
                raise unknown_name("covariate", column, wanted)
        if missing := [column for column in wanted if column not in values]:
            raise DataError(f"Give a value for {quoted(missing)} too.")
        plain = np.concatenate([term.encode(values[term.column]) for term in self.terms])
        return (plain - self.centre) / self.spread

    def extrapolation(self, values: Mapping[str, Any]) -> tuple[str, ...]:
        """A note for each value that lies outside the data."""
        values = by_name(values)
        return tuple(
            Note(
                f"This is an extrapolation: “{term.column}” is {term.with_unit(value)}, and the "
                f"data run from {format_number(term.low)} to {term.with_unit(term.high)}. The "
                "intervals assume that the same law holds out there, which the data cannot "
                "confirm.",
                "extrapolation",
                "warning",
            )
            for term in self.terms
            if isinstance(term, Number)
            and not term.low <= (value := float(values[term.column])) <= term.high
        )


def by_name(values: Mapping[Any, Any]) -> dict[str, Any]:
    """A table's columns may be numbered, and are known here by their text."""
    return {str(column): value for column, value in values.items()}


def quoted(names: Iterable[str]) -> str:
    return listed(f"“{name}”" for name in dict.fromkeys(names))


def level_name(value: Any) -> str:
    """A level as text. A gap makes pandas store 2 as 2.0, which is still the level 2."""
    if isinstance(value, float | np.floating) and value.is_integer() and abs(float(value)) < 1e15:
        return str(int(value))
    return str(value)


def find_level(column: str, levels: tuple[str, ...], value: Any) -> str:
    if (level := level_name(value)) not in levels:
        raise DataError(f"“{column}” has no level “{level}”; it has {listed(levels)}.")
    return level


def holds_numbers(column: pd.Series) -> bool:
    if column.dtype == object:
        kinds = ("integer", "floating", "mixed-integer-float", "decimal")
        return pd.api.types.infer_dtype(column) in kinds
    return column.dtype.kind in "iuf"


def coded(column: pd.Series) -> tuple[Array, tuple[str, ...]]:
    """Each row's place among the levels, −1 if it is missing or blank, and the levels in order.

    That is the order of a pandas category, and otherwise that of the values, numbers first.
    """
    codes, values = pd.factorize(column, sort=isinstance(column.dtype, pd.CategoricalDtype))
    names = [level_name(value) for value in values]
    levels = [name for name in dict.fromkeys(names) if name.strip()]
    if not isinstance(column.dtype, pd.CategoricalDtype):
        levels.sort(key=_numbers_first)
    place = {level: index for index, level in enumerate(levels)}
    return np.array([*(place.get(name, -1) for name in names), -1])[codes], tuple(levels)


def _numbers_first(name: str) -> tuple[float, str, str]:
    try:
        number = float(name)
    except ValueError:
        number = np.inf
    return np.inf if np.isnan(number) else number, name.casefold(), name
