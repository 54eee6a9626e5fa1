"""Fit for data without a failure: lower bounds, and the test that would show a given life."""

import streamlit as st

from lifetimes_core.explain.field.account import percent
from lifetimes_core.explain.field.no_failures import demonstration_account
from lifetimes_core.export.field import field_sections, tell_no_failures
from lifetimes_core.export.told import Told, told_report
from lifetimes_core.plots.fit_parts import TimeAxis
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.field.asked import ask_choice, ask_number, asked_questions, restore_questions
from pages.widgets.field.told import show_told
from pages.widgets.shared.downloads import origin_of, report_button
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.saved import opened_choices, save_analysis_button

_LEVELS = [0.6, 0.8, 0.9, 0.95, 0.99]


def show_no_failures(data: ChosenData) -> None:
    sample, axis = data.sample, TimeAxis(data.unit, data.quantity)
    with reporting_errors():
        if saved := opened_choices("fit", data):
            restore_questions(data.key, saved.section("field").values)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        ask_number(data, "shape", "Assumed Weibull shape", 2.0, step=0.5)
        level = ask_choice(data, "confidence", "Confidence", _LEVELS, 0.95, format_func=percent)
        asked, origin = asked_questions(data), origin_of(data)
        report_button(
            lambda _: told_report(
                field_sections(sample, {}, {}, asked, axis), origin, sample.describe(), sample.notes
            )
        )
        save_analysis_button("fit", data, {"field": asked.keywords()})
    with reporting_errors():
        told = remembered(
            data,
            ("no failures", asked.shape, axis, level),
            "Finding the bounds",
            lambda _: tell_no_failures(sample, asked.shape, axis, level),
        )
        show_told(told, "no_failures")
    with reporting_errors():
        _show_demonstration(data, level)


def _show_demonstration(data: ChosenData, level: float) -> None:
    st.subheader("What test would show the life that you need?", anchor=False)
    unit = as_text(data.unit)
    with st.container(horizontal=True):
        life = ask_number(data, "life", f"Life to show ({unit})", float(data.sample.lower.max()))
        ask_number(data, "percent_failed", "Share failed by then (%)", 10.0)
        ask_number(data, "units", "Units on test", max(1, int(data.sample.n)), format="%d", step=1)
        ask_number(data, "duration", f"Or length of test ({unit})")
    if life is not None:
        account = demonstration_account(life, asked_questions(data), data.unit, level)
        show_told(Told(account), "demonstration")
