"""What a lesson is made of, and the pieces that the lessons share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go
import streamlit as st

from pages.widgets.shared.frame import show_chart


@dataclass(frozen=True)
class Question:
    text: str
    # The feedback for each answer, in the order shown.
    feedback: Mapping[str, str]
    right: str


@dataclass(frozen=True)
class Lesson:
    name: str
    short_title: str
    title: str
    setting: str
    # Draws the thing to move, the charts and what they now show.
    experiment: Callable[[], None]
    idea: str
    question: Question
    # LaTeX, under a line that says what it means.
    formulas: Mapping[str, str]
    # A label, a page and its query.
    onward: tuple[str, str, Mapping[str, str]]


def show_charts(figures: Sequence[go.Figure], key: str, widths: Sequence[int] = ()) -> None:
    for index, column in enumerate(st.columns(widths or len(figures))):
        with column:
            show_chart(figures[index], f"{key}_{index + 1}")


def ask(question: Question, key: str) -> None:
    answer = st.radio(
        question.text, list(question.feedback), index=None, key=key, persist_state="session"
    )
    if answer is not None:
        give_feedback(answer == question.right, question.feedback[answer])


def give_feedback(right: bool, text: str) -> None:
    if right:
        st.success(f"**Right.** {text}", icon=":material/check_circle:")
    else:
        st.warning(f"**Not quite.** {text}", icon=":material/cancel:")
