"""Time to the first chart of the Fit and Data sets pages in Chromium, beside the home page's."""

import statistics

from playwright.sync_api import Page

from tests.live_app import open_browser, running_server, settle

VISITS = 5
# Each of these is ranked for the first time when it is visited.
UNSEEN = ("leukemia", "bank_waiting", "vehicle_fatalities")
# Timed in the page, from the start of navigation. Polling from outside would add its own delay.
WATCH = """new MutationObserver((_, observer) => {
  if (!document.querySelector(".js-plotly-plot .main-svg")) return;
  observer.disconnect();
  requestAnimationFrame(() => (window.firstChart = performance.now()));
}).observe(document, {childList: true, subtree: true})"""


def _first_chart(page: Page, url: str) -> float:
    page.goto("about:blank")
    page.goto(url)
    page.wait_for_function("window.firstChart")
    settle(page)
    return page.evaluate("window.firstChart") / 1000


def run() -> None:
    with running_server() as server, open_browser() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1280, "height": 720})
        page.set_default_timeout(120_000)
        page.add_init_script(WATCH)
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
