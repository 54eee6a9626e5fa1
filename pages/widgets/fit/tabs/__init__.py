"""The tabs of the Fit page, each named for a question and computed only while it is open."""

from functools import partial

from lifetimes_core.analyses.fit.result import FitResult
from pages.widgets.field.questions import show_modes
from pages.widgets.fit.state import STATE
from pages.widgets.fit.tabs import goodness, parameters, predictions, ranking


def show_tabs(result: FitResult) -> None:
    data, terms = result.data, result.data.terms
    tabs = {
        "predictions": partial(predictions.show, result),
        "modes": partial(show_modes, STATE, data, result.axis),
        "goodness": partial(goodness.show, result),
        "ranking": partial(ranking.show, result),
        "parameters": partial(parameters.show, result),
    }
    if len(data.sample.modes) < 2:
        del tabs["modes"]
    titles = {
        "predictions": terms.either("When will they fail?", "When will it happen?"),
        "modes": f"Which {terms.mode} matters?",
        "goodness": "Does it fit?",
        "ranking": "Which model is best?",
        "parameters": "What are the parameters?",
    }
    STATE.show_tabs(tabs, titles=titles)
