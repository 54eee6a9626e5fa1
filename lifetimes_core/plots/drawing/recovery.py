"""A random sample from a drawn hazard, and whether its shape can be found again from that."""

from typing import Literal, NamedTuple

import numpy as np

from lifetimes_core.arrays import Seed
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.errors import DataError
from lifetimes_core.explain.finding import Finding
from lifetimes_core.explain.hazard_words import averaged_hazard, shape_bars
from lifetimes_core.fitting.averaging.average import average
from lifetimes_core.fitting.averaging.hazard_course import VERBS, Change
from lifetimes_core.fitting.averaging.shape_support import MANY_TURNS
from lifetimes_core.formatting import counted
from lifetimes_core.plots.drawing.sketch import AXES, FINE_AGES, LAST_AGE, Sketch
from lifetimes_core.plots.live.chart import Chart, Look, Mark, area_between
from lifetimes_core.plots.live.scene import Frame
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.samples.sample import Sample

_FEW_FAILURES, _MOST_TICKS = 15, 300
Outcome = Literal["recovered", "unclear", "mistaken"]


class Recovery(NamedTuple):
    outcome: Outcome
    # What the sample shows, and how that squares with the drawing.
    finding: Finding
    text: str
    bars: tuple[str, dict[str, float]] | None
    frame: Frame


def censored_sample(
    life: Distribution, size: int, censored: float, rng: Seed = None, oldest: float = np.inf
) -> Sample:
    """Units join a study at random, and it ends when only the share `censored` still run. Any
    that reach the age `oldest` are censored there as well."""
    failures = round(size * (1 - censored))
    if not 1 <= failures <= size:
        raise DataError(f"With {censored:.0%} of {size:,} units censored, none is left to fail.")
    rng = np.random.default_rng(rng)
    lifetimes, watched_share = life.rvs(size, rng), 1 - rng.random(size)
    length_needed = lifetimes / watched_share
    length = np.sort(length_needed)[failures - 1]
    failed = length_needed <= length
    time = np.where(failed, lifetimes, length * watched_share)
    return Sample(np.minimum(time, oldest), failed & (time <= oldest))


def recovery(sketch: Sketch, sample: Sample) -> Recovery:
    """What the average of models, which Fit leads with, makes of a sample from the sketch."""
    failed = sample.time[sample.is_exact]
    if len(failed) < 2:
        few = "Only one" if len(failed) else "None"
        seen = f"{few} of the {sample.n:,} units fails while it is watched."
        text = "**This sample cannot tell.** Try a larger sample, or a higher hazard."
        frame = Frame((Chart(sample.describe(), *AXES, (sketch.backdrop,)),), ())
        return Recovery("unclear", Finding("Hazard: unknown", seen), text, None, frame)
    answer = average(sample)
    course, (told, finding) = answer.hazard_course, averaged_hazard(answer, "years")
    outcome, text = judged(sketch.pattern, told, answer.possible_shapes)
    if outcome != "recovered":
        text += f" {_advice(sketch, sample, outcome)}"
    # Nothing is drawn beyond the data, where the estimate would be guesswork.
    ages = FINE_AGES[1 : max(int(np.searchsorted(FINE_AGES, sample.time.max(), "right")), 3)]
    estimate, lower, upper = answer.hazard(ages)
    ticks = failed[:_MOST_TICKS]
    named = "Failures" if len(ticks) == len(failed) else f"{_MOST_TICKS} of the failures"
    constant = answer.constant_fit.distribution.hazard(ages)
    marks = (
        *map(_stretch, course.changes),
        area_between(ages, lower, upper.clip(max=10), Look("fill", "95% band", PALETTE[0], 0.18)),
        sketch.backdrop,
        Mark(Look("curve", "Constant", width=1.5, dash="dot"), ages, constant),
        Mark(Look("curve", "Estimated", PALETTE[0], 2.5), ages, estimate),
        Mark(Look("dots", named, PALETTE[1], 5, symbol="x"), ticks, 0 * ticks),
    )
    frame = Frame((Chart(sample.describe(), *AXES, marks),), ())
    return Recovery(outcome, finding, text, shape_bars(answer), frame)


def _stretch(change: Change) -> Mark:
    look = Look("fill", VERBS[change.letter].capitalize(), shape_style(change.letter).colour, 0.09)
    return area_between(np.minimum(change[:2], LAST_AGE), 0, AXES[1].high, look)


def judged(pattern: str, told: str, possible: list[str]) -> tuple[Outcome, str]:
    """The drawing's pattern against the one that is established, and the shapes still possible."""
    drawn = shape_name(pattern) if len(pattern) < 3 else MANY_TURNS
    if told == pattern or possible == [drawn]:
        return "recovered", f"**Recovered.** The sample shows the course that you drew: {drawn}."
    if told and told in pattern and len(possible) > 1:
        return "unclear", "**Partly recovered.** The rest of your drawing is not established."
    if told or drawn not in possible:
        return "mistaken", "**Not recovered.** The sample points elsewhere."
    verdict = "Likeliest, but not certain" if drawn == possible[0] else "This sample cannot tell"
    return "unclear", f"**{verdict}.** Other shapes fit it too."


def _advice(sketch: Sketch, sample: Sample, outcome: Outcome) -> str:
    """Why: too few failures on one side of a turn, if that is so."""
    legs, failed = sketch.legs(), sample.time[sample.is_exact]
    turns = [age for _, age in legs[1:]]
    if turns:
        ends = (
            (int((failed <= turns[0]).sum()), "before", turns[0]),
            (int((failed > turns[-1]).sum()), "after", turns[-1]),
        )
        count, side, turn = min(ends)
        if count < _FEW_FAILURES:
            few = f"only {counted(count, 'failure')}" if count else "no failures"
            return f"It has {few} {side} age {turn:g}, where your drawing turns."
    if outcome == "mistaken":
        return "Chance can do that, and so can a drawing that none of Fit's models can follow."
    cut_short = (sample.time[sample.is_right_censored] < LAST_AGE).any()
    return f"Try a larger sample{', or less censoring' if cut_short else ''}."
