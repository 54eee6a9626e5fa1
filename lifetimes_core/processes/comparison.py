"""Processes and first-gap models side by side."""

from collections.abc import Iterable, Mapping

import pandas as pd
from numpy.typing import ArrayLike

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.engine.status import WITH_OPTIMUM
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.notes import Note
from lifetimes_core.processes.gaps import as_gaps
from lifetimes_core.processes.geometric import (
    DEFAULT_MODEL,
    fit_geometric_process,
    fit_renewal_process,
)
from lifetimes_core.processes.power_law import fit_power_law_process
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.samples.history import History
from lifetimes_core.samples.sample import Sample

USUAL_MODELS = ("power_lindley", "lognormal", "gamma", "inverse_gaussian", "weibull", "exponential")
_FAR_IN_AIC = 10
_SCORES = ["n_params", "loglik", "aic", "mse", "mpe", "status", "message"]


def compare_processes(gaps: Sample | ArrayLike, model: str | Model = DEFAULT_MODEL) -> pd.DataFrame:
    """The geometric, renewal and power-law processes by maximum likelihood, lowest AIC first."""
    if isinstance(gaps, History):
        # AIC compares fits to the same data, and only the power law can use part of a gap.
        gaps = gaps.replaced(watched_from=gaps.first_age)
    fits: dict[str, ProcessFit] = {
        "geometric": fit_geometric_process(gaps, model),
        "renewal": fit_renewal_process(gaps, model),
        "power_law": fit_power_law_process(gaps),
    }
    return _ranked({name: _scores(fit) for name, fit in fits.items()}, "process", _SCORES)


def compare_first_gap_models(
    gaps: Sample | ArrayLike,
    models: Iterable[str | Model] = USUAL_MODELS,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """A geometric process with each model, lowest AIC first. One that cannot be fitted says why."""
    names = [models] if isinstance(models, str) else models
    sample, chosen = as_gaps(gaps), list(dict.fromkeys(map(get_model, names)))
    if not chosen:
        raise DataError("Choose at least one model to fit.")
    rows: dict[str, dict[str, object]] = {}
    for model in chosen:
        try:
            fit = fit_geometric_process(sample, model)
            rows[model.name] = {"ratio": fit.ratio, **_scores(fit)}
        except DataError as error:
            failure = {"status": "failed", "message": str(error)}
            rows[model.name] = {"n_params": len(model.parameters) + 1, **failure}
        if progress:
            progress(len(rows), len(chosen))
    return _ranked(rows, "model", ["ratio", *_SCORES])


def misfit_notes(models: pd.DataFrame, chosen: str) -> tuple[str, ...]:
    """From `compare_first_gap_models`: a warning if another model fits far better."""
    lead = models.loc[chosen, "delta_aic"]
    if not lead > _FAR_IN_AIC:
        return ()
    best = get_model(models.index[models["delta_aic"] == 0][0])
    return (
        Note(
            f"The {best.label} model fits these gaps far better (its AIC is "
            f"{format_number(lead, 2)} lower). A poor model can invent a trend or hide one.",
            "poor_model",
            "warning",
        ),
    )


def _scores(fit: ProcessFit) -> dict[str, object]:
    return {name: getattr(fit, name) for name in _SCORES}


def _ranked(rows: Mapping[str, dict[str, object]], kind: str, columns: list[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows.values(), pd.Index(rows, name=kind), columns).sort_values("aic")
    best = table["aic"][table["status"].isin(WITH_OPTIMUM)].min()
    table.insert(columns.index("aic") + 1, "delta_aic", table["aic"] - best)
    return table
