import pytest
from streamlit.testing.v1 import AppTest

from pages.widgets.data_input.chooser import PASTE
from tests.support import ROOT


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
        ("Forecast", "as likely as not to come within **17"),
        ("Trend tests", "from 0.9953 to 1.096"),
        ("Estimates", "Modified L-moments"),
        ("Check the model", "no evidence against the model"),
        ("Compare", "149.993"),
        ("Simulator", "From its 40 gaps alone"),
    ],
)
def test_it_opens_on_the_aircraft_data(view, said):
    app = visit(view=view)
    assert "about 4.2% shorter than the last" in words(app) and said in words(app)
    assert len(app.get("plotly_chart")) >= 2 and not app.error


def test_the_coal_data_improve_and_a_poor_model_is_flagged():
    app = visit(dataset="coal_mining")
    assert "Improving" in words(app) and "far better" not in words(app)
    assert "far better" in words(app.selectbox("gap_model").set_value("rayleigh").run())


def test_the_order_of_pasted_gaps_decides_the_verdict():
    gaps = [210, 150, 260, 120, 170, 60, 95, 40, 72, 21, 35, 12]
    assert "Wearing out" in words(paste(" ".join(map(str, gaps))))
    assert "Improving" in words(paste(" ".join(map(str, gaps[::-1]))))


def test_a_refused_fit_leaves_the_choice_of_model_within_reach():
    app = paste("30 8 19")
    assert "Too few gaps" in words(app)
    assert "No clear trend" in words(app.selectbox("gap_model").set_value("exponential").run())
    app = paste("9 10 11 10 9.5 10.4")
    app.selectbox("gap_model").set_value("lomax")
    assert "No solution" in words(app.selectbox("gap_method").set_value("moments").run())


def test_the_simulator_follows_its_slider():
    app = visit(view="Simulator")
    said = words(app.slider("machine_ratio").set_value(0.9).run())
    assert "on average 11% longer" in said and "longer than the last; chance alone" in said
