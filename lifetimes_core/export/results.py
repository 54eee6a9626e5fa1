"""One analysis from data to answers, which the report, the script and the command all tell."""

from dataclasses import dataclass, field

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError
from lifetimes_core.explain.by_group import GroupFits, fit_groups
from lifetimes_core.explain.calculator import Answer, Calculator
from lifetimes_core.explain.verdict import Verdict, reach_verdict
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.inference.uncertainty import IntervalMethod, Uncertainty

__all__ = ["DataOrigin", "Results"]


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A comparison, and what follows for one of its fits. Each part is computed when first used.

    `chosen` defaults to the only fit or the recommended one. `intervals` and `level` are as in
    `Fit.uncertainty`, and `bootstrap` is the number of samples for the test of fit.
    """

    comparison: Comparison
    chosen: Fit | None = None
    origin: DataOrigin = field(default_factory=DataOrigin)
    intervals: IntervalMethod | None = None
    level: float = 0.95
    bootstrap: int | None = None
    seed: int = 0
    progress: Progress | None = None

    @property
    def method(self) -> str:
        return next(iter(self.comparison.fits.values())).method

    @cached_property
    def verdict(self) -> Verdict:
        fits = list(self.comparison.fits.values())
        chosen = self.chosen or (fits[0] if len(fits) == 1 else None)
        settings = self.origin.unit, self.bootstrap, self.seed, self.progress
        return reach_verdict(self.comparison, chosen, *settings)

    @property
    def fit(self) -> Fit | None:
        """None if no model is recommended, or the chosen one could not be fitted."""
        return self.verdict.fit

    @cached_property
    def uncertainty(self) -> Uncertainty:
        if self.fit is None:
            raise DataError(str(self.verdict.choice))
        return self.fit.uncertainty(
            self.intervals, self.level, seed=self.seed, progress=self.progress
        )

    @cached_property
    def answers(self) -> list[Answer]:
        """B10, the median and the mean."""
        return Calculator(self.uncertainty, self.comparison.plausible, self.origin.unit).headlines()

    @cached_property
    def groups(self) -> GroupFits | None:
        """None unless there is a fit, and groups that can be compared."""
        if self.fit is None:
            return None
        try:
            return fit_groups(self.fit.sample, self.fit.model, self.fit.fixed, self.progress)
        except DataError:
            return None
