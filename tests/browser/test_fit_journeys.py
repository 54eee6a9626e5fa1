import re

import numpy as np
from playwright.sync_api import expect

import lifetimes_core as lc
from tests.live_app import settle


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value


def test_a_spreadsheet_with_suspensions_gives_b10_and_a_report(page):
    life = lc.MODELS["weibull"](shape=2.2, scale=900).rvs(60, rng=4).round(1)
    hours, failed = np.minimum(life, 1000), life < 1000
    rows = (
        f"P{number};{time:.1f};{'Failed' if event else 'Suspended'}".replace(".", ",")
        for number, (time, event) in enumerate(zip(hours, failed, strict=True))
    )
    content = "\r\n".join(["Pump;Hours;Status", *rows]).encode("utf-8-sig")
    b10 = lc.fit(lc.Sample(hours, failed), "weibull").uncertainty().life(0.1)

    page.goto("/fit?model=weibull")
    page.get_by_text("Upload a file").click()
    file = {"name": "pumps.csv", "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    expect(
        page.get_by_text(f"{failed.sum()} failed, {60 - failed.sum()} still running")
    ).to_be_visible()
    expect(page.locator(".st-key-verdict")).to_contain_text("Hazard: increasing")
    settle(page)
    page.get_by_role("tab", name="Predictions").click()
    interval = page.get_by_text(f"95% interval: {b10.lower:.0f} to {b10.upper:.0f} hours")
    expect(page.get_by_role("heading", name=f"{b10.estimate:.0f} hours")).to_be_visible()
    expect(interval).to_be_visible()

    report = saved(page, page.get_by_role("button", name="Save a report")).path().read_text("utf-8")
    assert "pumps.csv" in report
    assert f"{b10.lower:.0f} to {b10.upper:.0f} hours" in report

    page.get_by_role("link", name="Open this Weibull fit in Explore").click()
    expect(page).to_have_url(re.compile(r"/explore\?.*model=weibull.*shape=\d"))
    settle(page)
    page.get_by_test_id("stSidebar").get_by_role("link", name="Fit").click()
    expect(interval).to_be_visible()
    settle(page)
    page.get_by_role("tab", name="Parameters").click()
    expect(page.get_by_text("Profile of shape")).to_be_visible()


def test_a_papers_comparison_goes_to_latex_and_on_to_its_estimators(page):
    page.goto("/datasets?dataset=bladder_cancer")
    expect(page.get_by_role("row", name=re.compile("GKME Ours.*0.0660.*Agrees"))).to_be_visible()
    page.get_by_role("link", name="Rank every model on these data").click()
    expect(page.locator(".st-key-verdict")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Fit settings").click()
    page.get_by_text("The paper's").click()
    expect(page.get_by_text("Recommended: GKME")).to_be_visible()
    page.keyboard.press("Escape")
    settle(page)
    latex = saved(page, page.get_by_role("button", name="LaTeX")).path().read_text("utf-8")
    assert "tabular" in latex
    assert re.search(r"GKME &.*0\.413.*1\.433", latex)
    assert "Weibull" not in latex

    page.get_by_role("link", name="Which estimator is best for it?").click()
    expect(page).to_have_url(re.compile(r"/estimators\?.*model=gkme.*alpha=1\.433"))
    expect(page.locator(".st-key-conclusion")).to_contain_text("At n = 128")
    settle(page)
    page.get_by_text("Design your own study").click()
    sizes = page.get_by_role("textbox", name="Sample sizes")
    sizes.fill("30")
    sizes.press("Enter")
    settle(page)
    page.get_by_role("button", name="Run the study").click()
    expect(page.locator(".st-key-conclusion")).to_contain_text(
        re.compile("At n = 30, .* ranks first")
    )


def test_the_verdict_and_four_charts_fill_the_first_screen_and_save_as_svg(page):
    page.goto("/fit")
    expect(page.locator(".st-key-verdict")).to_be_visible()
    settle(page)
    boxes = [page.locator(f".st-key-{name}").bounding_box() for name in ("pdf", "cdf", "pp", "ttt")]
    assert len({box["y"] for box in boxes}) == 1
    assert boxes[0]["y"] + boxes[0]["height"] <= 720

    page.get_by_role("button", name="Display").click()
    page.get_by_text("SVG", exact=True).click()
    page.keyboard.press("Escape")
    settle(page)
    chart = page.locator(".st-key-cdf")
    chart.hover()
    picture = saved(page, chart.get_by_role("button", name=re.compile("Download plot")))
    assert picture.suggested_filename == "cdf.svg"
