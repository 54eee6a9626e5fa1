import io
import json
import os
import signal
import subprocess
import sys
from dataclasses import fields

import pytest

import lifetimes_core as lc
from lifetimes_core.cli import COMMANDS, main
from lifetimes_core.reading import ReadOptions
from tests.support import ROOT, TESTS, hard_case

CODED = TESTS / "hard_cases" / "status_1_2.csv"
GEHAN = ROOT / "data" / "gehan.csv"
QUICK = "--model", "weibull", "--intervals", "wald", "--bootstrap", "0"
DATES = "start,end\n01/02/2020,03/04/2020\n02/02/2020,05/06/2020\n01/03/2020,07/09/2020\n"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_json_has_full_precision_and_notes_go_to_standard_error(run):
    status, out, err = run("fit", CODED, *QUICK, "--json")
    found, expected = strict(out), lc.fit(hard_case("heavy_censoring"), "weibull")
    assert status == 0
    assert found["fit"]["params"] == expected.params
    assert found["fit"]["b10"]["lower"] == expected.uncertainty("wald").life(0.1).lower
    assert found["data"]["notes"][0] in err


def test_json_is_valid_without_an_optimum(run):
    _, out, _ = run("fit", CODED.with_name("one_failure_last.csv"), "--model=weibull", "--json")
    found = strict(out)
    assert (found["recommended"], found["fit"]["status"]) == (None, "limit")
    assert found["fit"]["stderr"] == {"shape": None, "scale": None}


def test_a_readable_ranking_with_groups(run):
    _, out, _ = run("fit", GEHAN, *QUICK, "--model", "exponential")
    for part in ("42 units: 30 failed", "Recommended: Weibull", "235.53", "B10", "6-MP"):
        assert part in out


def test_standard_input_a_method_and_a_held_parameter(run):
    words = "--model", "weibull", "--method", "mps", "--fix", "shape=2", "--json"
    _, out, _ = run("fit", "-", *words, stdin="3 8 12 14 21 30")
    expected = lc.fit([3, 8, 12, 14, 21, 30], "weibull", "mps", {"shape": 2})
    assert strict(out)["fit"]["params"] == expected.params


def test_every_override_is_a_flag(run):
    _, out, _ = run("fit", "--help")
    assert all(f"--{option.name.replace('_', '-')}" in out for option in fields(ReadOptions))
    _, out, _ = run("fit", GEHAN, *QUICK, "--json", "--failed", "0", "--last-line", "31")
    sample = lc.load_dataset("gehan").sample.subset(slice(30))
    assert (strict(out)["data"]["n"], strict(out)["data"]["n_events"]) == (30, 30 - sample.n_events)


def test_an_ambiguous_file_names_the_flag_that_settles_it(run):
    status, out, err = run("fit", "-", *QUICK, stdin=DATES)
    assert (status, out) == (1, "")
    assert "--day-first (day first" in err
    assert "--no-day-first (month first" in err
    for flag, day_first in (("--day-first", True), ("--no-day-first", False)):
        expected = lc.fit(lc.read_sample(DATES.encode(), day_first=day_first), "weibull")
        _, out, _ = run("fit", "-", *QUICK, flag, "--json", stdin=DATES)
        assert strict(out)["fit"]["params"] == expected.params


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["fti"], "Did you mean 'fit'?"),
        (["fit"], "required: FILE"),
        (["fit", "absent.csv"], "cannot be opened"),
        (["fit", "-"], "empty"),
        (["fit", GEHAN, "--model", "weibul"], "Did you mean 'weibull'?"),
        (["fit", GEHAN, "--method", "mel"], "Did you mean 'mle'?"),
        (["fit", GEHAN, "--method", "ls"], "still running"),
        (["fit", GEHAN, "--time", "tiem"], "tiem"),
        (["fit", GEHAN, "--separator", "coma"], "Did you mean 'comma'?"),
        (["fit", GEHAN, "--fix", "shape=2"], "exactly one --model"),
        (["fit", GEHAN, *QUICK, "--fix", "shape"], "like shape=2"),
        (["fit", GEHAN, *QUICK, "--fix", "shap=2"], "it has shape and scale"),
        (["fit", GEHAN, "--level", "95"], "between 0 and 1"),
        (["fit", GEHAN, "--seed=-1"], "--seed: It should be greater than or equal to 0"),
        (["fit", GEHAN, "--report", "absent/r.html"], "no folder"),
        (["fit", GEHAN, *QUICK, "--script", "."], "cannot be written"),
    ],
)
def test_bad_input_gives_one_message(run, words, cause):
    status, out, err = run(*words)
    assert status in (1, 2)
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_the_report_and_script_are_saved_but_never_over_the_data(run, tmp_path):
    (data := tmp_path / "data.csv").write_bytes(GEHAN.read_bytes())
    assert run("fit", data, *QUICK, "--report", "r.html", "--script", "s.py")[0] == 0
    assert "Fitted: Weibull" in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert repr(str(data)) in (tmp_path / "s.py").read_text(encoding="utf-8")
    assert run("fit", data, *QUICK, "--report", "data.csv")[0] == 1
    assert data.read_bytes() == GEHAN.read_bytes()


def test_models_help_and_version(run):
    assert [line.split()[0] for line in run("models")[1].splitlines()[1:]] == list(lc.MODELS)
    assert all(run(name, "--help")[0] == 0 and name in run("--help")[1] for name in COMMANDS)
    assert run("--version")[1].startswith("hazard-lab 0.")


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_output_survives_a_narrow_console(encoding, monkeypatch, tmp_path):
    rows = (f"{t}e8,{g}" for t, g in zip(range(1, 13), ["寿命", "Größe"] * 6, strict=True))
    (file := tmp_path / "a\x1b[2J.csv").write_text("\n".join(["time,group", *rows]), "utf-8")
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", console)
    assert main(["fit", str(file), "--model", "exponential", "--bootstrap", "0"]) == 0
    assert main(["models"]) == 0
    out = console.buffer.getvalue().decode(encoding)
    assert all(part in out for part in ("lambda", "10^-9", r"\u5bff"))
    assert "\x1b" not in out


def start(*words, **streams):
    command = [sys.executable, "-m", "lifetimes_core", *map(str, words)]
    return subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, **streams)


def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    with start("models", stdout=writer) as process:
        os.close(writer)
        assert process.communicate(timeout=120)[1] == ""
    assert process.returncode == 141


def test_an_interrupt_gives_no_traceback():
    def listen():
        # A test run in the background inherits an ignored SIGINT.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("fit", CODED, "--bootstrap", 99_999, preexec_fn=listen) as process:
        assert process.stderr.readline().startswith("Note:")
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=120)[1].endswith("hazard-lab: interrupted.\n")
    assert process.returncode == 130
