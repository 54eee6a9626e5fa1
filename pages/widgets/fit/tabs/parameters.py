"""One formula's estimates, with their covariance, other estimators, profiles and simpler models."""

from collections.abc import Callable
from functools import partial
from itertools import combinations

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifetimes_core import METHODS
from lifetimes_core.analyses.fit import formula_sections as formula
from lifetimes_core.analyses.fit.result import MANY_ROWS, FitResult, fit_key
from lifetimes_core.document.blocks import Aside, Table
from lifetimes_core.inference.resampling import can_imitate
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS, available_methods
from lifetimes_core.plots.fit_overview import cdf_figure, density_figure
from lifetimes_core.plots.likelihood import likelihood_figure, profile_figure
from pages.widgets.fit.links import fit_links
from pages.widgets.fit.state import STATE
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.sections import on_request, show_blocks, show_section
from pages.widgets.state.control import Control


def show(result: FitResult) -> None:
    fit, methods = result.fit, available_methods(result.fit)
    with reporting_errors():
        show_section(formula.parameters_section(result), "parameters")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        STATE.control("intervals", methods[0])(
            st.selectbox, "Intervals by", methods, format_func=INTERVAL_METHODS.get, width=190
        )
        fit_links(fit)
    _estimators(result)
    if fit.method != "mle":
        return
    on_request("Profile likelihoods", "fit_profiles", lambda: _profiles(result))
    if fit.n_params > 1:
        on_request("Likelihood surface", "fit_surface", lambda: _surface(result))
    if fit.model.sub_models and not fit.fixed:
        on_request("Would a simpler model do?", "fit_sub_models", lambda: _sub_models(result))


def _estimators(result: FitResult) -> None:
    sample, terms = result.data.sample, result.data.terms
    if not can_imitate(sample):
        st.caption(f"The other estimators need every {terms.unit}'s exact {terms.lifetime}.")
        return
    slow = "Fit by every estimator: it may take minutes"
    if sample.n > MANY_ROWS and not STATE.control("every_method")(st.toggle, slow):
        return
    about = "The first eight are the estimators that papers usually compare."
    show_blocks(formula.estimators_table(result), Aside(about * sample.is_complete))
    STATE.control("bootstrap_methods")(
        st.toggle,
        f"Add bootstrap KS p-values, from {formula.replicates(result):,} samples. "
        "The textbook ones run large.",
    )
    on_request("The estimators' curves, and what each does", "fit_curves", lambda: _curves(result))


def _curves(result: FitResult) -> None:
    fits, sample, axis = formula.fits_by_method(result), result.data.sample, result.axis
    curves = {METHODS[m].title: f.distribution for m, f in fits.items() if f.status != "failed"}

    def tall(draw: Callable[..., go.Figure]) -> go.Figure:
        """With room for a long legend."""
        return draw(sample, curves, None, axis).update_layout(height=480)

    figures = {"methods_pdf": density_figure, "methods_cdf": cdf_figure}
    charts = [result.chart(n, fit_key(result.fit), partial(tall, f)) for n, f in figures.items()]
    rows = [(method.title, method.description) for method in METHODS.values()]
    show_blocks(*charts, Table(pd.DataFrame(rows, columns=["Method", "What it does"])))


def _profiles(result: FitResult) -> None:
    fit, confidence, unit = result.fit, result.options.confidence, result.data.unit
    draw = partial(profile_figure, result.intervals(fit, "profile"))
    key = (fit_key(fit), confidence)
    charts = [
        result.chart(f"profile_{name}", key, partial(draw, name, unit, confidence.bound))
        for name in fit.params
        if name not in fit.fixed
    ]
    reading = "The best fit with that parameter at each value. The interval is above the cut-off."
    show_blocks(*charts, Aside(reading))


def _surface(result: FitResult) -> None:
    fit, level = result.fit, result.options.level
    pairs = list(combinations([name for name in fit.params if name not in fit.fixed], 2))
    x, y = pair = result.options.surface if result.options.surface in pairs else pairs[0]
    if len(pairs) > 1:
        labels = {" and ".join(fit.model.parameter(n).symbol for n in p): p for p in pairs}
        Control(
            "fit_pair", [*labels][pairs.index(pair)], lambda n: STATE.change({"surface": labels[n]})
        )(st.selectbox, "Parameters", labels, width=220)
    draw = partial(likelihood_figure, fit, x, y, result.data.unit, level)
    reading = "A long, slanting region means that one parameter can stand in for the other."
    show_blocks(result.chart("likelihood", (fit_key(fit), pair, level), draw, reading))


def _sub_models(result: FitResult) -> None:
    if can_imitate(result.data.sample):
        label = f"Find the p-values from {formula.replicates(result):,} bootstrap samples"
        STATE.control("bootstrap_sub_models")(st.toggle, label)
    show_section(formula.sub_models_section(result), "sub_models")
