"""A fleet's repairs in words: their trend, how often they come, and how many lie ahead."""

import math
from dataclasses import asdict

import numpy as np
import pandas as pd

from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.field import forecast
from lifetimes_core.explain.field.account import Account, p_value, percent, round_number, span
from lifetimes_core.explain.field.history import HEADLINES, P_MEANS, estimates_table, tests_table
from lifetimes_core.explain.wording import format_time
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.processes.fleet_geometric import FleetGeometricFit
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.processes.trend import describe_step

_FEW_REPAIRS = 10


def fleet_account(fit: FleetFit, unit: str | None, level: float) -> Account:
    trend, between = fit.trend(level), fit.time_between_failures(level=level)
    shapes, p = fit.shape_interval(level), trend.lewis_robinson_pvalue
    finding = {
        "deteriorating": "Repairs come closer together as a system ages",
        "improving": "Repairs come further apart as a system ages",
        "unclear": "The repairs could be coming at a steady rate",
    }[trend.verdict]
    text = (
        f"{finding} (p {p_value(p, '= ')})." if p == p else "There is too little to test a trend.",
        f"At their present ages, each system needs a repair about every "
        f"{format_time(between.estimate, unit)} ({percent(level)} interval {span(*between[1:])}).",
    )
    warnings = list(fit.notes)
    by_shape = "deteriorating" if shapes[0] > 1 else "improving" if shapes[1] < 1 else "unclear"
    if by_shape != trend.verdict:
        warnings.append(
            f"The power law's shape is {format_number(fit.shape, 3)} ({span(*shapes)}), which says "
            "otherwise, so the evidence is mixed. It compares one system with another too, and "
            "is misled if the systems that fail more were watched for longer, or less long."
        )
    if fit.fleet.n_events < _FEW_REPAIRS and trend.verdict == "unclear":
        warnings.append(
            f"With only {fit.fleet.n_events} repairs, even a strong trend can go unseen."
        )
    footnote = (
        "The mean cumulative function is the number of repairs to an average system by each age, "
        f"with Lawless and Nadeau's band. It bends upwards if the systems wear out. {P_MEANS}"
    )
    values = {
        "systems": fit.fleet.n_systems,
        "repairs": fit.fleet.n_events,
        "verdict": trend.verdict,
        **asdict(trend),
        "time_between_failures": between._asdict(),
    }
    headline, lead = HEADLINES[trend.verdict], " ".join(text)
    return Account("Trend", headline, (lead,), (*warnings,), {}, footnote, values)


def repairs_ahead_account(
    fit: FleetFit, horizon: float, curve: Interval, unit: str | None, level: float
) -> Account:
    """`curve` is `fit.repairs_within` at `horizons_around(horizon)`."""
    expected, lower, upper = forecast.at_horizon(curve)
    headline = (
        f"In the next {format_time(horizon, unit)}, expect about {format_number(expected, 2)} "
        f"repairs across the {counted(fit.fleet.n_systems, 'system')} ({percent(level)} prediction "
        f"interval {lower:,.0f} to {upper:,.0f})."
    )
    footnote = (
        "By the power law, if every system runs on from the end of its watch for all that time. "
        "The interval allows for chance, for the uncertainty of the fit and for unlike systems."
    )
    warnings = forecast.far_ahead(horizon, float(fit.fleet.watched_to.max()), unit)
    tables = {
        "Repairs ahead": forecast.forecast_table(horizon, curve, "repairs", unit, Confidence(level))
    }
    values = {"level": level, **forecast.forecast_values(horizon, curve)}
    return Account("Repairs ahead", headline, (), warnings, tables, footnote, values)


