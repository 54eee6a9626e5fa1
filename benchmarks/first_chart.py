"""Each page's first chart in Chromium, and two of them beside the release."""

import statistics
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks._release import against, released_tree
from pages.widgets.shared.site import HOME, PAGES
from tests.live_app import CHART, Server, open_browser, running_server, settle

ADDRESSES = ["" if script == HOME else Path(script).stem for script in PAGES]
COMPARED, ROUNDS = ("fit", "repairable"), 7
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


def _load(page: Page, address: str) -> float:
    page.goto(f"/{address}")
    seconds = _waited(page)
    settle(page)
    return seconds


def _follow_link(page: Page, index: int) -> float:
    links = page.get_by_test_id("stSidebar").get_by_role("link")
    # From one of the last two pages, whose charts are not hidden in a component.
    links.nth(len(PAGES) - 1 - (index == len(PAGES) - 1)).click()
    settle(page)
    page.evaluate("s => document.querySelectorAll(s).forEach(e => e.remove())", CHART)
    page.evaluate("chart => timeUntil(() => has(chart))", CHART)
    links.nth(index).dispatch_event("click")
    seconds = _waited(page)
    settle(page)
    return seconds


def _every_page(page: Page) -> None:
    print("Seconds to the first chart: first visit to a fresh server, reload, link in the sidebar")
    for index, address in enumerate(ADDRESSES):
        waits = _load(page, address), _load(page, address), _follow_link(page, index)
        print(f"  /{address:12}", *(f"{seconds:5.2f}" for seconds in waits), flush=True)


def _beside_the_release(ours: Page, released: Page) -> None:
    print(f"Reloading, in turns, as the median of {ROUNDS}")
    for address in COMPARED:
        _load(released, address)
        rounds = [(_load(ours, address), _load(released, address)) for _ in range(ROUNDS)]
        now, before = map(statistics.median, zip(*rounds, strict=True))
        print(against(f"  /{address}", now, before, 0.75), flush=True)


def run() -> None:
    with ExitStack() as stack:
        browser = stack.enter_context(open_browser())
        ours = _visitor(stack, browser, stack.enter_context(running_server()))
        _every_page(ours)
        release = running_server(folder=stack.enter_context(released_tree()))
        _beside_the_release(ours, _visitor(stack, browser, stack.enter_context(release)))


if __name__ == "__main__":
    run()
