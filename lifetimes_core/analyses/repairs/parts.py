"""The words and tables that one system's sections share with a fleet's."""

import pandas as pd

from lifetimes_core.distributions.model import Model
from lifetimes_core.document.blocks import Lead, Table
from lifetimes_core.formatting import format_level, format_number, format_pvalue
from lifetimes_core.processes.fleet_trend import FleetTrend
from lifetimes_core.processes.trend import Trend, describe_step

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


def tests_table(trend: Trend | FleetTrend) -> Table:
    """The test that the verdict rests on comes first."""
    laplace = "Laplace", trend.laplace, trend.laplace_pvalue, "exponential gaps"
    robust = "Lewis-Robinson", trend.lewis_robinson, trend.lewis_robinson_pvalue, "gaps of any law"
    tests = [robust, laplace]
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
