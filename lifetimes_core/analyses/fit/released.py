"""`Results` and the functions that take it, for a report or a script of fits made by hand."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit import ANALYSIS
from lifetimes_core.analyses.fit.options import TIME_SCALES, FitOptions
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.verdict import Verdict, reach_verdict
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.inference.uncertainty import IntervalMethod
from lifetimes_core.plots.fit_parts import Curves, TimeAxis
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.sample import Sample


@dataclass(frozen=True)
class DataOrigin:
    """Where a sample came from: a bundled `dataset`, a file and its options, or neither."""

    name: str = "Lifetimes"
    unit: str | None = None
    quantity: str = "Time"
    dataset: str | None = None
    file_name: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    content: bytes = field(default=b"", repr=False)


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """The answer is by the average, unless there is a `chosen` fit or only one.

    `intervals` and `level` are as in `Fit.uncertainty`, and `bootstrap` is the number of samples
    for the test of fit. It has the parts of a `FitResult` too.
    """

    comparison: Comparison
    chosen: Fit | None = None
    origin: DataOrigin = field(default_factory=DataOrigin)
    intervals: IntervalMethod | None = None
    level: float = 0.95
    bootstrap: int | None = None
    seed: int = 0
    progress: Progress | None = None
    choices: FitOptions = field(default_factory=FitOptions)
    given: Outlook | None = None

    @cached_property
    def result(self) -> FitResult:
        origin, (first, *others) = self.origin, self.comparison.fits.values()
        chosen = self.chosen or (None if others else first)
        saved = SavedData(origin.dataset, origin.content, origin.name, origin.file_name)
        saved = replace(saved, options=origin.options)
        data = Data(self.sample, origin.name, origin.unit, saved, quantity=origin.quantity)
        names = "intervals", "level", "bootstrap", "seed", "method"
        settings = {name: getattr(self, name) for name in names}
        options = replace(self.choices, model=chosen.model.name if chosen else None, **settings)
        result = FitResult(data, options, self.progress)
        known = {"comparison": self.comparison, "chosen": chosen, "outlook": self.given}
        vars(result).update({name: part for name, part in known.items() if part})
        return result

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "result":
            raise AttributeError(name)
        return getattr(self.result, name)

    @property
    def sample(self) -> Sample:
        return self.comparison.sample

    @property
    def method(self) -> str:
        return next(iter(self.comparison.fits.values())).method

    @property
    def fit(self) -> Fit | None:
        return self.result.fit if self.result.has_fit else None

    @property
    def outlook(self) -> Outlook | None:
        return self.result.outlook if self.result.is_averaged or self.fit else None

    @property
    def answers(self) -> list[Answer]:
        """B10, the median and the mean."""
        return self.result.outlook.calculator.headlines()

    @cached_property
    def verdict(self) -> Verdict:
        settings = self.origin.unit, self.bootstrap, self.seed, self.progress
        return reach_verdict(self.comparison, self.result.formula, *settings)


def html_report(
    results: Results, curves: Curves | None = None, axis: TimeAxis | None = None
) -> str:
    """One HTML file that opens offline. `curves` are the models to draw beside the answer."""
    if axis:
        scale = next(name for name, log in TIME_SCALES.items() if log == axis.log)
        origin = replace(results.origin, unit=axis.unit, quantity=axis.quantity)
        results = replace(
            results, origin=origin, choices=replace(results.choices, time_scale=scale)
        )
    if curves and results.outlook:
        results = replace(results)
        vars(results.result)["drawn"] = {**results.result.drawn[0], **curves}, None
    return ANALYSIS.report(results.result.data, results.result)


def python_script(results: Results) -> str:
    return ANALYSIS.script(results.result)


def results_json(results: Results) -> str:
    return ANALYSIS.json(results.result.data, results.result)
