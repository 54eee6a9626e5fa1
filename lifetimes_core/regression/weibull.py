"""The Weibull's accelerated-life derivatives by formula, since every regression starts from it."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.regression.likelihood import Likelihood


class WeibullLikelihood(Likelihood):
    """The baseline's coordinates are the log shape and the log cumulative hazard at a landmark."""

    @np.errstate(all="ignore")
    def derivatives(self, point: Array, _: Array | None = None) -> tuple[Array, Array, Array]:
        if self.shape or len(point) > 1 or any(rows.piece == "span" for rows in self.rows):
            return super().derivatives(point)
        (log_shape, level), slopes, size = point[0, :2], self.unit * point[0, 2:], point.shape[1]
        shape, (landmark, landmark_level) = np.exp(log_shape), self.baseline.data.landmark
        value, gradient, hessian = 0.0, np.zeros(size), np.zeros((size, size))
        failures = 0.0
        for rows in self.rows:
            log_time = rows.ends[0].log
            # How the log cumulative hazard moves with each coordinate.
            moves = np.empty((size, len(log_time)))
            moves[0], moves[1] = shape * (log_time - np.log(landmark) - slopes @ rows.matrix), 1
            np.multiply(rows.matrix, -shape * self.unit, out=moves[2:])
            log_cumulative = moves[0] + (level + landmark_level)
            expected = excess = rows.weight * np.exp(log_cumulative)
            value += expected.sum()
            if rows.piece == "pdf":
                failures += rows.weight.sum()
                value -= (log_cumulative - log_time) @ rows.weight
                excess = expected - rows.weight
            gradient += moves @ excess
            hessian += (moves * expected) @ moves.T
        hessian[0, 0] += gradient[0]
        hessian[0, 2:] = hessian[2:, 0] = hessian[0, 2:] + gradient[2:]
        gradient[0] -= failures
        if not np.abs(hessian).sum() < 1e100:
            return np.array([np.inf]), np.zeros_like(point), np.zeros((1, size, size))
        return np.array([value - failures * log_shape]), gradient[None], hessian[None]
