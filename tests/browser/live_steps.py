"""Moving a live scene's sliders by hand."""

import re

from playwright.sync_api import expect

SIZE = "element => [element.scrollWidth, element.scrollHeight]"
LINES = "root => [...root.querySelectorAll('.charts path')].map(p => p.getAttribute('d')).join()"


def hold(page, slider, share):
    box = slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)


def assert_follows_each_slider(page):
    scene = page.locator(".live")
    expect(scene.locator("figure path").first).to_be_attached()
    for slider in scene.get_by_role("slider").all():
        hold(page, slider, 0)
        first = scene.evaluate(LINES)
        page.mouse.move(page.viewport_size["width"] - 1, slider.bounding_box()["y"])
        last = scene.evaluate(LINES)
        page.mouse.up()
        assert first != last and not re.search("NaN|Infinity|undefined", first + last)
