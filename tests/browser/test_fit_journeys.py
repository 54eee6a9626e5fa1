import html
import re
import struct

import numpy as np
from playwright.sync_api import expect

import lifetimes_core as lc
from tests.browser.steps import choose, saved, upload
from tests.live_app import settle


def test_a_students_numbers_give_a_mean_and_a_shape_on_the_first_screen(page):
    times = [12, 15, 23, 31, 40, 8, 19, 27, 55, 34, 22, 17]
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto("/fit")
    page.get_by_role("radio", name="Paste numbers").click()
    page.get_by_role("textbox", name="Your numbers").fill(" ".join(map(str, times)))
    page.get_by_role("button", name="Read").click()
    mean = page.locator(".life", has_text="Mean life")
    expect(mean).to_contain_text(f"{lc.average(times).mean().estimate:.3g}")
    settle(page)
    for part in (
        mean,
        page.get_by_text("The hazard rises"),
        page.get_by_text("passes a test of fit"),
    ):
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.locator(".st-key-survival .js-plotly-plot")).to_be_in_viewport(ratio=0.9)
    boxes = [page.locator(f".st-key-{name}").bounding_box() for name in ("pdf", "cdf", "pp", "ttt")]
    assert len({box["y"] for box in boxes}) == 1


def test_a_spreadsheet_gives_a_weibull_plot_with_a_lower_bound_and_a_report(page):
    life = lc.MODELS["weibull"](shape=2.2, scale=900).rvs(60, rng=4).round(1)
    hours, failed = np.minimum(life, 1000), life < 1000
    rows = (
        f"P{number};{time:.1f};{'Failed' if event else 'Suspended'}".replace(".", ",")
        for number, (time, event) in enumerate(zip(hours, failed, strict=True))
    )
    b10 = lc.fit(lc.Sample(hours, failed), "weibull").uncertainty(level=0.8).life(0.1)
    bound = f"90% lower bound: {b10.lower:.0f} hours"

    page.goto("/fit")
    upload(page, "pumps.csv", "\r\n".join(["Pump;Hours;Status", *rows]).encode("utf-8-sig"))
    expect(page.get_by_text(f"{failed.sum()} failed, {60 - failed.sum()} still")).to_be_visible()
    settle(page)
    page.get_by_role("radio", name="Weibull plot").click()
    settle(page)
    choose(page, "Confidence", "90% lower bound")
    expect(page.locator(".st-key-paper")).to_contain_text(bound)

    report = saved(page, "Save a report").decode()
    assert "pumps.csv" in report
    assert bound in report


def test_a_papers_models_give_its_table_and_its_figure_on_white(page):
    page.emulate_media(color_scheme="dark")
    page.goto("/fit?dataset=bladder_cancer")
    page.get_by_role("button", name="The paper's models").click()
    settle(page)
    page.get_by_role("button", name="Download", exact=True).first.click()
    expect(page.locator(".st-key-download_models_tex")).to_be_visible()
    latex = saved(page, re.compile("LaTeX$")).decode("ascii")
    assert re.search(r"GKME &.*1\.433", latex)
    assert r"\caption" in latex and "resizebox" not in latex
    page.keyboard.press("Escape")

    page.get_by_role("button", name="Save these charts").click()
    page.get_by_role("dialog").get_by_label("Title").fill("Remission <b>& $x$")
    svg = saved(page, "Save SVG").decode()
    assert 'width="170mm" height="160mm"' in svg and 'fill="#fff"' in svg
    for words in ("(a) Remission <b>& $x$", "(d) TTT plot", ">GKME<"):
        assert words in html.unescape(svg)
    png = saved(page, "Save PNG")
    assert struct.unpack(">II", png[16:24]) == (4016, 3780)
