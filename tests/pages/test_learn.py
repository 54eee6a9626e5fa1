import json

import pytest
from streamlit.testing.v1 import AppTest

from lifetimes_core.course.lessons import LESSONS
from tests.support import ROOT


def open_lesson(name):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60).switch_page("pages/learn.py")
    app.query_params["lesson"] = name
    return app.run()


def scene_of(app):
    component = app.get("bidi_component")[0]
    return json.loads(json.loads(component.proto.json)["packed"])


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_a_live_scene_and_marks_each_answer(name):
    app, question = open_lesson(name), LESSONS[name].question
    assert not app.exception and not app.slider
    assert len({json.dumps(frame) for frame in scene_of(app)["frames"]}) > 10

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
    app = open_lesson("ttt").button(key="guess_1").click().run()
    (verdict,) = [*app.success, *app.warning]
    was_right = "**increasing**" in verdict.value
    assert f"{int(was_right)} of 1" in verdict.value and bool(app.success) == was_right
    before = scene_of(app)
    app.button(key="new_sample").click().run()
    assert not app.button(key="guess_1").disabled
    assert scene_of(app) != before


def test_new_samples_are_new():
    app = open_lesson("best-fit")
    before = scene_of(app)
    assert scene_of(app.button(key="best-fit_again").click().run()) != before
