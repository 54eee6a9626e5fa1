"""Guess the shape: the TTT plot of a fresh sample from a hidden hazard."""

from functools import cache
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.plots.lessons.common import DIAGONAL, TTT_AXES, shape_curve
from lifetimes_core.plots.live.chart import Chart, Look, Mark
from lifetimes_core.plots.live.figures import as_figure
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.shape_gallery import TYPICAL
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.plots.thinning import thinned
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.ttt import model_ttt, scaled_ttt
from lifetimes_core.samples.ttt_reading import read_ttt

_SIZES = [*(n * tens for tens in (1, 10) for n in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)), 1000]
_MOST_DOTS = 150


class Mystery(NamedTuple):
    pattern: str
    sample: Sample

    def chart(self, revealed: bool) -> Chart:
        curve = scaled_ttt(self.sample)
        drawn = thinned(curve.share, curve.ttt, most=2 * _MOST_DOTS)
        points, few = (curve.share[drawn], curve.ttt[drawn]), self.sample.n <= _MOST_DOTS
        marks = [DIAGONAL, Mark(Look("path", "The sample", PALETTE[3], 2 if few else 3), *points)]
        if few:
            marks.append(Mark(Look("dots", "", PALETTE[3], 5), *points))
        if revealed:
            truth = _signatures()[self.pattern]
            marks.append(truth._replace(look=truth.look._replace(name="The truth")))
        return Chart(f"{self.sample.n:,} lifetimes", *TTT_AXES, tuple(marks))

    def figure(self, revealed: bool) -> go.Figure:
        return as_figure(self.chart(revealed))


def draw_mystery(size: int, seed: int) -> Mystery:
    """The seed fixes the shape, so a larger size shows more of the same population."""
    rng = np.random.default_rng(seed)
    pattern = str(rng.choice(list(TYPICAL)))
    return Mystery(pattern, Sample(TYPICAL[pattern].rvs(size, rng)))


@cache
def _signatures() -> dict[str, Mark]:
    return {
        pattern: Mark(shape_curve(pattern, shape_style(pattern).title), *model_ttt(typical))
        for pattern, typical in TYPICAL.items()
    }


def _key() -> Chart:
    return Chart("The five signatures", *TTT_AXES, tuple(_signatures().values()))


def key_figure() -> go.Figure:
    return as_figure(_key())


def game_scene(seed: int, revealed: bool) -> Scene:
    def frame_at(size: int) -> Frame:
        mystery = draw_mystery(size, seed)
        tested = (
            [f"**What a test makes of it.** {read_ttt(mystery.sample).text}"] if revealed else []
        )
        return Frame((mystery.chart(revealed), _key()), tuple(tested))

    return Scene((Control("Sample size", _SIZES, 50, "{:,}"),), frame_at)
