import re

from playwright.sync_api import expect

from tests.browser.steps import go_to
from tests.live_app import settle


def test_stopping_a_study_keeps_its_finished_cells(page):
    page.goto("/estimators")
    conclusion = page.locator(".st-key-conclusion")
    expect(conclusion).to_contain_text("From n = 10 to 50")
    page.get_by_text("Design your own study").click()
    # One cell of a moment, and then many seconds' work.
    page.get_by_label("Sample sizes n").fill("5, 3000, 4000, 5000")
    page.get_by_label("Sample sizes n").press("Enter")
    expect(page.get_by_text("4 sample sizes")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Run the study").click()
    expect(
        page.get_by_text(re.compile(r"Fits: (8[1-9]\d|9\d\d|1,\d\d\d) of 3,200"))
    ).to_be_visible()
    page.locator(".st-key-study_stop button").click()
    expect(conclusion).to_contain_text("Stopped early")
    expect(page.get_by_role("button", name="Finish it")).to_be_visible()

    go_to(page, "Home")
    expect(conclusion).to_have_count(0)
    go_to(page, "Estimators")
    expect(conclusion).to_contain_text("Stopped early")
    page.get_by_role("tab", name="All results").click()
    settle(page)
    page.get_by_role("tabpanel").get_by_role("button", name="Download").last.click()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV", exact=True).click()
    assert "Maximum likelihood,5,shape,1.5" in download.value.path().read_text("utf-8-sig")
