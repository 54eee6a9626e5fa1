"""The static course, opened from disk with the network off."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from lifetimes_core.cli import main
from lifetimes_core.course import site
from lifetimes_core.course.lessons import LESSONS
from tests.browser.live_steps import SIZE, assert_follows_each_slider

APP = "https://lab.example/hazard"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course") / "site"
    assert main(["course", str(folder), "--app-url", f"{APP}/"]) == 0
    return folder


@pytest.fixture
def page(browser):
    context = browser.new_context(offline=True, viewport={"width": 1280, "height": 720})
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda asked: asked.is_navigation_request() or faults.append(asked.url))
    yield page
    context.close()
    assert faults == []


def test_it_is_small_and_its_links_lead_to_its_pages_or_the_app(folder):
    pages = {path.name: path.read_text("utf-8") for path in folder.iterdir()}
    assert sum(path.stat().st_size for path in folder.iterdir()) < 25e6
    links = {
        link for text in pages.values() for link in re.findall(r'<a [^>]*href="([^"#]+)', text)
    }
    assert {link for link in links if not link.startswith(f"{APP}/")} == set(pages)
    assert f"{APP}/fit?dataset=channing_house" in links


def test_without_an_address_nothing_leads_out_and_other_files_are_safe(
    tmp_path, monkeypatch, capsys
):
    for name, few in {"LESSONS": {"late_entry": LESSONS["late_entry"]}, "FROM_PAPERS": ()}.items():
        monkeypatch.setattr(site, name, few)
    monkeypatch.setattr(site, "COMMON", ())
    assert main(["course", str(tmp_path)]) == 0
    assert not any('href="http' in path.read_text("utf-8") for path in tmp_path.iterdir())
    (tmp_path / "draw.html").write_text("Mine")
    assert main(["course", str(tmp_path)]) == 1 and (tmp_path / "draw.html").read_text() == "Mine"
    assert main(["course", str(tmp_path), "--app-url", "lab.example"]) == 1
    assert re.search(
        "draw.html is not part of a course.*must be like", capsys.readouterr().err, re.S
    )


def test_next_leads_through_every_lesson_and_each_is_live_and_fits_a_projector(page, folder):
    page.goto((folder / "index.html").as_uri())
    page.get_by_role("link", name="What a hazard is").click()
    for name, lesson in LESSONS.items():
        page.wait_for_url(f"**/{name}.html")
        assert_follows_each_slider(page)
        page.get_by_label(lesson.question.right, exact=True).dispatch_event("click")
        expect(page.locator(".feedback:visible")).to_contain_text("Right.")
        expect(page.locator(".practice .question")).not_to_be_empty()
        page.get_by_label("Projector").dispatch_event("click")
        assert page.locator("html").evaluate(SIZE) == [1280, 720]
        if name != list(LESSONS)[-1]:
            page.locator("a.next").dispatch_event("click")


def test_a_page_works_alone(page, folder, tmp_path):
    def open_alone(name):
        page.goto((tmp_path / shutil.copy(folder / name, tmp_path)).as_uri())

    open_alone("ttt.html")
    page.get_by_role("button", name="Increasing").click()
    verdict = page.locator(".verdict").inner_text()
    was_right = "shape is increasing" in verdict
    assert verdict.startswith("Right.") == was_right and f"{int(was_right)} of 1" in verdict
    expect(page.locator(".live")).to_contain_text("The truth")
    page.get_by_role("button", name="New sample").click()
    expect(page.locator(".live")).not_to_contain_text("The truth")

    open_alone("draw.html")
    page.get_by_role("button", name="Constant").click()
    expect(page.locator(".population")).to_contain_text("472 still work")
    open_alone("model-egpl.html")
    assert_follows_each_slider(page)
    open_alone("shapes.html")
    expect(page.locator("#bathtub .live path.curve")).to_have_count(3)
