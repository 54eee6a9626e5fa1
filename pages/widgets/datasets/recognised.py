"""Telling a visitor that their own values are those of a paper."""

from lifetimes_core.analyses.data import Data
from lifetimes_core.samples.unbundled import recognise
from pages.widgets.shared.links import link_to


def show_recognised(data: Data) -> None:
    """Draws nothing unless the values are one of the sets that may not be bundled."""
    if data.dataset is None and (known := recognise(data.sample)):
        label = f"These are a paper's data, “{known.title}”. See its figures beside ours"
        link_to(label, "pages/datasets.py", {"dataset": known.name})
