"""What a study is to do: the model, true values, sample sizes and methods, checked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.criteria import METHODS, get_method
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number, format_percent
from lifetimes_core.notes import Note
from lifetimes_core.processes.estimators import PROCESS_METHODS, fewest_gaps, get_process_method
from lifetimes_core.processes.gaps import RATIO, check_span

# The eight that the papers compare.
USUAL_METHODS = ("mle", "mps", "ls", "wls", "cvm", "ad", "rad", "percentile")
LARGEST_SAMPLE = 1_000_000
_MOST_SETTINGS = 10_000

# Values by parameter name. Lists of values stand for every combination of them.
Grid = Mapping[str, ArrayLike]


class Cell(NamedTuple):
    """True values, in the order of the design's parameters, and a sample size."""

    setting: tuple[float, ...]
    n: int


@dataclass(frozen=True)
class Design:
    """Make one with `design_study`, which checks it."""

    model: Model
    settings: tuple[tuple[float, ...], ...]
    sizes: tuple[int, ...]
    methods: tuple[str, ...]
    replications: int
    seed: int
    censoring: float = 0.0
    # Whether samples are histories of a geometric process, whose ratio ends each setting.
    is_geometric: bool = False
    notes: tuple[str, ...] = ()

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (*self.model.parameters, RATIO) if self.is_geometric else self.model.parameters

    @property
    def cells(self) -> list[Cell]:
        return [Cell(*cell) for cell in product(self.settings, self.sizes)]

    @property
    def n_fits(self) -> int:
        return len(self.settings) * len(self.sizes) * len(self.methods) * self.replications

    def truth(self, setting: tuple[float, ...]) -> Distribution:
        return self.model(**dict(zip(self.model.parameter_names, setting, strict=False)))

    def method_title(self, method: str) -> str:
        return PROCESS_METHODS[method] if self.is_geometric else METHODS[method].title

    def setting_label(self, setting: tuple[float, ...]) -> str:
        """'α = 1.5, λ = 0.5'. Values are rounded unless two settings would then read the same."""
        parts = []
        for index, (parameter, value) in enumerate(zip(self.parameters, setting, strict=True)):
            values = {other[index] for other in self.settings}
            distinct = len(set(map(format_number, values))) == len(values)
            parts.append(f"{parameter.symbol} = {format_number(value) if distinct else value}")
        return ", ".join(parts)

    def describe(self) -> str:
        """'2 settings × 3 sample sizes × 8 methods × 1,000 replications = 48,000 fits'."""
        factors = {
            "setting": len(self.settings),
            "sample size": len(self.sizes),
            "method": len(self.methods),
            "replication": self.replications,
        }
        parts = " × ".join(counted(number, noun) for noun, number in factors.items())
        return f"{parts} = {counted(self.n_fits, 'fit')}"


def design_study(
    model: str | Model,
    params: Grid | Iterable[Grid],
    n: int | Iterable[int],
    methods: str | Iterable[str] | None = None,
    replications: int = 1000,
    seed: int = 0,
    *,
    censoring: float = 0.0,
    ratio: ArrayLike | None = None,
) -> Design:
    """The arguments are those of `simulate`."""
    model, is_geometric = get_model(model), ratio is not None
    if not model.parameters:
        raise DataError(f"{model.title} has no parameter to estimate.")
    fewest = fewest_gaps(model) if is_geometric else max(2, len(model.parameters))
    sizes = {_whole(size, "A sample size", fewest, LARGEST_SAMPLE) for size in _several(n)}
    if not sizes:
        raise DataError("Give at least one sample size.")
    if isinstance(censoring, bool) or not isinstance(censoring, Real) or not 0 <= censoring < 1:
        raise DataError(f"The share censored must be at least 0 and below 1, not {censoring!r}.")
    if censoring and is_geometric:
        raise DataError("Every gap of a geometric process ends in a failure, so none is censored.")

    given = _settings(model, params)
    settings = list(dict.fromkeys(_as_fits_label_it(model, setting) for setting in given))
    _check_tests_end(model, settings, censoring)
    notes = ()
    if not set(given) <= set(settings):
        notes = (
            Note(
                "The two parts of the model were swapped, to match the order that fits use.",
                "parts_swapped",
                "changed",
            ),
        )
    if ratio is not None:
        ratios = _values(RATIO, ratio)
        for value in ratios:
            check_span(value, max(sizes))
        _check_count(len(settings) * len(ratios))
        settings = [(*setting, value) for setting in settings for value in ratios]
    return Design(
        model,
        tuple(settings),
        tuple(sorted(sizes)),
        _methods(methods, censoring > 0, is_geometric),
        _whole(replications, "The number of replications", 2),
        _whole(seed, "The seed", 0),
        float(censoring),
        is_geometric,
        notes,
    )


