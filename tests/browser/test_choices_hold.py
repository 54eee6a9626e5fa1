"""A browser sends back the values of widgets that are out of sight. No choice is undone by them."""

import html
import re
from urllib.parse import urlsplit

import pandas as pd
from playwright.sync_api import expect
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.analyses.record import Record, read_record, record_json
from lifetimes_core.reading.saved import SavedData
from tests.browser.steps import (
    JOURNEYS,
    click,
    go_to,
    open_and_close,
    open_saved,
    saved,
    text_of,
    upload,
)
from tests.browser.walk import Walk
from tests.live_app import running_server, settle

HELD = FitOptions(model="weibull", method="mps", fixed={"shape": 2.0})
DATA = SavedData(content=b"12 15 23 31 40 8 19 27 55 34 22 17", name="Mine")
ANALYSIS = record_json(Record(DATA, {"fit": HELD}), "fit").encode()


def give(page, name, answer):
    upload(page, name, (JOURNEYS / name).read_bytes())
    click(page, "button", re.compile(f"^{answer}"))


def life(page, name):
    return page.locator(".life", has_text=name).locator(".value")


def test_a_spreadsheet_that_needs_a_correction_gives_the_right_figure_and_report(page):
    name = "two_time_columns.xlsx"
    table = pd.read_excel(JOURNEYS / name, header=2, engine="openpyxl")
    hours = stats.CensoredData.right_censored(table["Hours since overhaul"], table["State"] == "S")
    b10 = stats.weibull_min(*stats.weibull_min.fit(hours, floc=0)).ppf(0.1)
    assert round(b10) == 636

    page.goto("/fit?model=weibull")
    give(page, name, "Hours since overhaul")
    open_and_close(page, "Preview and settings")
    click(page, "radio", "Weibull plot")
    expect(life(page, "B10")).to_have_text("636 hours")
    page.get_by_role("button", name="Save figure").first.click()
    assert re.search(r"B10\D{1,12}636 hours", html.unescape(saved(page, "Save SVG").decode()))
    page.keyboard.press("Escape")
    assert re.search(r"B10\D{1,60}636 hours", text_of(saved(page, "Save a report")))


def test_an_answer_and_a_swap_outlast_the_next_click(page):
    page.goto("/fit")
    give(page, "status_named_flag.xlsx", "Flag")
    click(page, "radio", "Hazard")
    expect(page.get_by_text("10 units: 3 failed")).to_be_visible()
    expect(life(page, "Median")).to_have_text("681 hours")
    assert "(median) 681 hours" in text_of(saved(page, "Save a report"))

    open_and_close(page, "Preview and settings")
    click(page, "button", "Swap failed and running")
    click(page, "radio", "Survival")
    expect(page.get_by_text("10 units: 7 failed")).to_be_visible()


def test_a_rounding_outlasts_the_next_click(page):
    years = lc.MODELS["weibull"](shape=2, scale=3).rvs(80, rng=1).astype(int) + 1
    page.goto("/fit?model=weibull")
    upload(page, "years.csv", "\n".join(["years", *map(str, years)]).encode())
    exact = life(page, "Median").inner_text()
    open_and_close(page, "Preview and settings")
    click(page, "button", re.compile("^Up$"))
    rounded = life(page, "Median").inner_text()
    click(page, "radio", "Hazard")
    assert life(page, "Median").inner_text() == rounded != exact


def test_an_analysis_opens_after_a_restart_and_outlasts_the_next_click(page):
    with running_server() as first:
        page.goto(f"{first.url}/fit?model=weibull")
        open_and_close(page, "Settings")
        open_saved(page, ANALYSIS)
        click(page, "radio", "Hazard")
        options = read_record(saved(page, "Save the analysis"))[0].options["fit"]
        assert options == HELD.changed({"chart": "hazard"})
        report, lives = text_of(saved(page, "Save a report")), life(page, "").all_inner_texts()
        assert "shape = 2" in report and "product of spacings" in report
        assert lives and all(figure in report for figure in lives)
    with running_server(port=urlsplit(first.url).port):
        expect(page.get_by_text("Your data are not kept")).to_be_visible()
        settle(page)
        open_saved(page, ANALYSIS)
        expect(life(page, "")).to_have_text(lives)


def test_a_link_that_promises_the_average_does_not_open_on_an_earlier_model(page):
    def answer_after_explore(title, *clicks):
        go_to(page, "Explore")
        click(page, "link", "Fit it to data")
        expect(picker).not_to_have_value(re.compile("Average"))
        go_to(page, title)
        for role, name in clicks:
            click(page, role, name)
        return picker

    picker = page.get_by_role("combobox", name="Answer by")
    page.goto("/learn?lesson=best-fit")
    settle(page)
    for way in (
        ("Learn", ("link", "See the averaged answer")),
        ("Learn", ("link", "See the averaged answer")),  # Its data are now those on show.
        ("Draw a hazard", ("tab", "Can a sample find it?"), ("button", "Send to Fit")),
    ):
        expect(answer_after_explore(*way)).to_have_value(re.compile("Average"))


def test_a_short_random_walk_changes_only_what_it_touches(browser, server):
    walk = Walk(browser, server.url, seed=1)
    for name in ("fit", "compare", "repairable"):
        walk.leg(name, 5)
    assert (walk.divergences, walk.checks) == ([], 3)
