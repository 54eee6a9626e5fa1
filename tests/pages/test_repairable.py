import pytest
from streamlit.testing.v1 import AppTest

from pages.widgets.state.keeper import PASTE
from tests.support import ROOT, TESTS


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page("pages/repairable.py")
    app.query_params.update(query)
    return app.run()


def paste(text):
    app = visit()
    app.segmented_control[0].set_value(PASTE).run()
    return app.text_area[0].set_value(text).run()


def words(app):
    assert not app.exception
    texts = [text.value for text in [*app.markdown, *app.caption, *app.error]]
    return " ".join([*texts, *(table.value.to_string() for table in app.table)]).replace("\\", "")


@pytest.mark.parametrize(
    ("view", "said"),
    [
        ("Forecast", "as likely as not to come within 17"),
        ("Trend tests", "from 0.9953 to 1.096"),
        ("Estimates", "Modified L-moments"),
        ("Check the model", "no evidence against the model"),
        ("Compare", "149.993"),
    ],
)
def test_a_tab_of_one_system_opens_on_the_aircraft_data(view, said):
    app = visit(view=view)
    assert "about 4.2% shorter than the last" in words(app) and said in words(app)
    assert len(app.get("plotly_chart")) >= 2 and not app.error


def test_the_coal_data_improve_and_a_poor_model_is_flagged():
    app = visit(dataset="coal_mining")
    assert "Improving" in words(app) and "far better" not in words(app)
    assert "far better" in words(app.selectbox("repairable_model").set_value("rayleigh").run())


def test_the_order_of_pasted_gaps_decides_the_verdict():
    gaps = [210, 150, 260, 120, 170, 60, 95, 40, 72, 21, 35, 12]
    assert "Wearing out" in words(paste(" ".join(map(str, gaps))))
    assert "Improving" in words(paste(" ".join(map(str, gaps[::-1]))))


def test_a_refused_fit_leaves_the_choice_of_model_within_reach():
    app = paste("30 8 19")
    assert "Too few gaps" in words(app)
    assert "No clear trend" in words(
        app.selectbox("repairable_model").set_value("exponential").run()
    )
    app = paste("9 10 11 10 9.5 10.4")
    app.selectbox("repairable_model").set_value("lomax")
    assert "No solution" in words(app.selectbox("repairable_method").set_value("moments").run())


def test_the_simulator_is_kept_apart_from_results():
    app = visit(view="Simulator")
    assert app.toggle("simulating").value and not app.tabs and "trend" not in words(app)
    assert "Wearing out" in words(app.toggle("simulating").set_value(False).run())
    assert "view" not in app.query_params


def test_it_asks_until_when_the_machine_was_watched():
    app = paste("age\n120\n410\n650\n800\n905\n980\n1040\n1090")
    assert "Wearing out" in words(app) and "Until when was the machine watched?" in words(app)
    said = words(app.text_input("gaps_until_age").set_value("3,000").run())
    assert "No clear trend" in said and "of the end of the watch" in said
    assert "cannot use the time since" in words(
        app.selectbox("repairable_method").set_value("ls").run()
    )
    assert "the last failure, at 1,090" in words(
        app.text_input("gaps_until_age").set_value("900").run()
    )
    assert "Wearing out" in words(app.text_input("gaps_until_age").set_value("").run())


@pytest.mark.parametrize(
    ("view", "said"),
    [
        ("Repairs ahead", "repairs across the 41 systems"),
        ("Power law and tests", "shape is 1.4 "),
        ("Geometric process", "if the systems are alike"),
    ],
)
def test_the_valve_seats_are_a_fleet(view, said):
    app = visit(dataset="valve_seats", view=view)
    assert "Wearing out" in words(app) and said in words(app) and not app.error


def test_one_system_of_a_pasted_fleet_can_be_picked_out():
    ages = {"*A*": [30, 52, 61, 75, 79, 84], "B": [44]}
    rows = [f"{name},{age},1" for name in ages for age in ages[name]]
    app = paste("\n".join(["pump,age,event", *rows, "*A*,90,0", "B,70,0"]))
    assert "Until when" not in words(app)
    (picker,) = (box for box in app.selectbox if box.label == "Pick out a system")
    said = words(picker.set_value("*A*").run())
    assert "“*A*” has had 6 repairs in 90" in said and "From its own gaps alone" in said
    assert "“*A*”" not in words(app.selectbox("repairable_system").set_value(None).run())


def test_used_odometers_are_asked_about_and_then_steady():
    app = paste((TESTS / "journeys" / "fleet_used_odometers.csv").read_text())
    assert "When did the watch begin?" in app.warning[0].value.replace("\\", "")
    (first,) = (button for button in app.button if button.label == "Count from the first repair")
    assert "No clear trend" in words(first.click().run())
    said = words(app.text_input("repairable_horizon").set_value("100,000").run())
    assert "In the next 100,000 km, expect about" in said


def test_the_confidence_governs_the_intervals_and_the_verdict():
    app = visit(view="Trend tests")
    said = words(app.selectbox("repairable_level").set_value(0.9).run())
    assert "Wearing out" in said and "with a 90% interval" in said and "below 0.1 it is" in said


@pytest.mark.parametrize("dataset", ["coal_mining", "valve_seats"])
def test_drawing_the_page_chooses_nothing(dataset):
    shelf = visit(dataset=dataset).run().session_state["shelf_repairs"]
    assert shelf.records[shelf.source].options == {}
