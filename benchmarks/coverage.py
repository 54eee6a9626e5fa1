"""How often `lc.average`'s 95% intervals hold the truth, and its words on the hazard are right.

`python -m benchmarks.coverage [--hazard] [SAMPLES PER ROW] [ROW ...]`. Every sample has its own
seed. `--hazard` gives the figures for the hazard's course and band, at other sizes.
"""

import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

import lifetimes_core as lc
from lifetimes_core.arrays import Values
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.averaging.shape_support import ages_observed, shapes_of
from lifetimes_core.plots.drawing.sketch import LAST_AGE, STARTS

SHARES = {"B1": 0.01, "B10": 0.1, "median": 0.5, "B90": 0.9}
SIZES, HAZARD_SIZES = (20, 50, 150, 500), (30, 100, 200, 500)
# The hazard's band is checked where these shares of the units that ever fail have done so.
BAND = {f"band {share:.0%}": share for share in (0.05, 0.1, 0.25, 0.5, 0.75, 0.9)}
LIVES = [*SHARES, "shape right", "shape wrong", "plateau shown"]
COURSE = ["true change", "two changes", "false change", "any false", "ratio missed", *BAND]


class Truth(NamedTuple):
    distribution: lc.Distribution
    kind: str


def _law(name: str, **params: float) -> lc.Distribution:
    return lc.MODELS[name](**params)


INSIDE, OUTSIDE, HEAVY, SHAPE = "in the panel", "outside", "heavy censoring", "shape"
TRUTHS = {
    "Weibull": Truth(_law("weibull", shape=1.5, scale=1), INSIDE),
    "lognormal": Truth(_law("lognormal", mu=0, sigma=0.8), INSIDE),
    "gamma": Truth(_law("gamma", shape=2, scale=1), INSIDE),
    "log-logistic": Truth(_law("loglogistic", shape=3, scale=1), INSIDE),
    "Weibull 0.7": Truth(_law("weibull", shape=0.7, scale=1), INSIDE),
    "gamma 2.5": Truth(_law("gamma", shape=2.5, scale=1), INSIDE),
    "GRL": Truth(_law("grl", lam=2.5, alpha=1.5), OUTSIDE),
    "GKME": Truth(_law("gkme", alpha=3, lam=1), OUTSIDE),
    "OEHLE": Truth(_law("oehle", **lc.MODELS["oehle"].defaults), OUTSIDE),
    "bathtub": Truth(_law("additive_weibull", shape1=0.5, scale1=10, shape2=5, scale2=3), OUTSIDE),
    "shallow bathtub": Truth(_law("exponentiated_weibull", alpha=0.25, shape=3, scale=1), OUTSIDE),
    "mixture": Truth(
        _law("weibull_mixture", weight=0.3, shape1=2, scale1=1, shape2=5, scale2=4), OUTSIDE
    ),
    "plateau": Truth(lc.compose("cure", "weibull")(cured=0.35, shape=1.5, scale=1), OUTSIDE),
    "few failures": Truth(_law("weibull", shape=2, scale=1), HEAVY),
    "wear-out": Truth(_law("weibull", shape=2.5, scale=1), SHAPE),
    "constant": Truth(_law("exponential", lam=1), SHAPE),
    "drawn bathtub": Truth(STARTS["DI"].distribution, SHAPE),
}


def draw(row: str, index: int, sizes: tuple[int, ...] = SIZES) -> lc.Sample:
    """Sizes go round `sizes`. Every other round is censored, at uniform times."""
    rng, (truth, kind) = np.random.default_rng([index, *row.encode()]), TRUTHS[row]
    n = {"few failures": 500, "wear-out": 100, "drawn bathtub": 200}.get(
        row, sizes[index % len(sizes)]
    )
    censored = index // len(sizes) % 2 and row != "wear-out"
    while True:
        life = truth.rvs(n, rng)
        end: Values = np.inf
        if kind == HEAVY:
            end = truth.ppf(0.02) * rng.uniform(0.3, 1.6, n)
        elif row == "plateau":
            end = rng.uniform(0, 5, n) if censored else 4.0
        elif row == "drawn bathtub":
            end = LAST_AGE
        elif censored:
            end = rng.uniform(0, 1.6 * truth.ppf(0.9), n)
        sample = lc.Sample(np.minimum(life, end), life <= end)
        if kind != HEAVY or 5 <= sample.n_events <= 15:
            return sample


