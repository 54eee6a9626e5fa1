"""The wait that every other browser test relies on."""

import shutil

from tests.live_app import ROOT, running_server, settle

APP = """
import time
import streamlit as st
st.header("Slow")
age, file = st.slider("Age"), st.file_uploader("File")
time.sleep(0.3)
st.text(f"{age} {file and file.name}")
"""


def test_settle_outlasts_a_held_back_change_an_upload_and_a_slow_run(browser, tmp_path):
    (tmp_path / "app.py").write_text(APP)
    shutil.copytree(ROOT / ".streamlit", tmp_path / ".streamlit")
    with running_server(folder=tmp_path) as server, browser.new_context() as visitor:
        page = visitor.new_page()
        page.goto(server.url)
        settle(page)
        answer = page.get_by_test_id("stText")
        assert answer.all_inner_texts() == ["0 None"]
        for age in (1, 2):
            page.get_by_role("slider").press("ArrowRight")
            settle(page)
            assert answer.all_inner_texts() == [f"{age} None"]
        file = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"1"}
        page.locator("input[type=file]").set_input_files(file)
        settle(page)
        assert answer.all_inner_texts() == ["2 a.csv"]
