"""Whether a system's gaps shrink or grow, by three tests and in words."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.parameters import FRACTION, Parameter
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.profile import trace_profiles
from lifetimes_core.notes import Note
from lifetimes_core.processes.gaps import Order
from lifetimes_core.processes.likelihood import DRIFT

LEVEL = Parameter("The level", "", domain=FRACTION)
_FEW_GAPS = 10
_AS_GOOD_AS_INFINITE = 10**9
# From this many gaps on, the profile likelihood is a parabola.
_LONG_HISTORY = 5_000


@dataclass(frozen=True)
class Trend:
    """The interval is the profile likelihood's, so it leaves out 1 when `lr_pvalue` is small."""

    ratio: float
    lower: float
    upper: float
    level: float
    lr_statistic: float
    # Corrected for a short history, on which the textbook's chi-squared finds trends too often.
    lr_pvalue: float
    lr_textbook_pvalue: float
    # Positive if failures come closer together. It takes the gaps to be exponential.
    laplace: float
    laplace_pvalue: float
    # The Laplace statistic for gaps of any scatter.
    lewis_robinson: float
    lewis_robinson_pvalue: float
    n: int
    # Whether the fit behind the interval ended at a regular optimum.
    is_regular: bool = True

    @property
    def verdict(self) -> Literal["deteriorating", "improving", "unclear"]:
        if not self.lr_pvalue < 1 - self.level or self.lower < 1 < self.upper:
            return "unclear"
        return "deteriorating" if self.ratio > 1 else "improving"

    @property
    def digits(self) -> int:
        """Enough significant digits of the ratio to tell the ends of its interval apart."""
        width = (self.upper - self.lower) / self.ratio
        return 4 if not 0 < width < 0.01 else 2 - math.floor(math.log10(width))

    @property
    def text(self) -> str:
        ending = "chance alone is unlikely to explain that"
        if self.verdict == "unclear":
            ending = "the data could also be trendless"
        return f"Each gap is about {describe_step(self.ratio)} than the last; {ending}."

    @property
    def notes(self) -> tuple[str, ...]:
        notes, found, small = [], self.verdict != "unclear", 1 - self.level
        laplace, robust = self.laplace_pvalue < small, self.lewis_robinson_pvalue < small
        if robust != found:
            notes.append(
                Note(
                    "The Lewis-Robinson test, which assumes no model for the gaps, "
                    f"{'does' if robust else 'does not'} find a trend, so the evidence is mixed.",
                    "tests_disagree",
                    "warning",
                )
            )
        elif laplace != found:
            notes.append(
                Note(
                    f"The Laplace test {'does' if laplace else 'does not'} find a trend, but it "
                    f"assumes exponential gaps, and these vary {'more' if laplace else 'less'} "
                    "than that. With their scatter allowed for, it agrees.",
                    "laplace_differs",
                )
            )
        if self.n < _FEW_GAPS and not found:
            notes.append(
                Note(
                    f"With only {self.n} gaps, even a strong trend can go unnoticed.",
                    "few_failures",
                    "warning",
                )
            )
        if not self.is_regular:
            notes.append(
                Note(
                    "The fit is not at a regular optimum, so the interval and test are rough.",
                    "irregular_optimum",
                    "warning",
                )
            )
        return tuple(notes)

    def __str__(self) -> str:
        return " ".join([self.text, *self.notes])


def describe_step(ratio: float) -> str:
    """How a gap compares with the one before: '4.2% shorter'."""
    if ratio == 0:
        return "any amount longer"
    change = 100 * (1 / ratio - 1)
    return f"{format_number(abs(change), 2)}% {'shorter' if change < 0 else 'longer'}"


class RatioTest(NamedTuple):
    """The interval for the ratio, and the likelihood-ratio test that it is 1."""

    lower: float
    upper: float
    statistic: float
    pvalue: float


@np.errstate(all="ignore")
def ratio_test(
    fit: Estimate, ratio: float, renewal_loglik: float, order: Order, level: float
) -> RatioTest:
    n, params = fit.sample.n_events, fit.distribution.params
    # For lognormal gaps the likelihood ratio is n·ln(1 + t²/spare), with t exactly Student's.
    # That allows for estimating their scatter, which a one-parameter model does not do.
    size = n if fit.n_params > 2 else _AS_GOOD_AS_INFINITE
    spare = size - (fit.n_params - 1)
    critical = special.stdtrit(spare, (1 + level) / 2)
    threshold = math.sqrt(size * math.log1p(critical**2 / spare))
    statistic = float(np.maximum(2 * (fit.loglik - renewal_loglik), 0))
    t = np.sqrt(spare * np.expm1(statistic / size))

    if n >= _LONG_HISTORY and fit.is_regular:
        drifts = threshold * fit.stderr[DRIFT.name] * np.array([-1, 1])
    else:
        scatter = np.log(fit.problem.data.failed.x).std()
        rough_error = np.array([scatter / (order.steps.std() / order.span * math.sqrt(n))])
        (trace,) = trace_profiles(
            fit.problem, params, lambda d: d.params[DRIFT.name], rough_error, threshold
        )
        drifts = np.array([trace.lower, trace.upper])
    lower, upper = (ratio * np.exp(drifts / order.span)).tolist()
    return RatioTest(lower, upper, statistic, float(2 * special.stdtr(spare, -t)))


@np.errstate(all="ignore")
def trend_of(fit: Estimate, ratio: float, renewal_loglik: float, level: float) -> Trend:
    level, sample = LEVEL.checked(level), fit.sample
    test = ratio_test(fit, ratio, renewal_loglik, Order.of(sample), level)
    laplace = laplace_statistic(sample.lower)
    # A running gap counts towards the scatter once it is longer than the others' mean.
    relative = sample.lower / sample.lower[sample.is_exact].mean()
    relative = relative[sample.is_exact | (relative > 1)]
    robust = float(laplace * relative.mean() / relative.std(ddof=1))
    return Trend(
        ratio,
        test.lower,
        test.upper,
        level,
        test.statistic,
        test.pvalue,
        float(special.chdtrc(1, test.statistic)),
        laplace,
        two_sided(laplace),
        robust,
        two_sided(robust),
        int(sample.n_events),
        fit.status == "converged",
    )


def laplace_statistic(gaps: Array) -> float:
    """Standard normal without a trend. The watch ends with the last gap, running or not."""
    shares = gaps.cumsum()[:-1] / gaps.sum()
    return float((shares.mean() - 0.5) * math.sqrt(12 * len(shares)))


def two_sided(z: float) -> float:
    return float(2 * special.ndtr(-abs(z)))
