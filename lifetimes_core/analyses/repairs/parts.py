"""The words and tables that one system's sections share with a fleet's."""

import pandas as pd

from lifetimes_core.analyses.counts_ahead import counts_ahead, usual_horizon
from lifetimes_core.distributions.model import Model
from lifetimes_core.document.blocks import Aside, Lead, Section, Table, answer_section
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.formatting import (
    counted,
    format_level,
    format_number,
    format_pvalue,
    format_time,
)
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.processes.fleet_trend import FleetTrend
from lifetimes_core.processes.trend import Trend, describe_step
from lifetimes_core.samples.fleet import Fleet

VERDICTS = {
    "deteriorating": Lead("Wearing out: failures are coming faster.", tone="bad"),
    "improving": Lead("Improving: failures are coming more slowly.", tone="good"),
    "unclear": Lead("No clear trend.", tone="level"),
}


def meaning_of_p(level: float) -> str:
    return (
        "p is the chance of a trend this strong if there were none; below "
        f"{format_number(1 - level)} it is taken as real."
    )


def ratio_range(lower: float, upper: float, pvalue: float, level: float) -> str:
    return (
        f"With {format_level(level)} confidence, anything from {describe_step(lower)} to "
        f"{describe_step(upper)} ({format_pvalue(pvalue)})"
    )


def horizon_for(fleet: Fleet) -> float:
    """By how long the systems were watched, not by how old they are."""
    return usual_horizon(fleet.watched_to - fleet.watched_from)


def repairs_ahead(
    fit: FleetFit, horizon: float, level: float, unit: str | None, name: str
) -> Section:
    """How many repairs a fleet, or a fleet of one, will need in a period."""
    fleet, running = fit.fleet, int(fit.fleet.in_service.sum())
    ahead = counts_ahead(fit.repairs_within, horizon, unit, Confidence(level))
    if not running:
        none = Lead("No repairs lie ahead: everything in this log is marked as scrapped.")
        return answer_section(name, "Repairs ahead", none, values=ahead.values)
    scrapped = fleet.n_systems - running
    steady = horizon * fleet.n_events / (fleet.watched_to - fleet.watched_from).sum()
    across = f" across the {counted(running, 'system')}{' still in service' * bool(scrapped)}"
    lead = Lead(
        f"In the next {format_time(horizon, unit)}, expect about "
        f"{format_number(ahead.expected.estimate, 2)} repairs{across * (fleet.n_systems > 1)} "
        f"({ahead.interval}).",
        f"The {scrapped:,} scrapped will need none." * bool(scrapped)
        + f"With no trend, it would be {format_number(steady, 2)}." * (fleet.n_systems == 1),
        warnings=ahead.warnings(fleet.watched_to.max()),
    )
    footnote = (
        "By the power law, if every system in service runs on from the end of its watch for all "
        "that time. The interval allows for chance, for the uncertainty of the fit and for unlike "
        "systems."
        if fleet.n_systems > 1
        else "By the power law, from the end of the watch. The interval allows for chance and for "
        "the uncertainty of the fit. It is wider than it need be if the gaps are regular."
    )
    blocks = lead, *ahead.evidence("repairs"), Aside(footnote)
    return answer_section(name, "Repairs ahead", *blocks, values=ahead.values)


def tests_table(trend: Trend | FleetTrend, *more: tuple[str, float, float, str]) -> Table:
    """The test that the verdict rests on comes first."""
    laplace = "Laplace", trend.laplace, trend.laplace_pvalue, "exponential gaps"
    robust = "Lewis-Robinson", trend.lewis_robinson, trend.lewis_robinson_pvalue, "gaps of any law"
    tests = [robust, laplace, *more]
    if isinstance(trend, Trend):
        ratio = "Likelihood ratio of a = 1", trend.lr_statistic, trend.lr_pvalue, "the chosen model"
        tests = [ratio, laplace, robust]
    rows = [(name, z, format_pvalue(p, ""), assumes) for name, z, p, assumes in tests]
    frame = pd.DataFrame(rows, columns=["Test", "Statistic", "p-value", "Assumes"])
    return Table(frame, "Tests of trend", "trend_tests")


def estimates_table(table: pd.DataFrame, model: Model, digits: int = 4) -> Table:
    """From a geometric process's own `table`."""
    meanings = ["Above 1 the gaps shrink; below 1 they grow."]
    columns = {
        "Parameter": ["Ratio a", *(p.symbol for p in model.parameters)],
        # In a long history, a ratio that matters can round to 1 at the usual four digits.
        "Estimate": [format_number(x, digits) if digits > 4 else x for x in table["estimate"]],
        "Standard error": table["stderr"].to_numpy(),
        "Meaning": meanings + [p.meaning for p in model.parameters],
    }
    return Table(pd.DataFrame(columns), "Estimates", "estimates")


def attributes(fit: object, *names: str) -> dict[str, object]:
    return {name: getattr(fit, name) for name in names}
