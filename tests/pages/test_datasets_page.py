import json

import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from pages.widgets.shared.frame import as_text
from tests.support import ROOT


def visit(name):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/datasets.py")
    app.query_params["dataset"] = name
    return app.run()


@pytest.mark.parametrize("name", lc.dataset_names())
def test_each_set_has_its_story_charts_and_paper(name):
    app, dataset = visit(name), lc.load_dataset(name)
    assert not app.exception
    text = " ".join(item.value for item in [*app.markdown, *app.caption])
    assert as_text(dataset.story) in text
    assert as_text(dataset.source) in text
    assert len(app.get("plotly_chart")) == 4
    if paper := dataset.published:
        assert app.multiselect[0].value == [fit.model for fit in paper.fits]
        assert len(app.table[-1].value) == 2 * len(paper.fits)
        assert all(as_text(sentence) in text for sentence in paper.differences)


def test_other_models_can_be_drawn():
    app = visit("flood_levels").multiselect[0].set_value(["frechet", "lomax"]).run()
    traces = json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
    assert [trace["name"] for trace in traces] == ["Data", "Fréchet", "Lomax"]
    assert any(caption.value.startswith("Lomax") for caption in app.caption)
