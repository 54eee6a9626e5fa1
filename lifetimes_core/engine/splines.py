"""Spline models, whose knots come from the sample that they are to be fitted to."""

import re
from numbers import Integral

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.formulas import layers_of
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import compose, get_model
from lifetimes_core.distributions.spline import royston_parmar
from lifetimes_core.engine.observations import Observations
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted
from lifetimes_core.samples.sample import Sample, SampleLike, as_sample

MOST_KNOTS = 10
_USUAL_KNOTS = 2
_NAME = re.compile(r"spline(?:_(\d{1,3}))?")


def spline_model(sample: SampleLike, knots: int = _USUAL_KNOTS) -> Model:
    """A Royston-Parmar flexible parametric model, with knots at quantiles of the failure times.

    Its parameters are those of R's flexsurv, and are kept to where the hazard is positive.

    Args:
        sample: a Sample, a list of failure times, or SciPy's CensoredData.
        knots: the number of interior knots, from 0 to 10.

    >>> sample = lc.load_dataset("bladder_cancer").sample
    >>> lc.fit(sample, lc.spline_model(sample, knots=1)).status
    'converged'
    """
    _check_knots(knots)
    failures = Observations.of(as_sample(sample)).failures
    log_time, position = np.unique(failures.log.ravel(), return_inverse=True)
    if len(log_time) < knots + 2:
        raise DataError(
            f"Too few distinct failures: a spline with {counted(knots, 'interior knot')} needs "
            f"{knots + 2} failure times, and the data have {len(log_time)}."
        )
    shares = np.linspace(0, 1, knots + 2)
    places = _quantiles(log_time, np.bincount(position, failures.weight.ravel()), shares)
    if np.diff(places).min() < 1e-6 * np.ptp(places):
        # Heavy ties would put two knots in one place, so each time counts once.
        places = np.quantile(log_time, shares)
    return royston_parmar(tuple(places.tolist()))


def _check_knots(knots: int) -> None:
    if not isinstance(knots, Integral) or isinstance(knots, bool) or not 0 <= knots <= MOST_KNOTS:
        raise DataError(
            f"The number of knots must be a whole number from 0 to {MOST_KNOTS}, not {knots!r}."
        )


def _quantiles(values: Array, counts: Array, shares: Array) -> Array:
    """As np.quantile would give with each of the sorted values repeated `counts` times."""
    counts = counts / min(counts.min(), 1)
    last = counts.cumsum() - 1
    ranks = np.column_stack([last - counts + 1, last]).ravel()
    return np.interp(shares * last[-1], np.maximum.accumulate(ranks), np.repeat(values, 2))


def _knots_named(baseline: str) -> int | None:
    if not (match := _NAME.fullmatch(baseline)):
        return None
    _check_knots(knots := int(match[1] or _USUAL_KNOTS))
    return knots


def checked_name(name: str) -> str:
    """The name that `model_for` would give the model, or a DataError, before there are data."""
    generators, baseline = layers_of(name)
    if (knots := _knots_named(baseline)) is None:
        return get_model(name).name
    return _layered(generators, royston_parmar(tuple(map(float, range(knots + 2))))).name


def model_for(sample: Sample, model: str | Model) -> Model:
    """`get_model`, which here also knows "spline", "spline_3" and "cure(spline_1)"."""
    if isinstance(model, str):
        generators, baseline = layers_of(model)
        if (knots := _knots_named(baseline)) is not None:
            return _layered(generators, spline_model(sample, knots))
    return get_model(model)


def _layered(generators: list[str], model: Model) -> Model:
    for generator in reversed(generators):
        model = compose(generator, model)
    return model
