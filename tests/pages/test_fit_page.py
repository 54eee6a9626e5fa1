import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.engine.problem import Problem
from pages.widgets.data_input.chooser import PASTE, UPLOAD
from pages.widgets.fit.controls import COMMON, MANY_ROWS, PAPER
from pages.widgets.fit.tabs import TABS
from pages.widgets.shared.remembered import Store, shared_store
from tests.support import ROOT, TESTS

LIFE = lc.MODELS["weibull"](shape=1.8, scale=50).rvs(60, rng=1)
LAST_VISIT = np.floor(LIFE / 15) * 15


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


KINDS = {
    "left": csv(lower=np.where(LIFE < 20, 0, LIFE), upper=np.maximum(LIFE, 20)),
    "intervals in groups": csv(
        lower=LAST_VISIT,
        upper=np.where(LAST_VISIT < 60, LAST_VISIT + 15, np.nan),
        group=["*a*", "<b>"] * 30,
    ),
    "late entry": csv(entry=np.minimum(LIFE / 2, 10), time=LIFE, status=(LIFE < 70) * 1),
    **{
        name: (TESTS / "hard_cases" / f"{name}.csv").read_bytes()
        for name in ("few_ever_fail", "one_failure_last", "wide_range")
    },
}


def visit(state=None, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/fit.py")
    for key, value in {"fit_set": COMMON, **(state or {})}.items():
        app.session_state[key] = value
    app.query_params.update(query)
    return app.run()


def upload(content, **query):
    app = visit({"sample_source": UPLOAD}, **query)
    return app.file_uploader[0].set_value(("data.csv", content, "text/csv")).run()


def paste(text):
    return visit({"sample_source": PASTE}).text_area[0].set_value(text).run()


def change(app, **state):
    for key, value in state.items():
        app.session_state[key] = value
    return app.run()


def words(app):
    assert not app.exception
    kinds = app.markdown, app.caption, app.subheader, app.error, app.warning, app.info
    return " ".join(item.value for kind in kinds for item in kind).replace("\\", "")


def charts(app):
    return len(app.get("plotly_chart"))


def test_opens_on_a_verdict_four_charts_and_the_whole_ranking():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/fit.py").run()
    ranking = app.dataframe[0].value
    recommended = ranking["Model"][ranking["Result"] == "Recommended"].item()
    assert f"Recommended: {recommended}" in words(app)
    assert (charts(app), len(ranking)) == (4, len(lc.MODELS))


@pytest.mark.parametrize("kind", KINDS)
def test_every_tab_copes_with_every_kind_of_sample(kind):
    app = upload(KINDS[kind], model="weibull")
    for tab in TABS:
        assert ": Weibull**" in words(change(app, fit_tab=tab))
        assert app.session_state["fit_last_tab"] == tab
        assert not app.error


def test_display_options_never_refit(monkeypatch):
    app, searches = paste(" ".join(f"{time:.2f}" for time in LIFE)), []
    objective = Problem.objective
    monkeypatch.setattr(Problem, "objective", lambda *a: searches.append(1) or objective(*a))
    monkeypatch.setattr(lc, "compare", lambda *a, real=lc.compare: searches.append(1) or real(*a))
    app.multiselect("fit_drawn").set_value(["gamma", "lognormal"]).run()
    change(app, time_scale="Logarithmic", bins=7, large_charts=True, image_format="svg")
    change(app, fit_sort="bic")
    assert (charts(app), searches) == (4, [])
    assert app.dataframe[-1].value["BIC"].is_monotonic_increasing
    app.selectbox("fit_method").set_value("ls").run()
    assert searches


def test_a_link_names_the_data_and_a_composed_model():
    app = visit(dataset="leukemia", model="gkm(weibull)")
    assert "33 units" in words(app)
    assert "gkm(weibull)" in app.dataframe[0].value.index
    app.selectbox("fit_model").set_value("gamma").run().run()
    assert "Your choice: Gamma" in words(app)
    assert "not a model here" in words(visit(model="weibul"))


def test_the_papers_models_give_way_when_the_data_have_no_paper():
    app = visit({"fit_set": PAPER, "fit_sort": "a_star"})
    assert len(app.dataframe[0].value) == 8
    app.selectbox("sample_dataset").set_value("gehan").run()
    assert "pools the groups" in words(app)


def test_a_held_parameter_reaches_the_answers_and_a_bad_one_is_named():
    app = visit({"fit_tab": "Predictions"}, dataset="gehan", model="weibull")
    app.number_input("fit_held_weibull_shape").set_value(2.0).run()
    held = lc.fit(lc.load_dataset("gehan").sample, "weibull", fixed={"shape": 2})
    assert "Weibull (shape = 2)" in words(app)
    assert f"{held.distribution.ppf(0.1):.3g} weeks" in words(app)
    app.number_input("fit_held_weibull_shape").set_value(-1.0).run()
    assert "shape must be greater than 0" in words(app)


def test_an_unsuitable_method_says_so_and_can_be_undone():
    app = visit({"fit_method": "mps"}, dataset="gehan")
    assert "needs every unit's exact lifetime" in words(app)
    assert "Recommended" in words(app.selectbox("fit_method").set_value("mle").run())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 3 3", "All 3 values are equal"),
        ("3+ 4+ 5+", "There are no failures"),
        ("time\n3\n-4\n5", "is negative"),
    ],
)
def test_bad_data_get_their_cause_and_stay_in_the_box(text, cause):
    app = paste(text)
    assert cause in words(app)
    assert app.text_area[0].value == text


def test_a_large_sample_starts_with_the_common_models_and_says_so():
    app = upload(csv(time=lc.MODELS["weibull"](shape=2, scale=9).rvs(MANY_ROWS + 1, rng=1)))
    assert "6 models were ranked" in words(app)


def test_a_visitors_results_stay_in_that_session():
    shared = set(shared_store().entries)
    app = paste("3 5 8 13 21 34")
    assert set(shared_store().entries) == shared
    first = app.session_state["own_results"]
    app.text_area[0].set_value("2 7 9 30").run()
    assert first.entries.keys().isdisjoint(app.session_state["own_results"].entries)


def test_a_store_forgets_what_has_gone_longest_unused():
    store = Store(2)
    for key in "abac":
        store.entry(key)
    assert list(store.entries) == ["a", "c"]
