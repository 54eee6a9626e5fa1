"""How often the field answers hold, by seeded simulation, and how a fleet's time grows."""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import optimize

import lifetimes_core as lc
from lifetimes_core.analyses.data import load
from lifetimes_core.analyses.repairs import ANALYSIS
from lifetimes_core.arrays import Array
from lifetimes_core.fitting.forecast import failures_within
from lifetimes_core.fitting.replacement import replacement_age
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.reading.fleets import examine_history
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.incidence import aalen_johansen

Rng = np.random.Generator
Outcome = dict[str, object] | None
# Like Abernethy's bearing cages: 1,700 units, most of them young, of which about six have failed.
_CAGE_AGES = np.repeat(np.arange(50, 1600, 100), np.linspace(200, 12, 16).astype(int))


def _holds(interval: Interval | tuple[float, float], truth: float) -> bool:
    return bool(interval[-2] <= truth <= interval[-1])


def _cages(rng: Rng, averaged: bool) -> Outcome:
    lives = 11_800 * rng.weibull(2, len(_CAGE_AGES))
    if (failed := lives <= _CAGE_AGES).sum() < 2:
        return None
    sample, ahead = lc.Sample(np.minimum(lives, _CAGE_AGES), failed), np.array([300, 1500])
    if averaged:
        _, lower, upper = lc.average(sample).failures_within(ahead)
    else:
        _, lower, upper = failures_within({"": lc.fit(sample, "weibull")}, {"": 1}, ahead)
    later = ((lives - _CAGE_AGES)[~failed, None] <= ahead).sum(axis=0)
    return {
        f"{h} hours": held
        for h, held in zip(ahead, (lower <= later) & (later <= upper), strict=True)
    }


def _modes(rng: Rng, shapes: Array, scale: float, n: int) -> Outcome:
    lives, stop = scale * rng.weibull(shapes, (n, len(shapes))), rng.uniform(0.2, 0.9, n) * scale
    first = lives.min(axis=1)
    sample = lc.Sample(np.minimum(first, stop), first < stop, mode=lives.argmin(axis=1) + 1)
    if not {"1", "2"} <= set(sample.modes):
        return None
    modes, ages = lc.fit_modes(sample), np.linspace(0, 0.6, 4001)

    def b10(kept: Array) -> float:
        return scale * optimize.brentq(lambda t: (t**kept).sum() + np.log(0.9), 0, 9)

    survival = np.exp(-(ages[:, None] ** shapes).sum(axis=1))
    lost = (survival[1:] + survival[:-1]) / 2 @ np.diff(ages ** shapes[0])
    curve = aalen_johansen(sample)["1"]
    step = np.searchsorted(curve.time, 0.6 * scale) - 1
    return {
        "B10": _holds(modes.life(0.1), b10(shapes)),
        "B10 without a mode": _holds(modes.without("1").life(0.1), b10(shapes[1:])),
        "incidence": step >= 0 and _holds((curve.low[step], curve.high[step]), lost),
    }


def _replacement(rng: Rng, shape: float) -> Outcome:
    lives, ages = rng.weibull(shape, 40), np.linspace(0, 3, 30_001)[1:]
    fit = lc.fit(lc.Sample(np.minimum(lives, 1), lives < 1), "weibull")
    plan, survival = replacement_age({"": fit}, {"": 1}, 1, 10), np.exp(-(ages**shape))
    if shape == 1:
        return {"not said to pay": plan.saving.lower <= 0}
    return {"best age": _holds(plan.age, ages[((10 - 9 * survival) / survival.cumsum()).argmin()])}


def _one_system(rng: Rng, shape: float, failures: int) -> Outcome:
    """No trend, and a watch that ends at a set age."""
    ages = rng.gamma(shape, 1 / shape, 20 * failures).cumsum()
    if (n := np.searchsorted(ages, failures)) < 4:
        return None
    gaps = lc.Sample(np.diff([0, *ages[:n], failures]), [1] * n + [0])
    fit = lc.fit_geometric_process(gaps, "weibull")
    trend, ahead = fit.trend(), fit.forecast(1).iloc[0]
    return {
        "no trend found": trend.verdict == "unclear",
        "by Lewis-Robinson": trend.lewis_robinson_pvalue >= 0.05,
        "next failure": ahead["wait_lower"] <= ages[n] - ages[n - 1] <= ahead["wait_upper"],
    }


def _fleet(rng: Rng, systems: int, rate: float, kind: str) -> Outcome:
    """A steady rate of repairs, which come at random, in clusters, or to unlike systems."""
    ends, scatter = rng.uniform(0.5, 1, (systems, 1)), 0.5 if kind == "clustered" else 1.0
    rates = rate * (rng.gamma(2, 0.5, (systems, 1)) if kind == "unlike" else 1)
    # Begun long before the watch, so that the rate is steady from its start.
    ages = (rng.gamma(scatter, 1 / scatter, (systems, 250)).cumsum(axis=1) - 50) / rates
    owner, _ = np.nonzero(seen := (ages > 0) & (ages < ends))
    if len(owner) < 5:
        return None
    event = [1] * len(owner) + [0] * systems
    fleet = lc.Fleet([*owner, *range(systems)], [*ages[seen], *ends.ravel()], event)
    fit, band = lc.fit_fleet(fleet), fleet.mcf(0.5).iloc[0]
    outcome = {
        "no trend found": fit.trend().verdict == "unclear",
        "MCF": _holds((band["lower"], band["upper"]), rate / 2),
        "shape": _holds(fit.shape_interval(), 1),
        "time between": _holds(fit.time_between_failures(), 1 / rate),
        "repairs ahead": _holds(
            fit.repairs_within(0.3), ((ages > ends) & (ages < ends + 0.3)).sum()
        ),
    }
    if systems >= 40 and kind != "clustered":
        outcome["geometric ratio"] = _holds(lc.fit_fleet(fleet, "geometric").trend()[:2], 1)
    return dict(outcome)


