"""A Kaplan-Meier curve built row by row, beside the units that it counts."""

import numpy as np

from lifetimes_core.formatting import counted
from lifetimes_core.plots.lessons.common import FAILED, RUNNING, STILL_WORKING
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, Table, level_lines, rule_at
from lifetimes_core.plots.live.scene import Control, Frame, Scene
from lifetimes_core.plots.style import PALETTE
from lifetimes_core.samples.risk_table import risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import kaplan_meier

# With two failures in one month, and a failure and a censoring in another.
SAMPLE = Sample([2, 4, 5, 5, 8, 10, 10, 13, 15, 17, 20, 23], [1, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0])
_MONTHS, _CENSORED = Axis("Age (months)", 24), RUNNING._replace(name="Censored")
_HEADINGS = "Month", "At risk", "Failed", "Censored", "Got past", "Survival"


def steps_until(month: float) -> Frame:
    time, failed, curve = SAMPLE.time, SAMPLE.is_exact, kaplan_meier(SAMPLE)
    risk = risk_table(SAMPLE, "The lesson")
    rows, said = [], f"All **{SAMPLE.n}** pumps are at risk, and survival starts at **100%**."
    for at, n, d in np.column_stack([risk.time, risk.at_risk, risk.failures]).astype(int).tolist():
        if not 0 < at <= month:
            continue
        leaving, before, now = int((time == at).sum()) - d, curve.at(at - 0.5), curve.at(at)
        rows.append((*map(str, (at, n, d, leaving)), f"{n - d}/{n}", f"{now:.1%}"))
        said = f"In month {at}, **{n}** {'is' if n == 1 else 'are'} at risk and " + (
            f"**{d}** fail{'s' * (d == 1)}. Survival drops to {before:.1%} × {n - d}/{n} = "
            f"**{now:.1%}**."
            if d
            else f"none fails, so survival stays at **{now:.1%}**."
        )
        if leaving:
            said += (
                f" **{counted(leaving, 'pump')}** is censored: it counts this month, and then "
                f"leaves {n - d - leaving or 'none'} at risk."
            )

    row, ended = np.arange(SAMPLE.n, 0, -1), time <= month
    gone, broken, left = time < month, ended & failed, ended & ~failed
    units = (
        rule_at(month),
        level_lines(0, time[gone], row[gone], Look("path", "Gone", width=1)),
        level_lines(0, month, row[~gone], Look("path", "At risk", PALETTE[2])),
        Mark(FAILED, time[broken], row[broken]),
        Mark(_CENSORED, time[left], row[left]),
    )
    corners = np.array([0, *curve.time[curve.time <= month], month])
    steps = corners.repeat(2)[1:-1], np.repeat(curve.at(corners[:-1]), 2)
    estimate = (
        rule_at(month),
        Mark(Look("path", "Kaplan-Meier", PALETTE[1]), *steps),
        Mark(_CENSORED, time[left], curve.at(time[left])),
    )
    charts = (
        Chart("Who is at risk", _MONTHS, Axis("", SAMPLE.n + 1), units),
        Chart("Survival", _MONTHS, STILL_WORKING, estimate),
        Table("The table", _HEADINGS, tuple(rows), marks_last=True),
    )
    return Frame(charts, (said,))


_STEPS = Control("Step to month", [0, *np.unique(SAMPLE.time).tolist()], 5, seconds=20)
SCENE = Scene((_STEPS,), steps_until)
