"""One formula's estimates, with their covariance, other estimators, profiles and simpler models."""

from functools import partial
from itertools import combinations

import streamlit as st

from lifetimes_core import METHODS, Fit
from lifetimes_core.explain import wording
from lifetimes_core.explain.adequacy import QUICK_REPLICATES
from lifetimes_core.inference.resampling import can_imitate
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS, available_methods
from lifetimes_core.plots.likelihood import likelihood_figure, profile_figure
from pages.widgets.fit.analysis import Analysis, fit_key
from pages.widgets.fit.links import fit_links
from pages.widgets.fit.state import control
from pages.widgets.fit.tabs.methods import show_methods
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table
from pages.widgets.workers.priority import Priority

_CHARTS_IN_A_ROW = 3


def show(analysis: Analysis) -> None:
    fit = analysis.formula
    with reporting_errors():
        _estimates(analysis, fit)
    with st.container(horizontal=True):
        fit_links(fit)
    show_methods(analysis, fit)
    if fit.method != "mle":
        return
    sections = {"Profile likelihoods": _profiles}
    if fit.n_params > 1:
        sections["Likelihood surface"] = _surface
    if fit.model.sub_models and not fit.fixed:
        sections["Would a simpler model do?"] = _sub_models
    for title, section in sections.items():
        if (panel := st.expander(title, key=f"fit{section.__name__}", on_change="rerun")).open:
            with panel, reporting_errors():
                section(analysis, fit)


def _estimates(analysis: Analysis, fit: Fit) -> None:
    choices, label, methods = analysis.choices, wording.fit_label(fit), available_methods(fit)
    method, bound = choices.intervals if choices.intervals in methods else methods[0], choices.bound
    why = "" if choices.model else ", the recommended formula"
    doubt = "" if fit.status == "converged" else fit.message
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = f"{why}. Method: {METHODS[fit.method].title}. {doubt}"
        st.markdown(f"**{as_text(label)}**{analysis.say(about)}", width="stretch")
        wiring = control("intervals", method)
        st.selectbox(
            "Intervals by", methods, format_func=INTERVAL_METHODS.__getitem__, width=190, **wiring
        )
    uncertainty = analysis.uncertainty(fit, method)
    table, covariance = remembered(
        analysis.data,
        ("parameters", fit_key(fit), method, choices.confidence, choices.seed),
        "Finding intervals",
        lambda _: (wording.parameters_table(uncertainty, bound), wording.covariance_table(fit)),
    )
    of = f"{label} fit: {analysis.data.name}"
    printed = [heading for heading in table if heading not in ("Meaning", "Note")]
    show_table(analysis.voice.table(table), "parameters", f"Estimates of the {of}", printed)
    if uncertainty.notes:
        st.caption(analysis.say(" ".join(uncertainty.notes)))
    if covariance is not None:
        show_table(covariance, "covariance", f"Covariance matrix of the {of}")


def _profiles(analysis: Analysis, fit: Fit) -> None:
    profiles, confidence = analysis.uncertainty(fit, "profile"), analysis.choices.confidence
    names = [name for name in fit.params if name not in fit.fixed]
    columns = st.columns(max(2, min(len(names), _CHARTS_IN_A_ROW)))
    for index, name in enumerate(names):
        with columns[index % len(columns)]:
            draw = partial(profile_figure, profiles, name, analysis.data.unit, confidence.bound)
            analysis.chart(f"profile_{name}", (fit_key(fit), confidence), draw)
    st.caption("The best fit with that parameter at each value. The interval is above the cut-off.")


def _surface(analysis: Analysis, fit: Fit) -> None:
    pairs = list(combinations([name for name in fit.params if name not in fit.fixed], 2))
    x, y = st.selectbox(
        "Parameters",
        pairs,
        format_func=lambda pair: " and ".join(fit.model.parameter(name).symbol for name in pair),
        disabled=len(pairs) == 1,
        width=220,
    )
    level = analysis.choices.level
    draw = partial(likelihood_figure, fit, x, y, analysis.data.unit, level)
    analysis.chart("likelihood", (fit_key(fit), x, y, level), draw)
    st.caption("A long, slanting region means that one parameter can stand in for the other.")


def _sub_models(analysis: Analysis, fit: Fit) -> None:
    data, replicates = analysis.data, analysis.choices.bootstrap or QUICK_REPLICATES
    replicates *= can_imitate(fit.sample) and st.toggle(
        f"Find the p-values from {replicates:,} bootstrap samples",
        key=f"sub_bootstrap_{data.key}_{fit.model.name}",
    )
    tests = remembered(
        data,
        ("sub-models", fit_key(fit), replicates),
        "Testing the simpler models",
        lambda progress: fit.sub_model_tests(replicates, progress=progress),
        Priority.RANKING,
    )
    caption = f"Likelihood-ratio tests of {fit.model.label} against its special cases"
    show_table(wording.sub_model_table(tests), "sub_model_tests", caption)
    st.caption("A p-value under 0.05 means that the extra parameters earn their place.")
