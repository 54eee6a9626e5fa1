"""Import paths of earlier releases, which lead to where their modules are now."""

import runpy
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import InspectLoader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_ENGINE = "observations criteria matching problem solver starts search status requirements messages"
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
    "plots.lessons.marks": ("plots.live.figures",),
    "samples.reading": ("reading",),
}
_ROOT = "lifetimes_core."


def forward(scope: dict[str, Any], old: str) -> None:
    """Make the module with these globals stand for those that replaced `old`."""
    homes = [_ROOT + home for home in MOVED[old]]
    if scope["__name__"] == "__main__":
        runpy.run_module(homes[0], run_name="__main__")
        return
    for home in reversed(homes):
        names = vars(import_module(home)).items()
        scope.update({name: value for name, value in names if not name.startswith("__")})


class _OldPaths(MetaPathFinder, InspectLoader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        known = fullname.startswith(_ROOT) and fullname.removeprefix(_ROOT) in MOVED
        return ModuleSpec(fullname, self) if known else None

    def get_source(self, fullname: str) -> str:
        return f"from {__name__} import forward\nforward(globals(), {fullname[len(_ROOT) :]!r})"


def keep_old_paths() -> None:
    sys.meta_path.append(_OldPaths())
