"""What the lessons' charts and sentences have in common."""

import numpy as np
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Array
from lifetimes_core.plots.live.chart import Axis, Look, Mark
from lifetimes_core.plots.shape_gallery import shape_line
from lifetimes_core.plots.style import PALETTE

STILL_WORKING = Axis("Share surviving", 1.03, percent=True)
TTT_AXES = Axis("Share failed", 1), Axis("Scaled time on test", 1)
DIAGONAL = Mark(Look("path", width=1, dash="dot"), [0, 1], [0, 1])
FAILED = Look("dots", "Failed", PALETTE[1], 9, symbol="x")
RUNNING = Look("dots", "Still running", PALETTE[0], 9, symbol="triangle-right")


def shape_curve(pattern: str, name: str = "", width: float = 3) -> Look:
    return Look("curve", name, **shape_line(pattern, width))


def early_ages(oldest: float, count: int = 101) -> Array:
    """Closest at the start, where a falling hazard is steep, and without 0, where it is inf."""
    return oldest * np.linspace(0.01, 1, count) ** 2


def adding_up(parts: ArrayLike, decimals: int) -> Array:
    """The parts rounded so that they add up to their rounded total, as a reader will check."""
    exact = np.asarray(parts, dtype=float) * 10**decimals
    whole = np.floor(exact)
    whole[np.argsort(whole - exact)[: round(exact.sum() - whole.sum())]] += 1
    return whole / 10**decimals
