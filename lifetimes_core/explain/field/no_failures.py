"""Bounds from a test without failures, and the plan for such a test, in words."""

from decimal import ROUND_CEILING, Decimal, localcontext

import pandas as pd

from lifetimes_core.distributions.parameters import Domain, Parameter
from lifetimes_core.explain.field.account import Account, percent
from lifetimes_core.explain.field.questions import FieldQuestions
from lifetimes_core.explain.wording import format_chance, format_time
from lifetimes_core.fitting.no_failures import (
    demonstration_time,
    demonstration_units,
    zero_failure_bound,
)
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.samples.sample import Sample

PERCENT_FAILED = Parameter("The percentage failed", "", domain=Domain(0, 100))
USUAL_SHAPES = {
    0.5: "early failures",
    1.0: "failures at random",
    1.5: "slow wear",
    2.0: "steady wear",
    3.0: "fast wear",
    5.0: "sudden wear-out",
}
_USUAL_UNITS, _USUAL_TEST = (3, 5, 10, 20, 50, 100), 10


def no_failures_account(sample: Sample, shape: float, unit: str | None, level: float) -> Account:
    bound, oldest = zero_failure_bound(sample, shape, level), float(sample.lower.max())
    b10, scale = float(bound.ppf(0.1)), float(bound.params["scale"])
    headline = (
        f"If the Weibull shape is {shape:g}, then with {percent(level)} confidence B10 is at least "
        f"{format_time(b10, unit, 4)}."
    )
    shapes = sorted({*USUAL_SHAPES, shape})
    each = zero_failure_bound(sample, shapes, level)
    lives, lasting = each.ppf(0.1), f"Share lasting {format_time(oldest, unit)}, at least"
    text = (
        f"The scale, by which 63% have failed, is at least {format_time(scale, unit, 4)}. The data "
        f"cannot tell the shape: from {shapes[0]:g} to {shapes[-1]:g}, the bound on B10 ranges "
        f"from {format_number(lives.min(), 3)} to {format_time(lives.max(), unit)}.",
    )
    table = pd.DataFrame(
        {
            "Shape": shapes,
            "Meaning": [USUAL_SHAPES.get(value, "as assumed") for value in shapes],
            "B10, at least": lives,
            "Scale, at least": each.params["scale"],
            lasting: [format_chance(chance) for chance in each.sf(oldest)],
        }
    )
    hint = (
        f"There are no failures: all {counted(sample.n, 'unit')} are still running, so no model "
        "can be fitted. Check which status means failed."
    )
    footnote = (
        "These are one-sided lower bounds, not estimates: the true life may be far longer. Take "
        "the shape from earlier tests of the same mode of failure."
    )
    by_shape = {"shape": shapes, "scale": each.params["scale"].tolist(), "b10": lives.tolist()}
    values = {"shape": shape, "level": level, "scale": scale, "b10": b10, "by_shape": by_shape}
    tables = {"The bounds for other shapes": table}
    return Account("No failures", headline, text, (hint,), tables, footnote, values)


def demonstration_account(
    life: float, asked: FieldQuestions, unit: str | None, level: float
) -> Account:
    """For the units or the length of test that is given, or both."""
    share = PERCENT_FAILED.checked(asked.percent_failed) / 100
    given = asked.shape, share, level
    plans = []
    if asked.units is not None or asked.duration is None:
        units = _USUAL_TEST if asked.units is None else asked.units
        plans.append((units, float(demonstration_time(life, units, *given))))
    if asked.duration is not None:
        plans.append((demonstration_units(life, asked.duration, *given), asked.duration))
    (units, duration), *others = plans
    headline = (
        f"To show with {percent(level)} confidence that B{asked.percent_failed:g} is at least "
        f"{format_time(life, unit, 6)}, run {counted(units, 'unit')} for "
        f"{format_time(_rounded_up(duration), unit, 4)} each, with no failure."
    )
    text = tuple(f"Or run {counted(n, 'unit')} for {format_time(t, unit, 6)}." for n, t in others)
    numbers = sorted({*_USUAL_UNITS, *(n for n, _ in plans)})
    columns: dict[str, object] = {"Units": numbers}
    for allowed, words in enumerate(["no failure", "one failure", "two failures"]):
        columns[f"Length of test, allowing {words}"] = [
            _rounded_up(demonstration_time(life, n, *given, allowed)) if n > allowed else None
            for n in numbers
        ]
    footnote = (
        f"For a Weibull shape of {asked.shape:g}. A test longer than the life to be shown leans on "
        "that shape: if the true one is lower, the test shows less than it claims. A shorter test "
        "errs if the true shape is higher."
    )
    values = {
        "life": life,
        "share": share,
        "shape": asked.shape,
        "level": level,
        "plans": [{"units": n, "duration": t} for n, t in plans],
    }
    tables = {"Other tests that show the same": pd.DataFrame(columns)}
    return Account("Demonstration test", headline, text, (), tables, footnote, values)


def _rounded_up(duration: float) -> float:
    """To four digits. A test cut short by rounding would not quite show what it should."""
    with localcontext(prec=4, rounding=ROUND_CEILING):
        return float(+Decimal(f"{duration:.12g}"))
