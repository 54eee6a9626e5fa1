"""Cox's regression: proportional hazards with no baseline assumed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.engine.messages import CONVERGED
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Status
from lifetimes_core.regression.cox_prediction import CoxBaseline, CoxPredictor
from lifetimes_core.regression.descent import Descents
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.partial_likelihood import PartialLikelihood
from lifetimes_core.regression.proportionality import Schoenfeld, schoenfeld, score_test
from lifetimes_core.regression.result import Regression, without
from lifetimes_core.regression.separation import inverse, runaways
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import normal_multiplier

COX = "cox"


@dataclass(frozen=True, eq=False, repr=False)
class CoxRegression(Regression):
    """`loglik` is the partial one, which cannot be compared with a parametric model's."""

    @property
    def title(self) -> str:
        strata = self.design.coding.strata
        return "Cox regression" + (f", stratified by “{strata.column}”" if strata else "")

    @cached_property
    def null_loglik(self) -> float:
        return PartialLikelihood(self.design).sums(0 * self.slopes).loglik

    @cached_property
    @np.errstate(all="ignore")
    def predictor(self) -> CoxPredictor:
        design, partial = self.design, PartialLikelihood(self.design)
        sums = partial.sums(self.slopes)
        scale = np.exp(-sums.shift)
        drift = (sums.at_risk * sums.second[0] - sums.failing * sums.second[1]) * scale
        rises = np.vstack([sums.first[0] * scale, sums.second[0] * scale**2, drift])
        stratum = (
            np.zeros(len(design.sample.count), int) if design.stratum is None else design.stratum
        )
        last_seen = np.zeros(stratum.max() + 1)
        np.maximum.at(last_seen, stratum, design.sample.lower)
        first_age = np.zeros_like(last_seen)
        if design.sample.entry is not None:
            np.minimum.at(first_age := last_seen.copy(), stratum, design.sample.entry)
        edges = np.searchsorted(partial.stratum, np.arange(len(last_seen) + 1))
        baselines = []
        for first, end, *ages in zip(edges[:-1], edges[1:], first_age, last_seen, strict=True):
            totals = np.zeros((len(rises), end - first + 1))
            np.cumsum(rises[:, first:end], axis=1, out=totals[:, 1:])
            baselines.append(
                CoxBaseline(partial.time[first:end], totals[0], totals[1], totals[2:], *ages)
            )
        critical_value = normal_multiplier(self.level) if self.has_optimum else np.nan
        return CoxPredictor(
            design.coding,
            self.slopes,
            self.slope_covariance,
            (*baselines,),
            critical_value,
            self.level,
        )

    def cumulative_hazards(self, times: Array) -> Array:
        totals, stratum = np.empty(len(times)), self.design.stratum
        layers = [np.arange(len(times))]
        if stratum is not None:
            layers = np.split(np.argsort(stratum), np.cumsum(np.bincount(stratum))[:-1])
        for rows, baseline in zip(layers, self.predictor.baselines, strict=True):
            totals[rows] = baseline.cumulative[np.searchsorted(baseline.time, times[rows], "right")]
        return totals * np.exp(self.slopes @ self.design.matrix)

    def proportional_hazards_test(self) -> pd.DataFrame:
        return score_test(self.design, self._sound_slopes)

    def schoenfeld_residuals(self) -> Schoenfeld:
        return schoenfeld(self.design, self._sound_slopes)

    @property
    def _sound_slopes(self) -> Array:
        if not self.has_optimum:
            raise DataError(f"Proportional hazards cannot be tested. {self.message}")
        return self.slopes


def suits_cox(sample: Sample) -> bool:
    return not (sample.has_intervals or sample.has_cutoff)


def fit_cox(design: Design, level: float, progress: Progress | None = None) -> CoxRegression:
    if not suits_cox(design.sample):
        cause = "failures known only to an interval" if design.sample.has_intervals else "a cutoff"
        raise DataError(
            f"Cox's model needs the order of all failures, and these data have {cause}. Use "
            "proportional hazards with a parametric baseline."
        )
    size, descend = len(design.matrix), Descents(progress)
    found = descend(PartialLikelihood(design), np.zeros((1, size)), np.full(size, np.inf))
    descend.finish()
    slopes, covariance, settled = found.point[0], inverse(found.hessian[0]), found.settled[0]
    reasons = runaways(design, slopes, np.sqrt(covariance.diagonal()), settled)
    status: Status = "converged" if settled and not reasons else "limit"
    if reasons:
        message = " ".join(reasons.values())
        covariance = without(covariance, design.coding.places(reasons) if settled else slice(None))
    elif not settled:
        message = f"No optimum was found for the effects of {quoted(design.coding.owners)}."
        covariance = without(covariance, slice(None))
    else:
        message = CONVERGED
    return CoxRegression(
        design, "ph", status, message, level, slopes, covariance, -float(found.value[0])
    )
