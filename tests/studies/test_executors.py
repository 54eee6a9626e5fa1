"""The same study in this process, on threads, on processes and on Dask, and from the shell."""

import shlex
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.cli import main
from lifetimes_core.export.tables import to_csv
from lifetimes_core.studies import running
from lifetimes_core.studies.fields import to_command


def study_on(executor):
    # The larger size takes two chunks.
    truth = {"shape": 1.5, "scale": 0.5}
    return lc.simulate("weibull", truth, [10, 300], ["mle", "ad"], 170, 5, executor=executor)


@pytest.fixture(scope="module")
def serial():
    return study_on(None)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(study):
    return shlex.split(to_command(study.design))[1:]


def test_threads_give_identical_results(serial):
    with ThreadPoolExecutor(3) as pool:
        pd.testing.assert_frame_equal(study_on(pool).table, serial.table, check_exact=True)


def test_the_command_gives_identical_results_on_processes(serial, tmp_path, capsys):
    assert main([*command(serial), "--workers", "2", "--ranks", "ranks.csv"]) == 0
    assert (tmp_path / "study.csv").read_bytes() == to_csv(serial.table)
    assert pd.read_csv("ranks.csv")["True values"].iloc[-1] == "Overall rank"
    assert serial.conclusion() in capsys.readouterr().err


def test_a_dask_cluster_gives_identical_results(serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster:
        with distributed.Client(cluster) as client:
            found = study_on(client.get_executor())
        assert main([*command(serial), "--scheduler", cluster.scheduler_address]) == 0
    pd.testing.assert_frame_equal(found.table, serial.table, check_exact=True)
    assert (tmp_path / "study.csv").read_bytes() == to_csv(serial.table)


def test_ctrl_c_keeps_the_finished_cells(serial, monkeypatch, capsys):
    fit_chunk = running.fit_chunk

    def interrupted(chunk, method):
        if chunk.cell.n == 300:
            raise KeyboardInterrupt
        return fit_chunk(chunk, method)

    monkeypatch.setattr(running, "fit_chunk", interrupted)
    assert main([*command(serial), "--workers", "1"]) == 130
    assert pd.read_csv("study.csv")["mean"].tolist() == pytest.approx(serial.table["mean"][:4])
    assert "Stopped early" in capsys.readouterr().err


def test_options_change_a_preset_and_the_table_goes_to_standard_output(capsys):
    words = "simulate alpha=2 --preset gkme --n 20 --methods mle --replications 5 --censoring 0.2"
    assert main(words.split()) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("setting,n,method,parameter") and len(lines) == 1 + 3 * 2


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Name a model"),
        ("gkm --n 20", "Did you mean"),
        ("gkme 1.5 0.5 --n 20", "like lam=0.5"),
        ("gkme alpha=x lam=1 --n 20", "not a number"),
        ("gkme alpha=1 lam=1", "at least one sample size"),
        ("gkme alpha=1 lam=1 --n 20 --workers 0", "at least 1"),
        ("gkme alpha=1 lam=1 --n 20 --output missing/out.csv", "cannot be written"),
    ],
)
def test_a_bad_command_gets_one_line_on_the_cause(words, cause, capsys):
    assert main(["simulate", *words.split()]) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1]
