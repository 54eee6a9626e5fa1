"""Lessons and the simulator follow a slider that is still held."""

import re

from playwright.sync_api import expect

from lifetimes_core.course.lessons import LESSONS
from lifetimes_core.plots.lessons.cohort import cohort_at
from tests.live_app import settle

LINES = "root => [...root.querySelectorAll('.charts path')].map(p => p.getAttribute('d')).join()"


def hold(page, slider, share):
    # The frame's style, which moves everything up, can arrive after the scene.
    expect(page.locator(".stMainBlockContainer")).to_have_css("padding-top", "48px")
    slider.hover()
    box = slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=2)


def assert_follows_each_slider(page):
    scene = page.locator(".live")
    expect(scene.locator("figure path").first).to_be_attached()
    for slider in scene.get_by_role("slider").all():
        for end in (0, 1):
            before = scene.evaluate(LINES)
            hold(page, slider, end)
            after = scene.evaluate(LINES)
            assert after != before and not re.search("NaN|Infinity|undefined", after)
            page.mouse.up()


def test_every_lesson_redraws_before_release(page):
    page.goto("/learn")
    for name in LESSONS:
        expect(page).to_have_url(re.compile(f"lesson={name}"))
        expect(page.get_by_text(LESSONS[name].question.text[:40])).to_be_attached()
        expect(page.locator(".live")).to_have_count(1)
        assert_follows_each_slider(page)
        if name != list(LESSONS)[-1]:
            page.get_by_role("button", name="Next:").click()


def test_the_simulator_redraws_before_release(page):
    page.goto("/repairable?view=Simulator")
    assert_follows_each_slider(page)
    expect(page.locator(".live")).to_contain_text("on average 13% shorter than the last")
    expect(page.locator(".live")).to_contain_text("From its 100 gaps alone")


def test_a_held_slider_play_and_reduced_motion(page):
    page.goto("/learn?lesson=hazard")
    slider, sentence = page.get_by_role("slider"), page.locator(".sentence")
    hold(page, slider, 0.89)
    assert sentence.inner_text() == cohort_at(63).sentences[0].replace("**", "")
    page.mouse.up()

    page.get_by_role("button", name="Play").click()
    expect(sentence).to_contain_text("2 ÷ 17 is 11.8%")
    page.get_by_role("button", name="Play").click()
    page.get_by_role("button", name="Pause").click()
    assert int(slider.input_value()) < 63

    page.emulate_media(reduced_motion="reduce")
    slider.fill("10")
    page.get_by_role("button", name="Step").click()
    settle(page)
    assert slider.input_value() == "17"

    page.get_by_role("link", name="Home").click()
    expect(sentence).to_have_count(0)
    page.get_by_test_id("stSidebar").get_by_role("link", name="Learn").click()
    expect(sentence).to_contain_text("At month 17,")
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").nth(3).click()
    assert saved.value.suggested_filename == "hazard.png"
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
