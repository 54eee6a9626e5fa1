"""Cox's regression: proportional hazards with no baseline assumed."""

from dataclasses import dataclass, replace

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
from lifetimes_core.regression.separation import inverse, loose_errors, plain_moves, runaways
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.sandwich import mean_weight, widening
from lifetimes_core.samples.survival import normal_multiplier

COX = "cox"
# A column whose middle 80% spans less than this share of its range has outliers.
_CROWDED = 0.05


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
        scale = np.exp(-sums.sets.shift)
        drift = (sums.at_risk * sums.second[0] - sums.failing * sums.second[1]) * scale
        inflation = mean_weight(design.sample)
        rises = np.vstack([sums.first[0] * scale, sums.second[0] * scale**2 * inflation, drift])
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

    @np.errstate(all="ignore")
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


def _scaled_by_bulk(design: Design) -> Design:
    """An outlier, such as a code of 999, must not set the origin and the unit of a column."""
    some = design.matrix[:, :: 1 + design.matrix.shape[1] // 2000]
    low, middle, high = np.quantile(some, [0.1, 0.5, 0.9], axis=1)
    crowded = (low < high) & (high - low < _CROWDED * np.ptp(design.matrix, axis=1))
    if not crowded.any():
        return design
    coding, origin, unit = design.coding, middle * crowded, np.where(crowded, high - low, 1)
    coding = replace(
        coding, centre=coding.centre + origin * coding.spread, spread=coding.spread * unit
    )
    return replace(design, coding=coding, matrix=(design.matrix - origin[:, None]) / unit[:, None])


def fit_cox(design: Design, level: float, progress: Progress | None = None) -> CoxRegression:
    if not suits_cox(design.sample):
        cause = "failures known only to an interval" if design.sample.has_intervals else "a cutoff"
        raise DataError(
            f"Cox's model needs the order of all failures, and these data have {cause}. Use "
            "proportional hazards with a parametric baseline."
        )
    design, size = _scaled_by_bulk(design), len(design.matrix)
    partial, descend = PartialLikelihood(design), Descents(progress, design.is_nearly_collinear)
    found = descend(partial, np.zeros((1, size)), np.full(size, np.inf))
    descend.finish()
    slopes, covariance, settled = found.point[0], inverse(found.hessian[0]), found.settled[0]
    loose = loose_errors(np.sqrt(covariance.diagonal()), partial, found)
    reasons = runaways(design, slopes, loose, settled)
    if design.sample.needs_robust_errors and settled:
        moves = plain_moves(found.hessian[0])
        moves = widening(design.sample, moves @ partial.scores(partial.sums(slopes))) @ moves
        covariance = moves.T @ moves
    status: Status = "converged" if settled and not reasons else "limit"
    if reasons:
        message = " ".join(reasons.values())
        covariance = without(covariance, loose if settled else slice(None))
    elif not settled:
        message = f"No optimum was found for the effects of {quoted(design.coding.owners)}."
        covariance = without(covariance, slice(None))
    else:
        message = CONVERGED
    return CoxRegression(
        design, "ph", status, message, level, slopes, covariance, -float(found.value[0])
    )
