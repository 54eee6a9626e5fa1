"""The data of an analysis, once they are read."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Literal

from lifetimes_core.caching import cached_property
from lifetimes_core.document.blocks import Aside, Block, Section
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import UNKNOWN_UNIT
from lifetimes_core.notes import worded
from lifetimes_core.reading import Reading, ReadOptions, examine_sample
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.fleets import HistoryOptions, ages_reached, examine_history
from lifetimes_core.reading.gaps import describe_gaps
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.samples.datasets import fleet_logs, load_covariates, load_dataset
from lifetimes_core.samples.fleet import Fleet, load_fleet
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import CLINICAL, ENGINEERING, Terms, get_terms

if TYPE_CHECKING:
    import pandas as pd

# Analyses of one kind share their data.
Kind = Literal["lifetimes", "repairs"]
READERS: dict[Kind, Callable[..., Reading]] = {
    "lifetimes": examine_sample,
    "repairs": examine_history,
}
READ_OPTIONS: dict[Kind, type[ReadOptions]] = {"lifetimes": ReadOptions, "repairs": HistoryOptions}


@dataclass(frozen=True, eq=False)
class Data:
    """`name` and `unit` may be the user's own text."""

    sample: Sample
    name: str = "Lifetimes"
    unit: str | None = None
    # All that is needed to get these data again.
    saved: SavedData = field(default_factory=SavedData)
    kind: Kind = "lifetimes"
    # What is measured, for an axis title.
    quantity: str = "Time"
    left_over: Covariates = field(default_factory=Covariates)
    # The log of several systems, where a repair history is one.
    fleet: Fleet | None = None
    # How the status was understood, as the reader sums it up.
    as_read: str = ""
    terms: Terms = ENGINEERING

    @property
    def dataset(self) -> str | None:
        """The name of a bundled set that is used just as it is."""
        return None if self.saved.options else self.saved.dataset

    @cached_property
    def key(self) -> str:
        """Changes whenever the values do, or the words for them."""
        saved = self.saved
        about = saved.dataset, sorted(saved.options.items()), self.name, self.unit, self.terms.name
        digest = hashlib.sha256(saved.content)
        digest.update(repr((*about, self.kind, self.sample.fingerprint())).encode())
        return digest.hexdigest()

    @property
    def covariates(self) -> "pd.DataFrame":
        """The unused columns and the group's, row for row with the sample. Do not change it."""
        bundled = self.saved.dataset
        return load_covariates(bundled) if bundled else self.left_over.frame

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(worded(note, self.terms) for note in (self.fleet or self.sample).notes)

    @property
    def summary(self) -> str:
        if self.kind == "repairs":
            return self.fleet.describe() if self.fleet else describe_gaps(self.sample)
        return self.sample.describe(self.terms)


def load(saved: SavedData, kind: Kind) -> Data:
    if saved.dataset is None:
        return data_of(saved, READERS[kind](saved.content, **saved.options), kind)
    allowed = {"rounded", "rounding_step"} if kind == "lifetimes" else set()
    if unused := saved.options.keys() - allowed:
        raise DataError(f"A bundled data set is not read from a file, so has no {min(unused)}.")
    if kind == "repairs" and (log := fleet_logs().get(saved.dataset)):
        fleet = load_fleet(log.name)
        return Data(ages_reached(fleet), log.title, log.unit, saved, kind, "Age", fleet=fleet)
    sample, title, unit = saved.read()
    about = load_dataset(saved.dataset)
    terms = terms_of(saved, kind, CLINICAL if about.clinical else ENGINEERING)
    return Data(sample, title, unit, saved, kind, about.quantity, terms=terms)


def data_of(saved: SavedData, reading: Reading, kind: Kind) -> Data:
    """From a `reading` of the `saved` file. Its fault is raised."""
    # A file on the command line has no unit but its own. A page always shows one.
    unit = saved.unit or reading.unit or (UNKNOWN_UNIT if saved.content else None)
    terms = terms_of(saved, kind, reading.terms)
    more = reading.left_over, reading.fleet, worded(reading.summary, terms), terms
    return Data(reading.sample_or_raise(), saved.name, unit, saved, kind, "Time", *more)


def terms_of(saved: SavedData, kind: Kind, guess: Terms) -> Terms:
    if kind == "repairs":
        return ENGINEERING
    return get_terms(saved.wording) if saved.wording else guess


def set_by_hand(saved: SavedData) -> str:
    """The reader's options, under the labels of their controls."""
    labels = {option.name: option.metadata["label"] for option in fields(HistoryOptions)}
    labels["group"] = "Group or system"
    return "; ".join(
        f"{labels.get(key, key)}: “{', '.join(map(str, v)) if isinstance(v, tuple) else v}”"
        for key, v in saved.options.items()
    )


def data_section(data: Data, notes: list[str]) -> Section:
    """The data's story and source, what was set by hand, and the notes on reading them."""
    name, sample = data.saved.dataset, data.sample
    about = (fleet_logs().get(name) or load_dataset(name)) if name else None
    by_hand = set_by_hand(data.saved)
    blocks: list[Block | None] = [
        f"{data.summary}.",
        about.story if about else None,
        Aside(f"Source: {about.source}") if about else None,
        by_hand and f"Set by hand when reading: {by_hand}.",
        *notes,
    ]
    values: dict[str, object] = {
        "name": data.name,
        "unit": data.unit,
        "summary": data.summary,
        "notes": notes,
    }
    if data.kind == "lifetimes":
        values |= {"n": sample.n, "n_events": sample.n_events}
    return Section("Data", blocks, {"data": values})
