"""Where a sample came from, and the section of a report that says so."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from lifetimes_core.export.document import Aside, Section
from lifetimes_core.reading import GapOptions
from lifetimes_core.samples.datasets import fleet_logs, load_dataset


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
    # The text that was read, where there is no file to read again.
    content: bytes = field(default=b"", repr=False)


def data_section(origin: DataOrigin, summary: str, notes: tuple[str, ...] = ()) -> Section:
    """The data's story and source, what was set by hand, and the `notes` on reading them."""
    name = origin.dataset
    dataset = (fleet_logs().get(name) or load_dataset(name)) if name else None
    labels = {option.name: option.metadata["label"] for option in fields(GapOptions)}
    given = origin.options.items()
    values = {k: ", ".join(map(str, v)) if isinstance(v, tuple) else v for k, v in given}
    by_hand = "; ".join(f"{labels.get(key, key)}: “{value}”" for key, value in values.items())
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
