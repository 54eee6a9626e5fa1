"""Reading a TTT plot, with a game."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from lifetimes_core.plots.lessons.ttt_game import draw_mystery, game_scene
from lifetimes_core.plots.shape_gallery import TYPICAL
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.ttt_reading import ttt_signature
from pages.widgets.learn.lesson import Lesson, Question, give_feedback
from pages.widgets.shared.cached import cached
from pages.widgets.shared.live.component import show_scene

# Few enough that a class's games stay in the server's memory.
_DEALS = 100


@dataclass
class _Game:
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


def _experiment() -> None:
    game = st.session_state.setdefault("ttt_game", _Game())
    seed, revealed = game.seed, game.guess is not None
    packed = cached(
        None, ("ttt", seed, revealed), "Sampling", lambda _: game_scene(seed, revealed).packed()
    )
    show_scene(packed, "ttt")
    hidden = draw_mystery(1, seed).pattern
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for pattern in TYPICAL:
            st.button(
                shape_style(pattern).label,
                key=f"guess_{pattern}",
                disabled=revealed,
                on_click=game.answer,
                args=(pattern, hidden),
            )
        st.button("New sample", key="new_sample", type="primary", on_click=game.next_round)
    if revealed:
        truth = shape_style(hidden).title.lower()
        give_feedback(
            game.guess == hidden,
            f"The true shape is **{truth}**, whose curve {ttt_signature(hidden)}. "
            f"Your score: {game.right} of {game.played}.",
        )


LESSON = Lesson(
    name="ttt",
    short_title="TTT plot",
    title="Reading a TTT plot",
    setting="A total time on test (TTT) plot shows a hazard's shape straight from the data. Match "
    "the sample to one of the five signatures, and press your guess below.",
    experiment=_experiment,
    idea="""
Put all the units on test together. At each failure, add up the time that all of them have run so
far: the **total time on test**. Plot it, as a share of its final value, against the share failed.

A **steep** stretch means much running time for each failure: a **low** hazard. A **flat** stretch
means failures in quick succession: a **high** hazard.

So a constant hazard gives the diagonal. A rising one starts steep and flattens, making an arch
(concave). A falling one makes a sag (convex). A bathtub sags and then arches, and an upside-down
bathtub arches and then sags.

Try samples of 10 and of 500. Small samples wander, and a turn takes far more data than a trend.
""",
    question=Question(
        "A TTT plot of 500 lifetimes starts flat, is steep in the middle, and ends flat. What does "
        "the hazard do?",
        {
            "It falls, then rises: a bathtub": "Flat, steep, flat means a hazard that is high, "
            "low, high.",
            "It rises, then falls": "The slope works the other way round: steep means much time "
            "between failures, which is a low hazard.",
            "It rises throughout, as the curve does": "Every TTT curve rises, from 0 to 1. The "
            "shape is in how its slope changes.",
        },
        right="It falls, then rises: a bathtub",
    ),
    formulas={
        "With the n lifetimes in order, plot this against i/n.": r"\frac{x_1 + \dots + x_i + "
        r"(n - i)\,x_i}{x_1 + \dots + x_n}",
        "For a model with mean μ, the slope at the share u that fails by age t is the inverse of "
        "the hazard.": r"\varphi(u) = \frac{1}{\mu}\int_0^{t} S(x)\,dx, \qquad \varphi'(u) = "
        r"\frac{1}{\mu\,h(t)}",
    },
    onward=("Read the TTT plot of real data", "pages/fit.py", {"dataset": "leukemia"}),
)
