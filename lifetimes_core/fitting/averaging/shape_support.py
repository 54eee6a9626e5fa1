"""How strongly the data support each shape of the hazard, over the ages observed."""

from collections.abc import Iterable, Mapping

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.engine.observations import Observations
from lifetimes_core.samples.sample import Sample

SHAPES = tuple(map(shape_name, ("C", "I", "D", "DI", "ID")))
# For a hazard that turns more than once.
MANY_TURNS = "several turns"
# Several members cannot rise without falling again, which gives a hump a head start.
_CLEAR = dict.fromkeys(SHAPES, 0.84) | {shape_name("ID"): 0.92}
_OUTERMOST = 0.04
_POSSIBLE = 0.03
_AGES = 24
# A rise or fall counts if it is this much of the whole range of the log hazard.
_SMALLEST_LEG = 0.02


def ages_observed(sample: Sample) -> list[Array]:
    """From the first failure to the last, and the same without the outermost few.

    A model can turn where one or two failures are all the evidence. Such a turn shows in one span
    only, and so is never clear. There is no span if the data speak of one age alone.
    """
    data = Observations.of(sample)
    ends = np.unique(np.append(sample.lower, sample.upper[np.isfinite(sample.upper)]))
    if np.count_nonzero(ends) < 2:
        return []
    spans = []
    for trimmed in (0, _OUTERMOST):
        first, last = (data.failure_quantile(p)[0] for p in (trimmed, 1 - trimmed - 1e-12))
        last = last if last > first else ends[-1]
        ages = np.geomspace(first, last, _AGES // 2), np.linspace(first, last, _AGES // 2)
        spans.append(np.unique(np.concatenate(ages)))
    return spans


@np.errstate(all="ignore")
def support_among(points: Distribution, shares: Array, ages: Array) -> dict[str, float]:
    """The share of confidence in each shape, among one model's plausible parameters."""
    log_hazard = np.broadcast_to(points.loghazard(ages), (*shares.shape, len(ages)))
    usable = np.isfinite(log_hazard).all(axis=-1)
    names, shares = shapes_of(log_hazard[usable]), shares[usable]
    return {str(name): shares[names == name].sum() / shares.sum() for name in np.unique(names)}


def shapes_of(log_hazard: Array) -> Array:
    """The name for each row."""
    smallest = _SMALLEST_LEG * np.ptp(log_hazard, axis=-1, keepdims=True) + 1e-6
    has_risen = log_hazard - np.minimum.accumulate(log_hazard, axis=-1) > smallest
    has_fallen = np.maximum.accumulate(log_hazard, axis=-1) - log_hazard > smallest
    backward = log_hazard[:, ::-1]
    will_fall = (backward - np.minimum.accumulate(backward, axis=-1) > smallest)[:, ::-1]
    will_rise = (np.maximum.accumulate(backward, axis=-1) - backward > smallest)[:, ::-1]
    peak, trough = (has_risen & will_fall).any(axis=-1), (has_fallen & will_rise).any(axis=-1)
    cases = peak & trough, peak, trough, has_risen.any(axis=-1), has_fallen.any(axis=-1)
    return np.select(cases, [MANY_TURNS, *map(shape_name, ("ID", "DI", "I", "D"))], SHAPES[0])


def pooled(parts: Iterable[tuple[float, Mapping[str, float]]]) -> dict[str, float]:
    """Weighted supports added up, the best supported first."""
    total = dict.fromkeys(SHAPES, 0.0)
    for weight, support in parts:
        for name, share in support.items():
            total[name] = total.get(name, 0.0) + weight * share
    whole = sum(total.values())
    return {name: float(total[name] / whole) for name in sorted(total, key=lambda n: -total[n])}


def clear_shape(support: Mapping[str, float], failures: float) -> str | None:
    """A few failures can hide a turn that no member suspects, so they must give more support."""
    needed = {name: min(clear + 2 / failures, 0.95) for name, clear in _CLEAR.items()}
    more = 60 / failures**2
    return next((name for name in SHAPES if support[name] >= min(needed[name] + more, 0.99)), None)


def possible_shapes(support: Mapping[str, float], failures: float) -> list[str]:
    if clear := clear_shape(support, failures):
        return [clear]
    return [
        name for rank, (name, share) in enumerate(support.items()) if rank < 2 or share >= _POSSIBLE
    ]
