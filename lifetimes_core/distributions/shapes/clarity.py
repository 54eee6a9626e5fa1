"""How plainly a hazard shows its shape on ordinary axes, for choosing examples."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution

J, REVERSED_J = "J", "reversed J"
# The pattern of which each is a special form.
J_FORMS = {J: "I", REVERSED_J: "D"}
# Nearer the start than this, a line cannot be told from the axis beside it.
_CLEAR_OF_AXIS = 0.03
_PLAIN_ENOUGH = 0.6


def plotted_ages(d: Distribution) -> tuple[Array, Array, Array]:
    """The start, the median and the end of a plot of each member of a batch."""
    start, median, most, last = d.failure_ppf(np.array([[0], [0.5], [0.8], [0.99]]))
    return start, median, np.minimum(last, np.maximum(start + 10 * (median - start), most))


def clarity(d: Distribution, patterns: Array, turns: Array) -> Array:
    """How well the least obvious rise or fall shows, from 0 to 1. `turns` has a row per turn."""
    start, median, end = plotted_ages(d)
    first = start + _CLEAR_OF_AXIS * (end - start)
    edges = np.vstack([first, np.where(np.isnan(turns), end, turns), end])
    # A turn that is out of sight still counts for a little, since other axes can show it.
    slight = 0.01 * _least_leg(d, patterns, edges, np.inf)
    seen = _least_leg(d, patterns, np.clip(edges, first, end), 2.5 / (end - start))
    spread_out = np.minimum(10 * (median - start) / (end - start), 1)
    return np.minimum(np.fmax(seen, slight) / _PLAIN_ENOUGH, 1) * spread_out


def _least_leg(d: Distribution, patterns: Array, edges: Array, per_width: Array | float) -> Array:
    heights = d.hazard(edges)
    rise = np.where(patterns == "C", 1, np.abs(np.diff(heights, axis=0)) / heights.max(axis=0))
    width = np.abs(np.diff(edges, axis=0)) * per_width
    is_leg = np.arange(len(rise))[:, None] < np.strings.str_len(patterns)
    return np.where(is_leg, np.fmin(rise, width), np.inf).min(axis=0)


def j_forms(d: Distribution) -> dict[str, Array]:
    """Which members sag like the letter, if monotone: a long low stretch and one steep end."""
    start, _, end = plotted_ages(d)
    shares = np.array([[_CLEAR_OF_AXIS], [0.25], [0.5], [0.8], [0.9], [1]])
    first, early, middle, late, later, last = d.hazard(start + shares * (end - start))
    # Without this, a hazard that levels off like an S would pass for a J.
    ever_steeper = last - later > 1.1 * (later - late)
    return {
        J: (first < 0.2 * last) & (middle - first < 0.15 * (last - first)) & ever_steeper,
        REVERSED_J: (last < 0.2 * first) & (early - last < 0.22 * (first - last)),
    }
