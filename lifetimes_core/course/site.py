"""The course as static pages. Each holds all that it needs, so it also works alone."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup

from lifetimes_core.arrays import Progress
from lifetimes_core.course import gallery
from lifetimes_core.course.exercises import practice_bank
from lifetimes_core.course.lesson import Game, Lesson, Samples, practice_component
from lifetimes_core.course.lessons import FOLLOWING, LABELS, LESSONS, PARTS
from lifetimes_core.course.model_scenes import COMMON, FROM_PAPERS, model_scene
from lifetimes_core.course.stories import J_SHAPES, STORIES
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.errors import DataError
from lifetimes_core.plots.drawing.board import board_component, board_data
from lifetimes_core.plots.lessons import first_hazard
from lifetimes_core.plots.live.figures import as_chart
from lifetimes_core.plots.live.scene import Frame
from lifetimes_core.plots.live.sources import scene_component, source
from lifetimes_core.plots.shape_gallery import J_EXAMPLES
from lifetimes_core.plots.shape_style import shape_style

# On every page, which tells it from a file that must not be overwritten.
SIGNATURE = '<meta name="generator" content="Hazard Lab">'
# The app deals without end. A page carries this many, and then goes round again.
_GAMES, _SAMPLES = 20, 5
_MARKDOWN = MarkdownIt("commonmark", {"html": False})
Context = dict[str, Any]


def site_files(app_url: str = "", progress: Progress | None = None) -> dict[str, bytes]:
    """Each page by its file's name. Without `app_url`, links to the app are left out."""
    if app_url and not re.fullmatch(r"https?://[^\s/?#]+[^\s?#]*", app_url):
        raise DataError(f"The app's address must be like https://example.org/lab, not {app_url}.")
    pages: dict[str, tuple[str, Callable[[], Context]]] = {
        "index": ("index", _index),
        **{name: ("lesson", partial(_lesson, lesson)) for name, lesson in LESSONS.items()},
        "shapes": ("shapes", _shapes),
        "draw": ("draw", lambda: {"component": board_component(), "data": board_data()}),
        **{f"model-{name}": ("model", partial(_model, name)) for name in COMMON + FROM_PAPERS},
    }
    environment, files = _environment(app_url.rstrip("/")), {}
    for done, (name, (template, context)) in enumerate(pages.items()):
        if progress:
            progress(done, len(pages))
        page = environment.get_template(f"{template}.html")
        files[f"{name}.html"] = page.render(context()).encode()
    return files


def _environment(app_url: str) -> Environment:
    def address(page: str, query: Mapping[str, str]) -> str:
        """Of a page of the app: here if the site has it, else on the server if there is one."""
        if page == "shapes":
            return f"shapes.html#{query['shape']}"
        return app_url and f"{app_url}/{page}?{urlencode(query)}".rstrip("?")

    environment = Environment(
        loader=PackageLoader("lifetimes_core.course"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "markdown": lambda text: Markup(_MARKDOWN.render(text)),
        "inline": lambda text: Markup(_MARKDOWN.renderInline(text)),
        "formula": lambda latex: Markup(convert(latex, display="block")),
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.globals |= {
        "signature": SIGNATURE,
        "address": address,
        "site_js": source(Path(__file__).parent, "site.js"),
        "component": scene_component(),
        "labels": LABELS,
        "models": {
            "Common models": [MODELS[name] for name in COMMON],
            "From recent papers": [MODELS[name] for name in FROM_PAPERS],
        },
    }
    return environment


def _index() -> Context:
    return {
        "contents": PARTS,
        "lead": first_hazard.INVITATION,
        "packed": first_hazard.SCENE.packed(),
    }


def _lesson(lesson: Lesson) -> Context:
    experiment = lesson.experiment
    if isinstance(experiment, Game):
        deals = [
            {
                "packed": experiment.scene_of(seed, False).packed(),
                "revealed": experiment.scene_of(seed, True).packed(),
                "right": (question := experiment.question_of(seed)).right,
                "feedback": {
                    guess: _MARKDOWN.renderInline(question.marked(guess))
                    for guess in question.feedback
                },
            }
            for seed in range(_GAMES)
        ]
    elif isinstance(experiment, Samples):
        deals = [{"packed": experiment.scene_of(seed + 1).packed()} for seed in range(_SAMPLES)]
    else:
        deals = [{"packed": experiment.packed()}]
    return {
        "lesson": lesson,
        "deals": deals,
        "following": FOLLOWING.get(lesson.name),
        "practice": practice_component(),
        "bank": practice_bank(lesson.name),
    }


def _shapes() -> Context:
    return {
        "gallery": gallery,
        "stories": STORIES,
        "j_shapes": J_SHAPES,
        "j_cards": {
            p: [gallery.Card(d, p) for d in examples] for p, examples in J_EXAMPLES.items()
        },
        "style_of": shape_style,
        "still": lambda figures: Frame(tuple(map(as_chart, figures)), ()).packed(),
    }


def _model(name: str) -> Context:
    return {"model": MODELS[name], "packed": model_scene(MODELS[name]).packed()}
