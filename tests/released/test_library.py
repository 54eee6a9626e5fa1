"""What worked in release ab94601 still does. The files beside this were made by that release."""

import inspect
import runpy
import shutil
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import plotly.graph_objects as go
import pytest

import lifetimes_core as lc
from tests.released.frozen import FROZEN, frozen_lists


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", sorted(path.stem for path in (FROZEN / "examples").iterdir()))
def test_the_examples_in_its_docs_run(page):
    scope = runpy.run_path(str(FROZEN / "examples" / f"{page}.txt"), run_name="__main__")
    assert [name for name in scope if not name.startswith("__")]


def test_a_script_saved_from_fit_gives_the_same_numbers():
    shutil.copy(FROZEN / "pumps.csv", ".")
    scope = runpy.run_path(str(FROZEN / "exported_fit.txt"), run_name="__main__")
    b10 = scope["b10"]
    assert scope["fit"].params == pytest.approx({"shape": 1.5922996, "scale": 1079.7406}, rel=1e-6)
    assert (b10.estimate, b10.lower, b10.upper) == pytest.approx((262.748, 126.041, 422.265), 1e-4)
    assert scope["groups"].logrank.pvalue == pytest.approx(0.03002842)


def test_a_script_saved_from_explore_draws_its_curves(monkeypatch):
    shown = []
    monkeypatch.setattr(go.Figure, "show", lambda figure: shown.append(figure))
    scope = runpy.run_path(str(FROZEN / "exported_view.txt"), run_name="__main__")
    assert scope["shape"].name == "bathtub"
    assert len(shown) == 1 and shown[0].data


def test_every_public_name_can_be_imported_from_where_it_was():
    missing = []
    for module, names in frozen_lists("names").items():
        try:
            found = import_module(module)
        except ImportError:
            missing.append(module)
        else:
            missing += [f"{module}.{name}" for name in names if not hasattr(found, name)]
    assert not missing, " ".join(missing)


def test_calls_by_position_and_by_keyword_still_fit():
    """In the frozen list a * marks an argument that could be given by keyword only."""
    changed = []
    for place, released in frozen_lists("signatures").items():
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


def test_models_keep_their_names_and_parameters():
    released = frozen_lists("models")
    assert {name: list(lc.MODELS[name].parameter_names) for name in released} == released


def test_methods_generators_and_data_sets_keep_their_names():
    present = {"METHODS": lc.METHODS, "GENERATORS": lc.GENERATORS, "datasets": lc.dataset_names()}
    for kind, names in frozen_lists("keys").items():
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
