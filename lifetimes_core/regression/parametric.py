"""Accelerated life and proportional hazards on a model of the catalogue."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.engine.messages import explain
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.requirements import check_failures as check_failure_times
from lifetimes_core.engine.search import Estimates
from lifetimes_core.engine.solver import Minimum
from lifetimes_core.engine.status import FLAT, can_spike, judge, on_spike, snapped_to_bounds
from lifetimes_core.errors import DataError
from lifetimes_core.inference.estimate import Status
from lifetimes_core.inference.questions import Interval
from lifetimes_core.inference.wald import NUDGE, row_scores
from lifetimes_core.regression.cox import fit_cox
from lifetimes_core.regression.design import check_failures
from lifetimes_core.regression.prediction import Landmarks, ParametricPredictor
from lifetimes_core.regression.result import KINDS, ChiSquareTest, Regression, without
from lifetimes_core.regression.search import Search, Solution
from lifetimes_core.regression.separation import inverse, loose_errors, plain_moves
from lifetimes_core.regression.terms import quoted
from lifetimes_core.samples.sandwich import mean_weight, widening
from lifetimes_core.samples.survival import normal_multiplier

# Past so many failures a likelihood is as good as symmetric, and past so much work too slow to ask.
_MANY_FAILURES, _MOST_WORK = 2000, 2e7
# A gain in log-likelihood that lining a few failures up by chance does not bring.
_MUCH_BETTER = 20.0


@dataclass(frozen=True, eq=False, repr=False)
class ParametricRegression(Regression):
    model: Model
    # Its intervals are the plain delta method's, but for their `critical_value`.
    wald_predictor: ParametricPredictor
    _null_loglik: float
    # The coefficients that act on the shape too, and the log-likelihood without them.
    on_shape: Array
    shape_covariance: Array
    one_shape_loglik: float

    @property
    def title(self) -> str:
        return f"{self.model.label} {KINDS[self.kind]}"

    @cached_property
    def predictor(self) -> ParametricPredictor:
        work = len(self.sample.count) * self.n_params**2
        is_plain = self.status == "converged" and not self.sample.needs_robust_errors
        if not is_plain or self.sample.n_events > _MANY_FAILURES or work > _MOST_WORK:
            return self.wald_predictor
        return self.wald_predictor.with_skew(self.design)

    @property
    def null_loglik(self) -> float:
        return self._null_loglik

    @property
    def n_coefficients(self) -> int:
        return len(self.slopes) + len(self.on_shape)

    @property
    def n_params(self) -> int:
        return len(self.model.parameters) + self.n_coefficients

    @property
    def baseline(self) -> Distribution:
        """The law of a unit whose coded covariates are all at their mean."""
        fitted = self.wald_predictor
        params = fitted.problem.params_at(fitted.point[None, : len(self.model.parameters)])
        return Distribution(self.model, {name: value.item() for name, value in params.items()})

    @property
    def shape_coefficients(self) -> pd.DataFrame:
        """On the shape parameter's log, or its logit if it is a share."""
        slopes = self.wald_predictor.point[self.n_params - len(self.on_shape) :]
        return self._wald_table(self.on_shape, slopes, self.shape_covariance)

    def shape_test(self) -> ChiSquareTest:
        """Of whether the covariates on the shape are needed. `test_name` says which test."""
        if not len(self.on_shape):
            raise DataError("No covariate acts on the shape: name some as `shape`.")
        if self.sample.needs_robust_errors:
            slopes = self.wald_predictor.point[-len(self.on_shape) :]
            return ChiSquareTest.wald(slopes, self.shape_covariance)
        gain = self.loglik - self.one_shape_loglik if self.has_optimum else np.nan
        return ChiSquareTest.of_gain(gain, len(self.on_shape))

    def acceleration(self, test: Mapping[str, Any], use: Mapping[str, Any]) -> Interval:
        """The acceleration factor: the median life in `use` over that in the `test`."""
        return self.predictor.acceleration(test, use)

    def cumulative_hazards(self, times: Array) -> Array:
        fitted = self.wald_predictor
        return fitted.distribution(fitted.point[None, None], self.design.matrix.T).cumhazard(times)[
            0
        ]

    def _wald_test(self) -> ChiSquareTest:
        fitted, at = self.wald_predictor, slice(len(self.model.parameters), None)
        return ChiSquareTest.wald(fitted.point[at], (fitted.moves.T @ fitted.moves)[at, at])

    def proportional_hazards_test(self) -> pd.DataFrame:
        return fit_cox(self.design, self.level).proportional_hazards_test()


def shape_parameters(model: Model) -> list[Parameter]:
    """The parameters that can follow covariates, the one usually called the shape first."""
    if model.law.region:
        # A spline's coefficients are bound together, so none can move alone.
        return []
    anchor = model.law.anchor.parameter if model.law.anchor else None
    free = [p for p in model.parameters if p.name != anchor and not p.domain.closed]
    return sorted(
        free, key=lambda p: (p.time_power != 0, not p.name.startswith(("shape", "sigma")))
    )


def _shape_of(model: Model, name: str | None) -> Parameter:
    choices = shape_parameters(model)
    if not choices:
        raise DataError(f"The {model.label} model has no shape for covariates to act on.")
    if name is not None and model.parameter(name) not in choices:
        raise DataError(
            f"Covariates can act on {quoted(p.name for p in choices)}, not on “{name}”."
        )
    return choices[0] if name is None else model.parameter(name)