def judge_course(answer: Average, truth: lc.Distribution, wrong_name: bool) -> dict[str, object]:
    """A change is false if the true hazard at its end is not on that side of the one at its start.

    Where none is told, it is false to allow less than the largest true rise or fall.
    """
    start, end, ratio, lower, upper = answer.hazard_changes.to_numpy().T
    true = truth.hazard(end) / truth.hazard(start)
    right = np.log(true) * np.sign(ratio - 1) > 1e-9
    at_ages, (least, most) = truth.hazard(answer.hazard_course.ages), answer.hazard_course.allowed
    ratios = (at_ages / at_ages[:, None])[np.triu_indices(len(at_ages), 1)]
    too_narrow = not len(true) and ((ratios < least) | (ratios > most)).any()
    ages = truth.ppf(np.array(list(BAND.values())) * (1 - truth.never_failing()))
    hazard, band = truth.hazard(ages), answer.hazard(ages)
    return {
        "true change": right.any(),
        "two changes": right.sum() > 1,
        "false change": not right.all(),
        "any false": wrong_name or too_narrow or not right.all(),
        "ratio missed": ((true < lower) | (true > upper)).any(),
        # Above 1, the first change is told as larger than it is.
        "flattery": (ratio[0] / true[0]) ** np.sign(ratio[0] - 1) if len(true) else np.nan,
        **dict(zip(BAND, (band.lower <= hazard) & (hazard <= band.upper), strict=True)),
    }


@np.errstate(divide="ignore")
def trial(row: str, index: int, sizes: tuple[int, ...] = SIZES) -> dict[str, object]:
    sample, (truth, kind) = draw(row, index, sizes), TRUTHS[row]
    answer, true = lc.average(sample), truth.ppf(list(SHARES.values()))
    _, lower, upper = answer.life(list(SHARES.values()))
    if np.isnan([lower, upper]).any():
        raise ArithmeticError(f"NaN in sample {index} of {row}")
    width = np.nan
    if kind == INSIDE:
        known = lc.fit(sample, truth.model).uncertainty("profile").life(0.1)
        width = np.log(upper[1] / lower[1]) / np.log(known.upper / known.lower)
    shape = shapes_of(truth.loghazard(ages_observed(sample)[0])[None])[0]
    return {
        "truth": row,
        "kind": kind,
        "n": sample.n,
        "censored": sample.n_events < sample.n,
        **dict(zip(SHARES, (lower <= true) & (true <= upper), strict=True)),
        "B10 width": width,
        "shape right": answer.shape == shape,
        "shape wrong": answer.shape not in (shape, None),
        "plateau shown": answer.plateau.verdict == "shown",
        **judge_course(answer, truth, answer.shape not in (shape, None)),
    }


def summary(trials: Iterable[dict[str, object]], by: list[str], hazard: bool) -> pd.DataFrame:
    groups = pd.DataFrame(trials).groupby(by, sort=False)
    shares = (groups[COURSE if hazard else LIVES].mean() * 100).round(1)
    factor = groups["flattery"].median() if hazard else groups["B10 width"].mean()
    return shares.join(factor.round(2)).assign(samples=groups.size())


def main(samples: int = 1000, rows: Iterable[str] = (), hazard: bool = False) -> None:
    trials: list[dict[str, object]] = []
    with ProcessPoolExecutor() as pool:
        for row in rows or TRUTHS:
            one = partial(trial, row, sizes=HAZARD_SIZES if hazard else SIZES)
            found = list(pool.map(one, range(samples), chunksize=8))
            print(summary(found, ["truth"], hazard).to_string(header=not trials), flush=True)
            trials += found
    for by in (["kind", "n"], ["kind", "censored"], ["truth", "n"]):
        print(summary(trials, by, hazard).to_string(), end="\n\n")


if __name__ == "__main__":
    words = [word for word in sys.argv[1:] if word != "--hazard"]
    main(int(words[0]) if words else 1000, words[1:], "--hazard" in sys.argv)
