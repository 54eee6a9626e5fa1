"""The visitor's own questions, and an engineer's forecast."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lifetimes_core.explain.calculator import Answer, Question, answers_table
from lifetimes_core.explain.voice import CLINICAL
from lifetimes_core.export.choices import MOST_QUESTIONS
from lifetimes_core.export.field import has_running
from lifetimes_core.plots.likelihood import answer_figure
from pages.widgets.field.tabs import show_forecast, show_replacement
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.state import control, current, update
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.result_table import show_table

_KINDS = {
    "survival": "Chance of lasting",
    "life": "When a share has failed",
    "restricted_mean": "Restricted mean",
}


def show(analysis: Analysis) -> None:
    with reporting_errors():
        _own_questions(analysis)
    if analysis.voice is CLINICAL:
        return
    data, (fits, weights) = analysis.data, analysis.outlook.weighted_fits
    if fits and has_running(data.sample):
        title = "How many of those still running will fail?"
        if (panel := st.expander(title, key="fit_forecast", on_change="rerun")).open:
            with panel, reporting_errors():
                show_forecast(data, fits, weights, analysis.choices.confidence)
    show_replacement(data, fits, weights, analysis.choices.level)


def _own_questions(analysis: Analysis) -> None:
    typical = float(f"{analysis.data.sample.time.mean():.1g}")
    *kept, question = analysis.choices.questions or [Question("survival", typical)]
    asking, answering = st.columns(2)
    with asking:
        _ask(analysis, question, typical)
    outlook = analysis.outlook

    def answer(each: Question) -> Answer:
        return analysis.of_answer(each, "Answering", lambda _: outlook.calculator.ask(each))

    own = answer(question)
    with answering.container(border=True, gap="xsmall", key="own_answer"):
        st.markdown(analysis.say(own.question))
        st.subheader(as_text(own.value), anchor=False)
        st.markdown(f"**{as_text(own.interval)}**")
        if notes := " ".join([own.disagreement, *own.warnings]).strip():
            st.caption(analysis.say(notes))
    with asking.container(horizontal=True):
        is_full = len(kept) + 2 > MOST_QUESTIONS
        more = {"questions": (*kept, question, question)}
        st.button("Keep it, and ask another", on_click=update, kwargs=more, disabled=is_full)
        if kept:
            st.button("Forget those kept", on_click=update, kwargs={"questions": (question,)})
    if own.others:
        label = outlook.fit.model.label
        analysis.chart("answers", (analysis.basis, question), lambda: answer_figure(own, label))
    lives, _ = analysis.lives_and_risk
    asked = [answer(each) for each in dict.fromkeys([*kept, question])]
    if kept:
        show_table(analysis.voice.table(answers_table(asked), analysis.data.unit))
    table = analysis.voice.table(answers_table([*lives, *asked]), analysis.data.unit)
    table_downloads(table, "answers", f"{outlook.basis.headline}: {analysis.data.name}")


def _ask(analysis: Analysis, question: Question, typical: float) -> None:
    def change(**new: Any) -> None:
        *kept, last = current().questions or [question]
        update(questions=(*kept, replace(last, **new)))

    def start(kind: str) -> None:
        change(kind=kind, value=0.05 if kind == "life" else typical, age=0.0)

    def time(label: str, name: str) -> None:
        value = getattr(question, name)
        wiring = control(f"question_{name}", value, lambda new: change(**{name: new}))
        label = f"{label} ({as_text(analysis.data.unit)})"
        st.number_input(label, 0.0, step=typical / 10, format="%g", **wiring)

    st.segmented_control(
        "Ask your own question",
        list(_KINDS),
        format_func=lambda kind: analysis.voice.say(_KINDS[kind]),
        required=True,
        wrap=True,
        **control("question", question.kind, start),
    )
    with st.container(horizontal=True):
        if question.kind == "life":
            percent = 100 * question.value
            wiring = control("percent", percent, lambda new: change(value=new / 100))
            ends = min(1e-6, percent), max(99.9999, percent)
            st.number_input(
                analysis.say("Share failed (%)"), *ends, step=1.0, format="%g", **wiring
            )
        elif question.kind == "survival":
            time("A further time" if question.age else "Time", "value")
            time("Having already lasted", "age")
        else:
            time("Mean time lived up to", "value")
