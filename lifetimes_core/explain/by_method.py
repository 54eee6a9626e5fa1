"""One model fitted by every method, side by side."""

from collections.abc import Mapping

import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain.wording import CRITERIA, STATUS_WORDS, rows_to_table
from lifetimes_core.fitting.attempt import distances, try_fit
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.samples.sample import Sample, as_sample


def fit_by_every_method(
    sample: Sample | ArrayLike,
    model: str | Model,
    fixed: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> dict[str, Fit]:
    """By method name. A method that is not defined for the sample gives a failed fit saying so."""
    sample, fits = as_sample(sample), {}
    for method in METHODS:
        fits[method] = try_fit(sample, model, method, fixed)
        if progress:
            progress(len(fits), len(METHODS))
    return fits


def methods_table(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each method's estimates and distances from the data."""
    return rows_to_table(map(_row, fits.values()))


def _row(fit: Fit) -> dict[str, object]:
    fitted = fit.status != "failed"
    figures = {"neg_loglik": -fit.loglik, **distances(fit)}
    return {
        "Method": METHODS[fit.method].title,
        "Result": STATUS_WORDS[fit.status],
        **{p.symbol: fit.params[p.name] if fitted else None for p in fit.model.parameters},
        **{CRITERIA[name]: value if fitted else None for name, value in figures.items()},
        "Note": "" if fit.status == "converged" else fit.message,
    }
