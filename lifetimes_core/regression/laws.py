"""What a unit's covariates do to the baseline's law."""

from dataclasses import replace
from typing import Literal

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs, Time
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.distributions.transforms import sf_power

Kind = Literal["aft", "ph"]
# The parameter that covariates add to a law: the factor on time, or on the hazard.
FACTOR = "factor"


def slowed(inner: Logs, log_factor: Values) -> Logs:
    """From a law's values at t over the factor, those of the stretched law at t."""
    return Logs(
        cdf=lambda _: inner.cdf,
        sf=lambda _: inner.sf,
        cumhazard=lambda _: inner.cumhazard,
        pdf=lambda _: inner.pdf - log_factor,
        hazard=lambda _: inner.hazard - log_factor,
        noise=lambda _: inner.noise,
    )


def stretched(law: Law) -> Law:
    """Every lifetime times the factor. A threshold is given as it is after the stretch."""

    def own(p: Params) -> Params:
        return {**p, law.threshold: p[law.threshold] / p[FACTOR]} if law.threshold else p

    def logs(t: Time, p: Params) -> Logs:
        log_factor = np.log(p[FACTOR])
        return slowed(law.logs(Time(t.x / p[FACTOR], t.log - log_factor), own(p)), log_factor)

    def support(p: Params) -> tuple[Values, Values]:
        start, end = law.support(own(p)) if law.support else (0.0, np.inf)
        return start * p[FACTOR], end * p[FACTOR]

    return replace(
        law,
        logs=logs,
        support=law.support and support,
        log_quantile=lambda level, p: law.log_quantile(level, own(p)) + np.log(p[FACTOR]),
        parts=tuple(map(stretched, law.parts)),
        anchor=None,
        attribution=None,
    )


def with_factor(kind: Kind, law: Law) -> Law:
    return stretched(law) if kind == "aft" else sf_power(law, FACTOR)


def reshaped(params: Params, shape: Parameter | None, change: Array) -> Params:
    if shape is None:
        return params
    moved = shape.domain.from_real(shape.domain.to_real(params[shape.name]) + change)
    return {**params, shape.name: moved}
