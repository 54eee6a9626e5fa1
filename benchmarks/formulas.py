"""Typed formulas: the time to define one, and to fit it beside its catalogue twin's search."""

import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import lifetimes_core as lc

TWINS = [
    ("weibull", "F(x) = 1 - exp(-(x/s)^k)"),
    ("lindley", "F(x) = 1 - (1 + a + a*x)/(1 + a)*exp(-a*x)"),
    ("loglogistic", "F(x) = x^b/(a^b + x^b)"),
    ("gkme", "G = 1 - exp(-lam*x); F(x) = (e/(e - 1)*(1 - exp(-G)))^alpha"),
    ("exponentiated_weibull", "F(x) = (1 - exp(-(x/s)^k))^a"),
    ("weibull", "h(x) = k/s*(x/s)^(k - 1)"),
    ("gompertz", "h(x) = a*exp(b*x)"),
    ("loglogistic", "h(x) = b*x^(b - 1)/(a^b + x^b)"),
    ("gamma", "f(x) = x^(k - 1)*exp(-x/s)/(Gamma(k)*s^k)"),
    ("lindley", "f(x) = a^2/(1 + a)*(1 + x)*exp(-a*x)"),
]
SAMPLES = ("bank_waiting", "lung_cancer")
ROUNDS = 5


def _seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def main() -> None:
    samples = [lc.load_dataset(name).sample for name in SAMPLES]
    lc.define_model("h(x) = a")
    print(f"define (s), then the fit's time over the twin's on {' and '.join(SAMPLES)}")
    for name, text in TWINS:
        defining = _seconds(partial(lc.define_model, text))
        pair = lc.define_model(text), replace(lc.MODELS[name], exact_fit=None, exact_slopes=None)
        ratios = []
        for sample in samples:
            jobs = [partial(lc.fit, sample, model) for model in pair]
            assert jobs[0]().loglik > jobs[1]().loglik - 1e-4
            times = [[_seconds(job) for job in jobs] for _ in range(ROUNDS)]
            typed, twin = map(statistics.median, zip(*times, strict=True))
            ratios.append(f"{typed / twin:5.1f}×")
        print(f"{defining:5.2f} {' '.join(ratios)}  {text}")


if __name__ == "__main__":
    main()