def _late_watch(rng: Rng, systems: int, repairs: int, late: float, shape: float, k: int) -> Outcome:
    """A log through the reader, whose question is answered with "count from the first repair".

    The watch begins at about `late` times its own length. Gaps are gamma of shape `k`, on a clock
    that runs by a power law of this `shape`.
    """
    clock = rng.gamma(k, 1 / k, (systems, int(repairs * (3 + 2 * late)) + 30)).cumsum(axis=1)
    ages = (clock / repairs) ** (1 / shape)
    starts = late * rng.uniform(0.5, 1.5, (systems, 1))
    ends = starts + rng.uniform(0.8, 1.2, (systems, 1))
    owner, _ = np.nonzero(seen := (ages > starts) & (ages < ends))
    if len(owner) < 6:
        return None
    rows = [f"S{i},{age:.7f},1" for i, age in zip(owner, ages[seen], strict=True)]
    rows += [f"S{i},{age:.7f},0" for i, age in enumerate(ends.ravel())]
    content = "\n".join(["system,age,event", *rows]).encode()
    reading = examine_history(content)
    if asked := isinstance(reading.error, lc.AmbiguousFileError):
        reading = examine_history(content, since="first" if late else "new")
    outcome: dict[str, object] = {"asked": asked, "check shown": "since" in reading.unsure}
    if late:
        fit = lc.fit_fleet(reading.fleet) if systems > 1 else None
        trend = (fit or lc.fit_geometric_process(reading.sample_or_raise(), "weibull")).trend()
        outcome["trend found"] = trend.verdict != "unclear"
        outcome["with no check"] = outcome["trend found"] and not outcome["check shown"]
    return outcome


def late_watches(runs: int) -> None:
    print("Steady systems watched late, and logs from new, through the reader")
    designs = {
        "late by a quarter of the watch": (0.25, 1, 1),
        "late by a whole watch": (1, 1, 1),
        "the same, regular gaps": (1, 1, 5),
        "from new, steady": (0, 1, 1),
        "from new, regular gaps": (0, 1, 5),
        "from new, shape 2": (0, 2, 1),
        "from new, shape 3": (0, 3, 1),
    }
    for systems, repairs in ((1, 15), (10, 8), (40, 2)):
        for title, design in designs.items():
            _report(f"{systems} × {repairs}, {title}", runs, _late_watch, systems, repairs, *design)


def _report(title: str, runs: int, simulate: Callable[..., Outcome], *design: object) -> None:
    rng = np.random.default_rng(0)
    outcomes = list(filter(None, (simulate(rng, *design) for _ in range(runs))))
    shares = (f"{name} {np.mean([o[name] for o in outcomes]):.1%}" for name in outcomes[0])
    print(f"  {title} ({len(outcomes)} samples): {', '.join(shares)}", flush=True)


def _seconds_for(systems: int) -> float:
    """From the bytes of a file with ten repairs to each system, to every answer and chart."""
    ages = np.sort(np.random.default_rng(0).uniform(0, 1000, (systems, 11)), axis=1)
    rows = (f"S{i},{age:.4f},{int(j < 10)}\n" for (i, j), age in np.ndenumerate(ages))
    content = f"system,age,event\n{''.join(rows)}".encode()
    start = time.process_time()
    result = ANALYSIS.run(load(SavedData(content=content), "repairs"), ANALYSIS.options(), None)
    for section in ANALYSIS.sections(result, "report"):
        section.drawn()
    return time.process_time() - start


def run(runs: int = 400) -> None:
    print("Share of 95% intervals that hold, and of 5% tests that rightly find nothing")
    _report("Forecast, Weibull", runs, _cages, False)
    _report("Forecast, average", runs // 2, _cages, True)
    _report("Two modes, 38 units", runs, _modes, np.array([3.4, 2.8]), 3e4, 38)
    _report("Four modes, 60 units", runs // 2, _modes, np.array([2.0, 1.5, 3, 4]), 1.0, 60)
    for shape in (1.0, 2.5):
        _report(f"Replacement, shape {shape}", runs, _replacement, shape)
    for shape, failures in ((1, 8), (3, 20)):
        _report(f"One system, {failures} gamma({shape}) gaps", runs, _one_system, shape, failures)
    for systems, rate in ((4, 8.0), (40, 1.5)):
        for kind in ("random", "clustered", "unlike"):
            _report(f"{systems} systems, {kind}", runs, _fleet, systems, rate, kind)
    late_watches(runs)
    _seconds_for(100)
    for systems in (2_500, 10_000, 40_000):
        print(f"{10 * systems:,} repairs to {systems:,} systems: {_seconds_for(systems):.2f} CPU-s")


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
