"""The browser's Back button takes one press for each thing that the visitor did."""

import re

from playwright.sync_api import expect

from tests.browser.steps import choose, go_to
from tests.live_app import settle


def back(page):
    page.go_back()
    settle(page)


def test_one_press_leaves_a_page_that_filled_in_its_own_address(page):
    page.goto("/learn?lesson=hazard")
    settle(page)
    for title in ("Data sets", "Explore"):
        go_to(page, title)
        settle(page)
        assert "?" in page.url
        back(page)
        expect(page).to_have_url(re.compile(r"/learn\?lesson=hazard$"))


def test_one_press_undoes_a_choice_and_it_stays_undone(page):
    page.goto("/datasets?dataset=bladder_cancer")
    settle(page)
    picker = page.get_by_role("combobox", name="Data set")
    first = picker.input_value()
    choose(page, "Data set", "geometric process paper")
    assert picker.input_value() != first
    back(page)
    page.get_by_text("The values", exact=True).click()
    settle(page)
    assert picker.input_value() == first
    assert page.url.endswith("dataset=bladder_cancer")
