"""Where a sample came from, and the section of a report that says so."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from lifetimes_core.export.document import Aside, Section
from lifetimes_core.reading import GapOptions
from lifetimes_core.samples.datasets import load_dataset


@dataclass(frozen=True)
class DataOrigin:
    """Where a sample came from: a bundled `dataset`, a file, or neither."""

    name: str = "Lifetimes"
    unit: str | None = None
    # What is measured, for an axis title.
    quantity: str = "Time"
    dataset: str | None = None
    file_name: str | None = None
    # The keywords with which `read_sample` gives the sample from that file.
    options: Mapping[str, Any] = field(default_factory=dict)


def data_section(origin: DataOrigin, summary: str, notes: tuple[str, ...] = ()) -> Section:
    """The data's story and source, what was set by hand, and the `notes` on reading them."""
    dataset = load_dataset(origin.dataset) if origin.dataset else None
    labels = {option.name: option.metadata["label"] for option in fields(GapOptions)}
    by_hand = "; ".join(
        f"{labels.get(name, name)}: “{', '.join(value) if isinstance(value, tuple) else value}”"
        for name, value in origin.options.items()
    )
    return Section(
        "Data",
        [
            f"{summary}.",
            dataset and dataset.story,
            Aside(f"Source: {dataset.source}") if dataset else None,
            by_hand and f"Set by hand when reading: {by_hand}.",
            *notes,
        ],
    )
