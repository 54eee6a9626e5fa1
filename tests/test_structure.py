"""The core's folders import only from those before them, in no circle, and never Streamlit."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT

ORDER = (
    *("distributions", "samples", "reading", "engine", "inference", "fitting", "regression"),
    *("processes", "explain", "studies", "plots", "export", "document", "analyses"),
    *("course", "cli"),
)
CORE = ROOT / "lifetimes_core"


def imports_of(folder):
    for path in (CORE / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0, f"{path} has a relative import"
                yield from ((path.name, f"{node.module}.{alias.name}") for alias in node.names)


def test_every_folder_has_its_place_in_the_order():
    assert {path.parent.name for path in CORE.glob("*/__init__.py")} == set(ORDER)


@pytest.mark.parametrize("folder", ORDER[:-1])
def test_a_folder_imports_only_from_those_before_it(folder):
    shared = {path.stem for path in CORE.glob("*.py")} - {"__init__", "__main__", "_api"}
    allowed = shared | set(ORDER[: ORDER.index(folder) + 1])
    parts = [(file, name.split(".")) for file, name in imports_of(folder)]
    ours = [(file, name[1:2] or ["everything"]) for file, name in parts if name[0] == CORE.name]
    assert ours
    assert [(file, name) for file, (name,) in ours if name not in allowed] == []


@pytest.mark.parametrize("folder", ORDER[:-1])
def test_the_core_knows_nothing_of_the_app(folder):
    assert not {name.split(".")[0] for _, name in imports_of(folder)} & {"streamlit", "pages"}


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def test_no_imports_go_in_a_circle_outside_distributions():
    """A model makes distributions, and a distribution names its model: that circle is meant."""
    paths = [*CORE.glob("*/**/*.py"), *(ROOT / "pages" / "widgets").rglob("*.py")]
    modules = {module_name(path): path for path in paths if "distributions" not in path.parts}
    needs = {}
    for name, path in modules.items():
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        found = {a.name for node in nodes if isinstance(node, ast.Import) for a in node.names}
        for node in (node for node in nodes if isinstance(node, ast.ImportFrom)):
            inner = {f"{node.module}.{alias.name}" for alias in node.names}
            found |= {each if each in modules else node.module for each in inner}
        needs[name] = found & modules.keys()
    assert len(list(TopologicalSorter(needs).static_order())) == len(modules)
