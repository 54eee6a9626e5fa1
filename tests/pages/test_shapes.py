import json

import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.course.gallery import cards_of
from lifetimes_core.course.stories import STORIES, group_of
from lifetimes_core.distributions.shapes.classifier import shape_name
from lifetimes_core.export.view_link import from_query
from pages.widgets.shapes.cards import model_table
from tests.support import ROOT


def test_home_has_a_live_hazard_and_three_ways_in():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).run()
    assert len(app.get("bidi_component")) == 1 and not app.get("plotly_chart")
    assert [link.proto.page for link in app.main.get("page_link")] == ["learn", "fit", "explore"]


@pytest.mark.parametrize("group", STORIES)
def test_every_card_links_to_parameters_with_the_shape_on_show(group):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/shapes.py")
    app.query_params["shape"] = group
    assert not app.run().exception
    links = [link.proto for link in app.main.get("page_link") if link.proto.page == "explore"]
    assert len(links) >= len(cards_of(group)) > 0
    for link in links:
        query = dict(part.split("=") for part in link.query_string.split("&"))
        view, notes = from_query(query)
        assert notes == [] and group_of(view.d.hazard_shape().pattern) == group
    data = [link.proto for link in app.main.get("page_link") if link.proto.page == "datasets"]
    cases = [lc.load_dataset(link.query_string.removeprefix("dataset=")).case_of for link in data]
    assert cases == [shape_name(STORIES[group].pattern)] * (len(STORIES[group].pattern) < 3)


def test_it_opens_on_the_five_shapes_together():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/shapes.py")
    hazards = json.loads(app.run().get("plotly_chart")[0].proto.spec)["data"]
    assert len({trace["name"] for trace in hazards}) == 5
    assert [link.proto.page for link in app.main.get("page_link")] == ["datasets"] * 5


def test_the_table_keeps_the_models_that_can_take_every_chosen_shape():
    assert model_table([])[0] == len(lc.MODELS)
    _, table = model_table(["bathtub", "upside-down-bathtub"])
    assert "| Exponentiated Weibull |" in table and "| Weibull |" not in table
