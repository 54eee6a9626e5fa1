import json
import re

import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.plots.process_estimators import four_estimators_figure
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.samples.unbundled import unbundled_sets
from pages.widgets.shared.frame import as_text
from tests.support import ROOT, outside_file


def visit(name):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=240).switch_page("pages/datasets.py")
    app.query_params["dataset"] = name
    return ran(app)


def ran(app):
    assert [*app.run().exception, *app.error] == []
    return app


def words(app):
    return " ".join(item.value for item in [*app.markdown, *app.caption])


def charts(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


def test_every_set_is_listed():
    assert (
        len(visit("epicenter").selectbox("dataset_choice").options) == len(lc.dataset_names()) + 4
    )


@pytest.mark.parametrize("name", ["flood_levels", "coal_mining"])
def test_a_papers_set_has_its_story_answer_and_table(name):
    app, dataset = visit(name), lc.load_dataset(name)
    for text in (dataset.story, dataset.source, *dataset.published.differences):
        assert as_text(text) in words(app)
    assert re.search("It falls|The hazard (rises|falls)", words(app))
    assert len(charts(app)) == 4 + dataset.published.geometric_process
    assert len(app.table[-1].value) == 2 * len(dataset.published.fits)


def test_a_shapes_case_names_it_draws_single_models_and_shows_its_values():
    app = visit("halley")
    assert "bathtub" in words(app).lower() and len(charts(app)) > 1
    assert app.multiselect[0].value == ["exponential", "weibull", "lognormal", "oehle"]
    app.session_state["dataset_values"] = True
    ran(app)
    assert app.dataframe[0].value.equals(lc.load_table("halley"))
    assert "CSV" in " ".join(button.proto.label for button in app.get("download_button"))


def test_other_models_can_be_drawn():
    app = visit("flood_levels")
    assert app.multiselect[0].value[0] == "gkme"
    app.multiselect[0].set_value(["frechet", "lomax"])
    traces = charts(ran(app))[0]["data"]
    assert [trace["name"] for trace in traces] == ["Data", "Fréchet", "Lomax"]
    assert any(caption.value.startswith("Lomax") for caption in app.caption)


@pytest.mark.parametrize("name", unbundled_sets())
def test_an_unbundled_set_has_its_story_table_and_where_to_get_it(name):
    app, about = visit(name), unbundled_sets()[name]
    assert as_text(about.story) in words(app) and as_text(about.where) in words(app)
    assert len(app.table[0].value) == len(about.published.fits)


def test_pasted_values_are_recognised_or_told_apart():
    values = outside_file("test_only/transceiver.csv").read_text()
    app = visit("transceiver")
    app.text_area[0].set_value(values + "3.3\n").run()
    assert "These 47 values add up to 169" in app.warning[0].value and not charts(app)
    app.text_area[0].set_value(values).run()
    assert "These are the paper's values" in words(app)
    assert app.table[-1].value["From"].tolist() == ["Published", "Ours"] * 6

    app.selectbox("dataset_choice").select("epicenter").run()
    assert "dataset=transceiver" in [link.proto.query_string for link in app.get("page_link")]


def test_the_four_estimators_share_one_figure():
    gaps = lc.load_dataset("aircraft_7912").sample
    observed, *lines, renewal = four_estimators_figure(gaps).data
    assert [line.name for line in lines] == list(PROCESS_METHODS.values())
    assert observed.y[-1] == gaps.time.sum()
    for line, method in zip(lines, PROCESS_METHODS, strict=True):
        fitted = lc.fit_geometric_process(gaps, method=method).fitted_gaps
        assert line.y[-1] == pytest.approx(fitted.sum())
    assert renewal.y[-1] == pytest.approx(30 * renewal.y[0])