def power_law_account(fit: FleetFit, unit: str | None, level: float) -> Account:
    trend, shapes, fleet = fit.trend(level), fit.shape_interval(level), fit.fleet
    headline = (
        f"The power law's shape is {format_number(fit.shape, 3)} ({percent(level)} interval "
        f"{span(*shapes)})."
    )
    text = (
        "Above 1 means wearing out, and below 1 improving. A system expects (age / scale)^shape "
        f"repairs, and the scale is {format_time(fit.scale, unit, 4)}.",
    )
    tests = [
        ("Lewis-Robinson", trend.lewis_robinson, trend.lewis_robinson_pvalue, "gaps of any law"),
        ("Laplace", trend.laplace, trend.laplace_pvalue, "exponential gaps"),
    ]
    last = float(fleet.watched_to.max())
    step = round_number(last / 6)
    mcf = fleet.mcf(np.append(step * np.arange(1, math.ceil(last / step - 1e-9)), last), level)
    by_age = pd.DataFrame(
        {
            f"Age ({unit})" if unit else "Age": mcf.index,
            "Systems watched": fleet.watched_at(mcf.index),
            "Repairs per system": mcf["mcf"].to_numpy(),
            "Standard error": mcf["stderr"].to_numpy(),
            f"{percent(level)} from": mcf["lower"].to_numpy(),
            f"{percent(level)} to": mcf["upper"].to_numpy(),
            "By the power law": fit.mcf(mcf.index),
        }
    )
    footnote = (
        "The verdict rests on the Lewis-Robinson test. Both tests compare each system only with "
        "itself, and are positive when repairs come closer together."
    )
    values = {
        **{name: getattr(fit, name) for name in ("params", "stderr", "loglik", "dispersion")},
        "shape_interval": shapes,
        "mcf": mcf.reset_index().to_dict("records"),
    }
    tables = {"Tests of trend": tests_table(tests), "Mean cumulative function": by_age}
    return Account("Power law and tests", headline, text, (), tables, footnote, values)


def geometric_account(fit: FleetGeometricFit, systems_differ: bool, level: float) -> Account:
    test = fit.trend(level)
    headline = f"Each gap is about {describe_step(fit.ratio)} than the one before it."
    text = (
        f"With {percent(level)} confidence, anything from {describe_step(test.lower)} to "
        f"{describe_step(test.upper)} (p {p_value(test.pvalue, '= ')}), if the systems are alike.",
    )
    if systems_differ:
        headline = "These systems differ too much to share one geometric process."
        text = (
            "Some fail more often than chance explains. That alone makes later gaps look shorter, "
            "so the ratio below is no evidence of wear.",
        )
    footnote = (
        f"A geometric process with {fit.model.label} gaps, in which wear comes with each repair "
        "and not with age. Each system's last gap counts as still running. Systems that fail more "
        "often than others supply most of the later gaps, which overstates the wear; the verdict "
        "does not rest on this fit."
    )
    names = "status", "ratio", "params", "stderr", "loglik"
    values = {"model": fit.model.name, **{n: getattr(fit, n) for n in names}, **test._asdict()}
    tables = {"Estimates": estimates_table(fit.table, fit.model)}
    return Account("Geometric process", headline, text, fit.notes, tables, footnote, values)


def system_account(
    fit: FleetFit, system: str, horizon: float, own_trend: str, unit: str | None, level: float
) -> Account:
    """`own_trend` is what its gaps alone show."""
    place = fit.fleet.place_of(system)
    repairs, age = int(fit.fleet.repairs[place]), float(fit.fleet.watched_to[place])
    usual, ahead = float(fit.mcf(age)), fit.repairs_within(horizon, level, system)
    headline = (
        f"System “{system}” has had {counted(repairs, 'repair')} in {format_time(age, unit)}, "
        f"where the fleet's rate gives {format_number(usual, 2)}."
    )
    text = (
        f"At that rate, expect about {format_number(ahead.estimate, 2)} more in the next "
        f"{format_time(horizon, unit)} ({ahead.lower:,.0f} to {ahead.upper:,.0f}).",
        own_trend,
    )
    values: dict[str, object] = {
        "system": system,
        "repairs": repairs,
        "age": age,
        "expected": usual,
    }
    ages = fit.fleet.ages[fit.fleet.owner == place]
    columns = {"Repair": np.arange(repairs) + 1, "Age": ages, "Gap": np.diff(ages, prepend=0)}
    tables = {"Its latest repairs": pd.DataFrame(columns).tail(_FEW_REPAIRS)} if repairs else {}
    values["ahead"] = ahead._asdict()
    return Account("One system", headline, text, tables=tables, values=values)
