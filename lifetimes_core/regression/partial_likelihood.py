"""Cox's partial likelihood with Efron's ties, in time and memory linear in the rows."""

from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.regression.design import Design
from lifetimes_core.regression.risk_sets import RiskSets, risk_sets

# Past this many failures, the ties at one time are summed over a grid instead of one by one.
_MOST_STEPS = 2_000_000


class RiskSums(NamedTuple):
    """At some coefficients. The last axis runs over the slots, and risks are in `sets`' scale.

    A step of Efron's has a share f of the tied failures taken out of its total risk φ.
    """

    loglik: float
    sets: RiskSets
    # That of each row that fails, for one unit.
    own_risk: Array
    # Risk times covariates, summed over those at risk and over those that fail.
    at_risk: Array
    failing: Array
    # Sums over a slot's steps: of 1/φ and f/φ, and of 1/φ², f/φ² and f²/φ².
    first: tuple[Array, Array]
    second: tuple[Array, Array, Array]

    @property
    def expected(self) -> Array:
        """The covariates that the failures of each slot are expected to add up to."""
        return self.at_risk * self.first[0] - self.failing * self.first[1]


class PartialLikelihood:
    """A slot is a failure time within a stratum. A row is at risk in slots start ≤ slot < stop."""

    def __init__(self, design: Design) -> None:
        sample, stratum = design.sample, design.stratum
        order = np.argsort(sample.lower)
        if stratum is not None:
            order = order[np.argsort(stratum[order], kind="stable")]
        time, self.count = sample.lower[order], sample.count[order].astype(float)
        self.order, self.matrix = order, design.matrix.take(order, axis=1)
        self.moments = np.vstack([self.count, self.matrix * self.count])
        self.failed = np.flatnonzero(sample.is_exact[order])
        layer = 0 if stratum is None else stratum[order]
        entry = sample.entry[order] if sample.has_late_entry and sample.entry is not None else None

        def keyed(times: Array | float) -> Array:
            # Complex numbers sort by one part and then the other.
            return np.asarray(times if stratum is None else layer + 1j * times)

        exits = keyed(time)
        is_new = np.append(True, exits[self.failed[1:]] != exits[self.failed[:-1]])
        self.firsts, self.slot = np.flatnonzero(is_new), np.cumsum(is_new) - 1
        leaders = self.failed[self.firsts]
        self.time, keys = time[leaders], exits[leaders]
        self.stratum = np.zeros(len(keys), dtype=int) if stratum is None else keys.real.astype(int)
        self.stop, self.start = np.searchsorted(keys, exits, side="right"), None
        if entry is not None or stratum is not None:
            self.start = np.searchsorted(keys, keyed(0.0 if entry is None else entry), side="right")

        failed_count = self.count[self.failed]
        self.failed_matrix = self.matrix.take(self.failed, axis=1)
        self.failures = self.by_slot(failed_count)
        self.observed = self.failed_matrix @ failed_count
        steps = self.failures
        if sample.weighted or (failed_count % 1).any():
            # Fractions are weights and not units, so the ties are the rows.
            steps = np.diff(self.firsts, append=len(self.failed)).astype(float)
        taken = np.ceil(steps * min(1, _MOST_STEPS / steps.sum())).astype(int)
        self.step_firsts = np.cumsum(taken) - taken
        self.step_slot = at = np.repeat(np.arange(len(taken)), taken)
        self.step_weight = (self.failures / taken)[at]
        rank = np.arange(len(at)) - self.step_firsts[at]
        self.step_share = (rank + 0.5) / taken[at] - 0.5 / steps[at]

    def by_slot(self, of_failures: Array) -> Array:
        if len(self.firsts) == len(self.failed):
            return of_failures
        return np.add.reduceat(of_failures, self.firsts, axis=-1)

    def _over_steps(self, values: Array) -> Array:
        if len(self.step_firsts) == len(values):
            return values
        return np.add.reduceat(values, self.step_firsts)

    @np.errstate(all="ignore")
    def sums(self, slopes: Array) -> RiskSums:
        predictor = slopes @ self.matrix
        sets = risk_sets(predictor, self.start, self.stop, len(self.time))
        own_risk = np.exp(predictor[self.failed] - sets.shift[self.slot])
        at_risk = sets.over_rows(self.moments)
        failing = self.by_slot(self.moments.take(self.failed, axis=1) * own_risk)
        share, weight = self.step_share, self.step_weight
        total = at_risk[0][self.step_slot] - share * failing[0][self.step_slot]
        loglik = slopes @ self.observed - weight @ np.log(total) - self.failures @ sets.shift
        once = weight / total
        twice, add = once / total, self._over_steps
        first = add(once), add(once * share)
        second = add(twice), add(twice * share), add(twice * share * share)
        return RiskSums(float(loglik), sets, own_risk, at_risk[1:], failing[1:], first, second)

    def information(self, sums: RiskSums, weight: Array | float = 1.0) -> Array:
        """The covariates' covariance among those at risk, summed over failures with `weight`."""
        exposure = self._exposure(sums, weight * sums.first[0], weight * sums.first[1])
        whole, mixed, part = (weight * each for each in sums.second)
        at_risk, failing = sums.at_risk, sums.failing
        means = (at_risk * whole - failing * mixed) @ at_risk.T
        means += (failing * part - at_risk * mixed) @ failing.T
        return (self.matrix * (exposure * self.count)) @ self.matrix.T - means

    def _exposure(self, sums: RiskSums, whole: Array, taken_out: Array) -> Array:
        """Each row's risk times `whole`, over its slots, less its share as a tied failure."""
        total = sums.sets.over_slots(whole)
        total[self.failed] -= sums.own_risk * taken_out[self.slot]
        return total

    def scores(self, sums: RiskSums, weight: Array | float = 1.0) -> Array:
        """The score residuals (coefficient, row) of one unit, with the rows as the design's."""
        whole, mixed, part = (weight * each for each in sums.second)
        means = zip(
            sums.at_risk * whole - sums.failing * mixed,
            sums.at_risk * mixed - sums.failing * part,
            strict=True,
        )
        scores = np.array([self._exposure(sums, *each) for each in means])
        scores -= self.matrix * self._exposure(sums, weight * sums.first[0], weight * sums.first[1])
        surprise = self.failed_matrix - (sums.expected / self.failures)[:, self.slot]
        scores[:, self.failed] += surprise * (weight * np.ones(len(self.time)))[self.slot]
        return scores[:, np.argsort(self.order)]

    def objective(self, point: Array, _: Array) -> Array:
        """As the engine's solver asks for it, for one problem."""
        value = -self.sums(point[0, 0]).loglik
        return np.array([[value if np.isfinite(value) else np.inf]])

    @np.errstate(all="ignore")
    def derivatives(self, point: Array, _: Array) -> tuple[Array, Array, Array]:
        sums = self.sums(point[0])
        gradient = sums.at_risk @ sums.first[0] - sums.failing @ sums.first[1] - self.observed
        hessian = self.information(sums)
        if not np.isfinite(sums.loglik + hessian.sum()):
            return np.array([np.inf]), np.zeros_like(point), np.zeros_like(hessian)[None]
        return np.array([-sums.loglik]), gradient[None], hessian[None]
