"""Each page's first chart in Chromium."""

import statistics
from contextlib import ExitStack

from playwright.sync_api import Browser, Page

from tests.live_app import Server, open_browser, running_server, settle

PAGES = ("", "learn", "shapes", "explore", "fit", "datasets", "estimators", "repairable")
CHART = ".js-plotly-plot .trace, .explorer .main[d]"
PATIENCE_MS = 60_000

# Waits are timed inside the page. Polling from outside would add its own delay.
STOPWATCH = """
window.timeUntil = (done, start = performance.now()) => {
  window.waited = undefined;
  const look = () => done() ? window.waited = (performance.now() - start) / 1000
                            : setTimeout(look, 20);
  look();
};
const hosts = () => [...document.querySelectorAll("[data-testid*=Bidi], [data-testid*=Bidi] *")];
window.has = selector =>
  [document, ...hosts().map(host => host.shadowRoot)].some(root => root?.querySelector(selector));
"""


def _visitor(stack: ExitStack, browser: Browser, server: Server) -> Page:
    context = browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 720})
    stack.enter_context(context).set_default_timeout(PATIENCE_MS)
    context.add_init_script(f"{STOPWATCH}; timeUntil(() => has({CHART!r}), 0)")
    return context.new_page()


def _waited(page: Page) -> float:
    return page.wait_for_function("window.waited", polling=100).json_value()


def _first_charts(browser: Browser, server: Server) -> None:
    print("Seconds to the first chart: first visit to a fresh server, reload, link in the sidebar")
    with ExitStack() as stack:
        page = _visitor(stack, browser, server)
        for index, path in enumerate(PAGES):
            loads, clicks = [], []
            for _ in range(4):
                page.goto(f"/{path}")
                loads.append(_waited(page))
                settle(page)
            links = page.get_by_test_id("stSidebar").get_by_role("link")
            for _ in range(3):
                links.nth(0 if index else 1).click()
                settle(page)
                page.evaluate("s => document.querySelectorAll(s).forEach(e => e.remove())", CHART)
                page.evaluate("chart => timeUntil(() => has(chart))", CHART)
                links.nth(index).dispatch_event("click")
                clicks.append(_waited(page))
                settle(page)
            medians = f"{statistics.median(loads[1:]):5.2f} {statistics.median(clicks):5.2f}"
            print(f"  /{path:12}{loads[0]:5.2f} {medians}", flush=True)


def run() -> None:
    with running_server() as server, open_browser() as browser:
        _first_charts(browser, server)


if __name__ == "__main__":
    run()
