"""Quantiles for laws that have none in closed form."""

from collections.abc import Callable

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.logs import Logs


def invert(
    logs_at: Callable[[Array], Logs], odds: Values, guess: Values, most_steps: int = 200
) -> Array:
    """The v at which `logs_at(v)` has these log odds. Its density must be with respect to v.

    Newton's method inside a bracket, which doubles its reach until it holds the root.
    """
    v = np.asarray(np.where(np.isfinite(guess), guess, 0.0) + np.zeros_like(odds))
    low, high, last_step = (np.full_like(v, end) for end in (-np.inf, np.inf, np.inf))
    reach = 2.0
    done = ~np.isfinite(odds)
    for _ in range(most_steps):
        logs = logs_at(v)
        # asinh straightens tails whose log odds grow exponentially.
        miss = np.arcsinh(logs.odds) - np.arcsinh(odds)
        slope = np.exp(logs.hazard - logs.cdf) / np.hypot(1, logs.odds)
        low, high = np.where(miss < 0, v, low), np.where(miss > 0, v, high)
        newton = -miss / slope
        arrived = (np.abs(miss) < 1e-9) & (np.abs(newton) < 1e-6)
        bracketed = np.isfinite(high - low)
        limit = np.where(bracketed, last_step / 2, reach)
        sound = (np.abs(newton) <= limit) & (v + newton > low) & (v + newton < high)
        fallback = np.where(bracketed, (low + high) / 2 - v, -np.sign(miss) * reach)
        step = np.where(done, 0, np.where(sound | arrived, newton, fallback))
        done = done | arrived | ~(np.abs(step) > 4e-16 * np.abs(v))
        v, reach = v + step, reach * 2
        last_step = np.where(sound, np.abs(step), np.inf)
        if done.all():
            break
    return np.where(np.isfinite(odds), v, odds)
