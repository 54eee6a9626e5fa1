"""A paper's data set that comes without its values: where to get them, and a box to give them."""

from dataclasses import replace

import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.samples.datasets import dataset_for
from lifetimes_core.samples.unbundled import UnbundledSet, recognise
from pages.widgets.data_input.chooser import choose_own_sample
from pages.widgets.datasets.overview import Opened
from pages.widgets.datasets.paper import show_printed
from pages.widgets.datasets.recognised import show_recognised
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to

_TICK = ":green[:material/check_circle:]"


def ask_for_values(wanted: UnbundledSet) -> Opened | None:
    """The set, once the visitor has given its values. Until then, the paper's table alone."""
    with st.container(border=True, gap="xsmall"):
        request = st.empty()
        own = choose_own_sample()
        dataset = own and wanted.filled_with(own.sample)
        if own and dataset:
            notes = " ".join(dataset.sample.notes)
            request.markdown(f"{_TICK} **These are the paper's values.** {as_text(notes)}")
            data = replace(own, sample=dataset.sample)
            return Opened(dataset, replace(data, unit=dataset.unit, quantity=dataset.quantity))
        request.markdown(
            "**Give the values to see our figures beside the paper's.** They may not be "
            f"distributed with this app. {as_text(wanted.where)}"
        )
        if own and recognise(own.sample):
            show_recognised(own)
        elif own:
            st.warning(as_text(f"These are not the paper's values. {wanted.mismatch(own.sample)}"))
    model = MODELS[wanted.published.fits[0].model]
    if suited := dataset_for(model.name):
        label = f"Or see {model.label} on bundled data that suit it: {suited.title}"
        link_to(label, "pages/fit.py", {"dataset": suited.name, "model": model.name})
    st.subheader("The published figures", anchor=False)
    show_printed(wanted.name, wanted.published)
    return None
