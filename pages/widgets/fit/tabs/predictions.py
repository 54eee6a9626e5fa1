"""The visitor's own questions, and an engineer's forecast."""

from dataclasses import replace
from typing import Any

import streamlit as st

from lifetimes_core.analyses.fit.options import MOST_QUESTIONS
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.errors import DataError
from lifetimes_core.explain.calculator import answers_table
from lifetimes_core.plots.likelihood import answer_figure
from pages.widgets.field.questions import show_forecast
from pages.widgets.fit.state import STATE
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.result_table import show_table
from pages.widgets.shared.sections import show_blocks
from pages.widgets.state.control import Control


def show(result: FitResult) -> None:
    with reporting_errors():
        _own_questions(result)
    show_forecast(STATE, result.data, result.axis, *result.outlook.weighted_fits)


def _own_questions(result: FitResult) -> None:
    *kept, question = result.questions
    asking, answering = st.columns(2)
    with asking:
        _ask(result)
    own, outlook = result.answer(question), result.outlook
    with answering.container(border=True, gap="xsmall", key="own_answer"):
        st.markdown(as_text(own.question))
        st.subheader(as_text(own.value), anchor=False)
        st.markdown(f"**{as_text(own.interval)}**")
        if notes := " ".join([own.disagreement, *own.warnings]).strip():
            st.caption(as_text(notes))
    with asking.container(horizontal=True):
        ask, is_full = STATE.control("questions").on_change, len(kept) + 2 > MOST_QUESTIONS
        more = (*kept, question, question)
        st.button("Keep it, and ask another", on_click=ask, args=(more,), disabled=is_full)
        if kept:
            st.button("Forget those kept", on_click=ask, args=((question,),))
    if own.others:
        label = outlook.fit.model.label
        show_blocks(
            result.chart("answers", (result.basis, question), lambda: answer_figure(own, label))
        )
    asked = [result.answer(each) for each in dict.fromkeys(result.questions)]
    if kept:
        show_table(answers_table(asked))
    table = answers_table([*result.summary.headlines, *asked])
    table_downloads(table, "answers", f"{outlook.basis.headline}: {result.data.name}")


def _ask(result: FitResult) -> None:
    question, typical, terms = result.questions[-1], result.typical_time, result.data.terms

    def change(**new: Any) -> None:
        *kept, last = STATE.options.questions or [question]
        STATE.change({"questions": (*kept, replace(last, **new))})

    def start(kind: str) -> None:
        change(kind=kind, value=0.05 if kind == "life" else typical, age=0.0)

    def time(label: str, name: str) -> None:
        def take(time: float | None) -> None:
            change(**{name: time or 0.0})

        box = Control(f"fit_question_{name}", getattr(question, name), take)
        box.number(f"{label} ({as_text(result.data.unit)})")

    def take_percent(percent: float | None) -> None:
        if percent is None or not 0 < percent < 100:
            raise DataError("Give a percentage between 0 and 100.")
        change(value=percent / 100)

    kinds = {
        "survival": "Chance of lasting",
        "life": f"When a share has {terms.failed}",
        "restricted_mean": "Restricted mean",
    }
    Control("fit_question", question.kind, start)(
        st.segmented_control,
        "Ask your own question",
        kinds,
        format_func=kinds.get,
        required=True,
        wrap=True,
    )
    with st.container(horizontal=True):
        if question.kind == "life":
            percent = round(100 * question.value, 12)
            Control("fit_percent", percent, take_percent).number(f"Share {terms.with_failure} (%)")
        elif question.kind == "survival":
            time("A further time" if question.age else "Time", "value")
            time("Having already lasted", "age")
        else:
            time("Mean time lived up to", "value")
