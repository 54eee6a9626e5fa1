import pytest
from streamlit.testing.v1 import AppTest

from lifetimes_core.distributions.distribution import Distribution
from pages.widgets.state.page_state import OpenTab
from tests.support import ROOT

TABS = [
    "Formulas",
    "Measures",
    "Moments and entropy",
    "Skewness and kurtosis",
    "Remaining life",
    "TTT and inequality",
    "Order statistics",
    "Figure for a paper",
]


def opened(tab="Formulas", **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.switch_page("pages/explore.py").query_params.update(query)
    app.session_state["explore_options"] = OpenTab(tab)
    app.run()
    assert not app.exception
    return app


def view_of(app):
    return app.session_state["explore_visit"].view


@pytest.mark.parametrize(
    "query",
    [
        {"model": "exponential", "lam": "1e-9"},
        {"model": "lomax", "shape": "0.5"},
        {"model": "cure(weibull)", "cured": "0.7"},
        {"model": "defective_gompertz"},
        {"model": "gkm(weibull_3p)", "scale": "27000", "threshold": "5000"},
    ],
    ids=lambda query: query["model"],
)
def test_every_tab_shows_something(query):
    app = opened(**query)
    for tab in TABS:
        app.session_state["explore_options"] = OpenTab(tab)
        app.run()
        assert [*app.exception, *app.error, *app.warning] == []
        assert [bool(each.children) for each in app.tabs] == [name == tab for name in TABS]


def test_a_missing_moment_is_explained():
    table = opened("Measures", model="lomax", shape="1.5", scale="1").table[0].value
    rows = table.set_index("Measure")
    assert rows.loc["Mean", "Value"] == "2"
    assert rows.loc["Variance", "Value"] == "∞"
    assert "tail is too heavy" in rows.loc["Variance", "Meaning"]


def test_a_bad_link_opens_with_a_note_and_the_defaults():
    app = opened(model="weibull", shape="**-1**", scale="3")
    assert r"\*\*\-1\*\*" in app.warning[0].value
    assert view_of(app).d.params == {"shape": 1.5, "scale": 3}
    app.selectbox(key="explore_model").select("gamma").run()
    assert not app.warning
    assert view_of(app).d.model.name == "gamma"


def test_a_second_visitor_computes_nothing(monkeypatch):
    opened(model="gamma", shape="3.25")
    monkeypatch.setattr(Distribution, "hazard_shape", None)
    assert view_of(opened(model="gamma", shape="3.25")).d.params["shape"] == 3.25


def test_the_link_to_fit_brings_data_that_suit_a_papers_model():
    links = [link.proto.query_string for link in opened(model="oehle").main.get("page_link")]
    assert "model=oehle&dataset=halley" in links


def test_building_a_model():
    app = opened()
    app.selectbox(key="explore_generator").select("kumaraswamy")
    app.selectbox(key="explore_baseline").select("gompertz").run()
    app.button[0].click().run()
    assert app.selectbox[0].value == "kumaraswamy(gompertz)"
    assert list(view_of(app).sliders) == ["a_2", "b_2", "a", "b"]
