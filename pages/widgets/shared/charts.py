"""Charts on a page, each with one button that saves it for print in place of Plotly's toolbar."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.export.save_figure import save_figure_script

_MOUNT = """
export default function ({ data, parentElement }) {
  const holder = () => parentElement.closest(`.st-key-${data.holder}`);
  const button = saveFigureButton(holder, data.name, data.label);
  parentElement.append(button);
  return () => button.remove();
}"""


def show_chart(figure: go.Figure, key: str, save: bool = True) -> None:
    """`key` names the saved file too. Pass `save=False` inside `saved_together`."""
    if save:
        with saved_together(key):
            show_chart(figure, key, save=False)
    else:
        st.plotly_chart(figure, key=key, width="stretch", config={"displayModeBar": False})


@contextmanager
def saved_together(name: str, label: str = "Save figure") -> Iterator[None]:
    """The charts shown inside save as panels of one figure with one legend, or one by one."""
    stem = re.sub(r"[^A-Za-z0-9_-]", lambda mark: f"-{ord(mark[0]):x}", name)
    holder = f"figure_{stem}"
    with st.container(key=holder, gap=None):
        yield
        button = st.components.v2.component(
            "save_figure", js=save_figure_script() + _MOUNT, isolate_styles=False
        )
        button(
            key=f"save_{stem}".replace("__", "_-"),
            data={"holder": holder, "name": name, "label": label},
        )
