"""The estimates with their intervals, profiles and likelihood surface."""

from functools import partial
from itertools import combinations

import streamlit as st

from lifetimes_core import METHODS
from lifetimes_core.explain.wording import fit_label, parameters_table
from lifetimes_core.plots.likelihood import likelihood_figure, profile_figure
from pages.widgets.fit.analysis import Analysis, interval_key
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import show_table

_CHARTS_IN_A_ROW = 3


def show(analysis: Analysis) -> None:
    fit = analysis.fit
    method = METHODS[fit.method].title
    st.markdown(f"**{as_text(fit_label(fit))}**. Method: {method}. {as_text(fit.message)}")
    uncertainty = analysis.choose_uncertainty()
    key = "parameters", interval_key(uncertainty)
    table = analysis.of_fit(key, "Finding intervals", lambda _: parameters_table(uncertainty))
    show_table(table, "parameters")
    st.caption(
        "A standard error is how much an estimate would typically vary from sample to sample. "
        "If you know a parameter's value, hold it fixed under Fit settings."
    )
    if fit.method != "mle":
        st.info("Standard errors, profiles and the likelihood surface need maximum likelihood.")
        return
    for title, section in (("Profile likelihoods", _profiles), ("Likelihood surface", _surface)):
        opened = section is _profiles and uncertainty.method == "profile"
        expander = st.expander(title, opened, key=f"fit_{title}", on_change="rerun")
        if expander.open:
            with expander:
                section(analysis, uncertainty.level)


def _profiles(analysis: Analysis, level: float) -> None:
    profiles, unit = analysis.uncertainty("profile", level), analysis.data.unit
    names = [parameter.name for parameter in analysis.fit.problem.free]
    columns = st.columns(max(2, min(len(names), _CHARTS_IN_A_ROW)))
    for index, name in enumerate(names):
        with columns[index % len(columns)]:
            analysis.chart(f"profile_{name}", level, partial(profile_figure, profiles, name, unit))
    st.caption(
        "Each curve is the best fit that is possible with that parameter held at each value. The "
        "interval is the part above the cut-off. A curve that never comes down to the cut-off "
        "leaves the interval open on that side."
    )


def _surface(analysis: Analysis, _level: float) -> None:
    fit = analysis.fit
    pairs = list(combinations([parameter.name for parameter in fit.problem.free], 2))
    if not pairs:
        st.info("A surface needs two estimated parameters, and this fit has one.")
        return
    x, y = st.selectbox(
        "Parameters",
        pairs,
        format_func=lambda pair: " and ".join(fit.model.parameter(name).symbol for name in pair),
        disabled=len(pairs) == 1,
        width=220,
    )
    analysis.chart("likelihood", (x, y), lambda: likelihood_figure(fit, x, y, analysis.data.unit))
    st.caption(
        "The pairs of values that the data support, with any other parameters at their best. A "
        "long, slanting region means that one parameter can stand in for the other."
    )
