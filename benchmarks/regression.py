"""Regression beside lifelines and SurPyval, and its growth to a million rows."""

import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import pandas as pd
import surpyval
from lifelines import WeibullAFTFitter

import lifetimes_core as lc

Work = Callable[[], object]


def _data(rows: int) -> tuple[np.ndarray, np.ndarray, pd.DataFrame]:
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(rows, 5)), columns=list("abcde"))
    life = 100 * rng.weibull(1.5, rows) * np.exp(table.to_numpy() @ [0.3, -0.2, 0.1, 0, 0.5])
    end = rng.exponential(300, rows)
    return np.minimum(life, end), life <= end, table


def _ours(seen: np.ndarray, failed: np.ndarray, table: pd.DataFrame, model: str) -> Work:
    return lambda: lc.regress(lc.Sample(seen, failed), table, model).coefficients


def _quickest(works: list[Work], repeats: int) -> np.ndarray:
    """CPU seconds. The works take turns, so that a busy spell slows all alike."""
    seconds = np.empty((repeats, len(works)))
    for repeat, index in np.ndindex(seconds.shape):
        start = time.process_time()
        works[index]()
        seconds[repeat, index] = time.process_time() - start
    return seconds.min(axis=0)


def _beside_peers(rows: int, repeats: int) -> None:
    seen, failed, table = _data(rows)
    whole, matrix = table.assign(time=seen, failed=failed), table.to_numpy()
    weibull: list[Work] = [
        _ours(seen, failed, table, "weibull"),
        lambda: WeibullAFTFitter().fit(whole, "time", "failed"),
        lambda: surpyval.WeibullAFT.fit(x=seen, Z=matrix, c=1 - failed),
    ]
    ours, *peers = _quickest(weibull, repeats)
    print(f"{rows:,} rows, Weibull: {1e3 * ours:.1f} ms, {min(peers) / ours:.1f} times the faster")
    cox: list[Work] = [
        _ours(seen, failed, table, "cox"),
        lambda: surpyval.CoxPH.fit(x=seen, Z=matrix, c=1 - failed),
    ]
    ours, peer = _quickest(cox, 4 * repeats if rows < 10_000 else repeats)
    print(f"{rows:,} rows, Cox: {1e3 * ours:.1f} ms, {peer / ours:.1f} times SurPyval's speed")


def run() -> None:
    for rows, repeats in ((228, 5), (3_000, 5), (100_000, 2)):
        _beside_peers(rows, repeats)
    for model in ("weibull", "lognormal", "cox"):
        for rows in (100_000, 1_000_000):
            work = _ours(*_data(rows), model)
            [seconds] = _quickest([work], 1)
            tracemalloc.start()
            work()
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            print(f"{rows:,} rows, {model}: {seconds:.2f} s, {peak / 1e6:.0f} MB at the peak")


if __name__ == "__main__":
    run()
