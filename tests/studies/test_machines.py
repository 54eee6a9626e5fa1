"""Studies on machines unlike this one: few usable cores, very many, and a coarse clock."""

import os
import re
from types import SimpleNamespace

import pytest

from lifetimes_core import cores
from lifetimes_core.studies import cost
from lifetimes_core.studies.design import design_study
from tests.support import ROOT


@pytest.mark.parametrize(
    ("platform", "affinity", "quota", "usable"),
    [
        ("linux", 3, "max 100000", 3),
        ("linux", 128, "150000 100000", 2),
        ("darwin", None, None, 128),
        ("win32", None, None, 61),
    ],
)
def test_usable_cores(platform, affinity, quota, usable, monkeypatch, tmp_path):
    monkeypatch.setattr(cores, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(cores, "_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    if affinity:
        monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(affinity), raising=False)
        (tmp_path / "cpu.max").write_text(quota)
    assert cores.usable_cores() == usable


def test_cores_are_counted_in_one_place():
    folders = "lifetimes_core", "pages", "benchmarks"
    sources = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    counting = [p.name for p in sources if re.search("cpu_count", p.read_text(encoding="utf-8"))]
    assert counting == ["cores.py"]


@pytest.mark.parametrize(("step", "share_of_core"), [(0.0, 1.0), (0.0, 0.2), (1 / 64, 1.0)])
def test_the_estimate_survives_a_coarse_clock_or_a_shared_core(step, share_of_core, monkeypatch):
    spent = 0.0

    def fit_chunk(chunk, method):
        nonlocal spent
        spent += 1e-3 + 2e-5 * chunk.size

    clocks = SimpleNamespace(
        thread_time=lambda: spent // step * step if step else spent,
        perf_counter=lambda: spent / share_of_core,
    )
    monkeypatch.setattr(cost, "time", clocks)
    monkeypatch.setattr(cost, "_CLOCK_STEP", step)
    monkeypatch.setattr(cost, "fit_chunk", fit_chunk)
    monkeypatch.setattr(cost, "_costs", cost._costs.__wrapped__)
    design = design_study("weibull", {"shape": 2, "scale": 1}, 20, "mle", 100_000)
    assert cost.estimate_seconds(design) == pytest.approx(200 * 1e-3 + 100_000 * 2e-5)
