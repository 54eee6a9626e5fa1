import json
import os

import pytest
from streamlit.testing.v1 import AppTest

from lifetimes_core import Sample
from lifetimes_core.analyses.data import READERS
from lifetimes_core.analyses.record import Record
from lifetimes_core.reading import examine_sample
from lifetimes_core.reading.saved import SavedData
from pages.widgets.shared.frame import as_text
from pages.widgets.state.keeper import PASTE, UPLOAD
from pages.widgets.workers import pool as pools

PUMPS = b"hours,load,status\n5,3,2\n8,7,1\n9,4,2\n"


def script(chooser):
    import streamlit as st

    from pages.widgets.data_input import chooser as data_input
    from pages.widgets.data_input import handover
    from pages.widgets.repairable.data import choose_history

    if call := st.session_state.pop("call", None):
        getattr(handover, call[0])(*call[1:])
    if not st.session_state.get("away"):
        st.session_state["chosen"] = getattr(data_input, chooser, choose_history)()


def visit(chooser="choose_sample", **query):
    app = AppTest.from_function(script, args=(chooser,), default_timeout=60)
    app.query_params.update(query)
    return app.run()


def chosen(app):
    assert not app.exception
    return app.session_state["chosen"]


def upload(app, content, name="pumps.csv"):
    app.segmented_control[0].set_value(UPLOAD).run()
    return app.file_uploader[0].set_value((name, content, "text/csv")).run()


def paste(app, text):
    app.segmented_control[0].set_value(PASTE).run()
    return app.text_area[0].set_value(text).run()


def test_opens_on_a_bundled_set():
    data = chosen(visit())
    assert (data.dataset, data.unit, data.sample.n) == ("bladder_cancer", "months", 128)
    assert chosen(visit("choose_history")).dataset == "valve_seats"


def test_a_file_that_kills_its_worker_costs_one_message(monkeypatch):
    server = os.getpid()

    def read(content):
        return os._exit(134) if os.getpid() != server else examine_sample(content)

    monkeypatch.setitem(READERS, "lifetimes", read)
    monkeypatch.setattr(pools, "MOST_ATTEMPTS", 1)
    monkeypatch.setattr(pools, "_pool", pool := pools.Pool(1))
    try:
        app = upload(visit(), PUMPS)
    finally:
        pool.close()
    assert chosen(app) is None
    assert ["cut short" in error.value for error in app.error] == [True]


def test_a_link_picks_the_set_but_does_not_undo_a_later_choice():
    app = visit(dataset="gehan")
    assert chosen(app).dataset == "gehan"
    assert chosen(app.selectbox[0].set_value("leukemia").run().run()).dataset == "leukemia"
    assert chosen(paste(app, "3 4 5")).dataset is None


def test_a_link_to_an_unknown_set_says_so():
    app = visit("choose_history", dataset="gehan")
    assert "gehan" in app.warning[0].value
    assert chosen(app).dataset == "valve_seats"


def test_an_upload_is_summed_up_and_its_status_swapped_in_one_click():
    app = upload(visit(), PUMPS, "*my* pumps.csv")
    first = chosen(app)
    shown = app.markdown[0].value
    assert as_text("*my* pumps.csv") in shown
    assert as_text("3 units: 2 failed, 1 still running; status 2 = failed") in shown
    assert "Check this" in app.markdown[-1].value
    assert "orange-badge" in "".join(text.value for text in app.markdown)
    swapped = chosen(app.button(key="sample_swap").click().run())
    assert (swapped.sample.n_events, swapped.saved.options) == (1, {"failed": ("1",)})
    assert swapped.key != first.key
    assert chosen(app.button(key="sample_swap").click().run()).sample.n_events == 2


def test_a_guess_can_be_changed_and_an_error_loses_nothing():
    app = upload(visit(), PUMPS)
    app.selectbox(key="sample_set_time").set_value("load").run()
    assert chosen(app).sample.time.tolist() == [3, 7, 4]
    app.text_input(key="sample_set_last_line").set_value("1").run()
    assert chosen(app) is None
    assert "no lifetimes" in app.error[0].value
    app.text_input(key="sample_set_last_line").set_value("").run()
    assert chosen(app).saved.options == {"time": "load"}
    assert chosen(app.button(key="sample_reset").click().run()).sample.time.tolist() == [5, 8, 9]


def test_the_file_and_its_settings_outlast_their_widgets_and_are_one_visitors_only():
    app = upload(visit(), PUMPS)
    before = chosen(app.button(key="sample_swap").click().run())
    for away in (True, False):
        app.session_state["away"] = away
        app.run()
    assert chosen(app).key == before.key
    assert chosen(visit().segmented_control[0].set_value(UPLOAD).run()) is None


def test_corrections_outlast_the_mending_of_a_fault():
    app = paste(visit(), "time,load\n5,3\n8,x\n9,4")
    app.selectbox(key="sample_set_time").set_value("load").run()
    assert as_text("“x” in line 3") in app.error[0].value
    assert chosen(paste(app, "time,load\n5,3\n8,7\n9,4")).sample.time.tolist() == [3, 7, 4]


