import html
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.analyses.fit import result as fit_result
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.analyses.fit.result import MANY_ROWS
from lifetimes_core.analyses.record import Record, record_json
from lifetimes_core.explain.calculator import Calculator, Question
from lifetimes_core.reading.saved import SavedData
from pages.widgets.fit.controls import OF_THOSE_DRAWN
from tests.support import ROOT, TESTS

LIFE = lc.MODELS["weibull"](shape=1.8, scale=50).rvs(60, rng=1)
LAST_VISIT = np.floor(LIFE / 15) * 15
TWELVE = "12 15 23 31 40 8 19 27 55 34 22 17"


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False).encode()


def hard(name):
    return (TESTS / "hard_cases" / f"{name}.csv").read_bytes()


KINDS = {
    "intervals in groups": csv(
        lower=LAST_VISIT,
        upper=np.where(LAST_VISIT < 60, LAST_VISIT + 15, np.nan),
        group=["*a*", "<b>"] * 30,
    ),
    "late entry": csv(entry=np.minimum(LIFE / 2, 10), time=LIFE, status=(LIFE < 70) * 1),
    "one failure": hard("one_failure_last"),
}


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=240).switch_page("pages/fit.py")
    app.query_params.update(query)
    return app.run()


def upload(content, **query):
    app = visit(data="file", **query)
    return app.file_uploader("sample_uploader").set_value(("data.csv", content, "text/csv")).run()


def paste(text, **query):
    return visit(data="pasted", **query).text_area[0].set_value(text).run()


def record_of(app):
    shelf = app.session_state["shelf_lifetimes"]
    return shelf.records[shelf.source]


def in_tab(app, name):
    """AppTest cannot click a tab."""
    shelf, record = app.session_state["shelf_lifetimes"], record_of(app)
    options = replace(record.options.get("fit", FitOptions()), tab=name)
    records = {shelf.source: record.with_options("fit", options)}
    app.session_state["shelf_lifetimes"] = replace(shelf, records=records)
    return app.run()


def words(app):
    assert not app.exception
    kinds = app.markdown, app.caption, app.subheader, app.error, app.warning, app.info
    rows = (item.proto.body for item in app.get("html") if 'class="life' in item.proto.body)
    lives = html.unescape(re.sub(r"(<[^>]*>)+", " ", "".join(rows)))
    return " ".join([lives, *(item.value for kind in kinds for item in kind)]).replace("\\", "")


def figures(app):
    specs = (json.loads(chart.proto.spec) for chart in app.get("plotly_chart"))
    return {spec["layout"]["title"]["text"]: spec for spec in specs}


def legend(figure):
    return [trace.get("name") for trace in figure["data"]]


def test_the_answer_is_the_averages_and_waits_for_no_ranking(monkeypatch):
    monkeypatch.setattr(fit_result, "compare", lambda *_: pytest.fail("the catalogue was ranked"))
    app = paste(TWELVE)
    for answer in Calculator(lc.average(lc.read_sample(TWELVE.encode()))).headlines():
        assert f"{answer.value} {answer.interval}" in words(app)
    assert "The hazard " in words(app)
    assert legend(figures(app)["Survival"]) == ["95% band", "Data", "Average of models"]
    assert (len(figures(app)), len(app.tabs)) == (5, 4)


@pytest.mark.parametrize("kind", KINDS)
def test_every_tab_and_chart_copes_with_awkward_samples(kind):
    app = upload(KINDS[kind])
    app.segmented_control("fit_chart").set_value("hazard").run()
    assert "Hazard" in figures(app)
    app.selectbox("fit_model").set_value("weibull").run()
    app.segmented_control("fit_chart").set_value("paper").run()
    for name in ("goodness", "parameters"):
        assert "Median" in words(in_tab(app, name))
        assert ("Method: " in words(app)) == (name == "parameters")
        assert not app.error
        assert words(app).count(":material/warning:") <= 2


def test_one_confidence_governs_the_answers_the_charts_and_the_tables():
    app = in_tab(visit(dataset="generator_fans", model="weibull"), "parameters")
    app.selectbox("fit_confidence").set_value("90% lower bound").run()
    assert "90% lower bound, Weibull" in legend(figures(app)["Survival"])
    app.segmented_control("fit_chart").set_value("paper").run()
    fit = lc.fit(lc.load_dataset("generator_fans").sample, "weibull")
    bound = f"90% lower bound: {fit.uncertainty(level=0.8).life(0.1).lower:,.0f} hours"
    assert bound in words(app)
    assert bound in figures(app)["Weibull plot"]["layout"]["annotations"][0]["text"]
    tables = " ".join(table.value.to_csv() for table in app.table).replace("\\", "")
    assert "90% lower bound" in tables
    assert f"{fit.covariance.loc['shape', 'shape']:.4g}" in tables
    assert "95%" not in words(app) + tables + json.dumps(figures(app))


def test_a_link_names_the_data_and_any_model():
    app = visit(dataset="gehan", model="cure(weibull)")
    assert "pools the groups, though they differ" in words(app)
    assert "Cure fraction on Weibull" in legend(figures(app)["Survival"])
    app.selectbox("fit_model").set_value("spline_1").run()
    assert not app.error
    assert app.query_params["model"] in ("spline_1", ["spline_1"])
    assert "not a model here" in words(visit(model="weibul"))


def test_chosen_models_give_a_papers_table_and_can_be_averaged():
    app = visit(dataset="bank_waiting")
    app.multiselect("fit_drawn").set_value(["gkme", "gamma"]).run()
    assert legend(figures(app)["Density (PDF)"]) == ["Data", "GKME", "Gamma"]
    assert {"W*", "Textbook KS p"} < set(app.dataframe[0].value)
    app.selectbox("fit_model").set_value(OF_THOSE_DRAWN).run()
    average = lc.average(lc.load_dataset("bank_waiting").sample, ["gkme", "gamma"])
    assert Calculator(average, unit="minutes").life(0.1).interval in words(app)


