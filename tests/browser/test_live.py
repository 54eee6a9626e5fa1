"""Lessons and the simulator in the app. test_site.py moves the sliders of every lesson."""

from playwright.sync_api import expect

from lifetimes_core.course.lessons import LESSONS
from lifetimes_core.plots.lessons.cohort import cohort_at
from tests.browser.live_steps import SIZE, assert_follows_each_slider, hold
from tests.live_app import settle


def test_next_opens_at_the_top_and_a_projector_needs_no_scrolling(page):
    page.goto("/learn?lesson=censoring")
    main = page.locator(".stMain")
    for name in ("kaplan_meier", "late_entry"):
        page.get_by_role("button", name="Next:").click()
        expect(page.get_by_text(LESSONS[name].question.text[:40])).to_be_attached()
        settle(page)
        assert main.evaluate("main => main.scrollTop") == 0
    expect(page.locator(".practice .question")).not_to_be_empty()

    page.get_by_text("Projector").click()
    expect(page.locator(".live.projector")).to_be_visible()
    settle(page)
    assert main.evaluate(SIZE) == [1280, 720] and "projector=1" in page.url
    page.goto("/draw?projector=1")
    expect(page.locator(".board.projector")).to_be_visible()
    settle(page)
    assert main.evaluate(SIZE) == [1280, 720]


def test_the_simulator_redraws_before_release(page):
    page.goto("/repairable?view=Simulator")
    settle(page)
    assert_follows_each_slider(page)
    expect(page.locator(".live")).to_contain_text("on average 13% shorter than the last")
    expect(page.locator(".live")).to_contain_text("From its 100 gaps alone")


def test_a_held_slider_play_and_reduced_motion(page):
    page.goto("/learn?lesson=hazard")
    settle(page)
    slider, sentence = page.get_by_role("slider"), page.locator(".sentence")
    hold(page, slider, 0.89)
    assert sentence.inner_text() == cohort_at(63).sentences[0].replace("**", "")
    page.mouse.up()

    slider.fill("68")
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
    expect(sentence).to_contain_text("Bathtub")
    page.get_by_test_id("stSidebar").get_by_role("link", name="Learn").click()
    expect(sentence).to_contain_text("At month 17,")
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save").nth(3).click()
    assert saved.value.suggested_filename == "hazard.png"
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")
