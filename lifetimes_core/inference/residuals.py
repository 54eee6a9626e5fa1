"""A test of fit for samples that cannot be imitated: intervals, late entry, cutoffs, weights.

For each unit and age, the residual is the chance that it had failed by then given what was seen of
it, less that chance given only when it was watched. Summed, that is the data's curve less the
model's, as in the usual tests. Its law under the model comes from the residuals' own covariance,
corrected for the fit (Lin, Wei and Ying, 1993), so the schedule of inspections need not be known.
"""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.wald import neighbours, slopes
from lifetimes_core.samples.sample import Sample

_MOST_AGES = 60
_ROWS_AT_ONCE = 2_000


class Distances(NamedTuple):
    """KS, Cramér-von Mises and Anderson-Darling, and the same as (3, draw) if the model holds."""

    observed: Array
    simulated: Array
    # False where the model has enough parameters to match any such data.
    can_fail: bool


@np.errstate(all="ignore")
def residual_distances(fit: Estimate, draws: int, seed: Seed) -> Distances:
    sample, nearby = fit.sample, neighbours(fit.problem, fit.params)
    ages, cells = _ages_of(sample)
    size = len(ages) + fit.n_params
    total, expected, drift, products = 0.0, 0.0, 0.0, np.zeros((size, size))
    for start in range(0, len(sample.count), _ROWS_AT_ONCE):
        part = sample.subset(slice(start, start + _ROWS_AT_ONCE))
        residual, chance, _ = _residuals(fit.distribution, part, ages)
        moved, _, loglik = _residuals(nearby, part, ages)
        total, expected = total + part.count @ residual, expected + part.count @ chance
        drift = drift + part.count @ np.nan_to_num(slopes(moved))
        both = np.hstack([residual, np.nan_to_num(slopes(loglik)).T])
        products += both.T @ (both * part.count[:, None])
    # Along these directions the information is 1, so a unit moves the fit by its score.
    corrected = np.vstack([np.eye(len(ages)), drift])
    variances, axes = np.linalg.eigh(corrected.T @ products @ corrected)
    normal = np.random.default_rng(seed).standard_normal((draws, len(ages)))
    n = float(sample.count.sum())
    simulated = normal * np.sqrt(variances.clip(0)) @ axes.T
    found = _distances(np.vstack([total, simulated]) / n, np.asarray(expected) / n, n)
    return Distances(found[:, 0], found[:, 1:], cells > fit.n_params)


def _ages_of(sample: Sample) -> tuple[Array, float]:
    """Where the curves are compared, and how many chances the data can tell apart."""
    failed = np.isfinite(sample.upper)
    ends = np.unique(np.append(sample.lower, sample.upper[failed]))
    ends = ends[ends > 0]
    # Nothing is known of the last span's end if every unit left had failed by then.
    cells = np.inf if sample.is_exact.any() else len(ends) - (ends[-1] > sample.lower.max())
    picks = np.unique(np.linspace(0, len(ends) - 1, _MOST_AGES).round().astype(int))
    return ends[picks], cells


def _residuals(d: Distribution, sample: Sample, ages: Array) -> tuple[Array, Array, Array]:
    """Residuals and chances of failure as (..., row, age), and log-likelihoods as (..., row)."""
    rows, at_ages = len(sample.count), d.cumhazard(ages)[..., None, :]
    entry = np.zeros(rows) if sample.entry is None else sample.entry
    cutoff = np.full(rows, np.inf) if sample.cutoff is None else sample.cutoff

    def within(start: Array, end: Array) -> tuple[Array, Array]:
        opening, closing = d.cumhazard(start)[..., None], d.cumhazard(end)[..., None]
        closing = np.where(np.isinf(end)[:, None], np.inf, closing)
        mass = np.expm1(opening - closing)
        chance = np.expm1(opening - np.clip(at_ages, opening, closing)) / mass
        return chance, (np.log(-mass) - opening)[..., 0]

    seen, log_seen = within(sample.lower, np.minimum(sample.upper, cutoff))
    watched, log_watched = within(entry, cutoff)
    is_point = sample.is_exact[:, None] | np.isnan(seen)
    seen = np.where(is_point, ages >= sample.upper[:, None], seen)
    log_seen = np.where(sample.is_exact, d.logpdf(sample.lower), log_seen)
    return seen - watched, watched, log_seen - log_watched


def _distances(gap: Array, cdf: Array, n: float) -> Array:
    edges = np.concatenate([[0], cdf, cdf[-1:]])
    width, spread = (edges[2:] - edges[:-2]) / 2, np.maximum(cdf * (1 - cdf), 1 / n)
    return np.array([np.abs(gap).max(axis=1), n * gap**2 @ width, n * gap**2 @ (width / spread)])
