import re

import numpy as np
from numpy.testing import assert_allclose
from playwright.sync_api import expect

from lifetimes_core.plots.drawing.sketch import HIGHEST, LOWEST, POINTS, STARTS, Sketch, shape_names
from tests.live_app import settle
from tests.support import ROOT

SHEET = ".sheet figure > svg"


def open_board(page, query=""):
    page.goto(f"/draw{query}")
    expect(page.locator(".handles circle")).to_have_count(POINTS)
    expect(page.locator(".stMainBlockContainer")).to_have_css("padding-top", "48px")
    # The other tabs compute, which these tests need not wait for.
    page.get_by_role("tab", name="Share").dispatch_event("click")


def drawn(page):
    return Sketch(tuple(page.locator(".board").evaluate("root => root.board.levels")))


def place(page, age, hazard):
    box = page.locator(SHEET).bounding_box()
    find = "(root, [x, y]) => (p => [p.x(x), p.y(y)])(root.board.hazard.plot)"
    x, y = page.locator(".board").evaluate(find, [age / 10, hazard / 0.8])
    return {"x": box["x"] + x, "y": box["y"] + y}


def test_the_browsers_curves_are_pythons(browser):
    rng = np.random.default_rng(0)
    scribbles = [rng.integers(LOWEST, HIGHEST + 1, POINTS) for _ in range(10)]
    walks = [(300 + rng.integers(-25, 26, POINTS).cumsum()).clip(LOWEST) for _ in range(10)]
    extremes = [[LOWEST] * POINTS, [HIGHEST] * POINTS, [HIGHEST, LOWEST] * 10 + [LOWEST]]
    sketches = [Sketch(tuple(map(int, levels))) for levels in scribbles + walks + extremes]
    page = browser.new_page()
    page.add_script_tag(path=ROOT / "lifetimes_core/plots/drawing/curves.js")
    for sketch in [*STARTS.values(), *sketches]:
        compute = "levels => [curvesOf(levels.map(l => l / 1000), 10), patternOf(levels, 30)]"
        curves, pattern = page.evaluate(compute, list(sketch.levels))
        d = sketch.distribution
        for name in ("hazard", "cumhazard", "sf", "pdf"):
            assert_allclose(curves[name], getattr(d, name)(curves["age"]), rtol=1e-10)
        assert_allclose(curves["mean"], d.mean(), rtol=1e-6)
        assert_allclose(curves["ttt"][::40], d.scaled_ttt(curves["failed"][::40]), atol=1e-6)
        assert pattern == sketch.pattern
    page.close()


def test_sketching_pulling_keys_undo_and_the_link(page):
    open_board(page, "?hazard=0.1_0.5")
    headline, names = page.locator(".headline"), shape_names()
    expect(headline).to_have_text(names["I"]["exact"])

    page.mouse.move(**place(page, 0.3, 0.05))
    page.mouse.down()
    page.mouse.move(**place(page, 4, 0.6), steps=4)
    page.mouse.move(**place(page, 9.6, 0.2), steps=4)
    hump = drawn(page)
    assert hump.pattern == "ID"
    assert_allclose(hump.distribution.hazard([0, 4, 10]), [0.05, 0.6, 0.2], atol=0.01)
    expect(headline).to_contain_text("pside-down bathtub")
    working = round(1000 * hump.distribution.sf(3))
    expect(page.locator(".population")).to_contain_text(f"{working} still work")
    page.mouse.up()

    page.mouse.move(**place(page, 4, 0.6))
    page.mouse.down()
    page.mouse.move(**place(page, 4.1, 0.7), steps=2)
    page.mouse.up()
    change = np.subtract(drawn(page).levels, hump.levels)
    assert_allclose(change[4:13], [0, 15, 50, 85, 100, 85, 50, 15, 0], atol=5)
    page.get_by_role("button", name="Undo").click()
    assert drawn(page) == hump

    page.get_by_role("button", name="Constant").click()
    for key in ("Home", "PageUp", "End", "ArrowLeft", "ArrowRight", "PageUp", "ArrowUp"):
        page.locator(SHEET).press(key)
    expect(headline).to_have_text(names["DI"]["exact"])
    expect(page.locator(SHEET)).to_have_attribute("aria-valuetext", "0.36 a year at age 10")
    bathtub = drawn(page)
    expect(page).to_have_url(re.compile(f"hazard={bathtub.text}$"))
    page.reload()
    expect(headline).to_have_text(names["DI"]["exact"])
    assert drawn(page) == bathtub


def test_a_finger_draws_and_does_not_scroll(page):
    page.set_viewport_size({"width": 390, "height": 740})
    open_board(page, "?hazard=%2A%2Aoops")
    expect(page.get_by_text("The link's drawing could not be used")).to_be_visible()
    page.locator(SHEET).scroll_into_view_if_needed()
    screen, before = page.context.new_cdp_session(page), page.locator(SHEET).bounding_box()
    path = [place(page, age, 0.75 - 0.07 * age) for age in range(11)]
    for kind, points in [("Start", path[:1]), *(("Move", [p]) for p in path[1:])]:
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    # Once the finger lifts, the warning above the board goes.
    assert page.locator(SHEET).bounding_box()["y"] == before["y"]
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator(".headline")).to_contain_text("ecreasing")
    assert_allclose(drawn(page).distribution.hazard([0, 5, 10]), [0.75, 0.4, 0.05], atol=0.01)


def test_a_drawing_leads_to_explore_and_to_fit(page):
    page.goto("/draw?hazard=0.25_0.25")
    page.get_by_role("link", name="Open Exponential in Explore").click()
    expect(page).to_have_url(re.compile(r"/explore\?model=exponential&lam=0\.25"))

    page.get_by_test_id("stSidebar").get_by_role("link", name="Draw a hazard").click()
    expect(page.locator(".board .headline")).to_contain_text("Constant")
    page.get_by_role("button", name="Increasing").click()
    expect(page).to_have_url(re.compile(STARTS["I"].text))
    page.get_by_role("tab", name="Can a sample find it?").click()
    expect(page.get_by_text("that you drew: increasing")).to_be_visible()
    page.get_by_role("button", name="Send to Fit").click()
    expect(page).to_have_url(re.compile("/fit"))
    expect(page.get_by_text("Sample from your drawing").first).to_be_visible()


def test_a_stroke_is_kept_on_leaving_at_once(page):
    open_board(page)
    settle(page)
    page.mouse.move(**place(page, 0.3, 0.05))
    page.mouse.down()
    page.mouse.move(**place(page, 9.6, 0.7), steps=4)
    stroke, links = drawn(page), page.get_by_test_id("stSidebar").get_by_role("link")
    # In the very event that ends the stroke, however slow the machine.
    links.first.evaluate("home => addEventListener('pointerup', () => home.click(), {once: true})")
    page.mouse.up()
    expect(page.locator(".board")).to_have_count(0)
    links.filter(has_text="Draw a hazard").click()
    settle(page)
    assert drawn(page) == stroke != STARTS["DI"]
    expect(page).to_have_url(re.compile(f"hazard={stroke.text}$"))
