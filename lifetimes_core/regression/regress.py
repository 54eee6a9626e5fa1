"""Fitting a regression, and ranking baselines for one."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.splines import model_for
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.fitting.averaging.panel import akaike_weights
from lifetimes_core.regression.cox import COX, fit_cox
from lifetimes_core.regression.design import Design, build_design
from lifetimes_core.regression.laws import Kind
from lifetimes_core.regression.parametric import ParametricRegression, fit_parametric
from lifetimes_core.regression.prediction import ParametricPredictor, Prediction
from lifetimes_core.regression.result import KINDS, Regression
from lifetimes_core.regression.search import Search
from lifetimes_core.results import Result
from lifetimes_core.samples.sample import SampleLike, sample_by_row
from lifetimes_core.samples.sandwich import mean_weight
from lifetimes_core.samples.survival import normal_multiplier

SHORTLIST = (
    *("weibull", "lognormal", "loglogistic", "gamma", "gompertz"),
    *("generalized_gamma", "exponential"),
)
# A baseline this close to the lowest AIC is about as good.
_AS_GOOD = 2.0
# From this far above it, a baseline would have under 1% of the best one's weight.
_NEGLIGIBLE = 10.0


def regress(
    sample: SampleLike,
    covariates: pd.DataFrame,
    model: str | Model = "weibull",
    kind: str = "aft",
    *,
    categories: Collection[str] = (),
    reference: Mapping[str, Any] | None = None,
    transforms: Mapping[str, str] | None = None,
    shape: Collection[str] = (),
    shape_parameter: str | None = None,
    strata: str | None = None,
    cause: str | None = None,
    level: float = 0.95,
    progress: Progress | None = None,
) -> Regression:
    """Accelerated failure time (AFT), proportional hazards (PH) or Cox regression.

    Args:
        sample: the lifetimes.
        covariates: a DataFrame, row for row with the sample.
        model: the baseline, by name or as a Model, or "cox" for none.
        kind: "aft" (covariates stretch time) or "ph" (they multiply the hazard).
        categories: columns of numbers to take as categories, as all other columns are.
        reference: by column, the level that the others are compared with.
        transforms: by column, a number's scale: "log", "inverse_power", or "arrhenius_" and
            then "celsius", "fahrenheit" or "kelvin".
        shape: the columns that act on the model's shape too.
        shape_parameter: the one that they act on, where the model has several.
        strata: for Cox, a column with a baseline for each of its values.
        cause: the one failure mode to explain. Effects are then cause-specific.
        level: the confidence of the intervals.
        progress: called with the work done and the total.

    >>> import lifetimes_core as lc
    >>> sample = lc.Sample([3, 5, 6, 9, 7, 12, 15, 22])
    >>> r = lc.regress(sample, pd.DataFrame({"maker": list("AAAABBBB")}))
    >>> round(float(np.exp(r.coefficients.estimate["maker[B]"])), 1)
    2.4
    """
    is_cox, kind = model == COX, _checked_kind(kind)
    normal_multiplier(level)
    if strata is not None and not is_cox:
        raise DataError("Strata are for Cox's model. Here, let the column act on the shape too.")
    if is_cox and (shape or shape_parameter):
        raise DataError("Cox's model has no shape. Give the column as its strata instead.")
    design = build_design(
        sample_by_row(sample), covariates, _names(categories), reference, transforms, strata, cause
    )
    if is_cox:
        return fit_cox(design, level, progress)
    search = Search(design, kind, progress)
    fitted = fit_parametric(
        search, model_for(design.sample, model), level, _names(shape), shape_parameter
    )
    search.descend.finish()
    return fitted


def _names(columns: Collection[str]) -> list[str]:
    return [columns] if isinstance(columns, str) else list(columns)


def _checked_kind(kind: str) -> Kind:
    if kind not in KINDS:
        raise unknown_name("kind of regression", kind, KINDS)
    return cast(Kind, kind)


@dataclass(frozen=True, eq=False, repr=False)
class Baselines(Result):
    """The same covariates on several baselines, by name and lowest AIC first."""

    fits: dict[str, ParametricRegression]
    # The same names, in the order that they were given.
    named: tuple[str, ...]
    # Why any other could not be tried.
    refused: tuple[str, ...]

    @property
    def best(self) -> ParametricRegression:
        """The first that was named of those with about the lowest AIC."""
        sound = [self.fits[name] for name in self.named if self.fits[name].has_optimum]
        lowest = min((fit.aic for fit in sound), default=np.nan)
        return next(
            (fit for fit in sound if fit.aic <= lowest + _AS_GOOD), self.fits[self.named[0]]
        )

    @cached_property
    def weights(self) -> dict[str, float]:
        """Akaike's, by name. A single parameter takes the hazard's shape as known, so gets none."""
        sound = {name: fit for name, fit in self.fits.items() if fit.has_optimum}
        shaped = {
            name: fit for name, fit in sound.items() if len(fit.model.parameters) > 1
        } or sound
        if not shaped:
            return {}
        over = mean_weight(self.best.sample)
        scores = {name: 2 * (fit.n_params - fit.loglik / over) for name, fit in shaped.items()}
        lowest = min(scores.values())
        close = {name: score for name, score in scores.items() if score < lowest + _NEGLIGIBLE}
        return dict(zip(close, akaike_weights(list(close.values())), strict=True))

    @cached_property
    def predictor(self) -> ParametricPredictor:
        if not self.weights:
            raise DataError(f"No baseline has a proper optimum. {self.best.message}")
        panel = tuple((weight, self.fits[name].predictor) for name, weight in self.weights.items())
        return replace(self.best.wald_predictor, panel=panel)

    def at(self, values: Mapping[str, Any]) -> Prediction:
        """Predictions averaged by the `weights`, whose intervals allow for the choice."""
        self.best.design.refuse_predictions()
        return self.predictor.at(values)

    @property
    def table(self) -> pd.DataFrame:
        lowest = min((fit.aic for fit in self.fits.values() if fit.has_optimum), default=np.nan)
        rows = {
            name: (
                fit.status,
                fit.n_params,
                fit.loglik,
                fit.aic,
                fit.aic - lowest,
                self.weights.get(name, 0.0),
            )
            for name, fit in self.fits.items()
        }
        columns = ["status", "parameters", "loglik", "aic", "delta_aic", "weight"]
        return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("model")

    def _summary(self) -> list[str]:
        return [f"Baselines for {KINDS[self.best.kind]}, lowest AIC first", *self.refused]


def rank_baselines(
    sample: SampleLike,
    covariates: pd.DataFrame,
    models: Iterable[str | Model] = SHORTLIST,
    kind: str = "aft",
    *,
    level: float = 0.95,
    progress: Progress | None = None,
    **coding: Any,
) -> Baselines:
    """`regress` on each of several baselines, ranked by AIC and averaged for predictions.

    Args:
        sample: the lifetimes.
        covariates: a DataFrame, row for row with the sample.
        models: the baselines; by default seven common ones.
        kind: "aft" (covariates stretch time) or "ph" (they multiply the hazard).
        level: the confidence of the intervals.
        progress: called with the work done and the total.
        **coding: `categories`, `reference`, `transforms` and `cause`, as for `regress`.

    >>> import lifetimes_core as lc
    >>> sample = lc.Sample([3, 5, 6, 9, 7, 12, 15, 22])
    >>> len(lc.rank_baselines(sample, pd.DataFrame({"maker": list("AAAABBBB")})).table)
    7
    """
    design = build_design(sample_by_row(sample), covariates, **coding)
    return ranked(design, models, kind, level, progress)


def ranked(
    design: Design,
    models: Iterable[str | Model],
    kind: str,
    level: float,
    progress: Progress | None = None,
) -> Baselines:
    baselines = [model_for(design.sample, model) for model in dict.fromkeys(models)]
    normal_multiplier(level)
    if not baselines:
        raise DataError("Name at least one baseline.")
    fits: list[ParametricRegression] = []
    refused: dict[str, str] = {}

    def report(*_: int) -> None:
        if progress:
            progress(len(fits) + len(refused), len(baselines))

    search = Search(design, _checked_kind(kind), report)
    for model in baselines:
        try:
            fits.append(fit_parametric(search, model, level))
        except DataError as error:
            refused[model.name] = str(error)
        report()
    if not fits:
        raise DataError(next(iter(refused.values())))
    named = tuple(fit.model.name for fit in fits)
    fits.sort(key=lambda fit: (not fit.has_optimum, np.nan_to_num(fit.aic, nan=np.inf)))
    return Baselines({fit.model.name: fit for fit in fits}, named, tuple(refused.values()))
