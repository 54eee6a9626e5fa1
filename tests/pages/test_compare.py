from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.record import read_record
from tests.support import ROOT, TESTS, outside_file


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/compare.py")
    app.query_params.update(query)
    return app.run()


def paste(text, **query):
    app = visit(data="pasted", **query)
    return app.text_area[0].set_value(text).run()


def words(app):
    assert not app.exception
    texts = [
        each.value
        for each in [*app.markdown, *app.caption, *app.error, *app.warning, *app.info, *app.metric]
    ]
    return " ".join([*texts, *(table.value.to_string() for table in app.table)]).replace("\\", "")


def options(app):
    shelf = app.session_state["shelf_lifetimes"]
    return shelf.records[shelf.source].options.get("compare", CompareOptions())


def look_at(app, view):
    return app.segmented_control(key="compare_view").set_value(view).run()


def control(widgets, label):
    [found] = [each for each in widgets if each.label.replace("\\", "").startswith(label)]
    return found


def test_a_clinicians_file_opens_on_its_groups():
    app = paste(outside_file("user_files/lung.csv").read_text())
    assert "426 for sex 2 and 270 for sex 1" in words(app) and "0.588 (0.424 to 0.816)" in words(
        app
    )
    control(app.text_input, "Name for sex 2").set_value("*Women*").run()
    control(app.text_input, "Survival and").set_value("365,0").run()
    assert "426 for *Women*" in words(app) and "52.6%" in words(app)
    control(app.selectbox, "Compare by").set_value("ph.ecog").run()
    assert "“ph.ecog” in row 14" in words(app) and not app.error


def test_a_serial_number_is_no_group_and_a_group_is_not_called_unused():
    app = paste("serial,hours\nP1,5\nP2,8\nP3,9\nP4,12")
    assert "no column to compare by" in words(app) and not app.error
    app = paste("hours,load,make\n5,1.5,a\n8,2.5,a\n9,1.2,b\n12,3.1,b")
    assert "log-rank" in words(app) and "Columns not used" not in words(app)


def test_a_regression_follows_its_controls():
    app = visit(view="regression")
    assert "sex male, against female: survives 0.67 times as long" in words(app)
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
    # AppTest cannot click a tab.
    shelf = app.session_state["shelf_lifetimes"]
    record = shelf.records[shelf.source]
    record = record.with_options("compare", replace(record.options["compare"], tab="Check of fit"))
    app.session_state["shelf_lifetimes"] = replace(shelf, records={shelf.source: record})
    assert "All together" in words(app.run()) and not app.error


def test_an_accelerated_test_asks_for_the_unit_and_owns_up_to_extrapolating():
    app = paste((ROOT / "data/motor_insulation.csv").read_text(), view="regression")
    control(app.selectbox, "Take temperature").set_value("arrhenius").run()
    assert "Choose the temperature's unit" in words(app) and not app.table
    control(app.segmented_control, "What is the unit of “temperature”?").set_value(
        "arrhenius_celsius"
    ).run()
    assert "extrapolation" not in words(app)
    control(app.text_input, "Use condition").set_value("130").run()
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
    saved = (TESTS / "saved_analyses" / "version_1_compare.json").read_bytes()
    app = visit(dataset="bladder_cancer")
    control(app.file_uploader, "A file from").upload("a.json", saved).run()
    assert "that for Men" in words(app) and "Separate Gamma fits" in words(app)
    look_at(app, "regression")
    assert "Lognormal proportional hazards" in words(app) and "ecog 0, against 1" in words(app)
    assert options(app) == read_record(saved)[0].options["compare"].changed({"view": "regression"})


def test_both_views_share_the_reference_and_the_names():
    text = (ROOT / "data/lung_cancer.csv").read_text().replace("female", "2").replace("male", "1")
    app = paste(text)
    control(app.selectbox, "Compare the others").set_value("2").run()
    control(app.text_input, "Name for sex 2").set_value("Women").run()
    assert "The hazard for sex 1 is 1.7 times that for Women" in words(app)
    control(look_at(app, "regression").segmented_control, "Kind").set_value("cox").run()
    assert "sex 1, against Women: has 1.7 times the hazard" in words(app)
    control(app.selectbox, "Reference level").set_value("1").run()
    assert "sex Women, against 1: has 0.588 times the hazard" in words(app)
    assert "The hazard for Women is 0.588 times" in words(look_at(app, "groups"))


def test_a_look_at_cox_keeps_the_baseline():
    app = visit(view="regression")
    control(app.selectbox, "Baseline").set_value("lognormal").run()
    for kind in ("cox", "aft"):
        control(app.segmented_control, "Kind").set_value(kind).run()
    assert "Lognormal accelerated" in words(app)


@pytest.mark.parametrize("view", ["groups", "regression"])
def test_a_link_sets_the_view_and_drawing_sets_nothing(view):
    app = visit(dataset="motor_insulation", view=view)
    assert ("Acceleration factor" in words(app)) == (view == "regression")
    assert options(app.run()) == CompareOptions(view=view)


def test_a_column_that_a_rereading_took_is_set_aside_with_a_note():
    app = paste((ROOT / "data/lung_cancer.csv").read_text())
    control(app.selectbox, "Compare by").set_value("age").run()
    shelf = app.session_state["shelf_lifetimes"]
    record = shelf.records[shelf.source]
    data = replace(record.data, options={"time": "age"})
    shelf.records[shelf.source] = replace(record, data=data)
    assert "“age” is not among the columns to compare by. That choice is set" in words(app.run())
    assert options(app).groups.column == "age"


def test_arms_that_were_compared_are_a_category_and_other_codes_are_asked_about():
    app = paste((TESTS / "journeys/three_arms_coded.csv").read_text())
    control(app.selectbox, "Compare by").set_value("Arm").run()
    assert "Arm 3, against 1" in words(look_at(app, "regression"))
    control(app.segmented_control, "Are 1, 2 and 3").set_value("linear").run()
    assert "Arm higher by 1" in words(app)


def test_causes_open_on_the_first_ones_incidence():
    app = paste((TESTS / "hard_cases/competing_risks_by_group.csv").read_text())
    control(app.button, "These are different causes").click().run()
    assert "55.7% for g 0 and 33.3% for g 1" in words(app) and "cause-specific" in words(app)


def test_a_baseline_can_be_typed_and_a_bad_formula_stays_in_its_box():
    app = visit(view="regression")
    control(app.selectbox, "Baseline").set_value("F(x) = 1 - exp(-(x/scale)^shape)").run()
    control(app.text_area, "The baseline's").set_value("S(x) = exp(-x/m").run()
    assert "Typed CDF" in words(app) and app.error and app.text_area[0].value.endswith("/m")
