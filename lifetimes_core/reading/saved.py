"""Data together with how they are read, as plain JSON values for a saved analysis."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from lifetimes_core.formatting import UNKNOWN_UNIT
from lifetimes_core.reading.reader import examine_sample
from lifetimes_core.samples.datasets import load_dataset
from lifetimes_core.samples.sample import Sample
from lifetimes_core.schema import OptionError, Options, Text, one_of
from lifetimes_core.terms import TERMS


@dataclass(frozen=True)
class _SavedForm(Options):
    dataset: Text | None = None
    name: Text = ""
    file_name: Text | None = None
    unit: Text = ""
    # The reader's options for the kind of data check these.
    options: dict[str, Any] = field(default_factory=dict)
    wording: Annotated[str | None, one_of(TERMS)] = None
    text: str = ""
    base64: str = ""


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
        more = {role: getattr(sample, role) for role in ("entry", "cutoff", "group", "mode", "id")}
        more["count"] = None if (sample.count == 1).all() else sample.count
        columns = times | {role: values for role, values in more.items() if values is not None}
        options: dict[str, Any] = {role: role for role in columns} | {
            "separator": "comma",
            "decimal": ".",
        }
        text = pd.DataFrame(columns).to_csv(index=False, lineterminator="\n")
        if "event" in columns:
            options["failed"] = ("1",) if sample.n_events else ()
        options |= {"repeats": "together"} if "id" in columns else {}
        options |= {"weighted": sample.weighted} if "count" in columns else {}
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
        form = _SavedForm.from_saved(values)
        options = {k: tuple(v) if isinstance(v, list) else v for k, v in form.options.items()}
        if form.dataset:
            return cls(form.dataset, options=options, wording=form.wording)
        try:
            content = base64.b64decode(form.base64, validate=True) or form.text.encode()
        except ValueError:
            raise OptionError("base64", "The file in it cannot be unpacked.") from None
        if not content.strip():
            raise OptionError("", "It holds neither a file nor the name of a data set.")
        name = form.name[:200] or "Saved data"
        return cls(None, content, name, form.file_name, options, form.unit[:30], form.wording)

    def read(self) -> tuple[Sample, str, str]:
        """The sample of lifetimes, its name and its unit."""
        if self.dataset is None:
            reading = examine_sample(self.content, **self.options)
            return reading.sample_or_raise(), self.name, self.unit or reading.unit or UNKNOWN_UNIT
        data, rounded = load_dataset(self.dataset), self.options.get("rounded")
        step = self.options.get("rounding_step")
        return data.sample.rounded(rounded, step) if rounded else data.sample, data.title, data.unit
