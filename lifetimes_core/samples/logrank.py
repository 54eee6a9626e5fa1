"""The log-rank test: do the groups share one survival curve?"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.samples.permutations import count_dealings, dealings
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample

_NAME = "The log-rank test"
_MOST_GROUPS = 200
_CELLS_AT_ONCE = 1_000_000
# Where a group expects fewer failures than this, the statistic is far from chi-squared.
FEW_EXPECTED = 5
_FEWEST_DEALINGS, _MOST_DEALINGS, _MOST_WORK = 199, 20_000, 3e7
# Random dealings stop once this many are as extreme as the data (Besag and Clifford).
_ENOUGH_AS_EXTREME = 400


@dataclass(frozen=True)
class LogRankTest:
    """`expected` holds the failures that each group would have had if all were alike."""

    statistic: float
    df: int
    pvalue: float
    observed: Mapping[str, float]
    expected: Mapping[str, float]
    text: str
    # Whether the p-value is from dealing the units out afresh, and not from chi-squared.
    by_permutation: bool = False

    @property
    def is_rough(self) -> bool:
        return not self.by_permutation and _are_few(np.array([*self.expected.values()]))


def logrank_test(groups: Sample | Mapping[str, Sample]) -> LogRankTest:
    """Compare the groups of one sample, or samples by name."""
    samples = groups.groups() if isinstance(groups, Sample) else groups
    if not 2 <= len(samples) <= _MOST_GROUPS:
        raise DataError(f"{_NAME} needs 2 to {_MOST_GROUPS} groups, not {len(samples):,}.")
    for sample in samples.values():
        sample.refuse_fractions(_NAME)
        if sample.needs_robust_errors:
            raise DataError(f"{_NAME} needs independent, unweighted rows.")
    observed = {name: sample.n_events for name, sample in samples.items()}
    tables = [risk_table(sample, _NAME) for sample in samples.values()]
    times, place = np.unique(
        np.concatenate([t.time[t.failures > 0] for t in tables]), return_inverse=True
    )
    failures = np.bincount(place, np.concatenate([t.failures[t.failures > 0] for t in tables]))
    expected, covariance = _under_no_difference(tables, times, failures)
    statistic, df = _chi_squared(np.array([*observed.values()]), expected, covariance)
    if not df:
        raise DataError(f"{_NAME} needs a failure at an age when two groups have units at risk.")
    # A group that was never at risk at a failure has no part in the test.
    present = [s for s, share in zip(samples.values(), expected, strict=True) if share]
    dealt = _permuted(present, times, failures, statistic) if _are_few(expected) else None
    pvalue = dealt or float(special.chdtrc(df, statistic))
    if pvalue < 0.05:
        text = "The groups' survival differs by more than chance would explain."
    else:
        text = "Chance could explain the differences, though the test can miss curves that cross."
    if _are_few(expected):
        how = "from a permutation test" if dealt else "rough"
        text += f" A group's expected count is under {FEW_EXPECTED}, so the p-value is {how}."
    by_name = dict(zip(samples, expected.tolist(), strict=True))
    return LogRankTest(float(statistic), int(df), pvalue, observed, by_name, text, bool(dealt))


def _are_few(expected: Array) -> bool:
    return bool(expected[expected > 0].min() < FEW_EXPECTED)


def _under_no_difference(
    tables: list[RiskTable], times: Array, failures: Array
) -> tuple[Array, Array]:
    padded = [(table.time, np.append(table.at_risk, 0)) for table in tables]
    expected, covariance = np.zeros(len(tables)), np.zeros((len(tables), len(tables)))
    step = _CELLS_AT_ONCE // len(tables)
    for start in range(0, len(times), step):
        now = times[start : start + step]
        at_risk = np.array([units[np.searchsorted(time, now)] for time, units in padded])
        mean, spread = _moments(at_risk, at_risk.sum(axis=0), failures[start : start + step])
        expected, covariance = expected + mean, covariance + spread
    return expected, covariance


def _moments(at_risk: Array, total: Array, failed: Array) -> tuple[Array, Array]:
    """The mean and covariance of the groups' failure counts. `at_risk` is (..., group, time)."""
    share, spread = at_risk / total, failed * (total - failed) / np.maximum(total - 1, 1)
    own = (share @ spread)[..., None] * np.eye(share.shape[-2])
    return share @ failed, own - (share * spread) @ share.mT


def _chi_squared(observed: Array, expected: Array, covariance: Array) -> tuple[Array, Array]:
    variances, directions = np.linalg.eigh(covariance)
    informative = variances > 1e-12 * expected.sum(axis=-1, keepdims=True)
    excess = np.vecdot(directions.mT, (observed - expected)[..., None, :])
    return (excess**2 / np.where(informative, variances, np.inf)).sum(-1), informative.sum(-1)


def _permuted(samples: list[Sample], times: Array, failures: Array, seen: Array) -> float | None:
    """The share of dealings with as large a statistic. None if rows are not units, or too many."""
    samples = sorted((sample.first_failures() for sample in samples), key=lambda s: s.n)
    ids = [label for s in samples if s.id is not None for label in s.id.tolist()]
    sizes, width = [s.n for s in samples[:-1]], len(times) + 1
    work = 3 * sum(sizes) + len(sizes) * width
    most = int(min(_MOST_DEALINGS, _MOST_WORK / work))
    if most < _FEWEST_DEALINGS or len(set(ids)) < len(ids):
        return None
    columns = [[s.lower, 0 * s.lower if s.entry is None else s.entry, s.count] for s in samples]
    time, entry, count = np.hstack(columns)
    failed, so_far = np.hstack([s.event for s in samples]), np.cumsum(count)
    start, stop = np.searchsorted(times, np.array([entry, time]), "right")
    total = (np.bincount(start, count, width) - np.bincount(stop, count, width)).cumsum()[:-1]
    units, group = int(so_far[-1]), np.repeat(np.arange(len(sizes)), sizes)
    is_exact, extreme, done = count_dealings(units, sizes) <= np.log(most), 0, 0
    batch = min(1000, 1 + _CELLS_AT_ONCE // work)
    for picks in dealings(units, sizes, batch, None if is_exact else most):
        rows, shape = np.searchsorted(so_far, picks, "right"), (len(picks), len(sizes))
        owner, cells = group + len(sizes) * np.arange(len(picks))[:, None], shape[0] * shape[1]
        come, go = (
            np.bincount((owner * width + at[rows]).ravel(), None, cells * width)
            for at in (start, stop)
        )
        at_risk = (come - go).reshape(*shape, width).cumsum(axis=-1)[..., :-1]
        observed = np.bincount(owner.ravel(), failed[rows].ravel()).reshape(shape)
        statistics, _ = _chi_squared(observed, *_moments(at_risk, total, failures))
        extreme, done = (
            extreme + int((statistics >= seen - 1e-9 * (1 + seen)).sum()),
            done + len(picks),
        )
        if extreme >= _ENOUGH_AS_EXTREME and not is_exact:
            break
    return max(extreme, 1) / done if is_exact else (extreme + 1) / (done + 1)
