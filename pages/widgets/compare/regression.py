"""Regression: the effects in words, predictions that follow the sliders, and the checks."""

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.arrays import Progress
from lifetimes_core.explain.covariates.regression import (
    BASELINE_RULE,
    RegressionAccount,
    regression_account,
)
from lifetimes_core.plots.regression import check_figures, forest_figure
from pages.widgets.compare.model_controls import choose_regression
from pages.widgets.compare.predictions import show_predictions
from pages.widgets.compare.state import Workspace
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table
from pages.widgets.shared.tabs import show_open_tab


def show_regression(space: Workspace, row: DeltaGenerator) -> None:
    if (chosen := choose_regression(space, row)) is None:
        return
    sample, table, level = (
        space.data.sample,
        space.data.covariates[chosen.columns],
        space.choices.level,
    )

    def fit(progress: Progress) -> tuple[RegressionAccount, go.Figure]:
        account = regression_account(*chosen.fit(sample, table, level, progress))
        return account, forest_figure(account)

    which = "regression", chosen.fit_key, level
    account, forest = remembered(space.data, which, "Fitting the regression", fit)
    if account.fault:
        st.error(space.say(account.fault), icon=":material/error:")
    for caution in account.cautions:
        st.warning(space.say(caution), icon=":material/warning:")
    first, second = st.container(), st.container()
    # An accelerated test is run for the life at its use condition, so that comes first.
    if account.predictor and account.predictor.coding.stresses:
        first, second = second, first
        first.subheader("Effects", anchor=False)
    elif account.predictor:
        second.subheader("Predictions", anchor=False)
    with first:
        _show_effects(space, account, forest)
    if account.predictor:
        with second:
            show_predictions(space, account, which)

    tabs = {"Coefficients": _show_coefficients}
    if not account.fault:
        tabs["Check of fit"] = lambda account: _show_checks(space, account, which)
    if account.baselines is not None:
        tabs["Baselines"] = _show_baselines
    show_open_tab(tabs, account, "compare")


def _show_effects(space: Workspace, account: RegressionAccount, forest: go.Figure) -> None:
    words, chart = st.columns(2)
    with words:
        st.markdown(
            "\n".join(f"- **{as_text(e.label)}**: {as_text(e.words)}." for e in account.effects)
        )
        if account.shape_text:
            st.markdown(as_text(account.shape_text))
        st.caption(space.say(account.summary))
        for note in account.notes:
            st.markdown(f":small[{space.say(note)}]")
    if len(forest.data[0].x):
        with chart:
            show_chart(forest, "effects")


def _show_coefficients(account: RegressionAccount) -> None:
    show_table(account.table, "coefficients", account.title)
    st.caption(as_text(account.caption))
    if account.shape_table is not None:
        st.markdown("On the logarithm of the shape:")
        show_table(account.shape_table, "shape_coefficients", "Coefficients on the shape")


def _show_baselines(account: RegressionAccount) -> None:
    show_table(account.baselines, "baselines", "The same covariates on each baseline")
    st.caption(BASELINE_RULE)


def _show_checks(space: Workspace, account: RegressionAccount, which: tuple[object, ...]) -> None:
    axis, proportionality = space.axis, account.proportionality
    figures = remembered(
        space.data, (*which, "checks", axis), "Drawing", lambda _: check_figures(account, axis)
    )
    left, right = st.columns(2)
    with left:
        st.markdown(as_text(account.residuals.text if account.residuals else ""))
        if "residuals" in figures:
            show_chart(figures["residuals"], "residuals")
    if proportionality is None:
        return
    with right:
        st.markdown(as_text(proportionality.text))
        if proportionality.table is not None:
            terms, index = list(account.table["Term"]), 0
            if len(terms) > 1:
                index = terms.index(st.selectbox("Residuals of", terms, width=280))
            show_chart(figures[f"effect_over_time_{index + 1}"], "effect_over_time")
            show_table(
                proportionality.table, "proportional_hazards", "Tests of proportional hazards"
            )
