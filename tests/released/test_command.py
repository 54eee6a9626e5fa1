"""The releases' commands, flags and JSON keys."""

import json
import re
import subprocess
import sys

import pytest

from lifetimes_core.cli import main
from tests.released.frozen import HERE, RELEASES, frozen_lists
from tests.support import ROOT

FROZEN = HERE / "ab94601"
FLAGS = [pair for release in RELEASES for pair in frozen_lists(release, "flags").items()]


@pytest.mark.parametrize(("command", "flags"), FLAGS)
def test_every_flag_is_still_offered(command, flags, capsys):
    with pytest.raises(SystemExit) as ended:
        main([command, "--help"])
    assert ended.value.code == 0
    assert set(flags) <= set(re.findall(r"(?<![\w-])--?\w[\w-]*", capsys.readouterr().out))


def places(value, path=""):
    """Where each value lies in nested JSON, and its type."""
    if isinstance(value, dict):
        return set().union(*(places(item, f"{path}/{key}") for key, item in value.items()))
    if isinstance(value, list):
        return {(path, "list")}.union(*(places(v, path) for v in value if isinstance(v, dict)))
    return {(path, "float" if type(value) is int else type(value).__name__)}


def test_json_keeps_its_keys_and_their_meaning(capsys):
    words = ["--group", "supplier", "--model", "weibull", "--bootstrap", "19", "--json"]
    assert main(["fit", str(FROZEN / "pumps.csv"), *words]) == 0
    found = json.loads(capsys.readouterr().out)
    released = json.loads((FROZEN / "fit.json").read_text(encoding="utf-8"))
    assert places(released) - places(found) == set()
    for key in ("params", "stderr", "loglik", "aic"):
        assert found["fit"][key] == pytest.approx(released["fit"][key], rel=1e-5)
    for end in ("estimate", "lower", "upper"):
        assert found["fit"]["b10"][end] == pytest.approx(released["fit"]["b10"][end], rel=1e-4)


@pytest.mark.parametrize(("command", "words"), frozen_lists("3bfaa29", "commands").items())
def test_every_command_keeps_its_json_keys(command, words, capsys, monkeypatch):
    monkeypatch.chdir(HERE / "3bfaa29")
    assert main([command, *words, "--json"]) == 0
    released = json.loads((HERE / "3bfaa29" / f"{command}.json").read_text(encoding="utf-8"))
    assert places(released) - places(json.loads(capsys.readouterr().out)) == set()


@pytest.mark.parametrize(
    ("words", "start"),
    [
        ("lifetimes_core --version", b"hazard-lab "),
        ("lifetimes_core.export.model_reference", b"# "),
    ],
)
def test_modules_run_as_commands(words, start):
    command = [sys.executable, "-X", "utf8", "-m", *words.split()]
    assert subprocess.run(command, cwd=ROOT, capture_output=True).stdout.startswith(start)
