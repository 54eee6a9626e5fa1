"""How often robust intervals and incidence bands hold the truth, and tests reject a true null."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

import lifetimes_core as lc
from lifetimes_core.inference.questions import Interval
from lifetimes_core.samples.logrank import logrank_test

Found = dict[str, object]


def _holds(ends: Interval, truth: float) -> bool:
    return bool(ends.lower <= truth <= ends.upper)


def _repeated(units: int, rng: np.random.Generator) -> Found:
    """A rate of 3 on average, with an exponential frailty, and a group that does nothing."""
    stops = [np.append(np.sort(rng.random(n)), 1) for n in rng.poisson(rng.exponential(3, units))]
    unit, stop = np.repeat(np.arange(units), [*map(len, stops)]), np.concatenate(stops)
    sample = lc.Sample(stop, stop < 1, entry=np.roll(stop, 1) % 1, id=unit)
    groups, plain = (lc.compare_groups(s, unit % 2) for s in (sample, sample.replaced(id=None)))
    return {
        "hazard ratio": _holds(groups.hazard_ratios["1"], 1),
        "the same without IDs": _holds(plain.hazard_ratios["1"], 1),
        "Weibull hazard": _holds(lc.fit(sample, "weibull").hazard(0.5), 3),
        "log-rank rejects": groups.test.p < 0.05,
        "PH test rejects": groups.proportional_p < 0.05,
    }


def _weighted(rng: np.random.Generator) -> Found:
    life, end, group = rng.weibull(1.5, 200), rng.uniform(0, 3, 200), np.arange(200) % 2
    sample = lc.Sample(np.minimum(life, end), life <= end, rng.lognormal(3, 0.7, 200))
    groups, median = lc.compare_groups(sample, group), np.log(2) ** (1 / 1.5)
    return {
        "hazard ratio": _holds(groups.hazard_ratios["1"], 1),
        "Kaplan-Meier": _holds(lc.kaplan_meier(sample).survival(median), 0.5),
        "averaged median": _holds(lc.average(sample, ["weibull", "gamma"]).life(0.5), median),
        "log-rank rejects": groups.test.p < 0.05,
    }


def _causes(rng: np.random.Generator) -> Found:
    life, end = rng.exponential(1, 120), rng.uniform(0, 4, 120)
    sample = lc.Sample(np.minimum(life, end), life <= end, mode=rng.random(120) < 0.6)
    groups = lc.compare_groups(sample, np.arange(120) % 2, cause="True")
    return {"incidence": _holds(groups.incidence(1)["0"], 0.6 * (1 - np.exp(-1)))}


def _small_group(watch: float, rng: np.random.Generator) -> Found:
    """Three units among 40, watched for this share of the others' time."""
    small, life = np.arange(40) < 3, rng.exponential(1, 40)
    end = rng.uniform(0, 3, 40) * np.where(small, watch, 1)
    test = logrank_test(lc.Sample(np.minimum(life, end), life <= end, group=small))
    rough = special.chdtrc(test.df, test.statistic)
    return {
        "rejects": test.pvalue < 0.05,
        "χ² rejects": rough < 0.05,
        "at 1%": test.pvalue < 0.01,
        "χ² at 1%": rough < 0.01,
    }


CASES: dict[str, Callable[[np.random.Generator], Found]] = {
    "repeated failures, 60 units": partial(_repeated, 60),
    "repeated failures, 16 units": partial(_repeated, 16),
    "sampling weights, 200 rows": _weighted,
    "two causes, 60 units a group": _causes,
    "a group of 3 among 40": partial(_small_group, 1),
    "the same, watched a third as long": partial(_small_group, 1 / 3),
}


def run(samples: int = 500) -> None:
    for name, case in CASES.items():
        rng = np.random.default_rng(0)
        found = 100 * pd.DataFrame([case(rng) for _ in range(samples)]).mean()
        shares = ", ".join(f"{what} {value:.1f}" for what, value in found.items())
        print(f"{name}, percent of {samples:,} samples:\n  {shares}", flush=True)


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
