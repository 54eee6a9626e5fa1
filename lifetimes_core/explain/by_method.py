"""One model fitted by every method, side by side."""

from collections.abc import Mapping
from contextlib import suppress

import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.explain.wording import (
    BOOTSTRAP_P,
    CRITERIA,
    STATUS_WORDS,
    TEXTBOOK_P,
    rows_to_table,
)
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.samples.sample import Sample, as_sample

_FIGURES = {
    **{name: CRITERIA[name] for name in ("w_star", "a_star", "ks")},
    "ks_textbook_pvalue": TEXTBOOK_P,
    "ks_pvalue": BOOTSTRAP_P,
}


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


def methods_table(
    fits: Mapping[str, Fit], bootstrap: int = 0, progress: Progress | None = None
) -> pd.DataFrame:
    """Each method's estimates, distances from the data and KS p-values.

    With `bootstrap` samples, each refitted by its own method, there is an honest p-value too.
    """
    rows = []
    for fit in fits.values():
        rows.append(_row(fit, bootstrap))
        if progress:
            progress(len(rows), len(fits))
    return rows_to_table(rows)


def _row(fit: Fit, bootstrap: int) -> dict[str, object]:
    fitted, goodness = fit.status != "failed", None
    with suppress(DataError):
        goodness = fit.goodness_of_fit(bootstrap) if fitted else None
    return {
        "Method": METHODS[fit.method].title,
        "Result": STATUS_WORDS[fit.status],
        **{p.symbol: fit.params[p.name] if fitted else None for p in fit.model.parameters},
        CRITERIA["neg_loglik"]: -fit.loglik if fitted else None,
        **{heading: getattr(goodness, name, None) for name, heading in _FIGURES.items()},
        "Note": "" if fit.status == "converged" else fit.message,
    }
