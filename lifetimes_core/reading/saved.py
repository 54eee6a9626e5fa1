"""Data together with how they are read, as plain JSON values for a saved analysis."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import UNKNOWN_UNIT
from lifetimes_core.reading.reader import examine_sample
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.sample import Sample

_TEXTS = ("dataset", "name", "file_name", "unit", "text", "base64", "wording")


@dataclass(frozen=True)
class SavedData:
    """A bundled set by name, or else a file's very bytes, with the reader's keywords."""

    dataset: str | None = None
    content: bytes = field(default=b"", repr=False)
    # What to call the data, and the file's name if they came from one.
    name: str = ""
    file_name: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    # The unit as the user gave it.
    unit: str = ""
    # Of units or of patients, if the user has said.
    wording: str | None = None

    @classmethod
    def of_sample(cls, sample: Sample, name: str, unit: str = "") -> Self:
        """A sample in memory, as a table that reads back to the same values."""
        import pandas as pd

        times = (
            {"lower": sample.lower, "upper": sample.upper}
            if sample.has_intervals
            else {"time": sample.time, "event": sample.event}
        )
        more = {role: getattr(sample, role) for role in ("entry", "cutoff", "group", "mode")}
        more["count"] = None if (sample.count == 1).all() else sample.count
        columns = times | {role: values for role, values in more.items() if values is not None}
        options = {role: role for role in columns} | {"separator": "comma", "decimal": "."}
        text = pd.DataFrame(columns).to_csv(index=False, lineterminator="\n")
        if "event" in columns:
            options["failed"] = ("1",) if sample.n_events else ()  # type: ignore[assignment]
        return cls(content=text.encode(), name=name, options=options, unit=unit)

    def to_json(self) -> dict[str, Any]:
        options = {k: list(v) if isinstance(v, tuple) else v for k, v in self.options.items()}
        if self.dataset:
            return {"dataset": self.dataset, "options": options, "wording": self.wording}
        try:
            content = {"text": self.content.decode()}
        except ValueError:
            content = {"base64": base64.b64encode(self.content).decode()}
        about = {"name": self.name, "file_name": self.file_name, "unit": self.unit}
        return {**about, "options": options, "wording": self.wording, **content}

    @classmethod
    def from_json(cls, values: Any) -> Self:
        """Checks the kinds of the values. The reader checks the options when it uses them."""
        if not isinstance(values, dict) or not isinstance(values.get("options", {}), dict):
            raise _damaged("they are not a set of named values")
        for key in _TEXTS:
            if not isinstance(values.get(key), str | None):
                raise _damaged(f"“{key}” is not text")
        options = values.get("options", {})
        for value in options.values():
            parts = value if isinstance(value, list) else [value]
            if not all(isinstance(part, str | int | float) for part in parts):
                raise _damaged("a setting of the reader is not a word or a number")
        options = {k: tuple(v) if isinstance(v, list) else v for k, v in options.items()}
        if values.get("dataset"):
            return cls(values["dataset"], options=options, wording=values.get("wording"))
        try:
            content = base64.b64decode(values.get("base64") or "", validate=True)
            content = content or (values.get("text") or "").encode()
        except ValueError:
            raise _damaged("the file in them cannot be unpacked") from None
        if not content:
            raise _damaged("they hold neither a file nor the name of a data set")
        name, unit = (values.get("name") or "Saved data")[:200], (values.get("unit") or "")[:30]
        return cls(
            None, content, name, values.get("file_name"), options, unit, values.get("wording")
        )

    def read(self) -> tuple[Sample, str, str]:
        """The sample of lifetimes, its name and its unit."""
        if self.dataset is None:
            reading = examine_sample(self.content, **self.options)
            return reading.sample_or_raise(), self.name, self.unit or reading.unit or UNKNOWN_UNIT
        data, rounded = load_dataset(self.dataset), self.options.get("rounded")
        step = self.options.get("rounding_step")
        if not isinstance(step, int | float | None):
            raise _damaged("the step of rounding is not a number")
        return data.sample.rounded(rounded, step) if rounded else data.sample, data.title, data.unit


def _damaged(cause: str) -> DataError:
    return DataError(f"The saved data are damaged: {cause}.")
