"""What an analysis is, and the list of them. Pages, commands and saved files all go by it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, Literal, TypeVar

from lifetimes_core.analyses.data import Data, Kind, data_section
from lifetimes_core.arrays import Progress
from lifetimes_core.document.blocks import Section
from lifetimes_core.document.html import as_html
from lifetimes_core.document.json import as_json
from lifetimes_core.notes import as_note
from lifetimes_core.schema import Options

# From its page's name to its package here, which has `ANALYSIS`. Each is imported when needed.
ANALYSES = {"fit": "fit", "compare": "compare", "repairable": "repairs"}

Chosen = TypeVar("Chosen", bound=Options)
Result = TypeVar("Result")
# A report has everything. Text and JSON may leave out what they would wait for in vain.
Medium = Literal["report", "text", "json"]


@dataclass(frozen=True)
class Analysis(Generic[Chosen, Result]):
    page: str
    command: str
    reads: Kind
    options: type[Chosen]
    run: Callable[[Data, Chosen, Progress | None], Result]
    sections: Callable[[Result, Medium], Iterable[Section]]
    script: Callable[[Result], str]
    # Refuses options that do not suit the data, without fitting anything.
    check: Callable[[Data, Chosen], None] = lambda data, options: None
    # Whether it works on the columns that the reader leaves over, which then need no note.
    uses_columns: bool = False

    def notes(self, data: Data) -> list[str]:
        idle = "columns_not_used" if self.uses_columns else None
        return [note for note in data.notes if as_note(note).kind != idle]

    def report(self, data: Data, result: Result) -> str:
        measured = f" {data.quantity} ({data.unit})." if data.unit else ""
        sections = [*self.sections(result, "report"), data_section(data, self.notes(data))]
        return as_html(data.name, f"{data.summary}.{measured}", sections)

    def json(self, data: Data, result: Result) -> str:
        return as_json([data_section(data, self.notes(data)), *self.sections(result, "json")])


def get_analysis(page: str) -> Analysis[Any, Any]:
    return import_module(f"lifetimes_core.analyses.{ANALYSES[page]}").ANALYSIS
