"""Links that a release printed, shared or documented lead to what they led to."""

from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

from tests.support import ROOT

LESSONS = "hazard memory lookalikes bathtub mixture ttt censoring scale stretch best-fit"
SHAPES = (
    "constant increasing decreasing bathtub upside-down-bathtub falls-rises-falls "
    "rises-falls-rises roller-coaster"
)
# Each address, and words that show that it was obeyed.
ADDRESSES = {
    "shapes?view=By model": "Weibull",
    "explore?model=gkm(weibull)&alpha=0.3&shape=2&scale=1&pins=weibull~2~1&log=time": "GKM",
    "fit?dataset=gehan&model=gkm(weibull)": "42 patients",
    "datasets?dataset=flood_levels": "flood",
    "estimators?model=weibull&shape=2.25&scale=1&n=12&methods=mle&replications=20": "2.25",
    "repairable?dataset=coal_mining&view=Trend tests": "Laplace",
    "compare?dataset=gehan&view=regression": "42 patients",
    f"draw?hazard={'0.6_' * 10}{'0.2_' * 10}0.1": "ecreasing",
}


def opened(address):
    page, _, query = address.partition("?")
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=180)
    app.switch_page(f"pages/{page}.py").query_params.update(parse_qsl(query))
    app.run()
    assert not app.exception and not app.error
    assert [note.value for note in [*app.info, *app.warning] if "The link" in note.value] == []
    for name, value in parse_qsl(query):
        assert app.query_params[name] in (value, [value])
    return app


@pytest.mark.parametrize(("address", "words"), ADDRESSES.items())
def test_an_address_opens_its_view(address, words):
    sent = " ".join(str(getattr(element, "proto", "")) for element in opened(address).main)
    assert words in sent.replace("\\", "")


@pytest.mark.parametrize(("start", "names"), [("learn?lesson", LESSONS), ("shapes?shape", SHAPES)])
def test_every_lesson_and_shape_keeps_its_name(start, names):
    for name in names.split():
        assert opened(f"{start}={name}").session_state[start.partition("?")[2]] == name
