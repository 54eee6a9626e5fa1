"""The Explore page in Chromium: first chart, dragging, release, and the shape map."""

import statistics
import time

from playwright.sync_api import Page

import lifetimes_core as lc
from lifetimes_core.distributions.shapes.regions import shape_map, telling_pair
from lifetimes_core.distributions.sliders import Slider
from tests.live_app import open_browser, running_server, settle

PAGE_MODELS = ("weibull", "exponentiated_weibull", "egpl", "weibull_mixture", "bge")
READY = '.explorer[data-ready="true"]'
DRAG_STEPS, RELEASES = 120, 9

# Counts the animation frames in which the hazard's line differs from the frame before.
COUNT_REDRAWS = """root => {
  const line = () => root.querySelector("[data-curve=hazard] .main").getAttribute("d");
  let last = line();
  window.redraws = [];
  const look = now => {
    if (line() !== last) window.redraws.push(now);
    last = line();
    requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}"""
# Times each release: to the first frame with exact numbers, which a sweep may already hold, and to
# the frame with the server's answer.
TIME_RELEASES = """root => {
  window.waits = [];
  root.addEventListener("pointerup", event => {
    const before = root.dataset.answered;
    let exact;
    const look = () => {
      const waited = performance.now() - event.timeStamp;
      if (!root.classList.contains("numbers-stale")) exact ??= waited;
      if (root.dataset.answered === before) requestAnimationFrame(look);
      else window.waits.push([exact, waited]);
    };
    requestAnimationFrame(look);
  });
}"""


def _measure(page: Page, url: str) -> str:
    started = time.perf_counter()
    page.goto(url)
    page.wait_for_selector(".explorer .main[d]", state="attached")
    first_chart = time.perf_counter() - started
    page.wait_for_selector(READY)
    settle(page)
    box = page.get_by_role("slider").first.bounding_box()
    assert box is not None

    def move_to(share: float) -> None:
        page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)

    page.locator(".explorer").evaluate(COUNT_REDRAWS)
    move_to(0.1)
    page.mouse.down()
    for step in range(DRAG_STEPS):
        move_to(0.1 + 0.8 * abs((step + 20) % 40 - 20) / 20)
    redraws = page.evaluate("window.redraws")
    page.mouse.up()
    rate = 1000 * (len(redraws) - 1) / (redraws[-1] - redraws[0])

    settle(page)
    page.locator(".explorer").evaluate(TIME_RELEASES)
    for release in range(RELEASES):
        move_to(0.3 + 0.05 * release)
        page.mouse.down()
        page.mouse.up()
        page.wait_for_function(f"window.waits.length > {release}")
        settle(page)
    exact, answered = zip(*page.evaluate("window.waits"), strict=True)
    return (
        f"first chart {first_chart:.2f} s, {rate:.0f} redraws a second; on release, exact numbers "
        f"in {statistics.median(exact):.0f} ms (slowest {max(exact):.0f}) and the server's answer "
        f"in {statistics.median(answered):.0f} ms (slowest {max(answered):.0f})"
    )


def _map_seconds(name: str) -> float:
    model = lc.MODELS[name]
    d = model(**model.defaults)
    across, up = (Slider.around(d, parameter) for parameter in telling_pair(model))
    started = time.perf_counter()
    shape_map(d, across, up)
    return time.perf_counter() - started


def run() -> None:
    maps = {name: _map_seconds(name) for name, m in lc.MODELS.items() if len(m.parameters) > 1}
    slowest = max(maps, key=maps.__getitem__)
    print(
        f"60 × 60 shape map over {len(maps)} models: median {statistics.median(maps.values()):.2f} "
        f"s, slowest {maps[slowest]:.2f} s ({slowest})"
    )
    with running_server() as server, open_browser() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        # The first visit pays for the server's imports and the browser's empty cache.
        page.goto(f"{server.url}/explore?model=exponential")
        page.wait_for_selector(READY)
        for name in PAGE_MODELS:
            print(f"{name}: {_measure(page, f'{server.url}/explore?model={name}')}")


if __name__ == "__main__":
    run()
