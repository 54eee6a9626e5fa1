"""What was public in a release still works. Each folder beside this was made by its release."""

import inspect
import json
import re
import runpy
import shutil
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import plotly.graph_objects as go
import pytest

import lifetimes_core as lc
from lifetimes_core._moved import MOVED_NAMES
from tests.released.frozen import HERE, RELEASES, frozen_lists
from tests.support import ROOT
from tests.test_docs import EXAMPLE

each_release = pytest.mark.parametrize("release", RELEASES)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run_saved(release, script):
    shutil.copy(HERE / release / "pumps.csv", ".")
    return runpy.run_path(str(HERE / release / f"{script}.txt"), run_name="__main__")


def examples():
    """One that is word for word still in the docs is run by their own test."""
    docs = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    current = {"\n".join(EXAMPLE.findall(page.read_text(encoding="utf-8"))) for page in docs}
    pages = sorted(HERE.glob("*/examples/*.txt"))
    return [(p.parts[-3], p.stem) for p in pages if p.read_text(encoding="utf-8") not in current]


@pytest.mark.parametrize(("release", "page"), examples())
def test_the_examples_in_its_docs_run(release, page):
    assert [name for name in run_saved(release, f"examples/{page}") if not name.startswith("__")]


def test_a_script_saved_from_fit_gives_the_same_numbers():
    scope = run_saved("ab94601", "exported_fit")
    b10 = scope["b10"]
    assert scope["fit"].params == pytest.approx({"shape": 1.5922996, "scale": 1079.7406}, rel=1e-6)
    assert (b10.estimate, b10.lower, b10.upper) == pytest.approx((262.748, 126.041, 422.265), 1e-4)
    assert scope["groups"].logrank.pvalue == pytest.approx(0.03002842)


def test_a_script_saved_from_an_average_gives_the_same_numbers():
    scope = run_saved("3bfaa29", "exported_fit")
    released = json.loads((HERE / "3bfaa29" / "fit.json").read_text(encoding="utf-8"))["answer"]
    for name in ("b10", "median", "mean"):
        for end in ("estimate", "lower", "upper"):
            assert getattr(scope[name], end) == pytest.approx(released[name][end], rel=1e-3)


def test_a_script_saved_from_compare_gives_the_same_numbers():
    scope = run_saved("3bfaa29", "exported_compare")
    assert scope["groups"].test.p == pytest.approx(0.03002842)
    assert scope["fit"].loglik == pytest.approx(-180.77937, abs=1e-5)
    assert scope["unit"].table.iloc[0, 1] == pytest.approx(255.302, rel=1e-4)
    assert len(scope["unit"].acceleration) == 3


def test_a_script_saved_from_explore_draws_its_curves(monkeypatch):
    shown = []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    scope = run_saved("ab94601", "exported_view")
    assert scope["shape"].name == "bathtub"
    assert len(shown) == 1 and shown[0].data


def is_there(module, name):
    try:
        exec(f"from {module} import {name}", {})
    except ImportError:
        return False
    return True


def public_names():
    """The top level, and whatever the docs or an exported script of any release import."""
    code = [*HERE.glob("*/examples/*.txt"), *HERE.glob("*/exported_*.txt")]
    lines = "\n".join(path.read_text(encoding="utf-8") for path in code)
    imported = re.findall(r"^from (lifetimes_core\S*) import (.*)", lines, re.MULTILINE)
    lists = [(module, names.split(", ")) for module, names in imported]
    lists += frozen_lists("3bfaa29", "names").items()
    lists += [(m, [n]) for m, n in map(str.split, frozen_lists("ab94601", "signatures"))]
    return {f"{module}.{name}" for module, names in lists for name in names}


@each_release
def test_every_name_can_be_imported_from_where_it_was(release):
    """ab94601's list has internals too. Those may go, but only by an entry in retired.txt."""
    retired, public = (HERE / "retired.txt").read_text(encoding="utf-8").split(), public_names()
    missing = [
        place
        for module, names in frozen_lists(release, "names").items()
        for name in names
        if (place := f"{module}.{name}") in public or not {module, place} & {*retired}
        if not is_there(module, name)
    ]
    assert not missing, " ".join(missing)


def test_a_single_name_is_served_from_its_new_home(monkeypatch):
    """Both where its old module is still there, and where even the package has gone."""
    for old in ("cores", "gone.away"):
        monkeypatch.setitem(MOVED_NAMES, old, {"Old": "errors.DataError"})
        monkeypatch.delitem(sys.modules, f"lifetimes_core.{old}", raising=False)
        assert import_module(f"lifetimes_core.{old}").Old is lc.DataError
        assert not is_there(f"lifetimes_core.{old}", "Other")


@each_release
def test_calls_by_position_and_by_keyword_still_fit(release):
    """In the frozen list a * marks an argument that could be given by keyword only."""
    changed = []
    for place, released in frozen_lists(release, "signatures").items():
        module, name = place.split()
        function = reduce(getattr, name.split("."), import_module(module))
        present = list(inspect.signature(function).parameters.values())
        in_order = [word for word in released if not word.startswith("*")]
        names = {word.removeprefix("*") for word in released}
        positional = [p.name for p in present if p.kind <= p.POSITIONAL_OR_KEYWORD]
        named = [p for p in present if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        if (
            positional[: len(in_order)] != in_order
            or names - {p.name for p in named}
            or [p for p in named if p.name not in names and p.default is p.empty]
        ):
            changed.append(place)
    assert not changed, ", ".join(changed)


@each_release
def test_models_keep_their_names_and_parameters(release):
    released = frozen_lists(release, "models")
    assert {name: list(lc.MODELS[name].parameter_names) for name in released} == released


@each_release
def test_methods_generators_and_data_sets_keep_their_names(release):
    present = {"METHODS": lc.METHODS, "GENERATORS": lc.GENERATORS, "datasets": lc.dataset_names()}
    for kind, names in frozen_lists(release, "keys").items():
        assert set(names) <= set(present[kind])


def test_the_atlas_is_rebuilt_by_its_old_command(monkeypatch):
    """The search takes minutes, so it is given no models, and nothing is written."""
    written = []
    monkeypatch.setattr("lifetimes_core.distributions.catalogue.MODELS", {})
    monkeypatch.setattr(Path, "write_text", lambda path, *_, **__: written.append(path.name))
    for name in ("shape_atlas", "shapes.atlas"):
        monkeypatch.delitem(sys.modules, f"lifetimes_core.distributions.{name}", raising=False)
    runpy.run_module("lifetimes_core.distributions.shape_atlas", run_name="__main__")
    assert "atlas.json" in written
