"""The report, the script and the saved analysis, which all follow from the same choices."""

from dataclasses import replace

import streamlit as st

from lifetimes_core.export.report import html_report
from lifetimes_core.export.results import Results
from lifetimes_core.export.script import python_script
from pages.widgets.field.asked import asked_questions
from pages.widgets.fit.analysis import Analysis
from pages.widgets.shared.downloads import origin_of, report_button, script_button
from pages.widgets.shared.four_charts import Display
from pages.widgets.shared.links import link_to
from pages.widgets.shared.saved import save_analysis_button
from pages.widgets.shared.waiting import computed
from pages.widgets.workers.priority import Priority


def show_ways_out(analysis: Analysis, display: Display, tab: str) -> None:
    data, sample, origin = analysis.data, analysis.data.sample, origin_of(analysis.data)
    choices = replace(
        analysis.choices,
        wording=analysis.voice.name,
        engineering=asked_questions(data),
        time_scale=display.time_scale,
        bins=display.bins,
        large_charts=display.large,
        tab=tab,
    )

    def script() -> str:
        return computed(
            lambda bar: python_script(Results.of(sample, origin, choices, bar)), Priority.RANKING
        )

    with st.container(horizontal=True, vertical_alignment="center"):
        report_button(lambda bar: html_report(Results.of(sample, origin, choices, bar)))
        save_analysis_button("fit", data, choices.to_json())
        script_button(script, data)
        if len(data.covariates.columns):
            query = {"dataset": data.dataset} if data.dataset else None
            link_to("Compare groups, or measure what other columns do", "pages/compare.py", query)
