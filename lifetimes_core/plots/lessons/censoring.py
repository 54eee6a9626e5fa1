"""One study analysed three ways: with its censoring, and with two ways of ignoring it."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.fitting.fit import fit
from lifetimes_core.plots.lessons.common import FAILED, RUNNING, STILL_WORKING
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, level_lines
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE
from lifetimes_core.plots.style import DASHES, DATA_COLOUR, PALETTE, translucent
from lifetimes_core.samples.sample import Sample

UNITS = 300
TRUTH = MODELS["weibull"](shape=1.5, scale=10)
_SHOWN, _OLDEST = 20, 25
_AGES = np.linspace(0, _OLDEST, 76)


@dataclass(frozen=True, eq=False)
class CensoringView(Frame):
    still_running: int
    # The median life by each of the three analyses, the right one first.
    medians: dict[str, float]


def study_of_length(years: float) -> CensoringView:
    """Units are installed throughout the first half of the study, and watched until its end."""
    rng = np.random.default_rng(1)
    life, watched = TRUTH.rvs(UNITS, rng), years * rng.uniform(0.5, 1, UNITS)
    time, failed = np.minimum(life, watched), life <= watched
    analyses = {
        "Counted as still running": Sample(time, failed),
        "Counted as failures": Sample(time),
        "Left out": Sample(time[failed]),
    }
    band = Look("curve", "The truth", translucent(DATA_COLOUR, 0.45), 9)
    curves, medians = [Mark(band, _AGES, TRUTH.sf(_AGES))], {}
    for (name, sample), colour, dash in zip(analyses.items(), PALETTE, DASHES, strict=False):
        fitted = fit(sample, "weibull").distribution
        curves.append(Mark(Look("curve", name, colour, 2.5, dash), _AGES, fitted.sf(_AGES)))
        medians[name] = float(fitted.median())
    charts = (
        _first_units(life[:_SHOWN], time[:_SHOWN]),
        Chart("Estimated survival", Axis(AGE_TITLE, _OLDEST), STILL_WORKING, tuple(curves)),
    )
    running, (proper, as_failures, left_out) = int((~failed).sum()), medians.values()
    sentence = (
        f"**{running}** of the {UNITS} {'is' if running == 1 else 'are'} still running. The true "
        f"median life, by which half fail, is **{TRUTH.median():.1f}** years. Counting them as "
        f"still running gives **{proper:.1f}**, counting them as failures **{as_failures:.1f}**, "
        f"and leaving them out **{left_out:.1f}**."
    )
    return CensoringView(charts, (sentence,), running, medians)


def _first_units(life: Array, time: Array) -> Chart:
    row, failed = 1 + life.argsort().argsort(), life == time
    marks = (
        level_lines(0, time, row, Look("path", "Watched", width=2)),
        level_lines(time, life, row, Look("path", "Life unseen", width=1, dash="dot")),
        Mark(FAILED, time[failed], row[failed]),
        Mark(RUNNING, time[~failed], row[~failed]),
    )
    axes = Axis(AGE_TITLE, _OLDEST), Axis("", _SHOWN + 1)
    return Chart(f"The first {_SHOWN} bearings", *axes, marks)


SCENE = Scene(
    (Control("Length of the study (years)", stops(4, 40, 0.5), 8, "{:.1f}", seconds=10),),
    study_of_length,
)
