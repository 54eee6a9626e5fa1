"""One distribution's measures as a reader meets them: named, explained, and excused if absent."""

import math
from collections.abc import Callable, Iterable
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from lifetimes_core.arrays import Values
from lifetimes_core.formatting import format_number

if TYPE_CHECKING:
    from lifetimes_core.distributions.distribution import Distribution


class Measure(NamedTuple):
    name: str
    value: float
    meaning: str
    # Why the value is infinite or undefined, or "" if it is an ordinary number.
    reason: str


class _Entry(NamedTuple):
    compute: Callable[["Distribution"], Values]
    # The order of the highest moment that it needs.
    order: int
    meaning: str


_ENTRIES = {
    "Mean": _Entry(lambda d: d.mean(), 1, "The average lifetime."),
    "Median": _Entry(lambda d: d.median(), 0, "Half have failed by this time."),
    "Standard deviation": _Entry(lambda d: d.std(), 2, "How widely the lifetimes spread."),
    "Skewness": _Entry(
        lambda d: d.skewness(), 3, "Lopsidedness: 0 if symmetric, 2 for the exponential."
    ),
    "Kurtosis": _Entry(
        lambda d: d.kurtosis(), 4, "Weight of the tails: 3 for a normal, 9 for the exponential."
    ),
    "Mode": _Entry(lambda d: d.mode(), 0, "The time at which the density is highest."),
    "Variance": _Entry(lambda d: d.var(), 2, "The standard deviation, squared."),
    "Mean deviation about the mean": _Entry(
        lambda d: d.mean_deviation("mean"), 1, "A lifetime's average distance from the mean."
    ),
    "Mean deviation about the median": _Entry(
        lambda d: d.mean_deviation("median"), 1, "A lifetime's average distance from the median."
    ),
    "Bowley skewness": _Entry(
        lambda d: d.bowley_skewness(), 0, "Skewness from the quartiles, between −1 and 1."
    ),
    "Moors kurtosis": _Entry(
        lambda d: d.moors_kurtosis(), 0, "Kurtosis from the eighths: 1.233 for a normal."
    ),
    "Shannon entropy": _Entry(
        lambda d: d.entropy(), 0, "How unpredictable a lifetime is, in natural-log units."
    ),
}
HEADLINE = tuple(_ENTRIES)[:5]
ALL_MEASURES = tuple(_ENTRIES)


def missing_reason(d: "Distribution", value: float, order: float = 0) -> str:
    """Why `value`, which needs the moment of this order, is not finite; "" if it is."""
    if math.isfinite(value):
        return ""
    if (index := d.tail_index()) == 0:
        return plateau_reason(d, value)
    if order >= index * (1 - 1e-8):
        power = format_number(index)
        return (
            f"Does not exist: the tail is too heavy. Survival falls like time to the power "
            f"−{power}, so only moments of order below {power} are finite."
        )
    if math.isinf(value):
        return "It exists, but is too large for a computer's numbers."
    return "It could not be computed accurately at these parameter values."


def plateau_reason(d: "Distribution", value: float = math.inf) -> str:
    """Why a mean or a quantile is not finite, where some units never fail."""
    share = float(d.never_failing())
    percent = format_number(100 * share, 3 if share < 0.99 else 6)
    some = f"{percent}% of units never fail" if share > 1e-6 else "a tiny share never fails"
    return f"{'Infinite' if math.isinf(value) else 'Not defined'}, because {some}."


def measured(d: "Distribution", name: str) -> Values:
    """The measure of this name, for one distribution or an array of them."""
    return _ENTRIES[name].compute(d)


def summarize(d: "Distribution", names: Iterable[str] = ALL_MEASURES) -> list[Measure]:
    if d.batch_shape:
        raise TypeError("A summary describes one distribution, not an array of them.")
    measures = []
    for name in names:
        compute, order, meaning = _ENTRIES[name]
        value = float(compute(d))
        measures.append(Measure(name, value, meaning, missing_reason(d, value, order)))
    return measures


def at_time(d: "Distribution", time: float, span: float) -> list[Measure]:
    """What a textbook asks about one age. The last is the chance of lasting `span` more."""
    spent, left = d.cumhazard(time), d.mean_residual_life(time)
    # So far out, the difference of the two cumulative hazards is lost to rounding.
    further = math.exp(spent - d.cumhazard(time + span)) if spent < 1e10 else math.nan
    rows = [
        ("S", d.sf(time), "surviving"),
        ("F", d.cdf(time), "failed so far"),
        ("f", d.pdf(time), "density"),
        ("h", d.hazard(time), "hazard"),
        ("H", spent, "cumulative hazard"),
    ]
    return [
        *(Measure(name, float(value), meaning, "") for name, value, meaning in rows),
        Measure("Mean remaining life", float(left), "", missing_reason(d, left, 1)),
        Measure("Chance of lasting further", further, "", missing_reason(d, further)),
    ]


def as_html(d: "Distribution") -> str:
    if d.batch_shape:
        rows = [("Array of distributions", " × ".join(map(str, d.batch_shape)), "")]
    else:
        shape = d.hazard_shape()
        rows = [
            *((p.symbol, format_number(d.params[p.name]), p.meaning) for p in d.model.parameters),
            ("Hazard shape", shape.visible_name, shape.note),
            *(
                (m.name, format_number(m.value), m.reason or m.meaning)
                for m in summarize(d, HEADLINE)
            ),
        ]
    body = "".join(
        f"<tr><th>{escape(name)}</th><td>{escape(value)}</td>"
        f'<td style="text-align:left">{escape(remark)}</td></tr>'
        for name, value, remark in rows
    )
    return f"<table><caption>{escape(d.model.title)}</caption>{body}</table>"
