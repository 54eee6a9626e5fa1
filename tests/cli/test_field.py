import json

import pytest

from lifetimes_core.analyses.record import Record, record_json
from lifetimes_core.analyses.repairs import RepairOptions
from lifetimes_core.cli import main
from lifetimes_core.reading.saved import SavedData
from tests.support import ROOT, TESTS

HARD = TESTS / "hard_cases"
VALVES = ROOT / "data" / "valve_seats.csv"


@pytest.fixture
def as_json(capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_no_failures_keep_the_hint_and_give_bounds_and_a_test(as_json):
    found = as_json("fit", HARD / "no_failures.csv", "--demonstrate", 1000, "--duration", 1000)
    assert found["no_failures"]["b10"] == pytest.approx(642.4, abs=0.05)
    assert "Check which status means failed" in found["no_failures"]["warnings"][0]
    assert found["demonstration"]["plans"] == [{"units": 29, "duration": 1000}]


def test_a_test_can_be_planned_without_data(capsys):
    assert main(["demonstrate", "1000", "--duration", "1000", "--level", "0.9"]) == 0
    assert "run 22 units for 1,000 each" in capsys.readouterr().out


def test_fit_gives_modes_forecast_and_replacement(as_json, tmp_path):
    file, report = tmp_path / "pumps.csv", tmp_path / "report.html"
    rows = [f"{t},1,<b>seal" for t in (41, 52, 58, 66, 71)] + [f"{t},1,shaft" for t in (9, 47, 80)]
    file.write_text("\n".join(["hours,status,mode", *rows, *["60,0,"] * 6]))
    costs = "--planned-cost", 1, "--failure-cost", 10
    found = as_json("fit", file, "--model", "weibull", "--horizon", 20, *costs, "--report", report)
    assert {m: fit["failures"] for m, fit in found["modes"]["fits"].items()} == {
        "<b>seal": 5,
        "shaft": 3,
    }
    assert (found["forecast"]["running"], found["forecast"]["horizon"]) == (6, 20)
    assert 10 < found["replacement"]["age"]["estimate"] < 60
    html = report.read_text()
    assert "&lt;b&gt;seal" in html and "<b>seal" not in html
    assert all(title in html for title in ("Failure modes", "Failures ahead", "Replacement age"))


def test_repairs_uses_the_quiet_spell(as_json, tmp_path):
    file, report = HARD / "quiet_since_last_repair.csv", tmp_path / "report.html"
    found = as_json("repairs", file, "--history", "cumulative", "--report", report)
    assert (found["trend"]["verdict"], found["trend"]["since_last_failure"]) == ("unclear", 1910)
    assert "No clear trend" in report.read_text()


def test_repairs_of_a_fleet_are_the_same_from_a_saved_analysis(as_json, tmp_path):
    found = as_json("repairs", VALVES, "--horizon", 100, "--pick", 394)
    assert found["power_law"]["params"]["shape"] == pytest.approx(1.399579)
    assert found["system"]["repairs"] == 4
    choices = {"repairable": RepairOptions(horizon=100, system="394")}
    saved = tmp_path / "analysis.json"
    saved.write_text(record_json(Record(SavedData("valve_seats"), choices), "repairable"))
    again = as_json("repairs", saved, "--report", tmp_path / "report.html")
    assert again["forecast"]["curve"] == found["forecast"]["curve"]
    assert again["system"]["ahead"] == found["system"]["ahead"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["fit", HARD / "no_failures.csv", "--planned-cost", 1], "needs both"),
        (["repairs", VALVES, "--pick", "nobody"], "no system called 'nobody'"),
        (["repairs", VALVES, "--method", "ls"], "This log is of a fleet"),
        (
            ["demonstrate", 10, "--percent-failed", 100],
            "--percent-failed: It should be less than 100",
        ),
    ],
)
def test_a_bad_request_names_its_cause(words, cause, capsys):
    assert main(list(map(str, words))) == 1
    assert cause in capsys.readouterr().err
