"""One interval from several models' profiles, by averaging their tail areas.

With r the signed root of a model's profile deviance for θ, and w its weight, the interval's ends
and the estimate solve Σ w Φ(r(θ)) = 0.025, 0.975 and 0.5 (Fletcher and Turek, 2011).
"""

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array

# Quantities are logarithms, so this is as good as infinite.
_FAR = 1e4
_HALVINGS = 46


def averaged_quantiles(profiles: Array, scores: Array, weights: Array, areas: Array) -> Array:
    """Where the averaged tail area reaches each of `areas`, as (area, quantity).

    `profiles` are (model, knot, quantity), rising with the knot. `scores` are the normal scores of
    those knots, as (model, knot). A model whose profile is NaN has no say in that quantity.
    """
    values = np.clip(profiles, -_FAR, _FAR).transpose(0, 2, 1)[:, None]
    has_say = ~np.isnan(values).any(axis=-1)
    say = weights[:, None, None] * has_say
    say = say / say.sum(axis=0)
    values, knots = np.where(has_say[..., None], values, 0), scores.shape[1]
    model, quantity = np.arange(len(values))[:, None, None], np.arange(values.shape[2])

    def area_below(theta: Array) -> Array:
        passed = (values <= theta[..., None]).sum(axis=-1)
        knot = np.clip(passed, 1, knots - 1)
        low, high = values[model, 0, quantity, knot - 1], values[model, 0, quantity, knot]
        share = (theta - low) / np.where(high > low, high - low, 1)
        score = scores[model, knot - 1] * (1 - share) + scores[model, knot] * share
        # Past the outermost knots the profile runs straight on, unless it had come to a stop.
        score = np.where(high > low, score, np.where(passed == 0, -np.inf, np.inf))
        return (say * special.ndtr(score)).sum(axis=0)

    middle, step = np.zeros((len(areas), len(quantity))), np.arcsinh(_FAR)
    for _ in range(_HALVINGS):
        step /= 2
        middle += np.where(area_below(np.sinh(middle)) < areas[:, None], step, -step)
    return np.where(has_say.any(axis=0), np.sinh(middle), np.nan)