@np.errstate(all="ignore")
def fit_parametric(
    search: Search,
    model: Model,
    level: float,
    shape: Collection[str] = (),
    shape_parameter: str | None = None,
) -> ParametricRegression:
    design, coding = search.design, search.design.coding
    if not model.parameters:
        raise DataError("A baseline needs at least one parameter, such as a scale.")
    on_shape = coding.places([coding.term(column).column for column in shape])
    parameter = _shape_of(model, shape_parameter) if shape else None
    owners = coding.owners + [coding.owners[place] for place in on_shape]
    check_failures(design.sample, owners, len(model.parameters) - 1)
    check_failure_times(Problem(model, MLE, search.pooled), design.sample)
    plain = search.solve(model)
    found = search.with_shape(plain, parameter, on_shape) if parameter else plain
    (likelihood, minimum), (own, slopes, shape_slopes) = found, found.likelihood.blocks

    covariance = inverse(minimum.hessian[0])
    status, message = _status(search, found, covariance, owners)
    holds = status in ("converged", "boundary")
    moves = plain_moves(minimum.hessian[0])
    data = likelihood.baseline.data
    predictor = ParametricPredictor(
        *(
            coding,
            model,
            search.kind,
            Landmarks(data.landmark, data.first_failure),
            likelihood.unit,
        ),
        *(parameter, on_shape, minimum.point[0], moves, level),
        critical_value=(
            _critical_value(model, design.sample.n / mean_weight(design.sample), len(owners), level)
            if holds
            else np.nan
        ),
    )
    if design.sample.needs_robust_errors and status != "failed":
        points = predictor.point + NUDGE * np.array([moves, -moves])
        nearby = (
            predictor.distribution(points[:, [k]], design.matrix.T) for k in range(len(moves))
        )
        moves = (
            widening(design.sample, np.array([row_scores(d, design.sample) for d in nearby]))
            @ moves
        )
        covariance = moves.T @ moves
    predictor = replace(predictor, moves=moves * holds)
    if not holds:
        # Beside a runaway, the other effects are those of the rows that are left, and as sound.
        rest_hold = search.runaways and minimum.settled[0] and model.name == "weibull"
        unknown = own.stop + coding.places(search.runaways)
        unknown = unknown[inverse(minimum.hessian[0]).diagonal()[unknown] > FLAT**2]
        covariance = without(
            covariance, unknown if rest_hold and len(unknown) and not parameter else slice(None)
        )
    lost = np.nan if status == "failed" else 0.0
    return ParametricRegression(
        *(design, search.kind, status, message, level, found.slopes + lost),
        likelihood.unit**2 * covariance[slopes, slopes],
        lost - float(minimum.value[0]),
        *(model, predictor, search.without_covariates(model)[1], on_shape),
        covariance[shape_slopes, shape_slopes],
        -float(plain.minimum.value[0]),
    )


def _critical_value(model: Model, units: float, coefficients: int, level: float) -> float:
    """Wider than the normal's where the spread is estimated: exactly so for a lognormal median."""
    if len(model.parameters) == 1:
        return normal_multiplier(level)
    spare = max(units - coefficients - 1, 1)
    return float(special.stdtrit(spare, (1 + level) / 2) * np.sqrt(units / spare))


def _status(
    search: Search, found: Solution, covariance: Array, owners: list[str]
) -> tuple[Status, str]:
    if search.runaways:
        return "limit", " ".join(dict.fromkeys(search.runaways.values()))
    likelihood, minimum = found
    problem, own, rest = (
        likelihood.baseline,
        likelihood.blocks[0],
        slice(likelihood.blocks[0].stop, None),
    )
    # The baseline is judged as any fit is, on its likelihood with the slopes at their best.
    hessian = minimum.hessian[0]
    held = inverse(hessian[rest, rest])
    profile = hessian[own, own] - hessian[own, rest] @ held @ hessian[rest, own]
    best = Minimum(minimum.point[:, own], minimum.value, profile[None], minimum.settled)
    params, on_bound = snapped_to_bounds(problem, found.params)
    verdict = judge(problem, best, minimum.value, on_bound)
    status: Status = verdict.item()
    if (
        status != "failed"
        and can_spike(problem)
        and on_spike(problem, best.point, np.zeros(1, int))[0]
    ):
        return "limit", "No proper optimum: the baseline closes in on a few failures."
    errors = np.sqrt((held if status == "limit" else covariance[rest, rest]).diagonal())
    loose = np.array(owners)[loose_errors(errors, likelihood, minimum)].tolist()
    if status != "failed" and loose:
        return "limit", f"With this baseline, the effect of {quoted(loose)} has no clear estimate."
    if problem.model.law.attribution and _rests_on_a_cluster(search, found, errors):
        return "limit", (
            "No trustworthy optimum: one part of the baseline has closed in on a chance cluster of "
            "failures, which would make the effects seem far better known than they are."
        )
    message = explain(problem, Estimates(params, minimum.value, verdict, best), {})
    if status == "boundary":
        message += " Those of the effects take the baseline to be held at that end."
    elif status == "limit" and likelihood.shape:
        message += f" Try one shape for all values of {quoted(owners[len(found.slopes) :])}."
    return status, message


def _rests_on_a_cluster(search: Search, found: Solution, errors: Array) -> bool:
    """Whether the effects are much sharper than the Weibull's, without a much better fit."""
    pilot = search.pilot
    if search.kind != "aft" or pilot.minimum.value[0] - found.minimum.value[0] > _MUCH_BETTER:
        return False
    usual = pilot.likelihood.unit * np.sqrt(inverse(pilot.minimum.hessian[0]).diagonal()[2:])
    return bool((found.likelihood.unit * errors[: len(usual)] < usual / 3).any())
