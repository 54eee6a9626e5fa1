"""What a lesson is made of, and the pieces that the lessons share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st

from lifetimes_core.plots.live.scene import Scene
from pages.widgets.shared.live.component import show_scene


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


def showing(scene: Scene, name: str) -> Callable[[], None]:
    """An experiment that is the same for every visitor."""
    return lambda: show_scene(_packed(name, scene), name)


@st.cache_resource(show_spinner=False)
def _packed(name: str, _scene: Scene) -> str:
    return _scene.packed()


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
