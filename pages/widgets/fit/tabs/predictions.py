"""The calculator: lives and chances, with intervals."""

from collections.abc import Callable, Hashable

import streamlit as st

from lifetimes_core import DataError
from lifetimes_core.explain.calculator import Answer, Calculator, answers_table
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.plots.likelihood import answer_figure
from pages.widgets.fit.analysis import Analysis, interval_key
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, reporting_errors

SURVIVE, LIFE, FURTHER = "Surviving to a time", "When a share has failed", "Lasting longer"
Ask = Callable[[Calculator], Answer]
_HEADLINES: dict[str, Ask] = {
    "B10": lambda calculator: calculator.life(0.1),
    "median": lambda calculator: calculator.life(0.5),
    "mean": Calculator.mean,
}


def show(analysis: Analysis) -> None:
    label, unit = fit_label(analysis.fit), analysis.data.unit
    uncertainty = analysis.choose_uncertainty()
    if analysis.verdict().passed is False:
        warning = f"{as_text(label)} does not fit these data, so its answers may mislead."
        st.warning(warning, icon=":material/warning:")
    calculator = Calculator(uncertainty, analysis.comparison.plausible, unit)
    basis = analysis.request, interval_key(uncertainty), unit
    answers: list[Answer] = []

    def answer(question: Hashable, ask: Ask) -> Answer:
        answers.append(analysis.of_fit((question, basis), "Answering", lambda _: ask(calculator)))
        _show_answer(answers[-1])
        return answers[-1]

    # One at a time, as the mean can take far longer than the others.
    for column, headline in zip(st.columns(3, border=True), _HEADLINES.items(), strict=True):
        with column:
            answer(*headline)
    st.caption(
        f"By the {as_text(label)} fit. An interval allows for chance in the sample, but not for a "
        "wrong model. A plausible model is one within 2 of the lowest AIC."
    )

    st.markdown("**Ask your own question**")
    asking, chart = st.columns(2)
    with asking, reporting_errors():
        question, ask = _question(analysis)
        with st.container(border=True, key="own_answer"):
            own = answer(question, ask)
        if own.others:
            with chart:
                analysis.chart("answers", (question, basis), lambda: answer_figure(own, label))
    table_downloads(answers_table(answers), "predictions")


def _show_answer(answer: Answer) -> None:
    with st.container(gap="xsmall"):
        st.markdown(as_text(answer.question))
        st.subheader(as_text(answer.value), anchor=False)
        st.markdown(f"**{as_text(answer.interval)}**")
        if answer.disagreement:
            st.caption(as_text(answer.disagreement))
        for warning in answer.warnings:
            st.markdown(f":orange[:material/warning:] :small[{as_text(warning)}]")


def _question(analysis: Analysis) -> tuple[Hashable, Ask]:
    kind = st.segmented_control(
        "Question",
        [SURVIVE, LIFE, FURTHER],
        default=SURVIVE,
        required=True,
        key="fit_question",
        label_visibility="collapsed",
        wrap=True,
        persist_state="session",
    )
    data = analysis.data
    typical = float(f"{data.sample.time.mean():.1g}")

    def number(label: str, name: str, default: float, step: float) -> float:
        # A time means nothing for other data, so each sample has its own.
        key = f"fit_{name}_{data.key[:12]}"
        return st.number_input(
            label, value=default, step=step, format="%g", key=key, persist_state="session"
        )

    unit, step = as_text(data.unit), typical / 10
    with st.container(horizontal=True):
        if kind == LIFE:
            percent = number("Share failed (%)", "percent", 5.0, 1.0)
            if not 0 < percent < 100:
                raise DataError(f"The share failed must lie between 0% and 100%, not {percent:g}%.")
            return (kind, percent), lambda calculator: calculator.life(percent / 100)
        age = number(f"Age now ({unit})", "age", typical, step) if kind == FURTHER else 0.0
        time = number(
            f"{'Further time' if kind == FURTHER else 'Time'} ({unit})", "time", typical, step
        )
    return (SURVIVE, time, age), lambda calculator: calculator.survival(time, age)
