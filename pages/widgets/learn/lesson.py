"""A lesson's experiment, question and exercise on the page."""

import secrets
from dataclasses import dataclass, field
from functools import cache

import streamlit as st

from lifetimes_core.course.exercises import practice_bank
from lifetimes_core.course.lesson import Game, Lesson, Question, Samples, practice_component
from pages.widgets.shared.cached import cached
from pages.widgets.shared.live.component import packed_once, show_random_scene, show_scene

# Few enough that a class's games stay in the server's memory.
_DEALS = 100
_bank = cache(practice_bank)


@dataclass
class _Score:
    seed: int = field(default_factory=lambda: secrets.randbelow(_DEALS))
    guess: str | None = None
    right: int = 0
    played: int = 0

    def answer(self, guess: str, truth: str) -> None:
        if self.guess is None:
            self.guess = guess
            self.played += 1
            self.right += guess == truth

    def next_round(self) -> None:
        self.seed, self.guess = (self.seed + 1) % _DEALS, None


def show_experiment(lesson: Lesson, projected: bool) -> None:
    name, experiment = lesson.name, lesson.experiment
    if projected:
        # The pixels that the row above, and any buttons and feedback below, leave to the scene.
        around = {Game: 216, Samples: 144}.get(type(experiment), 88)
        st.html(f"<style>.st-key-scene_{name} {{--around: {around}px}}</style>")
    if isinstance(experiment, Game):
        _play(experiment, name, projected)
    elif isinstance(experiment, Samples):
        show_random_scene(experiment.scene_of, name, experiment.again, projected)
    else:
        show_scene(packed_once(name, experiment), name, projected)


def _play(game: Game, name: str, projected: bool) -> None:
    score = st.session_state.setdefault(f"{name}_score", _Score())
    deal, question = (score.seed, score.guess is not None), game.question_of(score.seed)
    packed = cached(None, (name, deal), "Sampling", lambda _: game.scene_of(*deal).packed())
    show_scene(packed, name, projected)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for i, guess in enumerate(question.feedback):
            args = guess, question.right
            st.button(guess, f"guess_{i}", on_click=score.answer, args=args, disabled=deal[1])
        st.button(game.again, key="new_sample", type="primary", on_click=score.next_round)
    if score.guess is not None:
        _give_feedback(question, score.guess, f" Your score: {score.right} of {score.played}.")


def ask(question: Question, key: str) -> None:
    answer = st.radio(
        question.text, list(question.feedback), index=None, key=key, persist_state="session"
    )
    if answer is not None:
        _give_feedback(question, answer)


def _give_feedback(question: Question, answer: str, more: str = "") -> None:
    box, icon = (st.success, "check_circle") if answer == question.right else (st.warning, "cancel")
    box(question.marked(answer) + more, icon=f":material/{icon}:")


def show_practice(name: str) -> None:
    practice = st.components.v2.component(**practice_component()._asdict())
    practice(key=f"practice_{name}", data=_bank(name))