def test_a_new_file_starts_afresh():
    app = upload(visit(), PUMPS)
    app.selectbox(key="sample_set_time").set_value("load").run()
    assert chosen(upload(app, b"days\n4\n6\n", "other.csv")).unit == "days"


@pytest.mark.parametrize(("answer", "times"), [(0, [1234, 2500]), (1, [1.234, 2.5])])
def test_an_ambiguous_file_is_asked_about(answer, times):
    app = paste(visit(), "time\n1,234\n2,500")
    assert chosen(app) is None
    assert as_text("1,234") in app.warning[0].value
    app.button(key=f"sample_answer_decimal_{answer}").click().run()
    assert chosen(app).sample.time.tolist() == times


def test_failure_codes_are_picked_from_a_list():
    app = paste(visit(), "time,status\n5,2\n8,0\n9,1")
    app.multiselect(key="sample_answer_failed").set_value(["1", "2"]).run()
    app.button(key="sample_answer_failed_done").click().run()
    assert chosen(app).sample.event.tolist() == [1, 0, 1]


def test_a_question_offers_the_other_columns_and_a_check_its_fix():
    app = paste(visit(), "hours,flag,grade,weight\n5,1,7,1.5\n8,0,9,2.5\n9,1,7,1.2")
    assert app.selectbox(key="sample_answer_event_other").options == ["hours", "grade", "weight"]
    app.button(key="sample_answer_event_0").click().run()
    assert as_text("Columns not used: “grade” and “weight”") in app.markdown[-1].value
    assert chosen(app.button(key="sample_fix_0").click().run()).sample.n == pytest.approx(5.2)


def test_rows_are_chosen_and_a_limit_is_typed_with_a_comma():
    app = paste(visit(), "hours,site\n500,A\n800,B\n900,A\n1200,A")
    app.multiselect(key="sample_set_where").set_value(["site=a"]).run()
    sample = chosen(app.text_input(key="sample_set_running_from").set_value("1,000").run()).sample
    assert (sample.time.tolist(), sample.event.tolist()) == ([500, 900, 1200], [1, 1, 0])


def test_a_repair_history_is_asked_about_and_kept_in_order():
    app = paste(visit("choose_history"), "30 35 47 49")
    app.button(key="gaps_answer_history_0").click().run()
    assert chosen(app).sample.time.tolist() == [30, 5, 12, 2]


def call(app, *what):
    app.session_state["call"] = what
    return app.run()


def test_a_role_is_changed_above_its_column():
    app = upload(visit(), PUMPS)
    assert chosen(app).covariates.to_dict("list") == {"load": [3, 7, 4]}
    data = chosen(app.selectbox(key="sample_role_load").set_value("count").run())
    assert (data.sample.n, list(data.covariates)) == (14, [])
    assert chosen(app.selectbox(key="sample_role_status").set_value("").run()).sample.n_events == 14


def test_the_key_follows_the_unused_columns_too():
    first, second = (
        chosen(upload(visit(), PUMPS.replace(b",3,", load))) for load in (b",3,", b",6,")
    )
    assert first.sample.fingerprint() == second.sample.fingerprint()
    assert first.key != second.key


def test_a_reload_says_that_the_data_are_gone_and_shows_no_example():
    query = dict(upload(visit(), PUMPS).query_params)
    app = visit(**query)
    assert chosen(app) is None
    assert "not kept across a reload" in app.info[0].value


def test_the_unit_is_asked_for_only_where_the_file_gives_none():
    app = paste(visit(), "3 4 5")
    assert chosen(app.selectbox(key="sample_unit").set_value("weeks").run()).unit == "weeks"
    assert upload(visit(), PUMPS).selectbox(key="sample_unit").value == "hours"


@pytest.mark.parametrize("start", [lambda: visit(dataset="gehan"), lambda: upload(visit(), PUMPS)])
def test_rounding_is_set_saved_restored_and_undone(start):
    exact = chosen(app := start())
    rounded = chosen(call(app, "set_rounding", "up", 1.0))
    assert (str(rounded.sample.rounding), rounded.dataset) == ("rounded up to steps of 1", None)
    saved = SavedData.from_json(json.loads(json.dumps(rounded.saved.to_json())))
    assert chosen(call(visit(), "show_record", Record(saved))).key == rounded.key != exact.key
    assert chosen(call(app, "set_rounding", None)).key == exact.key


def test_a_sample_from_another_page_leaves_the_upload_in_reach():
    app, sample = upload(visit(), PUMPS), Sample([1 / 3, 2.5, 7], [1, 0, 1], group=list("aab"))
    data = chosen(call(app, "show_record", Record(SavedData.of_sample(sample, "Drawn", "years"))))
    assert (data.sample.fingerprint(), data.name, data.unit) == (
        sample.fingerprint(),
        "Drawn",
        "years",
    )
    assert chosen(app.segmented_control[0].set_value(UPLOAD).run()).saved.file_name == "pumps.csv"
