"""Fitting beside SciPy, lifelines, reliability and SurPyval, on the same data in the same run."""

import contextlib
import io
import statistics
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from lifelines import WeibullFitter
from reliability.Fitters import Fit_Everything, Fit_Weibull_2P
from scipy import stats
from surpyval import Weibull

import lifetimes_core as lc
from lifetimes_core.arrays import Array

QUIET = {"print_results": False, "show_probability_plot": False}
NO_PLOTS = dict.fromkeys(
    ("show_histogram_plot", "show_PP_plot", "show_best_distribution_probability_plot"), False
)


def _ours(x: Array, failed: Array) -> tuple[float, float]:
    fit = lc.fit(lc.Sample(x, failed), "weibull")
    assert fit.stderr["shape"] > 0
    return fit.params["shape"], fit.params["scale"]


def _scipy(x: Array, failed: Array) -> tuple[float, float]:
    data = x if failed.all() else stats.CensoredData.right_censored(x, ~failed)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def _lifelines(x: Array, failed: Array) -> tuple[float, float]:
    fit = WeibullFitter().fit(x, failed)
    return fit.rho_, fit.lambda_


def _reliability(x: Array, failed: Array) -> tuple[float, float]:
    fit = Fit_Weibull_2P(x[failed], None if failed.all() else x[~failed], **QUIET)
    return fit.beta, fit.alpha


def _surpyval(x: Array, failed: Array) -> tuple[float, float]:
    scale, shape = Weibull.fit(x, c=(~failed).astype(int)).params
    return shape, scale


PEERS = {
    "SciPy": _scipy,
    "lifelines": _lifelines,
    "reliability": _reliability,
    "SurPyval": _surpyval,
}


def _race(jobs: dict[str, Callable[[], Any]], rounds: int) -> dict[str, tuple[float, Any]]:
    """Each job's median processor time and its answer. They take turns, to share the noise."""
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    answers = {}
    for _ in range(rounds):
        for name, job in jobs.items():
            with contextlib.redirect_stdout(io.StringIO()):
                # A quick job is repeated, or it would be timed on a cache that the last one left.
                start, calls = time.process_time(), 0
                while (spent := time.process_time() - start) < 0.1:
                    answers[name], calls = job(), calls + 1
            seconds[name].append(spent / calls)
    return {name: (statistics.median(seconds[name]), answers[name]) for name in jobs}


def _report(job: str, results: dict[str, tuple[float, Any]], floor: float) -> None:
    ours = results["ours"][0]
    ratios = {name: seconds / ours for name, (seconds, _) in results.items() if name != "ours"}
    verdict = "meets" if min(ratios.values()) >= floor else "MISSES"
    listed = ", ".join(f"{name} {ratio:.1f}×" for name, ratio in ratios.items())
    print(f"{job}: {1000 * ours:,.2f} ms. Faster than {listed}; {verdict} {floor}×", flush=True)


def _weibull(job: str, x: Array, failed: Array, rounds: int, floor: float) -> None:
    fitters = {"ours": _ours, **PEERS}
    results = _race({name: partial(fit, x, failed) for name, fit in fitters.items()}, rounds)
    for name, (_, answer) in results.items():
        np.testing.assert_allclose(answer, results["ours"][1], rtol=1e-3, err_msg=name)
    _report(job, results, floor)


def _bootstrap(x: Array) -> None:
    results = _race(
        {
            "ours": lambda: lc.fit(x, "weibull").goodness_of_fit(bootstrap=999, seed=1),
            "SciPy": lambda: stats.goodness_of_fit(
                stats.weibull_min,
                x,
                known_params={"loc": 0},
                statistic="ks",
                n_mc_samples=999,
                rng=1,
            ),
        },
        rounds=3,
    )
    ours, theirs = results["ours"][1], results["SciPy"][1]
    np.testing.assert_allclose(ours.ks, theirs.statistic, rtol=1e-3)
    np.testing.assert_allclose(ours.ks_pvalue, theirs.pvalue, atol=0.05)
    _report("999-replicate goodness-of-fit bootstrap, n = 128", results, 120)


def _ranking(x: Array) -> None:
    results = _race(
        {
            "ours": lambda: lc.compare(x).table,
            "Fit_Everything": lambda: Fit_Everything(x, **QUIET, **NO_PLOTS),
        },
        rounds=7,
    )
    ours, theirs = results["ours"][1]["loglik"], results["Fit_Everything"][1]
    for name in ("weibull", "gamma", "lognormal", "loglogistic"):
        expected = getattr(theirs, f"{name.title()}_2P_loglik")
        np.testing.assert_allclose(ours[name], expected, atol=1e-3, err_msg=name)
    _report(f"Ranking {len(ours)} models against {len(theirs.results)}", results, 8)


def _answer(x: Array) -> None:
    results = _race(
        {
            "ours": lambda: lc.average(x).life([0.1, 0.5]),
            "Fit_Everything": lambda: Fit_Everything(x, **QUIET, **NO_PLOTS),
        },
        rounds=3,
    )
    _report(f"The average with two intervals, n = {len(x)}", results, 6)


def _peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def _growth(x: Array) -> None:
    truth = lc.fit(x, "gkme").distribution
    for n in (100, 1_000, 10_000, 100_000):
        job = partial(lambda sample: lc.compare(sample).table, truth.rvs(n, rng=1))
        seconds = _race({"ours": job}, rounds=1)["ours"][0]
        print(f"Ranking at n = {n:,}: {seconds:.2f} s, {_peak_megabytes(job):.0f} MB allocated")
    for replicates in (999, 99_999):
        peak = _peak_megabytes(partial(lc.fit(x, "weibull").goodness_of_fit, replicates))
        print(f"Bootstrap of {replicates:,} replicates: {peak:.1f} MB allocated")


def run() -> None:
    warnings.simplefilter("ignore")
    bladder = np.array(lc.load_dataset("bladder_cancer").sample.time)
    rng = np.random.default_rng(1)
    life, end = 10 * rng.weibull(1.5, (2, 100_000)) * [[1], [(0.7 / 0.3) ** (1 / 1.5)]]
    _weibull("Weibull with standard errors, n = 128", bladder, bladder > 0, 7, 6)
    _weibull("The same, n = 100,000", life, life > 0, 3, 10)
    _weibull("The same, 30% censored", np.minimum(life, end), life <= end, 3, 10)
    _bootstrap(bladder)
    _ranking(bladder)
    for shape in (0.7, 1.5, 3):
        _answer(10 * rng.weibull(shape, 150))
    _answer(rng.lognormal(2, 0.8, 150))
    _growth(bladder)


if __name__ == "__main__":
    run()
