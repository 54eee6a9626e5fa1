import pytest
from streamlit.testing.v1 import AppTest

from pages.widgets.learn import LESSONS
from tests.support import ROOT


def open_lesson(name):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/learn.py")
    app.query_params["lesson"] = name
    return app.run()


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_works_at_both_ends_of_its_slider_and_marks_each_answer(name):
    app, question = open_lesson(name), LESSONS[name].question
    (slider,) = [*app.slider, *app.select_slider]
    ends = (10, 1000) if app.select_slider else (int(slider.min), int(slider.max))
    charts = []
    for end in ends:
        [*app.slider, *app.select_slider][0].set_value(end).run()
        assert not app.exception
        charts.append([chart.proto.spec for chart in app.get("plotly_chart")])
    assert charts[0] != charts[1]

    wrong = next(answer for answer in question.feedback if answer != question.right)
    for answer, box in ((wrong, "warning"), (question.right, "success")):
        app.radio[0].set_value(answer).run()
        assert question.feedback[answer] in getattr(app, box)[0].value


def test_next_moves_on_and_the_url_follows():
    app = open_lesson("bathtub").button(key="next_lesson").click().run()
    assert app.session_state["lesson"] == "mixture"
    assert app.query_params["lesson"] in ("mixture", ["mixture"])


def test_a_bad_link_opens_the_first_lesson_with_a_note():
    app = open_lesson("**nope**")
    assert app.session_state["lesson"] == "hazard" and r"\*\*nope" in app.info[0].value


def test_the_game_scores_a_guess_and_deals_again():
    app = open_lesson("ttt").button(key="guess_I").click().run()
    (verdict,) = [*app.success, *app.warning]
    was_right = "**increasing**" in verdict.value
    assert f"{int(was_right)} of 1" in verdict.value and bool(app.success) == was_right
    before = app.get("plotly_chart")[0].proto.spec
    app.button(key="new_sample").click().run()
    assert not app.button(key="guess_I").disabled
    assert app.get("plotly_chart")[0].proto.spec != before
