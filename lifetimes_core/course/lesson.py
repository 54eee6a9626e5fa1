"""What a lesson is made of. The Learn page and the static site both render it."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from lifetimes_core.plots.live.scene import Scene
from lifetimes_core.plots.live.sources import Component, source

_VERDICTS = {True: "**Right.**", False: "**Not quite.**"}
_MOUNT_PRACTICE = """
export default function mount({ data, parentElement }) {
  const root = parentElement.querySelector(".exercise");
  if (!root.firstChild) mountPractice(root, data);
}"""


class Question(NamedTuple):
    text: str
    # The feedback for each answer, in the order shown.
    feedback: Mapping[str, str]
    right: str

    def marked(self, answer: str) -> str:
        return f"{_VERDICTS[answer == self.right]} {self.feedback[answer]}"


class Samples(NamedTuple):
    """A scene for each seed, and the label of the button that takes the next."""

    scene_of: Callable[[int], Scene]
    again: str


class Game(NamedTuple):
    """A scene for each seed, before and after a guess at its question."""

    scene_of: Callable[[int, bool], Scene]
    question_of: Callable[[int], Question]
    again: str


class Lesson(NamedTuple):
    """Its texts are Markdown."""

    name: str
    short_title: str
    title: str
    setting: str
    experiment: Scene | Samples | Game
    idea: str
    question: Question
    # LaTeX, under a line that says what it means.
    formulas: Mapping[str, str]
    # A label, a page of the app and its query.
    onward: tuple[str, str, Mapping[str, str]]
    caption: str = ""


def practice_component() -> Component:
    js = source(Path(__file__).parent, "practice.js") + _MOUNT_PRACTICE
    css = ".exercise {font-family: var(--st-font)}\n"
    return Component("practice", '<div class="exercise"></div>\n', css, js)