def _check_tests_end(model: Model, settings: list[tuple[float, ...]], censoring: float) -> None:
    columns = dict(zip(model.parameter_names, np.transpose(settings), strict=True))
    never = float(np.max(model(**columns).never_failing()))
    if never and never >= censoring:
        raise DataError(
            f"With these values {format_percent(never)} of units never fail, so a test "
            "would never "
            "end. Censor a larger share than that."
        )


def _several(values: Any) -> list[Any]:
    return (
        list(values) if np.iterable(values) and not isinstance(values, str | Mapping) else [values]
    )


def _whole(value: Any, what: str, least: int, most: float = np.inf) -> int:
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and least <= value <= most and value % 1 == 0):
        end = "up" if most == np.inf else f"to {most:,}"
        shown = f"{value:,.12g}" if is_number else repr(value)
        raise DataError(f"{what} must be a whole number from {least} {end}, not {shown}.")
    return int(value)


def _values(parameter: Parameter, given: ArrayLike) -> list[float]:
    values = np.ravel(parameter.checked(given)).tolist()
    if not values:
        raise DataError(f"Give at least one value for {parameter.name}.")
    return list(dict.fromkeys(values))


def _check_count(settings: float) -> None:
    if settings > _MOST_SETTINGS:
        raise DataError(f"These values make more than {_MOST_SETTINGS:,} settings. Give fewer.")


def _settings(model: Model, params: Grid | Iterable[Grid]) -> list[tuple[float, ...]]:
    grids, settings = _several(params), list[tuple[float, ...]]()
    if not grids or not all(isinstance(grid, Mapping) for grid in grids):
        raise DataError(f"Give the true values by name, such as {model.defaults}.")
    for grid in grids:
        model(**{model.parameter(name).name: values for name, values in grid.items()})
        axes = [_values(parameter, grid[parameter.name]) for parameter in model.parameters]
        _check_count(len(settings) + np.prod([float(len(axis)) for axis in axes]))
        settings += product(*axes)
    return settings


def _as_fits_label_it(model: Model, setting: tuple[float, ...]) -> tuple[float, ...]:
    if not model.relabel:
        return setting
    params = model.relabel(dict(zip(model.parameter_names, setting, strict=True)))
    return tuple(float(params[name]) for name in model.parameter_names)


def _methods(given: str | Iterable[str] | None, censored: bool, geometric: bool) -> tuple[str, ...]:
    if given is None:
        return ("mle",) if censored else tuple(PROCESS_METHODS) if geometric else USUAL_METHODS
    methods = [(get_process_method if geometric else get_method)(name) for name in _several(given)]
    if not methods:
        raise DataError("Choose at least one method.")
    if censored and (others := [m for m in methods if m.name != "mle" and not m.by_ranks]):
        raise DataError(
            f"{others[0].title} needs every unit's exact lifetime. With censoring, study maximum "
            "likelihood or rank regression."
        )
    return tuple(dict.fromkeys(method.name for method in methods))
