"""One system's repair history, worked out and told part by part."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lifetimes_core.arrays import Progress
from lifetimes_core.explain.field import history as words
from lifetimes_core.export.told import Told, told_or_reason
from lifetimes_core.plots import repairs as plots
from lifetimes_core.processes import comparison
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import (
    GeometricFit,
    fit_geometric_process,
    fit_renewal_process,
)
from lifetimes_core.processes.power_law import fit_power_law_process
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.processes.trend import Trend
from lifetimes_core.samples.sample import Sample

MOST_GAPS_FOR_MANY_FITS = 2_000


@dataclass(frozen=True, eq=False)
class History:
    """`fit` is by the chosen estimator. The trend and the forecast rest on `by_likelihood`."""

    fit: GeometricFit
    by_likelihood: GeometricFit
    trend: Trend
    unit: str | None

    @classmethod
    def of(
        cls, gaps: Sample, model: str, method: str, unit: str | None, level: float = 0.95
    ) -> "History":
        best = fit_geometric_process(gaps, model)
        fit = best if method == "mle" else fit_geometric_process(gaps, model, method)
        return cls(fit, best, best.trend(level), unit)

    def overview(self) -> Told:
        fit = self.fit
        figures = {"gaps": plots.gaps_figure(fit, self.unit)}
        rivals: dict[str, ProcessFit] = {
            "Geometric": fit,
            "Renewal": fit_renewal_process(fit.sample, fit.model, fit.method),
            "Power law": fit_power_law_process(fit.sample),
        }
        figures["failure_times"] = plots.cumulative_figure(rivals, self.unit)
        return Told(words.trend_account(self.trend, fit, self.unit), figures)

    def misfit_notes(self) -> tuple[str, ...]:
        model = self.fit.model
        models = comparison.compare_first_gap_models(
            self.fit.sample, [*comparison.USUAL_MODELS, model]
        )
        return comparison.misfit_notes(models, model.name)

    def forecast(self, failures: int = 5) -> Told:
        fit, level = self.by_likelihood, self.trend.level
        table = fit.forecast(failures, level)
        figure = plots.forecast_figure(fit, table, level, self.unit)
        return Told(words.next_failures_account(fit, table, self.unit, level), {"forecast": figure})

    def tests(self) -> Told:
        return Told(words.tests_account(self.trend, fit_power_law_process(self.fit.sample)))

    def estimates(self) -> Told:
        gaps, model = self.fit.sample, self.fit.model
        known = {each.method: each for each in (self.fit, self.by_likelihood)}
        fits = {m: known.get(m) or fit_geometric_process(gaps, model, m) for m in PROCESS_METHODS}
        return Told(words.estimates_account(fits, self.fit.method, self.trend.digits))

    def check(self) -> Told:
        fit = self.fit
        replicates = 199 if len(fit.gaps) <= MOST_GAPS_FOR_MANY_FITS else 0
        figures = {
            "log_gaps": plots.log_gaps_figure(fit, self.unit),
            "residuals": plots.residual_figure(fit),
        }
        goodness = fit.residual_fit.goodness_of_fit(replicates)
        return Told(words.check_account(fit, goodness, replicates), figures)

    def comparison(
        self, models: Sequence[str] = comparison.USUAL_MODELS, progress: Progress | None = None
    ) -> Told:
        gaps, model = self.fit.sample, self.fit.model
        laws = comparison.compare_first_gap_models(gaps, [*models, model], progress)
        return Told(words.comparison_account(comparison.compare_processes(gaps, model), laws))

    def everything(self, failures: int = 5) -> dict[str, Told]:
        """By its key in JSON."""
        overview = self.overview()
        warnings = overview.account.warnings + self.misfit_notes()
        return {
            "trend": replace(overview, account=replace(overview.account, warnings=warnings)),
            "forecast": self.forecast(failures),
            "tests": self.tests(),
            "fit": told_or_reason("Estimates", self.estimates),
            "check": told_or_reason("Check of the model", self.check),
            "comparison": told_or_reason("Comparison", self.comparison),
        }
