"""A simulated repairable machine, and what its own history says of its trend."""

from dataclasses import replace
from functools import cache

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.processes.gaps import along_trend, simulate_gaps
from lifetimes_core.processes.geometric import fit_geometric_process
from lifetimes_core.processes.trend import Trend, describe_step

# Its mean is 1.
FIRST_GAP = MODELS["gamma"](shape=2, scale=0.5)
_FAILURES = range(10, 101, 5)
_RATIO = "Ratio a: below 1 it improves, above 1 it wears out"


def machine_scene(seed: int) -> Scene:
    """One run of luck, played out under every ratio."""
    luck = simulate_gaps(FIRST_GAP, 1, _FAILURES[-1], seed)

    @cache
    def without_trend(n: int) -> Trend:
        return fit_geometric_process(luck[:n], FIRST_GAP.model).trend()

    def frame_at(ratio: float, n: int) -> Frame:
        means = along_trend(1, ratio, len(luck))
        gaps, truth = luck * means, f"Each gap is on average {describe_step(ratio)} than the last."
        sentences = (
            f"**The truth.** {'There is no trend.' if ratio == 1 else truth}\n",
            f"**From its {n} gaps alone.** {_text_under(ratio, without_trend(n))}",
        )
        return Frame((gaps_chart(gaps, means, n), timeline_chart(gaps, n)), sentences)

    controls = (
        Control(_RATIO, stops(0.85, 1.15, 0.01), 1.05, "{:.2f}"),
        Control("Failures", _FAILURES, 40, seconds=6),
    )
    return Scene(controls, frame_at)


def _text_under(ratio: float, plain: Trend) -> str:
    """A trend put into the gaps multiplies the estimate and its limits by just that ratio, so one
    fit serves every ratio. The test rejects where the interval leaves out 1."""
    found, lower, upper = ratio * plain.ratio, ratio * plain.lower, ratio * plain.upper
    pvalue = float(lower < 1 < upper)
    return replace(plain, ratio=found, lower=lower, upper=upper, lr_pvalue=pvalue).text


def _room_for(value: float) -> float:
    """Axes end at a few round numbers, so that they hold still while the lines move."""
    ends = np.array([1, 1.5, 2, 3, 4, 6, 8, 10]) * 10 ** np.floor(np.log10(value))
    return float(f"{ends[ends >= value][0]:.2g}")


def gaps_chart(gaps: Array, means: Array, n: int) -> Chart:
    """The first `n` gaps beside their true means."""
    number = np.arange(1, len(gaps) + 1)
    marks = (
        Mark(Look("curve", "True mean gap", PALETTE[0], 2.5), number, means, upto=n),
        Mark(Look("dots", "Simulated", width=7), number, gaps, upto=n),
    )
    top = _room_for(1.05 * max(gaps[:n].max(), means[:n].max()))
    axes = Axis("Failure number", _room_for(n) + 1), Axis("Gap (first mean gap = 1)", top)
    return Chart("A simulated system", *axes, marks)


def timeline_chart(gaps: Array, n: int) -> Chart:
    """The count of failures as time passes. It bends upwards as a system wears out."""
    ages, count = np.append(0, gaps.cumsum()), np.arange(len(gaps) + 1)
    steps = ages.repeat(2)[1:], count.repeat(2)[:-1]
    steady = Look("path", "At a steady rate", width=1.5, dash="dash")
    marks = (
        Mark(steady, [0, 1], [0, 1], stretch=(ages[n], n)),
        Mark(Look("path", "Simulated", PALETTE[0], 2.5), *steps, upto=2 * n + 1),
    )
    axes = (
        Axis("Time (first mean gap = 1)", _room_for(ages[n])),
        Axis("Failures so far", _room_for(n)),
    )
    return Chart("Its failures over time", *axes, marks)
