"""Guess the shape: the TTT plot of a fresh sample from a hidden hazard."""

from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from lifetimes_core.plots.lessons.marks import HEIGHT
from lifetimes_core.plots.shape_gallery import TYPICAL, shape_line, signatures_figure
from lifetimes_core.plots.ttt import ttt_figure
from lifetimes_core.samples.sample import Sample


class Mystery(NamedTuple):
    pattern: str
    sample: Sample

    def figure(self, revealed: bool) -> go.Figure:
        truth = {"The truth": TYPICAL[self.pattern]} if revealed else {}
        figure = ttt_figure(self.sample, truth, {"The truth": shape_line(self.pattern)})
        return figure.update_layout(title_text=f"{self.sample.n:,} lifetimes", height=HEIGHT)


def draw_mystery(size: int, seed: int) -> Mystery:
    """The seed fixes the shape, so a larger size shows more of the same population."""
    rng = np.random.default_rng(seed)
    pattern = str(rng.choice(list(TYPICAL)))
    return Mystery(pattern, Sample(TYPICAL[pattern].rvs(size, rng)))


def key_figure() -> go.Figure:
    return signatures_figure(TYPICAL.values(), "The five signatures", HEIGHT)
