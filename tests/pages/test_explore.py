from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.studies.fields import from_fields, to_fields
from pages.widgets.explore.tabs import TOPICS, PropertyOptions
from pages.widgets.state.page_state import OpenTab
from tests.support import ROOT

TABS = ["Formulas", "Properties", "For a paper"]


def opened(tab="Formulas", **query):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.switch_page("pages/explore.py").query_params.update(query)
    return turned_to(app, tab)


def turned_to(app, place):
    """A tab, or a topic under Properties."""
    app.session_state["explore_options"] = OpenTab("Properties" if place in TOPICS else place)
    if place in TOPICS:
        app.session_state["explore_properties_options"] = PropertyOptions(place)
    assert not app.run().exception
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
        {"model": "H(x) = x + x^2"},
        {"model": "gkm(weibull_3p)", "scale": "27000", "threshold": "5000"},
    ],
    ids=lambda query: query["model"],
)
def test_every_tab_shows_something(query):
    app = opened(**query)
    for place in ("Formulas", *TOPICS, "For a paper"):
        turned_to(app, place)
        assert [*app.error, *app.warning] == []
        assert [tab.label for tab in app.tabs if tab.children] == [
            "Properties" if place in TOPICS else place
        ]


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


@pytest.mark.parametrize(
    ("query", "case"),
    [
        ({"model": "weibull", "shape": "0.5"}, "decreasing"),
        ({"model": "exponentiated_weibull", "alpha": "0.2", "shape": "3"}, "bathtub"),
        ({"model": "cure(weibull)"}, "plateau"),
    ],
)
def test_the_link_to_fit_brings_data_of_the_shape_on_screen(query, case):
    link = dict(parse_qsl(opened(**query).main.get("page_link")[0].proto.query_string))
    assert (link["model"], lc.load_dataset(link["dataset"]).case_of) == (query["model"], case)


def test_the_link_to_fit_brings_a_rising_hazard_that_was_watched_from_new():
    link = opened(model="weibull", shape="2").main.get("page_link")[0].proto.query_string
    sample = lc.load_dataset(dict(parse_qsl(link))["dataset"]).sample
    assert sample.entry is None
    assert lc.average(sample).shape == "increasing"


def test_the_rank_outlives_a_change_in_the_number_of_units():
    app = opened("Order statistics", model="exponential")
    app.number_input(key="explore_properties_rank").set_value(4).run()
    app.number_input(key="explore_properties_units").set_value(3).run()
    assert "no failure number 4 among 3 units" in app.error[0].value
    app.number_input(key="explore_properties_units").set_value(9).run()
    assert list(app.table[0].value["Failure"]) == ["1 of 9", "4 of 9", "9 of 9"]


def building(app):
    app.button(key="explore_build").click().run()
    return app


def test_building_a_model():
    app = building(opened())
    app.segmented_control(key="explore_builder_way").set_value("Reshape a model").run()
    app.selectbox(key="explore_builder_generator").select("kumaraswamy")
    app.selectbox(key="explore_builder_baseline").select("gompertz").run()
    app.button[1].click().run()
    assert app.selectbox[0].value == "kumaraswamy(gompertz)"
    assert list(view_of(app).sliders) == ["a_2", "b_2", "a", "b"]


def test_a_refused_formula_stays_in_its_box_and_a_mended_one_goes_on_to_a_study():
    app = building(opened("For a paper"))
    app.text_area(key="explore_formula").set_value("S(x) = exp(-x^n").run()
    assert app.error and "^" in app.code[-1].value.splitlines()[-1]
    assert app.text_area(key="explore_formula").value == "S(x) = exp(-x^n"
    app.text_area(key="explore_formula").set_value("S(x) = exp(-x^n)").run()
    assert not app.error and view_of(app).d.model.formulas[0] in app.latex[0].value
    link = dict(parse_qsl(app.main.get("page_link")[-1].proto.query_string))
    design = from_fields(link | {"n": "30"})
    assert (design.sizes, design.settings) == ((30,), ((view_of(app).d.params["n"],),))
    assert from_fields(to_fields(design)) == design


def test_models_are_found_by_other_names():
    app = opened()
    assert "Lomax" in next(text for text in app.selectbox[0].options if "Pareto" in text)
    assert any("Makeham" in text for text in app.selectbox[0].options)
    app.selectbox(key="explore_model").select("A textbook's hazard").run()
    assert view_of(app).d.sf(3) == pytest.approx(0.1)
    assert app.text_area(key="explore_formula").value.startswith("h(x) = 2x")
