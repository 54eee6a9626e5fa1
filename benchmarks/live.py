"""Redraws a second while a hand moves: every lesson's sliders, the repair simulator, and Draw."""

import math
from collections.abc import Callable

from playwright.sync_api import Locator, Page

from lifetimes_core.course.lessons import LESSONS
from tests.live_app import open_browser, running_server, settle

MOVES, SIMULATOR = 120, "/repairable?view=Simulator"
# Notes the animation frames in which the lines under `root` differ from the frame before.
_WATCH = """root => {
  const lines = () => [...root.querySelectorAll("path")].map(path => path.getAttribute("d")).join();
  const redraws = (window.redraws = []);
  let last = lines();
  const look = time => {
    const now = lines();
    if (now !== last) redraws.push(time);
    last = now;
    if (window.redraws === redraws) requestAnimationFrame(look);
  };
  requestAnimationFrame(look);
}"""


def redraws_a_second(
    page: Page, watched: Locator, held: Locator, place: Callable[[int], tuple[float, float]]
) -> float:
    """Drags over `held`. `place` gives each move's shares of its width and height."""
    held.scroll_into_view_if_needed()
    box = held.bounding_box()
    assert box is not None

    def move(step: int) -> None:
        across, down = place(step)
        page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"])

    move(0)
    page.mouse.down()
    watched.evaluate(_WATCH)
    for step in range(1, MOVES + 1):
        move(step)
    redraws = page.evaluate("window.redraws")
    page.mouse.up()
    return 1000 * (len(redraws) - 1) / (redraws[-1] - redraws[0])


def to_and_fro(step: int, legs: int = 20) -> float:
    return abs(step % (2 * legs) - legs) / legs


def _sliders(page: Page, name: str) -> None:
    page.wait_for_selector(".live figure path", state="attached")
    settle(page)
    for slider in page.locator(".live input[type=range]").all():
        # Every move reaches another stop, or there would be nothing to redraw.
        legs = min(int(slider.get_attribute("max") or 0), 20)

        def place(step: int, legs: int = legs) -> tuple[float, float]:
            return 0.02 + 0.96 * to_and_fro(step, legs), 0.5

        rate = redraws_a_second(page, page.locator(".live"), slider, place)
        print(f"{name}, {slider.get_attribute('aria-label')}: {rate:.0f}")


def run() -> None:
    print("Redraws a second during a drag, at 1366 × 768. The screen allows 60.")
    with running_server() as server, open_browser() as browser:
        page = browser.new_page(base_url=server.url, viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        for name in LESSONS:
            page.goto(f"/learn?lesson={name}")
            _sliders(page, name)
        page.goto(SIMULATOR)
        _sliders(page, "simulator")
        page.goto("/draw")
        page.get_by_role("link", name="in Explore").first.wait_for()
        rate = redraws_a_second(
            page,
            page.locator(".board .charts"),
            page.locator(".sheet figure > svg"),
            lambda step: (0.1 + 0.85 * to_and_fro(step), 0.5 + 0.3 * math.sin(step / 5)),
        )
        print(f"draw, sketching: {rate:.0f}")


if __name__ == "__main__":
    run()
