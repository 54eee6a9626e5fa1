"""Homework for a class, as one archive. Nothing of it is kept."""

import secrets

import streamlit as st

from lifetimes_core.course.exercises import TOPICS
from lifetimes_core.course.homework import MOST_STUDENTS, HomeworkOptions, homework_files, zipped
from lifetimes_core.formatting import counted
from pages.widgets.shared.frame import reporting_errors
from pages.widgets.shared.waiting import awaited
from pages.widgets.state.page_state import ViewState
from pages.widgets.workers.priority import Priority


def show_homework() -> None:
    # A seed that everyone shared would let a student make the key.
    seed = st.session_state.setdefault("homework_first_seed", secrets.randbelow(10**6))
    state = ViewState("homework", HomeworkOptions(seed))
    titles = {topic: title for topic, (title, _) in TOPICS.items()}
    state.control("topics")(
        st.multiselect, "Topics", titles, format_func=titles.get, placeholder="All of them"
    )
    state.control("names")(st.text_area, "Names, one to a line", placeholder="Optional")
    options = state.options
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not options.names.strip():
            state.control("students")(
                st.number_input, "Students", min_value=1, max_value=MOST_STUDENTS
            )
        why = "Keep it from the class. With it you can add a student later, and change nobody else."
        state.control("seed")(st.number_input, "Seed", min_value=0, help=why)
        is_asked = st.button("Make the homework", type="primary")
    if is_asked:
        with reporting_errors():
            archive = awaited(
                "Writing sheets", lambda bar: zipped(homework_files(options, bar)), Priority.STUDY
            )
            label = f"Download {counted(len(options.roll), 'sheet')} and the answer key"
            st.download_button(label, archive, "homework.zip", "application/zip", on_click="ignore")
            st.caption("Hand out the folder “students”, and keep answer_key.html.")
