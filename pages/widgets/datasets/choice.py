"""The list of data sets, each with what it is there to show."""

from functools import cache

import streamlit as st

from lifetimes_core import MODELS, dataset_names, load_dataset
from lifetimes_core.samples.datasets import Dataset, Publication
from lifetimes_core.samples.unbundled import unbundled_sets
from pages.widgets.shared.url_choice import linked_choice

_OPENING = "bladder_cancer"


def _paper(published: Publication) -> str:
    if published.geometric_process:
        return "geometric process paper"
    return f"{MODELS[published.fits[0].model].label} paper"


def _purpose(dataset: Dataset) -> str:
    if dataset.case_of:
        return dataset.case_of
    return _paper(dataset.published) if dataset.published else "covariates"


@cache
def _labels() -> dict[str, str]:
    """The shapes' cases first, and the sets that need their values last."""
    bundled = sorted(map(load_dataset, dataset_names()), key=lambda d: (not d.case_of, _purpose(d)))
    return {d.name: f"{d.title} · {_purpose(d)}" for d in bundled} | {
        name: f"{each.title} · {_paper(each.published)}" for name, each in unbundled_sets().items()
    }


def choose_dataset() -> str:
    labels = _labels()
    return linked_choice("dataset", labels, _OPENING, "data set")(
        st.selectbox,
        "Data set",
        labels,
        format_func=labels.__getitem__,
        label_visibility="collapsed",
        filter_mode="contains",
    )
