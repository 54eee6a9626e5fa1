import json

import pytest
from streamlit.testing.v1 import AppTest

from lifetimes_core.explain.covariates.choices import (
    CompareChoices,
    GroupChoices,
    RegressionChoices,
)
from lifetimes_core.export.saved_analysis import SavedAnalysis, analysis_json
from lifetimes_core.reading.saved import SavedData
from pages.widgets.data_input.handover import PASTE
from tests.support import ROOT, outside_file


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/compare.py")
    app.query_params.update(query)
    return app.run()


def paste(text, **query):
    app = visit(**query)
    app.segmented_control[0].set_value(PASTE).run()
    return app.text_area[0].set_value(text).run()


def words(app):
    assert not app.exception
    texts = [
        each.value for each in [*app.markdown, *app.caption, *app.error, *app.warning, *app.info]
    ]
    return " ".join([*texts, *(table.value.to_string() for table in app.table)]).replace("\\", "")


def control(widgets, label):
    [found] = [each for each in widgets if each.label.replace("\\", "").startswith(label)]
    return found


def test_a_clinicians_file_opens_on_its_groups():
    app = paste(outside_file("user_files/lung.csv").read_text())
    assert "426 for sex 2 and 270 for sex 1" in words(app) and "0.588 (0.424 to 0.816)" in words(
        app
    )
    control(app.text_input, "Name for sex 2").set_value("*Women*").run()
    control(app.number_input, "Survival and").set_value(365.0).run()
    assert "426 for *Women*" in words(app) and "52.6%" in words(app)
    control(app.selectbox, "Compare by").set_value("ph.ecog").run()
    assert "“ph.ecog” in row 14" in words(app) and not app.error


def test_a_regression_follows_its_controls():
    app = visit(view="regression")
    assert "**sex male, against female**: lasts 0.67 times as long" in words(app)
    before = words(app)
    control(app.slider, "ecog").set_value(2.0).run()
    assert "402 days" in before and "402 days" not in words(app)
    control(app.selectbox, "Take ecog").set_value("category").run()
    assert "ecog 2, against 0" in words(app)
    control(app.multiselect, "Let these").set_value(["sex"]).run()
    assert "change with “sex” is not needed" in words(app)
    control(app.segmented_control, "Kind").set_value("cox").run()
    control(app.selectbox, "Strata").set_value("sex").run()
    assert "stratified by “sex”" in words(app) and "sex male" not in words(app)
    app.session_state["compare_tab"] = "Check of fit"
    assert "All together" in words(app.run()) and not app.error


def test_an_accelerated_test_asks_for_the_unit_and_owns_up_to_extrapolating():
    app = paste((ROOT / "data/motor_insulation.csv").read_text(), view="regression")
    control(app.selectbox, "Take temperature").set_value("arrhenius").run()
    assert "What is the unit of “temperature”?" in words(app) and not app.table
    control(app.segmented_control, "What is the unit").set_value("arrhenius_celsius").run()
    assert "extrapolation" not in words(app)
    control(app.number_input, "Use condition").set_value(130.0).run()
    assert "At temperature 130 °C, the median life is 4" in words(app)
    assert "This is an extrapolation" in words(app) and "Acceleration factor" in words(app)


def test_the_outcome_is_refused_and_leads_to_fit():
    app = paste(outside_file("user_files/ShockAbsorber.txt").read_text())
    assert "neither a group nor a covariate" in words(app)
    assert not app.get("plotly_chart") and "Fit" in words(app)


def test_data_without_columns_lead_to_an_example():
    app = visit(dataset="bladder_cancer")
    assert "no column to compare by" in words(app)
    control(app.button, "Motor").click().run()
    assert "At temperature 130 °C" in words(app)


@pytest.mark.parametrize("dataset", ["channing_house", "colon_cancer", "motor_insulation"])
def test_other_examples_show_their_groups(dataset):
    app = visit(dataset=dataset)
    assert "log-rank test" in words(app) and not app.error


def test_a_saved_analysis_opens_with_every_choice():
    choices = CompareChoices(
        GroupChoices("sex", "male", 365.0, {"male": "Men"}, "gamma", 0.5),
        RegressionChoices(
            *(("age", "ecog"), "ph", "lognormal", ("ecog",), {"ecog": "1"}, {"age": "log"}),
            at={"age": 50.0, "ecog": "2"},
        ),
    )
    values = json.loads(json.dumps(choices.to_json()))
    saved = analysis_json(SavedAnalysis(SavedData("lung_cancer"), "compare", {"compare": values}))
    app = visit(dataset="bladder_cancer")
    control(app.file_uploader, "A file from").upload("a.json", saved.encode()).run()
    assert "that for Men" in words(app) and "Separate Gamma fits" in words(app)
    app.pills(key="view_choice").set_value("regression").run()
    assert "Lognormal proportional hazards" in words(app) and "ecog 0, against 1" in words(app)
    assert app.session_state["compare_choices"].to_json() == choices.to_json() | {
        "view": "regression"
    }
