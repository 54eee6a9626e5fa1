"""What a visitor does, for the browser tests to share."""

import html
import re

from playwright.sync_api import expect

from tests.live_app import ROOT, settle

JOURNEYS = ROOT / "tests" / "journeys"


def upload(page, name, content):
    page.get_by_role("radio", name="Upload a file").click()
    settle(page)
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.locator("[class*=_uploader] input[type=file]").set_input_files(file)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option).first.click()
    settle(page)


def go_to(page, title):
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()


def saved(page, label):
    """The bytes of the file that the first button with this label saves."""
    with page.expect_download() as download:
        page.get_by_role("button", name=label).first.click()
    return download.value.path().read_bytes()


def open_and_close(page, label):
    """After this the browser holds the values of widgets that are out of sight."""
    page.get_by_role("button", name=re.compile(rf"\b{label}")).first.click()
    expect(page.get_by_test_id("stPopoverBody").get_by_role("combobox").first).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stPopoverBody")).to_have_count(0)
    settle(page)


def click(page, role, name):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def text_of(report):
    words = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", report.decode())
    return " ".join(html.unescape(words).split())


def open_saved(page, content):
    page.get_by_role("button", name="Open a saved analysis").click()
    file = {"name": "analysis.json", "mimeType": "application/json", "buffer": content}
    page.locator("[class*=analysis_file] input[type=file]").set_input_files(file)
    settle(page)
