"""The tabs under the curves. Only the open one is computed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.formulas import is_typed
from lifetimes_core.distributions.measures.summary import (
    HEADLINE,
    missing_reason,
    plateau_reason,
    summarize,
)
from lifetimes_core.errors import DataError
from lifetimes_core.export.conventions import conventions
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.plots import properties
from lifetimes_core.plots.parameter_maps import surface_figure
from lifetimes_core.plots.view import View
from lifetimes_core.samples.datasets import dataset_for
from lifetimes_core.schema import Options
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.links import link_to
from pages.widgets.state.page_state import ViewState

_SURFACES = {
    "Skewness and kurtosis": {"Skewness": Distribution.skewness, "Kurtosis": Distribution.kurtosis},
    "The same, from quantiles": {
        "Bowley skewness": Distribution.bowley_skewness,
        "Moors kurtosis": Distribution.moors_kurtosis,
    },
    "Mean and variance": {"Mean": Distribution.mean, "Variance": Distribution.var},
}


@dataclass(frozen=True)
class PropertyOptions(Options):
    topic: str = "Measures"
    percent: int = 50
    surface: str = next(iter(_SURFACES))
    from_above: bool = False
    units: int = 5
    rank: int = 2


_STATE = ViewState("explore_properties", PropertyOptions())


def _table(rows: Iterable[Mapping[str, object]]) -> None:
    st.table(pd.DataFrame(rows), border="horizontal", hide_index=True)


Captions = dict[Callable[[Distribution], go.Figure], str]


def _charts(d: Distribution, charts: Captions) -> None:
    for column, (draw, caption) in zip(st.columns(len(charts)), charts.items(), strict=True):
        with column:
            show_chart(draw(d), draw.__name__.removesuffix("_figure"))
            st.caption(caption)


def _has_mean(d: Distribution, needed_for: str) -> bool:
    if reason := missing_reason(d, d.mean(), 1):
        st.info(f"{needed_for} the mean. {reason}", icon=":material/info:")
    return not reason


def formulas(view: View) -> None:
    model = view.d.model
    for line in model.formulas:
        st.latex(line)
    key = (
        "x is time, F the CDF and f the density. Survival is 1 − F, and the hazard h is f/(1 − F)."
    )
    if any("G(x)" in line for line in model.formulas):
        key += " G and g are the CDF and density of the baseline that the model is built on."
    st.caption(key)
    if forms := conventions(view.d):
        _table(
            {"The same law in": where, "With these values": f"`{text}`"} for where, text in forms
        )
    if model.note and not is_typed(model.name):
        st.markdown(model.note)
    if model.source:
        st.caption(f"Source: {model.source}")
    if suited := dataset_for(model.name):
        link_to(
            f"See it on real data: {suited.title}", "pages/datasets.py", {"dataset": suited.name}
        )


def measures(view: View) -> None:
    if view.d.never_failing():
        end = view.axes.time.high
        st.markdown(
            f"With no finite mean, use the **restricted mean**: the average time lived up to a set "
            f"age. Up to {format_number(end)}, where the charts end, it is "
            f"**{format_number(view.d.restricted_mean(end))}**."
        )
    _table(
        {"Measure": m.name, "Value": format_number(m.value, 6), "Meaning": m.reason or m.meaning}
        for m in view.d.summary()
    )


def moments(view: View) -> None:
    d = view.d
    if d.never_failing():
        st.info(
            f"The mean and every higher moment: {plateau_reason(d).lower()}", icon=":material/info:"
        )
        return
    share = _STATE.control("percent")(
        st.slider,
        "Incomplete moments stop when this % have failed",
        min_value=1,
        max_value=99,
        width=380,
    )
    time = d.ppf(share / 100)
    kinds: dict[str, Callable[[int], float]] = {
        "Raw: mean of Xᵏ": d.moment,
        "Central: mean of (X − mean)ᵏ": d.central_moment,
        f"Incomplete: the raw moment's part from lives up to {format_number(time)}": (
            lambda k: d.incomplete_moment(k, time)
        ),
        "Probability-weighted: mean of X F(X)ᵏ": lambda k: d.pwm(1, k),
        "L-moment: from the gaps between k ordered lives": d.lmoment,
    }
    _table(
        {"Moment of the lifetime X": kind}
        | {f"k = {k}": format_number(moment(k), 6) for k in range(1, 5)}
        for kind, moment in kinds.items()
    )
    if reason := missing_reason(d, d.moment(4), 4):
        st.caption(f"Where the table has ∞ or a dash. {reason}")
    radius = d.mgf_radius()
    where = "for every t" if radius == float("inf") else f"only up to t = {format_number(radius)}"
    _charts(
        d,
        {
            properties.mgf_figure: f"Its derivatives at 0 are the raw moments. It exists {where}.",
            properties.renyi_figure: "How unpredictable a lifetime is; higher orders heed only "
            "the likeliest times. An order with no point has no finite entropy.",
        },
    )


def surfaces(view: View) -> None:
    if view.pair is None:
        st.info("A surface needs two parameters, and this model has fewer.", icon=":material/info:")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        choice = _STATE.control("surface")(
            st.radio, "Show", _SURFACES, horizontal=True, label_visibility="collapsed"
        )
        from_above = _STATE.control("from_above")(st.toggle, "From above")
    for column, (title, measure) in zip(st.columns(2), _SURFACES[choice].items(), strict=True):
        with column:
            surface = surface_figure(view.d, measure, title, view.pair, from_above)
            show_chart(surface, title.lower().replace(" ", "_"))
    st.caption(
        "Over the two parameters of the shape map, around their present values. Skewness is "
        "lopsidedness and kurtosis the weight of the tails. A gap is where a measure does not "
        "exist; those from quantiles always do."
    )


def remaining_life(view: View) -> None:
    charts: Captions = {
        properties.residual_life_figure: "The average time left to a survivor of this age.",
        properties.inactivity_figure: "How long ago a unit found failed did fail, on average.",
        properties.reversed_hazard_figure: "Among units found failed, the rate of having only "
        "just failed: density over CDF.",
    }
    if not _has_mean(view.d, "The mean residual life is infinite at every age, as is"):
        del charts[properties.residual_life_figure]
    _charts(view.d, charts)


def inequality(view: View) -> None:
    charts: Captions = {
        properties.model_ttt_figure: "Total time on test (TTT): the time lived so far by all "
        "units, as a share of all they will live. It arches where the hazard rises, and sags "
        "where it falls.",
        properties.lorenz_figure: "The further below the diagonal, the more unequal the lives.",
        properties.bonferroni_figure: "How the shortest lives compare with the average one.",
    }
    if _has_mean(view.d, "The TTT, Lorenz and Bonferroni curves all divide by"):
        _charts(view.d, charts)


def order_statistics(view: View) -> None:
    with st.container(horizontal=True):
        limits = {"min_value": 1, "max_value": 1000, "width": 160}
        n = _STATE.control("units")(st.number_input, "Units on test", **limits)
        rank = _STATE.control("rank")(st.number_input, "Failure number", **limits)
    if rank > n:
        raise DataError(f"There is no failure number {rank} among {counted(n, 'unit')}.")
    ranks = sorted({1, rank, n})
    st.caption(
        "When the first, the chosen and the last failure come. A series system stops at the "
        "first failure of its parts, and a parallel system at the last."
    )
    for column, curve in zip(st.columns(2), ("pdf", "cdf"), strict=True):
        with column:
            show_chart(
                properties.order_statistics_figure(view.d, ranks, n, curve), f"order_{curve}"
            )
    summaries = {r: summarize(view.d.order_statistic(r, n), HEADLINE) for r in ranks}
    _table(
        {"Failure": f"{r} of {n}"} | {m.name: format_number(m.value) for m in summary}
        for r, summary in summaries.items()
    )
    for r, summary in summaries.items():
        if reason := next((m.reason for m in summary if m.reason), ""):
            st.caption(f"Failure {r}, where the table has ∞ or a dash. {reason}")


TOPICS = {
    "Measures": measures,
    "Moments and entropy": moments,
    "Skewness and kurtosis": surfaces,
    "Remaining life": remaining_life,
    "TTT and inequality": inequality,
    "Order statistics": order_statistics,
}


def show_properties(view: View) -> None:
    topic = _STATE.control("topic")(
        st.pills, "Property", TOPICS, required=True, wrap=True, label_visibility="collapsed"
    )
    TOPICS[topic](view)
