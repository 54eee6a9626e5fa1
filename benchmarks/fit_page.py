"""Time to the first chart of the Fit and Data sets pages in Chromium, beside the home page's."""

import statistics
import time

from playwright.sync_api import Page

from tests.live_app import open_browser, running_server, settle

VISITS = 5
# Each of these is ranked for the first time when it is visited.
UNSEEN = ("leukemia", "bank_waiting", "vehicle_fatalities")


def _first_chart(page: Page, url: str) -> float:
    started = time.perf_counter()
    page.goto(url)
    page.wait_for_selector(".js-plotly-plot .main-svg")
    waited = time.perf_counter() - started
    settle(page)
    return waited


def run() -> None:
    with running_server() as server, open_browser() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 720})
        page.set_default_timeout(120_000)
        for url in ("/", "/fit", "/datasets"):
            _first_chart(page, url)
        jobs = {
            "Home": ["/"] * VISITS,
            "Fit": ["/fit"] * VISITS,
            "Fit, data not ranked before": [f"/fit?dataset={name}" for name in UNSEEN],
            "Data sets": ["/datasets"] * VISITS,
        }
        waits = {
            name: statistics.median(_first_chart(page, url) for url in urls)
            for name, urls in jobs.items()
        }
    print("First chart on a running server, with the browser's files cached (median)")
    for name, wait in waits.items():
        print(f"  {name}: {wait:.2f} s, {wait / waits['Home']:.2f} times the home page's")


if __name__ == "__main__":
    run()
