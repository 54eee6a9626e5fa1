"""The data chooser in a small app of its own, where a change of page is real."""

import shutil

from playwright.sync_api import expect

from tests.live_app import ROOT, running_server, settle

CHOOSER = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
import streamlit as st
from pages.widgets.data_input.chooser import choose_sample

def choose():
    st.header("Choose")
    data = choose_sample()
    st.text(f"Times: {{data and data.sample.time.tolist()[:3]}}")

def elsewhere():
    st.header("Another page")

st.navigation([st.Page(choose), st.Page(elsewhere)]).run()
"""
FILE = {
    "name": "**pumps**.csv",
    "mimeType": "text/csv",
    "buffer": b"hours;load;status\n5,5;3;2\n8;7;1\n9;4;2\n",
}


def test_a_file_and_its_corrections_survive_a_change_of_page(browser, tmp_path):
    (tmp_path / "app.py").write_text(CHOOSER)
    shutil.copytree(ROOT / ".streamlit", tmp_path / ".streamlit")
    config = tmp_path / ".streamlit" / "config.toml"
    config.write_text(config.read_text().replace("Navigation = false", "Navigation = true"))
    with running_server(folder=tmp_path) as server, browser.new_context() as visitor:
        page = visitor.new_page()
        page.goto(f"{server.url}/?dataset=gehan")
        expect(page.get_by_text("42 patients: 30 with the event")).to_be_visible()

        page.get_by_text("Upload a file").click()
        page.locator("input[type=file]").set_input_files(FILE)
        expect(page.get_by_text("**pumps**.csv · 3 units: 2 failed")).to_be_visible()
        page.get_by_role("button", name="Swap failed and running").click()
        expect(page.get_by_text("1 failed, 2 still running; status 1 = failed")).to_be_visible()
        page.get_by_role("button", name="Preview and settings").click()
        page.get_by_role("combobox", name="Role of load").click()
        page.get_by_role("option", name="Time", exact=True).click()
        expect(page.get_by_text("Times: [3.0, 7.0, 4.0]")).to_be_visible()
        expect(page.get_by_text("Counts as failed")).to_be_visible()
        page.keyboard.press("Escape")

        page.get_by_role("link", name="elsewhere").click()
        expect(page.get_by_text("Another page")).to_be_visible()
        settle(page)
        page.get_by_role("link", name="choose").click()
        expect(page.get_by_text("status 1 = failed")).to_be_visible()
        expect(page.get_by_text("Times: [3.0, 7.0, 4.0]")).to_be_visible()
        assert page.get_by_test_id("stException").count() == 0
