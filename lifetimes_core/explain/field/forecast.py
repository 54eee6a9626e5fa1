"""The failures ahead, and the age at which to replace, in words."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.field.account import (
    Account,
    percent,
    round_number,
    rounded_percent,
    span,
)
from lifetimes_core.explain.wording import fit_label, format_time
from lifetimes_core.fitting.replacement import LEAST_SAVING, Replacement
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.samples.sample import Sample

_HORIZON = Parameter("The time ahead", "")
# A forecast's curve goes to twice the horizon, which is therefore its middle point.
_STEPS = 10
_TABLED = [_STEPS // 2, _STEPS, 2 * _STEPS]


def usual_horizon(ages: Array) -> float:
    """About a fifth of the oldest age, and at least 1 where ages are whole numbers."""
    return max(round_number(ages.max() / 5), float((ages % 1 == 0).all()))


def checked_horizon(horizon: float | None, ages: Array) -> float:
    return usual_horizon(ages) if horizon is None else float(_HORIZON.checked(horizon))


def horizons_around(horizon: float) -> Array:
    return horizon * (np.arange(2 * _STEPS + 1) / _STEPS)


def at_horizon(curve: Interval) -> Interval:
    return Interval(*(float(values[_STEPS]) for values in curve))


def forecast_table(
    horizon: float, curve: Interval, what: str, unit: str | None, confidence: Confidence
) -> pd.DataFrame:
    ahead = f"Within ({unit})" if unit else "Within"
    ends = {f"{confidence.percent} from": curve.lower, f"{confidence.percent} to": curve.upper}
    if confidence.bound:
        ends = {confidence.name(): getattr(curve, confidence.bound)}
    return pd.DataFrame(
        {
            ahead: horizons_around(horizon)[_TABLED],
            f"Expected {what}": curve.estimate[_TABLED],
            **{name: np.asarray(end)[_TABLED].astype(int) for name, end in ends.items()},
        }
    )


def forecast_values(horizon: float, curve: Interval) -> dict[str, object]:
    columns = {"horizon": horizons_around(horizon), **curve._asdict()}
    as_lists = {name: values.tolist() for name, values in columns.items()}
    return {"horizon": horizon, **at_horizon(curve)._asdict(), "curve": as_lists}


def far_ahead(horizon: float, oldest: float, unit: str | None) -> tuple[str, ...]:
    return (
        f"This looks far past the oldest age seen, {format_time(oldest, unit)}. A mode of failure "
        "that has not shown yet is not in the forecast.",
    ) * (horizon > oldest / 2)


def basis_of(fits: Mapping[str, Estimate]) -> str:
    if len(fits) > 1:
        return f"the average of {len(fits)} models"
    return f"the {fit_label(next(iter(fits.values())))} model, taken to be right"


def forecast_account(
    sample: Sample,
    horizon: float,
    curve: Interval,
    basis: str,
    unit: str | None,
    confidence: Confidence,
) -> Account:
    """`curve` is the forecast at `horizons_around(horizon)`."""
    running, oldest = sample.n - sample.n_events, float(sample.time.max())
    expected, lower, upper = at_horizon(curve)
    ends = {"lower": f"{lower:,.0f}", "upper": f"{upper:,.0f}"}
    reach = ends[confidence.bound] if confidence.bound else " to ".join(ends.values())
    headline = (
        f"In the next {format_time(horizon, unit)}, expect about {format_number(expected, 2)} of "
        f"the {counted(running, 'unit')} still running to fail "
        f"({confidence.name('prediction interval')} {reach})."
    )
    warnings = far_ahead(horizon, oldest, unit)
    footnote = (
        f"By {basis}. The interval allows for chance and for the uncertainty of the fit. Every "
        "unit that has not failed is taken to be still in service, and to run for all that time; "
        "new units and replacements are not counted."
    )
    tables = {"Failures ahead": forecast_table(horizon, curve, "failures", unit, confidence)}
    values = {"running": running, "level": confidence.two_sided, **forecast_values(horizon, curve)}
    return Account("Forecast", headline, (), warnings, tables, footnote, values)


def replacement_account(
    plan: Replacement, sample: Sample, prices: tuple[float, float], basis: str, unit: str | None
) -> Account:
    """`prices` are the costs of a planned replacement and of a failure."""
    (age, youngest, latest), level = plan.age, percent(plan.level)
    saving, oldest = rounded_percent(plan.saving.estimate), float(sample.time.max())
    text: list[str] = []
    if np.isinf(age):
        headline = f"Run each unit until it fails. {_why_not(plan, *prices)}"
        if np.isfinite(youngest):
            text.append(
                "The data do not rule out that replacing pays, at an age of "
                f"{format_time(youngest, unit)} or more."
            )
    elif plan.saving.lower <= 0:
        headline = (
            f"Replacing at {format_time(age, unit)} may save about {saving}, but these data do "
            "not show that it pays."
        )
        text.append(f"With {level} confidence, the best age is {span(youngest, latest)}.")
    else:
        headline = f"Replace each unit at {format_time(age, unit)}, and save about {saving}."
        least, most = map(rounded_percent, plan.saving[1:])
        text.append(
            f"With {level} confidence, the best age is {span(youngest, latest)}, and the saving "
            f"{least} to {most}."
        )
    if np.isfinite(age):
        text.append(
            f"The cost for each unit of time in service is then {format_number(plan.cost, 3)}, "
            f"against {format_number(plan.cost_at_failure, 3)} if units run until they fail."
        )
    warnings = (
        f"That age is past the oldest unit, at {format_time(oldest, unit)}, so it rests on the "
        "model alone.",
    ) * (oldest < age < np.inf)
    footnote = (
        f"By {basis}, with a cost of {format_number(prices[0])} for a planned replacement and "
        f"{format_number(prices[1])} for a failure. Each replacement is taken to be as good as new."
    )
    values = {
        "planned_cost": prices[0],
        "failure_cost": prices[1],
        "age": plan.age._asdict(),
        "saving": plan.saving._asdict(),
        "cost": plan.cost,
        "cost_at_failure": plan.cost_at_failure,
        "hazard_rises": plan.hazard_rises,
    }
    return Account("Replacement age", headline, (*text,), warnings, {}, footnote, values)


def _why_not(plan: Replacement, planned_cost: float, failure_cost: float) -> str:
    if failure_cost <= planned_cost:
        return "A failure costs no more than a planned replacement, so nothing can be saved."
    if not plan.hazard_rises:
        return "The hazard does not rise with age, so it gives no reason to replace early."
    return (
        "The hazard does not rise enough to give a reason to replace early: at these costs, no "
        f"age saves even {percent(LEAST_SAVING)}."
    )
