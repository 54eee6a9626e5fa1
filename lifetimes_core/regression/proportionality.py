"""Whether hazard ratios stay the same over time: Grambsch and Therneau's exact score test."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.partial_likelihood import PartialLikelihood
from lifetimes_core.regression.result import ChiSquareTest
from lifetimes_core.regression.separation import inverse, plain_moves
from lifetimes_core.samples.risk_table import risk_table
from lifetimes_core.samples.sandwich import mean_weight, widening

GLOBAL = "GLOBAL"
_CURVE_POINTS = 60


class Schoenfeld(NamedTuple):
    """Each failure's scaled residual plus the coefficient: a noisy reading of the effect then.

    `values` and the smooth `curve` with its `margin` of one standard error have a row for each
    coefficient. Failures are placed by the `share` failed before them, which spreads them evenly.
    """

    time: Array
    share: Array
    values: Array
    curve_share: Array
    curve: Array
    margin: Array
    constant: Array


def _share_failed(design: Design, times: Array) -> Array:
    """One less the pooled Kaplan-Meier estimate, just before each time."""
    table = risk_table(design.sample, "The test of proportional hazards")
    rises = table.failures / np.maximum(table.at_risk, 1e-300)
    # With late entry, all at risk may fail early on, which must not stop the clock for good.
    survival = np.cumprod(1 - rises * (rises < 1))
    return 1 - np.append(1.0, survival)[np.searchsorted(table.time, times)]


def score_test(design: Design, slopes: Array) -> pd.DataFrame:
    """For each covariate, and all together, a test for a slope that follows the share failed."""
    partial = PartialLikelihood(design)
    sums, clock = partial.sums(slopes), _share_failed(design, partial.time)
    if not np.ptp(clock):
        raise DataError("The test of proportional hazards needs failures at different times.")
    clock = clock - np.average(clock, weights=partial.failures)
    observed = partial.by_slot(partial.failed_matrix * partial.count[partial.failed])
    score = (observed - sums.expected) @ clock
    plain, mixed, squared = (partial.information(sums, clock**power) for power in range(3))
    variance = squared - mixed @ np.linalg.solve(plain, mixed)
    if design.sample.needs_robust_errors:
        scores = partial.scores(sums, clock) - mixed @ np.linalg.solve(plain, partial.scores(sums))
        moves = plain_moves(variance)
        root = widening(design.sample, moves @ scores) @ moves @ variance
        variance = root.T @ root
    coding = design.coding
    parts = [(term.column, coding.places([term.column])) for term in coding.terms]
    parts.append((GLOBAL, np.arange(len(slopes))))
    rows = []
    for _, at in parts:
        spread, axes = np.linalg.eigh(variance[np.ix_(at, at)])
        known = spread > 1e-9 * squared.diagonal().max()
        statistic = (score[at] @ axes[:, known]) ** 2 @ (1 / spread[known])
        df = int(known.sum())
        rows.append((statistic, df, special.chdtrc(df, statistic) if df else np.nan))
    index = pd.Index([name for name, _ in parts], name="covariate")
    return pd.DataFrame(rows, index=index, columns=["statistic", "df", "p"])


def robust_logrank(design: Design) -> ChiSquareTest:
    """The score test that no covariate matters, with the variance read from the units."""
    partial, sample = PartialLikelihood(design), design.sample
    sums = partial.sums(np.zeros(len(design.matrix)))
    spread, axes = np.linalg.eigh(partial.information(sums))
    known = spread > 1e-9 * sample.n_events
    scores = (axes[:, known] / np.sqrt(spread[known])).T @ partial.scores(sums)
    root = widening(sample, scores)
    return ChiSquareTest.wald(scores @ sample.count, root @ root)


def schoenfeld(design: Design, slopes: Array) -> Schoenfeld:
    partial = PartialLikelihood(design)
    sums, count = partial.sums(slopes), partial.count[partial.failed]
    residuals = partial.failed_matrix - (sums.expected / partial.failures)[:, partial.slot]
    variance = count.sum() * inverse(partial.information(sums))
    spread = design.coding.spread[:, None]
    values = (slopes[:, None] + variance @ residuals) / spread
    time = partial.time[partial.slot]
    share = _share_failed(design, time)
    grid = np.linspace(share.min(), share.max(), _CURVE_POINTS)
    degree = min(3, len(np.unique(share)) - 1)
    basis, on_grid = (np.vander(x - share.mean(), degree + 1) for x in (share, grid))
    precision = np.linalg.pinv((basis.T * count) @ basis)
    curve = (values * count) @ basis @ precision @ on_grid.T
    leverage = np.vecdot(on_grid @ precision, on_grid)
    margin = np.sqrt(np.outer(variance.diagonal(), leverage * mean_weight(design.sample))) / spread
    return Schoenfeld(time, share, values, grid, curve, margin, slopes / spread[:, 0])
