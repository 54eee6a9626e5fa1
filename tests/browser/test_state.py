"""What is on show is about the data on show."""

import re

import numpy as np
from playwright.sync_api import expect

import lifetimes_core as lc
from tests.browser.steps import choose, go_to, saved, upload
from tests.live_app import settle

LIFE = lc.MODELS["weibull"](shape=3, scale=50).rvs(80, rng=2).round(2)


def as_csv(times, status=1):
    rows = zip(*np.broadcast_arrays(times, status), strict=True)
    return ("hours,status\n" + "".join(f"{t},{s}\n" for t, s in rows)).encode()


def median_of(page):
    return page.locator(".life", has_text="Median").locator(".value")


def test_leaving_while_a_swapped_file_is_read_gives_the_new_readings_answer(page):
    times, status = np.tile(LIFE, 4000), np.tile([1, 1, 1, 0], 80_000)
    page.goto("/fit?model=weibull")
    upload(page, "large.csv", as_csv(times, status))
    medians = [
        lc.fit(lc.Sample(LIFE, event[:80]), "weibull").distribution.median()
        for event in (status, 1 - status)
    ]
    # The page shows as many digits as tell the interval's ends apart.
    before, after = (re.compile(f"^({median:.4g}|{median:.5g}) hours$") for median in medians)
    expect(median_of(page)).to_have_text(before)
    page.get_by_role("button", name="Swap failed and running").click()
    go_to(page, "Home")
    expect(page.get_by_role("heading", name="Hazard Lab")).to_be_visible()
    go_to(page, "Fit")
    expect(page.get_by_text("320,000 units: 80,000 failed")).to_be_visible()
    expect(median_of(page)).to_have_text(after)


def test_a_held_shape_stays_with_its_file_and_a_saved_analysis_outlasts_a_reload(page):
    page.goto("/fit?model=weibull")
    upload(page, "first.csv", as_csv(LIFE))
    expect(page.get_by_text("80 units")).to_be_visible()
    settle(page)
    choose(page, "Confidence", "90% interval")
    page.get_by_role("button", name="Settings").last.click()
    page.get_by_role("textbox", name="shape").fill("1")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Does not fit the data")).to_be_visible()
    page.keyboard.press("Escape")
    settle(page)
    held, analysis = page.locator(".life").all_inner_texts(), saved(page, "Save the analysis")

    upload(page, "second.csv", as_csv(LIFE[:60]))
    expect(page.get_by_text("60 units")).to_be_visible()
    expect(page.get_by_text("Consistent with the data")).to_be_visible()

    page.reload()
    expect(page.get_by_text("Your data are not kept across a reload")).to_be_visible()
    assert page.locator(".life").count() == 0
    upload(page, "analysis.json", analysis)
    expect(page.get_by_text("Does not fit the data")).to_be_visible()
    assert page.locator(".life").all_inner_texts() == held


def test_the_answers_numbers_do_not_wait_for_the_charts(page):
    held = []
    page.route("**/PlotlyChart*", lambda request: held.append(request))
    page.goto("/fit?model=weibull")
    expect(median_of(page)).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    assert page.locator(".js-plotly-plot").count() == 0
    for request in held:
        request.continue_()
    expect(page.locator(".js-plotly-plot .trace").first).to_be_visible()
