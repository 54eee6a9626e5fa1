"""The log-rank test: do the groups share one survival curve?"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample

_NAME = "The log-rank test"
_MOST_GROUPS = 200
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class LogRankTest:
    """`expected` holds the failures that each group would have had if all were alike."""

    statistic: float
    df: int
    pvalue: float
    observed: Mapping[str, float]
    expected: Mapping[str, float]
    text: str


def logrank_test(groups: Sample | Mapping[str, Sample]) -> LogRankTest:
    """Compare the groups of one sample, or samples by name."""
    samples = groups.groups() if isinstance(groups, Sample) else groups
    if not 2 <= len(samples) <= _MOST_GROUPS:
        raise DataError(f"{_NAME} needs 2 to {_MOST_GROUPS} groups, not {len(samples):,}.")
    for sample in samples.values():
        sample.refuse_fractions(_NAME)
    observed = {name: sample.n_events for name, sample in samples.items()}
    expected, covariance = _under_no_difference([risk_table(s, _NAME) for s in samples.values()])
    variances, directions = np.linalg.eigh(covariance)
    informative = variances > 1e-12 * expected.sum()
    if not informative.any():
        raise DataError(f"{_NAME} needs a failure at an age when two groups have units at risk.")
    excess = (np.array(list(observed.values())) - expected) @ directions[:, informative]
    statistic, df = float(excess**2 @ (1 / variances[informative])), int(informative.sum())
    pvalue = float(special.chdtrc(df, statistic))
    if pvalue < 0.05:
        text = "The groups' survival differs by more than chance would explain."
    else:
        text = "Chance could explain the differences, though the test can miss curves that cross."
    if expected.min() < 5:
        text += " A group's expected count is under 5, so the p-value is rough."
    by_name = dict(zip(samples, expected.tolist(), strict=True))
    return LogRankTest(statistic, df, pvalue, observed, by_name, text)


def _under_no_difference(tables: list[RiskTable]) -> tuple[Array, Array]:
    """The mean and covariance of the groups' failure counts."""
    times, place = np.unique(
        np.concatenate([t.time[t.failures > 0] for t in tables]), return_inverse=True
    )
    failures = np.bincount(place, np.concatenate([t.failures[t.failures > 0] for t in tables]))
    padded = [(table.time, np.append(table.at_risk, 0)) for table in tables]
    expected, covariance = np.zeros(len(tables)), np.zeros((len(tables), len(tables)))
    step = _CELLS_AT_ONCE // len(tables)
    for start in range(0, len(times), step):
        now, failed = times[start : start + step], failures[start : start + step]
        at_risk = np.array([units[np.searchsorted(time, now)] for time, units in padded])
        total = at_risk.sum(axis=0)
        share, spread = at_risk / total, failed * (total - failed) / np.maximum(total - 1, 1)
        expected += share @ failed
        covariance += np.diag(share @ spread) - (share * spread) @ share.T
    return expected, covariance
