"""The wheel, installed into an empty environment and used from another folder.

This needs the package index, so `make wheel` runs it and `make test` does not.
"""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pages.widgets.shared.site import PAGES
from tests.live_app import CHART, ROOT, running_server, settle


def output(*command, folder):
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("elsewhere")


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """The folder that holds the new environment's `python` and `hazard-lab`."""
    work, uv = tmp_path_factory.mktemp("install"), (sys.executable, "-m", "uv")
    # By way of the source distribution, which is thus checked too.
    output(*uv, "build", "--python", sys.executable, "--out-dir", work, folder=ROOT)
    output(*uv, "venv", "--python", sys.executable, "env", folder=work)
    output(*uv, "pip", "install", "--python", "env", *work.glob("*.whl"), folder=work)
    return work / "env" / "bin"


@pytest.fixture(scope="module")
def server(browser, programs, folder):
    with running_server([programs / "hazard-lab"], folder) as server:
        yield server


def test_every_file_of_the_app_ships(programs, folder):
    where = "import lifetimes_core; print(lifetimes_core.__path__[0])"
    package = Path(output(programs / "python", "-c", where, folder=folder).strip())
    assert package.is_relative_to(programs.parent)
    assert (package / "py.typed").exists()
    places = {name: package / "bundled" / name for name in ("pages", "data", ".streamlit")}
    for name, place in (places | {"lifetimes_core": package}).items():
        files = [f for f in (ROOT / name).rglob("*.*") if f.suffix != ".pyc"]
        assert [f for f in files if not (place / f.relative_to(ROOT / name)).exists()] == []


def test_fit_works(programs, folder):
    (folder / "hours.csv").write_text("hours;failed\n1,5;1\n2,5;1\n4;0\n7;1\n9;0\n")
    words = "fit", "hours.csv", "--model", "exponential", "--json", "--report", "report.html"
    found = json.loads(output(programs / "hazard-lab", *words, folder=folder))
    assert found["fit"]["params"]["lam"] == pytest.approx(3 / 24)
    assert "Fitted: Exponential" in (folder / "report.html").read_text(encoding="utf-8")


def test_the_course_is_written(programs, folder):
    assert "index.html" in output(programs / "hazard-lab", "course", "site", folder=folder)
    assert "mountPractice" in (folder / "site" / "hazard.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("script", PAGES)
def test_each_page_opens_on_a_chart(page, script):
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto("/" if script == "app.py" else f"/{Path(script).stem}")
    expect(page.locator(CHART).first).to_be_attached()
    settle(page)
    # An unknown address would fall back on the home page.
    assert page.title().startswith("Hazard Lab") == (script == "app.py")
    assert page.get_by_test_id("stAlertContentError").count() == 0
    assert faults == []


def test_the_apps_own_settings_hold(page):
    settings = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    colour = tuple(bytes.fromhex(settings["theme"]["light"]["primaryColor"][1:]))
    page.goto("/fit")
    expect(page.get_by_text("Example data")).to_have_css("color", f"rgb{colour}")
    assert page.get_by_test_id("stSidebarNav").count() == 0
