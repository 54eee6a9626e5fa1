"""The app in Chromium: each page's first chart, then a class of visitors at once."""

import statistics
import subprocess
from contextlib import ExitStack

from playwright.sync_api import Browser, Page

import lifetimes_core as lc
from tests.live_app import Server, open_browser, running_server, settle

PAGES = ("", "learn", "shapes", "explore", "fit", "datasets", "estimators", "repairable")
CLASS_SIZE, CLASSES = 20, 5
CHART = ".js-plotly-plot .trace, .explorer .main[d]"
PATIENCE_MS = 600_000

# Waits are timed inside each page, so that one script can drive many pages at once.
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


def _spread(waits: list[float]) -> str:
    return f"median {statistics.median(waits):.1f} s, longest {max(waits):.1f} s"


def _megabytes(server: Server) -> float:
    command = ["ps", "-o", "rss=", "-p", str(server.pid)]
    return int(subprocess.run(command, capture_output=True, check=True).stdout) / 1024


def _one_class(browser: Browser, server: Server, number: int) -> None:
    """Everyone opens Fit together, then ranks all the models on a sample that is theirs alone."""
    truth = lc.MODELS["weibull"](shape=1.5, scale=100)
    with ExitStack() as stack:
        pages = [_visitor(stack, browser, server) for _ in range(CLASS_SIZE)]
        for page in pages:
            page.goto("/fit", wait_until="commit")
        opened = [_waited(page) for page in pages]
        for seat, page in enumerate(pages):
            page.get_by_text("Paste numbers").click()
            times = truth.rvs(40 + seat, rng=CLASS_SIZE * number + seat)
            page.get_by_role("textbox", name="Your numbers").fill(" ".join(map(str, times)))
        for page in pages:
            page.evaluate(
                """() => {
                  document.activeElement.blur();
                  timeUntil(() => /\\b[45]\\d units[^]*Recommended:/.test(document.body.innerText));
                }"""
            )
        ranked = [_waited(page) for page in pages]
        for seat, page in enumerate(pages):
            assert page.get_by_text(f"{40 + seat} units: {40 + seat} failed").count() > 0
            assert page.get_by_test_id("stException").count() == 0
        print(
            f"  first chart: {_spread(opened)}; verdict on own data: {_spread(ranked)}; "
            f"server {_megabytes(server):.0f} MB",
            flush=True,
        )


def run() -> None:
    with running_server() as server, open_browser() as browser:
        _first_charts(browser, server)
        print(
            f"{CLASSES} classes of {CLASS_SIZE} in turn, their browsers on the server's own cores"
        )
        for number in range(CLASSES):
            _one_class(browser, server, number)


if __name__ == "__main__":
    run()
