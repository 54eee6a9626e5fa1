"""A choice about a file goes with that file, and a saved analysis is checked whole."""

import json

import pytest

from lifetimes_core.cli import main
from tests.pages import test_data_input as chooser
from tests.pages import test_fit_page as fit
from tests.pages import test_repairable as repairable
from tests.support import TESTS

UNKNOWN_MODEL = json.loads((TESTS / "saved_analyses" / "version_2_fit.json").read_bytes())
UNKNOWN_MODEL["choices"]["fit"]["model"] = "weibul"
BAD = {
    cause: (TESTS / "bad_files" / f"analysis_{name}.json").read_bytes()
    for name, cause in {
        "horizon_bigint": "“fit.field.horizon” cannot be used",
        "opt_source": "no reading option called 'source'",
        "opt_time_list": "“data.options.time” cannot be used",
        "opt_total_big": "“data.options.total” cannot be used",
        "opt_unknown": "no reading option called 'zz'",
    }.items()
} | {"'weibul'": json.dumps(UNKNOWN_MODEL).encode()}


def test_a_bad_analysis_gets_its_cause_and_changes_nothing():
    app = fit.paste(fit.TWELVE, model="exponential")
    before = app.session_state["shelf_lifetimes"]
    for cause, content in BAD.items():
        assert cause in fit.words(fit.opened(app, content))
        assert app.session_state["shelf_lifetimes"] == before


@pytest.mark.parametrize("cause", BAD)
def test_the_command_refuses_a_bad_analysis_and_writes_nothing(cause, tmp_path, capsys):
    (file := tmp_path / "analysis.json").write_bytes(BAD[cause])
    assert main(["fit", str(file), "--report", str(tmp_path / "report.html")]) != 0
    printed = capsys.readouterr()
    assert cause in printed.err and printed.out == ""
    assert list(tmp_path.iterdir()) == [file]


@pytest.mark.parametrize("first", ["upload", "paste"])
@pytest.mark.parametrize("second", ["upload", "paste"])
def test_the_end_of_one_machines_watch_is_not_anothers(first, second):
    def give(how, name):
        content = (TESTS / "journeys" / name).read_bytes()
        if how == "paste":
            return repairable.words(chooser.paste(app, content.decode()))
        app.segmented_control[0].set_value(chooser.UPLOAD).run()
        file = name, content, "text/csv"
        return repairable.words(app.file_uploader("gaps_uploader").set_value(file).run())

    app = repairable.visit(data="file")
    give(first, "machine_a.csv")
    said = repairable.words(app.text_input("gaps_until_age").set_value("3000").run())
    assert "No clear trend" in said
    assert "Wearing out" in give(second, "machine_b.csv")
    assert app.text_input("gaps_until_age").value == ""


def test_a_swap_does_not_pass_to_other_text_with_the_same_header():
    app = chooser.paste(chooser.visit(), "hours,status\n5,1\n8,0\n9,1")
    assert chooser.chosen(app.button("sample_swap").click().run()).sample.n_events == 1
    app = chooser.paste(app, "hours,status\n6,1\n7,0\n12,1\n15,1")
    assert chooser.chosen(app).sample.n_events == 3
