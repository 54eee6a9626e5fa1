import doctest
import inspect
import re

import numpy as np
import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.export.model_reference import model_reference
from tests.support import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(name):
    return PAGES[name].read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [name for name in PAGES if EXAMPLE.search(text_of(name))])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {"__name__": "__main__"}
    for number, example in enumerate(EXAMPLE.findall(text_of(name)), start=1):
        exec(compile(example, f"{name}, example {number}", "exec"), scope)
    assert len(scope) > 2, "the examples define nothing"


@pytest.mark.parametrize("name", lc.__all__)
def test_the_reference_has_every_top_level_name(name):
    assert re.search(rf"`lc\.{name}\b", text_of("library.md"))


@pytest.mark.parametrize("name", [n for n in lc.__all__ if inspect.isroutine(getattr(lc, n))])
def test_a_top_level_function_has_an_example_that_is_true(name):
    scope = {"lc": lc, "np": np, "pd": pd, **{each: getattr(lc, each) for each in lc.__all__}}
    example = doctest.DocTestParser().get_doctest(getattr(lc, name).__doc__, scope, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried > failed == 0


@pytest.mark.parametrize("name", [n for n in lc.__all__ if inspect.isroutine(getattr(lc, n))])
def test_a_top_level_function_lists_its_parameters(name):
    function = getattr(lc, name)
    listed = re.findall(r"^    \**(\w+): ", inspect.getdoc(function), re.MULTILINE)
    assert listed == list(inspect.signature(function).parameters)


def test_the_readme_lists_every_page():
    assert set(re.findall(r"\(docs/([\w-]+\.md)", text_of("README.md"))) == {*PAGES} - {"README.md"}


@pytest.mark.parametrize("name", PAGES)
def test_links_between_pages_lead_somewhere(name):
    targets = re.findall(r"\]\(([\w./-]+\.(?:md|png))[)#]", text_of(name))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


@pytest.mark.parametrize("name", PAGES)
def test_links_to_headings_lead_somewhere(name):
    for page, anchor in re.findall(r"\]\((?:docs/)?([\w-]+\.md)?#([^)]+)\)", text_of(name)):
        headings = re.findall(r"^#+ (.*)", text_of(page or name).lower(), re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_page_of_models_is_current():
    assert text_of("models.md") == model_reference()