def test_the_ranking_is_one_click_away_and_leads_to_a_formula():
    app = in_tab(visit(dataset="generator_fans"), "ranking")
    ranking = app.dataframe[-1].value
    assert len(ranking) == len(lc.MODELS)
    recommended = ranking.index[ranking["Result"] == "Recommended"].item()
    next(button for button in app.button if button.label.startswith("Answer by")).click().run()
    assert app.selectbox("fit_model").value == recommended


def test_hidden_choices_do_not_pass_to_other_data():
    app = paste(TWELVE, model="weibull")
    app.text_input("fit_held_shape").set_value("1,0").run()
    assert "Weibull (shape = 1)" in legend(figures(app)["Survival"])
    app.text_input("fit_held_shape").set_value("-1").run()
    assert "shape must be greater than 0" in words(app)
    app.text_area[0].set_value("98 104 91 110 100 96 107").run()
    assert record_of(app).options["fit"] == FitOptions(model="weibull")
    assert "Too few data to judge the fit" in words(app)
    assert "check_circle" not in words(app)


def test_an_unsuitable_method_says_so_and_can_be_undone():
    app = visit(dataset="generator_fans").selectbox("fit_method").set_value("mps").run()
    assert "needs every unit's exact lifetime" in words(app)
    assert "Median" in words(app.selectbox("fit_method").set_value("mle").run())


def test_one_click_takes_the_times_as_rounded():
    app = upload(hard("rounded"), model="weibull")
    assert "look rounded to steps of 1 month." in words(app)
    app.button("fit_rounded_up").click().run()
    assert "look rounded" not in words(app)
    assert "0.331 months" in words(app)


def test_patients_are_not_units_that_fail():
    app = visit(dataset="lung_cancer")
    shown = words(app) + " ".join(tab.label for tab in app.tabs)
    shown += str([[f["layout"]["yaxis"]["title"], legend(f)] for f in figures(app).values()])
    assert re.findall(r"(?i)\b(units?|fail\w*|wear|running)\b", shown) == []
    app.segmented_control("fit_wording").set_value("engineering").run()
    assert "Half have failed" in words(app)


@pytest.mark.parametrize(
    ("text", "cause"), [("3 3 3", "All 3 values are equal"), ("time\n3\n-4\n5", "is negative")]
)
def test_bad_data_get_their_cause_and_stay_in_the_box(text, cause):
    app = paste(text)
    assert cause in words(app)
    assert app.text_area[0].value == text


def test_a_large_sample_ranks_the_common_models_until_asked():
    times = lc.MODELS["weibull"](shape=2, scale=9).rvs(MANY_ROWS + 1, rng=1)
    assert len(in_tab(upload(csv(time=times)), "ranking").dataframe[-1].value) == 6


def opened(app, content):
    widget = next(each for each in app.file_uploader if each.key.startswith("analysis_file"))
    return widget.set_value(("a.json", content, "application/json")).run()


def test_an_opened_analysis_restores_every_choice_and_a_damaged_one_changes_nothing():
    choices = FitOptions(
        model="weibull",
        fixed={"shape": 2.0},
        drawn=("gamma",),
        level=0.85,
        bound="lower",
        questions=(Question("life", 0.025), Question("survival", 7.0, 3.0)),
        chart="hazard",
        time_scale="logarithmic",
        tab="predictions",
    )
    data = SavedData(content=TWELVE.encode(), name="Mine", unit="days", wording="clinical")
    content = record_json(Record(data, {"fit": choices}), "fit").encode()
    app = opened(visit(), content)
    assert record_of(app).options["fit"] == choices
    assert "a further 7 days from time 3" in words(app)
    assert "85% upper bound, Weibull (shape = 2)" in legend(figures(app)["Hazard"])
    assert figures(app)["Hazard"]["layout"]["xaxis"]["type"] == "log"
    assert "is damaged" in words(opened(app, content[:-20]))
    assert record_of(app).options["fit"] == choices


def test_kaplan_meier_has_its_table_and_boxes_take_a_comma():
    app = paste(TWELVE).selectbox("fit_model").set_value("kaplan_meier").run()
    assert app.query_params["model"] in ("kaplan_meier", ["kaplan_meier"])
    assert app.dataframe[0].value["At risk"].tolist() == list(range(12, 0, -1))
    app.text_input("fit_question_value").set_value("22,5").run()
    assert app.subheader[0].value == r"50\%"
    app.selectbox("fit_method").set_value("rry").run()
    shape = lc.fit(lc.read_sample(TWELVE.encode()), "weibull", "rry").params["shape"]
    assert f"Weibull (Rank regression on Y): shape β {shape:.4g}" in words(app)


def test_each_model_drawn_gets_a_p_p_plot():
    app = paste(TWELVE).multiselect("fit_drawn").set_value(["gkme", "gamma"]).run()
    app.session_state["pp_for_each"] = True
    assert legend(figures(app.run())["Gamma"]) == ["Perfect fit", "Gamma"]


def test_a_typed_formula_is_answered_by_drawn_and_saved():
    model = lc.define_model("z = x/eta\nS(x) = exp(-z^beta)")
    app, twin = paste(TWELVE, model=model.name), lc.fit(lc.read_sample(TWELVE.encode()), "weibull")
    assert f"β {twin.params['shape']:.4g} (" in words(app)
    assert model.label in legend(figures(app)["P-P plot"])
    content = record_json(record_of(app), "fit").encode()
    assert f'"model": "{model.name}"'.encode() in content
    assert opened(app, content).selectbox("fit_model").value == model.name
