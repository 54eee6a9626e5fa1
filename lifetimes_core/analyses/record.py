"""The whole state of an analysis, and the one JSON file that it is saved as."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from typing import Any, NoReturn, Self

from lifetimes_core.analyses.data import READ_OPTIONS, Data, load
from lifetimes_core.analyses.registry import ANALYSES, Analysis, Chosen, get_analysis
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading.saved import SavedData
from lifetimes_core.schema import OptionError, Options

FORMAT, VERSION = "hazard-lab-analysis", 2


@dataclass(frozen=True)
class Record:
    """Data, how they are read, and the options of each page that has worked on them."""

    data: SavedData
    options: Mapping[str, Options] = field(default_factory=dict)

    def options_of(self, analysis: Analysis[Chosen, Any]) -> Chosen:
        kept = self.options.get(analysis.page)
        return kept if isinstance(kept, analysis.options) else analysis.options()

    def with_options(self, page: str, options: Options) -> Self:
        return replace(self, options={**self.options, page: options})

    def for_other(self, data: SavedData) -> Self:
        """A choice about a file stays behind with that file."""
        return type(self)(data, {page: kept.carried() for page, kept in self.options.items()})


def record_json(record: Record, page: str) -> str:
    """`page` is the one to open it on."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "made_with": f"Hazard Lab {version('hazard-lab')}",
        "page": page,
        "choices": {name: options.to_saved() for name, options in record.options.items()},
        "data": record.data.to_json(),
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def is_saved_analysis(content: bytes) -> bool:
    """Whether a file claims to be one, which tells it from a file of data."""
    start = content[:4096].removeprefix(b"\xef\xbb\xbf").lstrip()
    return start.startswith(b"{") and f'"{FORMAT}"'.encode() in start + content[-4096:]


def read_record(content: bytes | str) -> tuple[Record, str]:
    """The record and its page, with every value checked. `checked_data` tries them on the data."""
    document = _document(content)
    page, choices = document.get("page") or "fit", document.get("choices") or {}
    if not isinstance(choices, dict):
        _damaged("“choices” should be a set of named values")
    for name in (page, *choices):
        if not isinstance(name, str) or name not in ANALYSES:
            _damaged(f"a page should be one of {listed(ANALYSES)}, not {name!r:.60}")
    saved, options = document.get("data"), {}
    if (
        document["version"] == 1
        and isinstance(saved, dict)
        and isinstance(choices.get("fit"), dict)
    ):
        saved["wording"] = choices["fit"].pop("wording", None)
    with _checking("data"):
        data = SavedData.from_json(saved)
    with _checking("data.options"):
        READ_OPTIONS[get_analysis(page).reads].from_keywords(data.options)
    for name, values in choices.items():
        with _checking(name):
            options[name] = get_analysis(name).options.from_saved(values or {})
    return Record(data, options), page


def checked_data(record: Record, page: str) -> Data:
    """The data, if they can be read and the options of that page suit them."""
    analysis = get_analysis(page)
    data = load(record.data, analysis.reads)
    analysis.check(data, record.options_of(analysis))
    return data


@contextmanager
def _checking(place: str) -> Iterator[None]:
    try:
        yield
    except OptionError as error:
        _damaged(str(OptionError(f"{place}.{error.place}".strip("."), error.cause)))
    except DataError as error:
        _damaged(str(OptionError(place, str(error))))


def _document(content: bytes | str) -> dict[str, Any]:
    try:
        document = json.loads(content)
        # Half of a surrogate pair is no character, and NaN no number.
        json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
        if _depth(document) > 10:
            raise RecursionError
    except json.JSONDecodeError as error:
        _damaged(f"it is not whole JSON (line {error.lineno:,}, column {error.colno:,})")
    except (ValueError, RecursionError):
        _damaged("it is nested too deeply, or holds a number or character that cannot be used")
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise DataError("This file is not an analysis that Hazard Lab saved.")
    if type(number := document.get("version")) is not int or number < 1:
        _damaged("it has no version")
    if number > VERSION:
        raise DataError(
            f"This analysis was saved by a newer Hazard Lab, in format {number}. This one reads "
            f"formats up to {VERSION}: update it to open the file."
        )
    return document


def _depth(value: object) -> int:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + max(map(_depth, items), default=0)


def _damaged(fault: str) -> NoReturn:
    raise DataError(f"This saved analysis is damaged: {fault.rstrip('.')}.") from None
