"""Choosing the best-fitting of several models, and then trusting its interval."""

from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.optimize.elementwise import find_root

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import estimate
from lifetimes_core.engine.solver import hessian_at
from lifetimes_core.formatting import counted, listed
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, level_lines
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.style import PALETTE

TRUTH, SIZE, SAMPLES, SHARE = MODELS["gamma"](shape=3, scale=4), 50, 100, 0.01
# The true family comes first. All have two parameters, so likelihood ranks them as AIC does.
CANDIDATES = (
    *("gamma", "lognormal", "weibull", "loglogistic"),
    *("gompertz", "birnbaum_saunders", "inverse_gaussian", "frechet"),
)
_SPARE, _NUDGE = SIZE - 2, 1e-4
_HOLDS = Look("path", "Holds the truth", PALETTE[0], 1.2)
_MISSES = Look("path", "Misses", PALETTE[1], 2.6)


class Answers(NamedTuple):
    """A row for each model and a column for each sample."""

    log_life: Array
    stderr: Array
    # −inf where the model has no proper optimum.
    loglik: Array

    def of_first(self, count: int) -> "Answers":
        return Answers(*(values[:count] for values in self))

    def of_best(self) -> "Answers":
        best = self.loglik.argmax(axis=0)[None]
        return Answers(*(np.take_along_axis(values, best, axis=0) for values in self))

    def intervals(self) -> Array:
        """Lower and upper 95% limits, at which the models' t tails, weighted by likelihood, come
        to 2.5%. For one model that is the usual interval."""
        weight = special.softmax(self.loglik, axis=0)
        error = self.stderr * np.sqrt(SIZE / _SPARE)

        def excess(log_life: Array, sample: Array, tail: Array) -> Array:
            below = special.stdtr(_SPARE, (log_life - self.log_life[:, sample]) / error[:, sample])
            return np.nansum(weight[:, sample] * below, axis=0) - tail

        sample, tail = np.meshgrid(np.arange(weight.shape[1]), [0.025, 0.975])
        ends = find_root(excess, (-30.0, 30.0), args=(sample.ravel(), tail.ravel()))
        return np.exp(ends.x).reshape(2, -1)


@np.errstate(all="ignore")
def answers_to(lifetimes: Array) -> Answers:
    """Every candidate's estimate, for each row of lifetimes, of the age by which `SHARE` fail."""
    data, rows = Observations.of_rows(lifetimes, None), []
    for name in CANDIDATES:
        problem = Problem(MODELS[name], MLE, data)
        found = estimate(problem)
        point = problem.locate(found.params)
        nearby = point[:, None] + _NUDGE * np.vstack([np.zeros(2), np.eye(2), -np.eye(2)])
        life = np.log(Distribution(problem.model, problem.params(nearby)).ppf(SHARE))[..., 0]
        slope = (life[:, 1:3] - life[:, 3:]) / (2 * _NUDGE)
        sound = found.status == "converged"
        hessian = np.where(sound[:, None, None], hessian_at(problem.objective, point), np.eye(2))
        variance = np.vecdot(slope, np.linalg.solve(hessian, slope[..., None])[..., 0])
        rows.append((life[:, 0], np.sqrt(variance), np.where(sound, -found.criterion, -np.inf)))
    return Answers(*np.swapaxes(rows, 0, 1))


class _Record:
    """One way's intervals, to be uncovered sample by sample."""

    def __init__(self, answers: Answers, truth: float) -> None:
        low, high = answers.intervals()
        self.missed = (low > truth) | (high < truth)
        row = np.arange(SAMPLES, 0, -1)
        self.lines = [
            (level_lines(low[kind], high[kind], row[kind], look), kind)
            for look, kind in ((_HOLDS, ~self.missed), (_MISSES, self.missed))
        ]
        self.truth = Mark(Look("rule", "The truth", width=2), [truth], [0])

    def misses(self, samples: int) -> int:
        return int(self.missed[:samples].sum())

    def chart(self, title: str, samples: int) -> Chart:
        lines = (mark._replace(upto=3 * int(kind[:samples].sum())) for mark, kind in self.lines)
        return Chart(
            f"{title}: {self.misses(samples)} missed",
            Axis(f"Age by which {SHARE:.0%} fail (years)", 5.5),
            Axis("", SAMPLES + 1),
            (*lines, self.truth),
        )


def many_samples_scene(seed: int) -> Scene:
    answers = answers_to(TRUTH.rvs((SAMPLES, SIZE), seed))
    truth, counts = float(TRUTH.ppf(SHARE)), range(1, len(CANDIDATES) + 1)
    best = {count: _Record(answers.of_first(count).of_best(), truth) for count in counts}
    averaged = {count: _Record(answers.of_first(count), truth) for count in counts}

    def frame_at(count: int, samples: int) -> Frame:
        charts = (
            best[count].chart("The best-fitting model", samples),
            averaged[count].chart("The models averaged", samples),
        )
        misses, drawn = best[count].misses(samples), counted(samples, "sample")
        aim = "A 95% interval should miss about 1 time in 20."
        if count == 1:
            alone = f"With the true model alone, it misses in **{misses}** of {drawn}."
            return Frame(charts, (aim, alone, "But nobody is told the true model."))
        right = (answers.loglik[:count, :samples].argmax(axis=0) == 0).sum()
        found = (
            f"The best fit's interval misses in **{misses}** of {drawn}, and the average's in "
            f"**{averaged[count].misses(samples)}**. The true model fits best in **{right}**."
        )
        others = listed(MODELS[name].label for name in CANDIDATES[1:count])
        return Frame(charts, (aim, found, f"It is a gamma, tried against {others}."))

    controls = (
        Control("Models tried", counts, counts[-1]),
        Control("Samples drawn", range(1, SAMPLES + 1), SAMPLES, seconds=10),
    )
    return Scene(controls, frame_at)
