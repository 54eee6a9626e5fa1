"""Records that begin late, analysed with each unit's age at entry and without it."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.plots.lessons.common import FAILED, STILL_WORKING
from lifetimes_core.plots.live.chart import Axis, Chart, Look, Mark, Table, level_lines
from lifetimes_core.plots.live.scene import Control, Frame, Scene, stops
from lifetimes_core.plots.shape_gallery import AGE_TITLE
from lifetimes_core.plots.style import DATA_COLOUR, PALETTE, translucent
from lifetimes_core.samples.risk_table import risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import kaplan_meier

UNITS, RATE = 10_000, 0.1
_SHOWN, _OLDEST, _BAND = 20, 24, 4
_AGES, _EDGES = np.linspace(0, _OLDEST, 97), np.arange(0, _OLDEST + 1, _BAND)
_HEADINGS = "Ages", "Failed", "Years watched", "Rate", "Survival at end", "Rate, counted from new"


def valves(oldest: float) -> tuple[Array, Array]:
    """Each one's life, and its age when the records begin."""
    rng = np.random.default_rng(1)
    return rng.exponential(1 / RATE, UNITS), oldest * rng.random(UNITS)


def _in_bands(sample: Sample) -> tuple[Array, Array]:
    """The failures and the time at risk in each band of age."""
    table = risk_table(sample, "A life table")
    failures = np.histogram(table.time, _EDGES, weights=table.failures)[0]
    return failures, np.diff(np.interp(_EDGES, table.time, table.exposure))


def records_from(oldest: float) -> Frame:
    life, entry = valves(oldest)
    seen = life > entry
    proper, from_new = Sample(life[seen], entry=entry[seen]), Sample(life[seen])
    right, wrong = kaplan_meier(proper), kaplan_meier(from_new)
    truth = Look("curve", "The truth", translucent(DATA_COLOUR, 0.45), 9)
    curves = (
        Mark(truth, _AGES, np.exp(-RATE * _AGES)),
        Mark(Look("curve", "Counted from entry", PALETTE[0], 2.5), _AGES, right.at(_AGES)),
        Mark(Look("curve", "Counted from new", PALETTE[1], 2.5, "dash"), _AGES, wrong.at(_AGES)),
    )
    failures, years = _in_bands(proper)
    rates = failures / years
    columns = _EDGES[:-1], failures, years, rates, np.exp(-_BAND * rates.cumsum())
    rows = tuple(
        (f"{age}–{age + _BAND}", f"{d:,.0f}", f"{e:,.0f}", f"{m:.3f}", f"{s:.0%}", f"{naive:.3f}")
        for age, d, e, m, s, naive in zip(*columns, failures / _in_bands(from_new)[1], strict=True)
    )
    charts = (
        _first_units(life[:_SHOWN], entry[:_SHOWN]),
        Chart("Estimated survival", Axis(AGE_TITLE, _OLDEST), STILL_WORKING, curves),
        Table("The life table", _HEADINGS, rows),
    )
    sentence = (
        f"**{(~seen).sum():,}** of the {UNITS:,} failed before the records began. The true median "
        f"life is **{np.log(2) / RATE:.1f}** years. Counting the rest from their entry gives "
        f"**{right.quantile(0.5):.1f}**, and counting them from new **{wrong.quantile(0.5):.1f}**."
    )
    return Frame(charts, (sentence,))


def _first_units(life: Array, entry: Array) -> Chart:
    row, seen = 1 + life.argsort().argsort(), life > entry
    marks = (
        level_lines(0, entry[seen], row[seen], Look("path", "Before entry", width=1, dash="dot")),
        level_lines(entry[seen], life[seen], row[seen], Look("path", "Watched", PALETTE[0], 2.5)),
        level_lines(0, life[~seen], row[~seen], Look("path", "Never seen", PALETTE[3], 2, "dash")),
        Mark(FAILED, life[seen], row[seen]),
    )
    axes = Axis(AGE_TITLE, _OLDEST), Axis("", _SHOWN + 1)
    return Chart(f"The first {_SHOWN} valves", *axes, marks)


_OLDEST_AT_ENTRY = Control("Oldest age at entry (years)", stops(0, 20, 0.5), 12, "{:.1f}", 10)
SCENE = Scene((_OLDEST_AT_ENTRY,), records_from)
