"""An estimator study beside a loop of SciPy, and how its time and memory grow. All on one core."""

import multiprocessing
import os
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import patch

import numpy as np
from scipy import optimize

import lifetimes_core as lc
from lifetimes_core.arrays import Array
from lifetimes_core.studies.study import Study

TRUTH, N = {"alpha": 1.5, "lam": 0.5}, 50
_ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
_LOG_NORM = 1 - np.log(np.expm1(1))


def _neg_loglik(logs: Array, x: Array) -> float:
    alpha, lam = np.exp(logs)
    baseline = -np.expm1(-lam * x)
    shape = (alpha - 1) * np.log(-np.expm1(-baseline))
    return -len(x) * (logs.sum() + alpha * _LOG_NORM) - (shape - baseline - lam * x).sum()


def _timed_study(replications: int) -> tuple[Study, float]:
    """Drawing the samples and making the table are in the time."""
    start = time.process_time()
    study = lc.simulate("gkme", TRUTH, N, "mle", replications, seed=1)
    assert study.table["failures"].sum() == 0
    return study, time.process_time() - start


def _against_scipy(replications: int = 2000, rounds: int = 3) -> str:
    _timed_study(10)
    ours, theirs, start_at = [], [], np.log(list(TRUTH.values()))
    for _ in range(rounds):
        study, seconds = _timed_study(replications)
        samples, start = study.samples()[0], time.process_time()
        with np.errstate(all="ignore"):
            # SciPy's default method, given the advantage of starting at the true values.
            found = [optimize.minimize(_neg_loglik, start_at, args=(x,)).x for x in samples]
        theirs.append(time.process_time() - start)
        ours.append(seconds)
    gap = np.abs(np.log(study.estimates()[list(TRUTH)].to_numpy()) - found).max()
    assert gap < 1e-4, f"The estimates differ by {gap:.1e}."
    mine, peer = (1e3 * float(np.median(times)) / replications for times in (ours, theirs))
    return (
        f"GKME maximum likelihood, n = {N}: {mine:.3f} ms a fit against {peer:.2f} ms, "
        f"{peer / mine:.1f} times the speed of a loop of scipy.optimize.minimize (floor 12). "
        f"The estimates agree to {gap:.0e}."
    )


def _growth() -> str:
    lines, earlier = [], None
    for replications in (10_000, 100_000, 1_000_000):
        seconds = _timed_study(replications)[1]
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
        factor = f" ({seconds / earlier:.1f} times the last)" if earlier else ""
        lines.append(f"{replications:,} fits: {seconds:.1f} s{factor}, peak {megabytes:.0f} MB")
        earlier = seconds
    return "\n".join(lines)


def run() -> None:
    # A new process for each job: it starts with one thread, and its peak memory is its own.
    for job in (_against_scipy, _growth):
        spawn = multiprocessing.get_context("spawn")
        with patch.dict(os.environ, _ONE_THREAD), ProcessPoolExecutor(1, spawn) as pool:
            print(pool.submit(job).result(), flush=True)


if __name__ == "__main__":
    run()
