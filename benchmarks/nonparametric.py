"""The estimates from the data alone, at a million rows, beside SciPy where it has one."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

from lifetimes_core import Sample
from lifetimes_core.plots.ttt import ttt_figure
from lifetimes_core.samples.dip import dip_test
from lifetimes_core.samples.histogram import density_histogram
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.positions import plotting_positions
from lifetimes_core.samples.smoothed_hazard import smoothed_hazard
from lifetimes_core.samples.summary import summarise
from lifetimes_core.samples.survival import kaplan_meier, nelson_aalen, turnbull
from lifetimes_core.samples.ttt_reading import read_ttt

ROWS = 1_000_000


def _report(
    name: str, ours: Callable[[], object], peer: Callable[[], object] | None = None
) -> None:
    seconds = []
    for work in filter(None, (ours, peer)):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    ratio = f", {seconds[1] / seconds[0]:.1f} times SciPy's speed" if peer else ""
    print(f"{name}: {seconds[0]:.2f} s of CPU{ratio}")


def run() -> None:
    rng = np.random.default_rng(0)
    life, end = rng.weibull(1.5, ROWS), rng.exponential(2, ROWS)
    seen, running = np.minimum(life, end), life > end
    sample = Sample(seen, ~running)
    halves = {"a": slice(ROWS // 2), "b": slice(ROWS // 2, None)}
    groups = {name: sample.subset(rows) for name, rows in halves.items()}
    theirs = stats.CensoredData.right_censored(seen, running)
    their_groups = [stats.CensoredData.right_censored(seen[h], running[h]) for h in halves.values()]

    print(f"{ROWS:,} rows, {running.mean():.0%} of them censored")
    _report("kaplan_meier", partial(kaplan_meier, sample), partial(stats.ecdf, theirs))
    _report("logrank_test", partial(logrank_test, groups), partial(stats.logrank, *their_groups))
    others = (summarise, nelson_aalen, smoothed_hazard, density_histogram, plotting_positions)
    for estimate in (*others, read_ttt, ttt_figure):
        _report(estimate.__name__, partial(estimate, sample))
    _report("dip_test, uncensored", partial(dip_test, Sample(life)))

    visit = np.floor(10 * life)
    shared = Sample.from_intervals(visit, visit + rng.integers(1, 3, ROWS))
    _report("turnbull, shared inspection times", partial(turnbull, shared))
    ends = np.vstack([0 * end, end, end + rng.uniform(0, 1, ROWS), np.full(ROWS, np.inf)])
    span = (life > ends[1:]).sum(axis=0)
    own = Sample.from_intervals(np.choose(span, ends), np.choose(span + 1, ends))
    _report("turnbull, each unit's own inspection times", partial(turnbull, own))


if __name__ == "__main__":
    run()
