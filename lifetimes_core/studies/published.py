"""A paper's printed fits of a data set, beside the same fits made here."""

import math
from collections.abc import Mapping

import pandas as pd

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError
from lifetimes_core.explain.wording import CRITERIA, STATUS_WORDS, rows_to_table
from lifetimes_core.fitting.fit import fit
from lifetimes_core.formatting import format_number, listed
from lifetimes_core.processes.geometric import fit_geometric_process
from lifetimes_core.samples.datasets import Dataset, Publication, PublishedFit

PUBLISHED, OURS = "Published", "Ours"
_HEADINGS = {
    "ratio": "Ratio a",
    **{name: CRITERIA[name] for name in ("neg_loglik", "aic", "w_star", "a_star", "ks")},
    "ks_textbook_pvalue": "Textbook KS p",
    "ks_bootstrap_pvalue": "Bootstrap KS p",
    "mse": "MSE*",
    "mpe": "MPE",
}
# How far apart, as (relative, absolute), two figures may lie and still agree. Papers print about
# four decimals. A likelihood is judged by its difference, whatever its size.
_CLOSE = (5e-3, 2e-4)
_CLOSE_BY_NAME = {"neg_loglik": (0, 0.005), "aic": (0, 0.01), "ratio": (0, 1e-4)}


def published_beside_ours(
    dataset: Dataset, bootstrap: int = 0, progress: Progress | None = None
) -> pd.DataFrame:
    """Two rows for each of the paper's models: what it prints, and the same figures from here.

    Bootstrap p-values are found from `bootstrap` samples. Being random, they are never said to
    differ.
    """
    if dataset.published is None:
        raise DataError(f"No published fits are recorded for “{dataset.title}”.")
    printed_fits, names, rows = dataset.published.fits, _printed_names(dataset.published), []
    for done, printed in enumerate(printed_fits, 1):
        model = get_model(printed.model)
        ours, status = _our_fit(dataset, model, bootstrap * ("ks_bootstrap_pvalue" in names))
        note = _agreement(printed, ours, dataset.published.decimals)
        if status != "converged":
            note += f" {STATUS_WORDS[status]}."
        rows.append(_row(model, PUBLISHED, printed, names, ""))
        rows.append(_row(model, OURS, ours, names, note))
        if progress:
            progress(done, len(printed_fits))
    return rows_to_table(rows)


def published_table(published: Publication) -> pd.DataFrame:
    """What a paper prints, alone: a row for each model."""
    names = _printed_names(published)
    rows = [_row(get_model(fit.model), PUBLISHED, fit, names, "") for fit in published.fits]
    return rows_to_table(rows).drop(columns=["From", "Note"], errors="ignore")


def _printed_names(published: Publication) -> list[str]:
    return [name for name in _HEADINGS if any(name in fit.figures for fit in published.fits)]


def _our_fit(dataset: Dataset, model: Model, bootstrap: int) -> tuple[PublishedFit, str]:
    if dataset.published and dataset.published.geometric_process:
        process = fit_geometric_process(dataset.sample, model)
        figures = {name: getattr(process, name) for name in ("ratio", "aic", "mse", "mpe")}
        figures["neg_loglik"] = -process.loglik
        return PublishedFit(model.name, process.params, figures), process.status
    result = fit(dataset.sample, model)
    goodness = result.goodness_of_fit(bootstrap)
    figures = {n: getattr(goodness, n) for n in ("w_star", "a_star", "ks", "ks_textbook_pvalue")}
    figures |= {"neg_loglik": -result.loglik, "aic": result.aic}
    figures["ks_bootstrap_pvalue"] = goodness.ks_pvalue
    return PublishedFit(model.name, result.params, figures), result.status


def _row(
    model: Model, source: str, fitted: PublishedFit, names: list[str], note: str
) -> dict[str, object]:
    estimates = (
        f"{p.symbol} {format_number(fitted.params[p.name], 5)}"
        for p in model.parameters
        if p.name in fitted.params
    )
    return {
        "Model": model.label,
        "From": source,
        "Estimates": ", ".join(estimates) or None,
        **{_HEADINGS[name]: fitted.figures.get(name) for name in names},
        "Note": note,
    }


def _agreement(printed: PublishedFit, ours: PublishedFit, decimals: int) -> str:
    apart = [_HEADINGS[name] for name in _apart(printed.figures, ours.figures, decimals)]
    if _apart(printed.params, ours.params, decimals):
        apart.insert(0, "estimates")
    return f"Differs in {listed(apart)}." if apart else "Agrees."


def _apart(printed: Mapping[str, float], ours: Mapping[str, float], decimals: int) -> list[str]:
    def close(name: str) -> bool:
        relative, absolute = _CLOSE_BY_NAME.get(name, _CLOSE)
        # Papers cut their last digit short as often as they round it.
        absolute = max(absolute, 10.0**-decimals)
        near = math.isclose(printed[name], ours[name], rel_tol=relative, abs_tol=absolute)
        # Some likelihoods are printed with a single decimal.
        return near or (name in ("neg_loglik", "aic") and printed[name] == round(ours[name], 1))

    return [name for name in printed if name != "ks_bootstrap_pvalue" and not close(name)]
