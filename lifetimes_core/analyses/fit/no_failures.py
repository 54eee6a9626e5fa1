"""Bounds from a test without failures, and the plan for such a test."""

from dataclasses import replace
from decimal import ROUND_CEILING, Decimal, localcontext
from functools import partial

import pandas as pd

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.field_options import DemonstrationOptions, FieldOptions
from lifetimes_core.document.blocks import Aside, Chart, Lead, Section, Table, answer_section
from lifetimes_core.fitting.no_failures import (
    demonstration_time,
    demonstration_units,
    zero_failure_bound,
)
from lifetimes_core.formatting import (
    counted,
    format_chance,
    format_level,
    format_number,
    format_time,
)
from lifetimes_core.plots.planning import bound_by_shape_figure
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms

# In engineering and in clinical words.
_USUAL_SHAPES = {
    0.5: ("early failures", "falling risk"),
    1.0: ("failures at random", "constant risk"),
    1.5: ("slow wear", "slowly rising risk"),
    2.0: ("steady wear", "steadily rising risk"),
    3.0: ("fast wear", "fast rising risk"),
    5.0: ("sudden wear-out", "suddenly rising risk"),
}
_USUAL_UNITS, _USUAL_TEST = (3, 5, 10, 20, 50, 100), 10


def no_failures_section(data: Data, shape: float, level: float) -> Section:
    sample, unit, t = data.sample, data.unit, data.terms
    bound, oldest = zero_failure_bound(sample, shape, level), float(sample.lower.max())
    b10, scale, life = float(bound.ppf(0.1)), float(bound.params["scale"]), _life_name(10, t)
    headline = (
        f"If the Weibull shape is {shape:g}, then with {format_level(level)} confidence {life} is "
        f"at least {format_time(b10, unit, 4)}."
    )
    meanings = {shape: "as assumed"} | {s: t.either(*words) for s, words in _USUAL_SHAPES.items()}
    shapes = sorted(meanings)
    each = zero_failure_bound(sample, shapes, level)
    lives, lasting = each.ppf(0.1), f"Share lasting {format_time(oldest, unit)}, at least"
    text = (
        f"The scale, by which 63% have {t.failed}, is at least {format_time(scale, unit, 4)}. The "
        f"data cannot tell the shape: from {shapes[0]:g} to {shapes[-1]:g}, the bound on {life} "
        f"ranges from {format_number(lives.min(), 3)} to {format_time(lives.max(), unit)}."
    )
    table = pd.DataFrame(
        {
            "Shape": shapes,
            "Meaning": [meanings[value] for value in shapes],
            t.either("B10, at least", "10th percentile, at least"): lives,
            "Scale, at least": each.params["scale"],
            lasting: [format_chance(chance) for chance in each.sf(oldest)],
        }
    )
    hint = (
        f"There are no {t.failures}: all {counted(sample.n, t.unit)} are {t.running}, so no model "
        f"can be fitted. Check which status means {t.either('failed', 'the event')}."
    )
    footnote = (
        f"These are one-sided lower bounds, not estimates: the true {t.life} may be far longer. "
        f"Take the shape from earlier {t.either('tests of the same mode of failure', 'studies')}."
    )
    by_shape = {"shape": shapes, "scale": each.params["scale"].tolist(), "b10": lives.tolist()}
    values = {"shape": shape, "level": level, "scale": scale, "b10": b10, "by_shape": by_shape}
    return answer_section(
        "no_failures",
        f"No {t.failures}",
        Lead(headline, text, warnings=[hint]),
        Chart("bound_by_shape", partial(bound_by_shape_figure, sample, shape, unit, level)),
        Table(table, "The bounds for other shapes", "no_failures"),
        Aside(footnote),
        values=values,
    )


def with_usual_test(asked: FieldOptions, sample: Sample) -> FieldOptions:
    """Until a test is asked for, a page and its report plan one for these units and their age."""
    if asked.life is not None or sample.n_events:
        return asked
    units = asked.units or max(1, int(sample.n))
    return replace(asked, life=float(sample.lower.max()), units=units)


def demonstration_section(
    life: float, asked: DemonstrationOptions, unit: str | None, level: float, t: Terms = ENGINEERING
) -> Section:
    """For the units or the length of test that is given, or both."""
    share, run = asked.percent_failed / 100, t.either("run", "follow")
    given = asked.shape, share, level
    plans = []
    if asked.units is not None or asked.duration is None:
        units = _USUAL_TEST if asked.units is None else asked.units
        plans.append((units, float(demonstration_time(life, units, *given))))
    if asked.duration is not None:
        plans.append((demonstration_units(life, asked.duration, *given), asked.duration))
    (units, duration), *others = plans
    headline = (
        f"To show with {format_level(level)} confidence that {_life_name(asked.percent_failed, t)} "
        f"is at least {format_time(life, unit, 6)}, {run} {counted(units, t.unit)} for "
        f"{format_time(_rounded_up(duration), unit, 4)} each, with no {t.failure}."
    )
    text = "".join(
        f"Or {run} {counted(n, t.unit)} for {format_time(time, unit, 6)}." for n, time in others
    )
    numbers = sorted({*_USUAL_UNITS, *(n for n, _ in plans)})
    columns: dict[str, object] = {t.units.capitalize(): numbers}
    for allowed, words in enumerate([f"no {t.failure}", f"one {t.failure}", f"two {t.failures}"]):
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
        "plans": [{"units": n, "duration": time} for n, time in plans],
    }
    evidence = Table(pd.DataFrame(columns), "Other tests that show the same", "demonstration")
    blocks = Lead(headline, text), evidence, Aside(footnote)
    return answer_section("demonstration", "Demonstration test", *blocks, values=values)


def _life_name(percent: float, t: Terms) -> str:
    return t.either(f"B{percent:g}", f"the {t.life_name(percent / 100)}")


def _rounded_up(duration: float) -> float:
    """To four digits. A test cut short by rounding would not quite show what it should."""
    with localcontext(prec=4, rounding=ROUND_CEILING):
        return float(+Decimal(f"{duration:.12g}"))
