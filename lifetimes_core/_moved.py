"""Import paths of earlier releases, which lead to where their modules are now."""

import runpy
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import InspectLoader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import ModuleType
from typing import Any

_ENGINE = "observations criteria matching problem solver starts search status requirements messages"
_READING = "cells dates findings gaps lifetimes numbers options other_columns reader roles status"
_READING_HELPERS = tuple(
    f"reading.{n}" for n in ("meanings", "column_scores", "options", "cell_values", "units")
)
_FILES = "header layout lists separators sources splitting workbooks"
_INFERENCE = "wald profile uncertainty resampling goodness nested surface"
# From an old path to every module that now holds some of its names.
MOVED: dict[str, tuple[str, ...]] = {
    **{f"fitting.{name}": (f"engine.{name}",) for name in _ENGINE.split()},
    **{f"fitting.{name}": (f"inference.{name}",) for name in _INFERENCE.split()},
    "fitting.by_method": ("explain.by_method",),
    "fitting.calculator": ("explain.calculator",),
    "fitting.groups": ("explain.by_group",),
    "fitting.verdict": ("explain.verdict",),
    "fitting.wording": ("explain.wording",),
    "distributions.hazard_shape": ("distributions.shapes.classifier",),
    "distributions.moments": ("distributions.measures.moments",),
    "distributions.quadrature": ("distributions.measures.quadrature",),
    "distributions.shape_atlas": ("distributions.shapes.atlas",),
    "distributions.shape_map": ("distributions.shapes.regions",),
    "distributions.summary": ("distributions.measures.summary",),
    **{f"export.{name}": ("analyses.fit.released",) for name in ("report", "results", "script")},
    "export.json_results": ("analyses.fit.released", "document.json"),
    "cli.fit_text": ("cli.fit",),
    "plots.lessons.marks": ("plots.live.figures",),
    "samples.reading": ("reading",),
    **{f"samples.reading.{name}": (f"reading.files.{name}",) for name in _FILES.split()},
    **{
        f"samples.reading.{name}": (f"reading.{name}", *_READING_HELPERS)
        for name in (*_READING.split(), "table", "time_columns", "vocabulary")
    },
}
# Single names that moved or were renamed, whether or not their old module still exists:
# {"old.module": {"OldName": "new.module.NewName"}}.
MOVED_NAMES: dict[str, dict[str, str]] = {
    "samples.reading.other_columns": {"status_merit": "reading.column_scores.status_score"},
    "samples.reading.time_columns": {"time_merit": "reading.column_scores.time_score"},
}
_ROOT = "lifetimes_core."


def _moved_names(old: str) -> Callable[[str], Any]:
    """A module's `__getattr__`. The new home is imported only when its name is asked for."""

    def find(name: str) -> Any:
        if name not in MOVED_NAMES.get(old, ()):
            raise AttributeError(f"module {_ROOT + old!r} has no attribute {name!r}")
        home, _, new_name = MOVED_NAMES[old][name].rpartition(".")
        return getattr(import_module(_ROOT + home), new_name)

    return find


def forward(scope: dict[str, Any], old: str) -> None:
    """Make the module with these globals stand for those that replaced `old`."""
    homes = [_ROOT + home for home in MOVED.get(old, ())]
    scope["__getattr__"] = _moved_names(old)
    if scope["__name__"] == "__main__":
        runpy.run_module(homes[0], run_name="__main__")
        return
    for home in reversed(homes):
        names = vars(import_module(home)).items()
        scope.update({name: value for name, value in names if not name.startswith("__")})


def names_of(package: str, modules: Sequence[str]) -> Callable[[str], Any]:
    """A package's `__getattr__`, which finds the names of some of its modules."""

    def find(name: str) -> Any:
        if not name.startswith("_") and not find_spec(f"{package}.{name}"):
            for module in modules:
                if name in (names := vars(import_module(f"{package}.{module}"))):
                    return names[name]
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find


class _WithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _moved_names(self.name.removeprefix(_ROOT))
        super().exec_module(module)


class _OldPaths(MetaPathFinder, InspectLoader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        old = fullname.removeprefix(_ROOT)
        gone = [*MOVED, *MOVED_NAMES] if old != fullname else []
        is_package = any(each.startswith(f"{old}.") for each in gone)
        if old not in gone and not is_package:
            return None
        # A folder with nothing but a stale __pycache__ has no origin.
        if (present := PathFinder.find_spec(fullname, path)) and present.origin:
            if old in MOVED_NAMES:
                present.loader = _WithMovedNames(fullname, present.origin)
            return present
        return ModuleSpec(fullname, self, is_package=is_package)

    def get_source(self, fullname: str) -> str:
        return f"from {__name__} import forward\nforward(globals(), {fullname[len(_ROOT) :]!r})"


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())
