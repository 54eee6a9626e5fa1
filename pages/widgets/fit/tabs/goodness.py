"""Whether the model fits, and what the data say with none."""

import streamlit as st

from lifetimes_core.explain.adequacy import QUICK_REPLICATES
from lifetimes_core.explain.calculator import label_of
from lifetimes_core.explain.wording import fit_label, goodness_notes, goodness_table
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.probability import qq_figure
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.state import control
from pages.widgets.fit.tabs.data_alone import show_data_alone
from pages.widgets.shared.four_charts import show_chart_notes
from pages.widgets.shared.result_table import show_table


def show(analysis: Analysis) -> None:
    sample, source, axis = analysis.data.sample, analysis.source, analysis.axis
    tests, chart = st.columns([3, 2])
    with tests:
        _tests_of_fit(analysis)
    with chart:
        if analysis.chart(
            "qq",
            analysis.basis,
            lambda: qq_figure(sample, {label_of(source): curve_of(source)}, None, axis),
        ):
            st.caption("A good model keeps to the diagonal. This shows the longest times best.")
    show_chart_notes(analysis.data)
    title = "What do the data say with no model?"
    if (panel := st.expander(title, key="fit_data_alone", on_change="rerun")).open:
        with panel:
            show_data_alone(analysis)


def _tests_of_fit(analysis: Analysis) -> None:
    adequacy, _ = analysis.trust
    st.markdown(analysis.say(adequacy.finding))
    if (goodness := adequacy.goodness) is None:
        return
    chosen = analysis.choices.bootstrap or goodness.replicates or None
    st.segmented_control(
        "Bootstrap samples: more give a steadier p-value, and take longer",
        sorted({QUICK_REPLICATES, 999, 9999, chosen or QUICK_REPLICATES}),
        required=bool(chosen),
        format_func="{:,}".format,
        **control("bootstrap", chosen),
    )
    caption = f"Tests of fit of {fit_label(analysis.outlook.fit)}: {analysis.data.name}"
    show_table(goodness_table(goodness), "goodness_of_fit", caption)
    notes = goodness_notes(goodness)
    if analysis.choices.model is None:
        notes.append("A model picked as the best of several passes more easily.")
    st.caption(analysis.say(" ".join(notes)))
