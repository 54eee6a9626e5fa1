"""No address crashes a page, and nor does work that runs out of time."""

import random

import pytest
from streamlit.testing.v1 import AppTest

from pages.widgets.shared import cached
from pages.widgets.shared.site import PAGES
from pages.widgets.workers.job import CutShortError, Job
from pages.widgets.workers.store import Store
from tests.support import ROOT

ODD = [
    *["", " ", "0", "-1", "2.5", "1e308", "1e-320", "nan", "-inf", "9" * 5000, "²", "٣", "1,2"],
    *["~", "a~b~c", ",", "(", "gkm()", "x=", "F(x)=x/0", "\0", "<b>[a](b)", "__class__", "None"],
]
DATA = {"dataset": ["aircraft_7912"], "data": ["file", "pasted", "sent"]}
DATA["afresh"] = ["fit", "compare", "repairable"]
WEIBULL = {"model": ["weibull", "weibull", "km(weibull)"], "shape": ["0.5"], "scale": ["3"]}
# Each page's parameters, with values that make sense.
PARAMETERS = {
    "app": {},
    "learn": {"lesson": ["memory"], "projector": ["1"]},
    "shapes": {"shape": ["constant"], "view": ["By shape", "By model"]},
    "draw": {"hazard": ["0.6_" * 20 + "0.1", "0_" * 20 + "0"], "projector": ["1"]},
    "explore": WEIBULL | {
        "pins": ["lomax~2~3"], "log": ["both"], "zoom": ["turns"], "fan": ["shape"],
        "map": ["scale,shape"], "quantile": ["0.5"], "time": ["2"], "span": ["1"],
        "projector": ["sf"], "axes": ["time~0~5"], "sliders": ["shape~0.1~9"],
    },
    "fit": DATA | {"model": ["weibull", "spline_1", "h(x)=a"], "chart": ["hazard"]},
    "compare": DATA | {"view": ["regression"]},
    "repairable": DATA | {"view": ["Trend tests"]},
    "datasets": {"dataset": DATA["dataset"]},
    "estimators": WEIBULL | {
        "n": ["5"], "methods": ["mle"], "replications": ["20"], "seed": ["1"],
        "censoring": ["0.2"],
    },
}  # fmt: skip
# Names that the code uses itself, should a parameter ever be passed on as a keyword.
STRANGERS = ["self", "cls", "params", "name", "key", "ratio", "", "true_n"]


def opened(page, query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=180)
    if page != "app":
        app.switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    assert not app.run().exception, {name: value[:40] for name, value in query.items()}
    return app


def addresses(page, seed=0, number=3):
    """Mostly sound, so that a fault is met deep in the page and not at its first check."""
    draw, known = random.Random(f"{page} {seed}"), PARAMETERS[page]
    for _ in range(number):
        query = {name: draw.choice(values) for name, values in known.items()}
        for name in draw.choices([*known, *known, *STRANGERS], k=draw.randint(1, 3)):
            query[name] = draw.choice(ODD)
        yield query


@pytest.mark.parametrize("page", [script.removeprefix("pages/")[:-3] for script in PAGES])
def test_no_address_crashes_a_page(page):
    for query in addresses(page):
        opened(page, query)


def test_a_parameter_called_self_is_refused_by_name():
    query = {"model": "weibull", "shape": "1", "scale": "1", "n": "5", "self": "1"}
    assert "self" in opened("estimators", query).warning[0].value


@pytest.mark.parametrize("page", ["fit", "compare", "repairable", "datasets", "estimators"])
def test_work_out_of_time_is_a_message(page, monkeypatch):
    def result(_):
        raise CutShortError("Stopped")

    monkeypatch.setattr(Job, "result", result)
    monkeypatch.setattr(cached, "shared_store", lambda: Store(9))
    sound = {name: values[-1] for name, values in PARAMETERS[page].items() if name not in DATA}
    assert "Stopped" in [error.value for error in opened(page, sound).error]
