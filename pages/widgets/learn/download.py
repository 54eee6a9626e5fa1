"""The whole course, to hand out."""

import streamlit as st

from lifetimes_core.course.homework import zipped
from lifetimes_core.course.site import site_files
from pages.widgets.shared.cached import Priority, cached


def show_course_download() -> None:
    st.markdown(
        "The lessons, the shapes, Draw and sliders for ten models, as web pages that need no "
        "server and no network. Each also works alone, on a course site or in slides."
    )
    if st.button("Make the site", type="primary"):
        archive = cached(
            None, "course", "Writing pages", lambda bar: zipped(site_files("", bar)), Priority.STUDY
        )
        label = "Download the course"
        st.download_button(label, archive, "course.zip", "application/zip", on_click="ignore")
        st.caption("Unpack it, and open index.html.")
