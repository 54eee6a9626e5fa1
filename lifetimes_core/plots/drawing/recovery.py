"""A random sample from a drawn hazard, and whether its shape can be found again from that."""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from lifetimes_core.arrays import Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.averaging.average import average
from lifetimes_core.fitting.averaging.shape_support import MANY_TURNS
from lifetimes_core.formatting import counted, listed
from lifetimes_core.plots.drawing.sketch import AXES, FINE_AGES, Sketch
from lifetimes_core.plots.live.chart import Chart, Look, Mark, area_between
from lifetimes_core.plots.live.scene import Frame
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.samples.sample import Sample

_FEW_FAILURES, _MOST_TICKS = 15, 300
Outcome = Literal["recovered", "unclear", "mistaken"]


class Recovery(NamedTuple):
    outcome: Outcome
    text: str
    frame: Frame


def censored_sample(life: Distribution, size: int, censored: float, rng: Seed = None) -> Sample:
    """Units join a study at random, and it ends when only the share `censored` still run."""
    failures = round(size * (1 - censored))
    if not 1 <= failures <= size:
        raise DataError(f"With {censored:.0%} of {size:,} units censored, none is left to fail.")
    rng = np.random.default_rng(rng)
    lifetimes, watched_share = life.rvs(size, rng), 1 - rng.random(size)
    length_needed = lifetimes / watched_share
    length = np.sort(length_needed)[failures - 1]
    failed = length_needed <= length
    return Sample(np.where(failed, lifetimes, length * watched_share), failed)


def recovery(sketch: Sketch, sample: Sample) -> Recovery:
    """What the average of models, which Fit leads with, makes of a sample from the sketch."""
    answer, failed = average(sample), sample.time[sample.is_exact]
    outcome, text = judged(sketch.pattern, answer.shape, answer.possible_shapes)
    if outcome != "recovered":
        text += f" {_advice(sketch, sample, outcome)}"
    # Nothing is drawn beyond the data, where the estimate would be guesswork.
    ages = FINE_AGES[1 : max(int(np.searchsorted(FINE_AGES, sample.time.max())), 3)]
    estimate, lower, upper = answer.hazard(ages)
    ticks = failed[:_MOST_TICKS]
    named = "Failures" if len(ticks) == len(failed) else f"{_MOST_TICKS} of the failures"
    marks = (
        area_between(ages, lower, upper.clip(max=10), Look("fill", "95% band", PALETTE[0], 0.18)),
        sketch.backdrop,
        Mark(Look("curve", "Estimated", PALETTE[0], 2.5), ages, estimate),
        Mark(Look("dots", named, PALETTE[1], 5, symbol="x"), ticks, 0 * ticks),
    )
    return Recovery(outcome, text, Frame((Chart(sample.describe(), *AXES, marks),), ()))


def judged(pattern: str, shape: str | None, possible: list[str]) -> tuple[Outcome, str]:
    if shape == shape_name(pattern):
        return "recovered", f"**Recovered.** The sample shows the shape that you drew: {shape}."
    if len(pattern) > 2 and possible == [MANY_TURNS]:
        return (
            "recovered",
            "**Recovered in outline.** The sample shows a hazard with several turns.",
        )
    if shape is None:
        return "unclear", f"**This sample cannot tell.** It leaves open: {listed(possible)}."
    return "mistaken", f"**Not recovered.** The sample points to another shape: {shape}."


def _advice(sketch: Sketch, sample: Sample, outcome: Outcome) -> str:
    """Why: the rise or fall that the fewest failures bear witness to, if they are few."""
    legs, failed = sketch.legs(), sample.time[sample.is_exact]
    if len(legs) > 2:
        return "Your drawing turns more than once, and Fit names only shapes with one turn or none."
    if len(legs) == 2:
        turn = legs[1][1]
        before, after = (
            ((failed > a) & (failed <= b)).sum() for a, b in pairwise([0, turn, np.inf])
        )
        count, side = min((before, "before"), (after, "after"))
        if count < _FEW_FAILURES:
            few = f"only {counted(int(count), 'failure')}" if count else "no failures"
            return f"It has {few} {side} age {turn:g}, where your drawing turns."
    if outcome == "mistaken":
        return "Chance can do that, and so can a drawing that none of Fit's models can follow."
    return f"Try a larger sample{'' if sample.is_complete else ', or less censoring'}."
