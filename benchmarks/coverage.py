"""How often `lc.average`'s 95% intervals hold the truth, and how often its shape is right.

`python -m benchmarks.coverage [SAMPLES PER ROW] [ROW ...]`. Every sample has its own seed.
"""

import sys
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd

import lifetimes_core as lc
from lifetimes_core.arrays import Values
from lifetimes_core.fitting.averaging.shape_support import ages_observed, shapes_of
from lifetimes_core.plots.drawing.sketch import LAST_AGE, STARTS

SHARES = {"B1": 0.01, "B10": 0.1, "median": 0.5, "B90": 0.9}
SIZES = (20, 50, 150, 500)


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
    n = {"few failures": 500, "wear-out": 100, "drawn bathtub": 200}.get(row, sizes[index % len(sizes)])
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


@np.errstate(divide="ignore")
def trial(row: str, index: int) -> dict[str, object]:
    sample, (truth, kind) = draw(row, index), TRUTHS[row]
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
    }


def summary(trials: Iterable[dict[str, object]], by: list[str]) -> pd.DataFrame:
    groups = pd.DataFrame(trials).groupby(by, sort=False)
    shares = groups[[*SHARES, "shape right", "shape wrong", "plateau shown"]].mean() * 100
    return shares.round(1).assign(width=groups["B10 width"].mean().round(2), samples=groups.size())


def main(samples: int = 1000, rows: Iterable[str] = ()) -> None:
    trials: list[dict[str, object]] = []
    with ProcessPoolExecutor() as pool:
        for row in rows or TRUTHS:
            found = list(pool.map(trial, [row] * samples, range(samples), chunksize=8))
            print(summary(found, ["truth"]).to_string(header=not trials), flush=True)
            trials += found
    for by in (["kind", "n"], ["kind", "censored"], ["truth", "n"]):
        print(summary(trials, by).to_string(), end="\n\n")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2:])
