"""One JSON file that holds the data, how they were read, and each page's choices."""

import json
import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any, NoReturn

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading.saved import SavedData

FORMAT, VERSION = "hazard-lab-analysis", 1
PAGES = ("fit", "compare", "repairable")
_LONGEST_TEXT, _MOST_ITEMS = 2_000, 1_000


class Choices:
    """A section of a saved analysis. Each getter checks its value, as the file may hold anything.

    A value that is absent or null gives the default.
    """

    def __init__(self, values: object, where: str) -> None:
        if not isinstance(values, Mapping):
            _damaged(f"“{where}” should be an object")
        self.values: Mapping[str, Any] = values
        self.where = where

    def _get(self, name: str, default: Any, is_valid: Callable[[Any], bool], wanted: str) -> Any:
        if (value := self.values.get(name)) is None:
            return default
        if not is_valid(value):
            _damaged(f"“{self.where}.{name[:60]}” should be {wanted}, not {json.dumps(value):.60}")
        return value

    def text(self, name: str, default: Any = None) -> Any:
        return self._get(name, default, _is_text, "a short text")

    def texts(self, name: str, default: Any = None) -> Any:
        return self._get(name, default, lambda v: _is_list(v, _is_text), "a list of texts")

    def flag(self, name: str, default: Any = None) -> Any:
        return self._get(name, default, lambda v: isinstance(v, bool), "true or false")

    def number(
        self, name: str, default: Any = None, low: float = -1e300, high: float = 1e300
    ) -> Any:
        def is_valid(value: Any) -> bool:
            return type(value) in (int, float) and low <= value <= high

        span = f" from {low:g}" * (low > -1e300) + f" up to {high:g}" * (high < 1e300)
        value = self._get(name, None, is_valid, f"a number{span}")
        return default if value is None else float(value)

    def whole(self, name: str, default: Any = None, low: int = 0, high: int = 2**53) -> Any:
        wanted = f"a whole number from {low:,} to {high:,}"
        return self._get(name, default, lambda v: type(v) is int and low <= v <= high, wanted)

    def one_of(self, name: str, options: Collection[Any], default: Any = None) -> Any:
        def is_valid(value: Any) -> bool:
            return any(value == option and type(value) is type(option) for option in options)

        return self._get(name, default, is_valid, f"one of {listed(options)}")

    def section(self, name: str) -> "Choices":
        """A nested object, empty if absent."""
        values = self.values.get(name)
        return Choices({} if values is None else values, f"{self.where}.{name[:60]}")

    def sections(self, name: str) -> list["Choices"]:
        """A list of nested objects."""
        items = self._get(name, [], lambda v: _is_list(v, lambda _: True), "a list")
        return [Choices(item, f"{self.where}.{name}[{i}]") for i, item in enumerate(items)]


@dataclass(frozen=True)
class SavedAnalysis:
    """`page` saved it. `choices` has a section for each page that has worked on these data."""

    data: SavedData
    page: str = "fit"
    choices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def choices_of(self, page: str) -> Choices:
        return Choices(self.choices.get(page, {}), f"choices.{page}")


def analysis_json(analysis: SavedAnalysis) -> str:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "made_with": f"Hazard Lab {version('hazard-lab')}",
        "page": analysis.page,
        "choices": analysis.choices,
        "data": analysis.data.to_json(),
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def is_saved_analysis(content: bytes) -> bool:
    """Whether a file claims to be one, which tells it from a file of data."""
    start = content[:4096].removeprefix(b"\xef\xbb\xbf").lstrip()
    ends = start + content[-4096:]
    return start.startswith(b"{") and f'"{FORMAT}"'.encode() in ends


def read_analysis(content: bytes | str) -> SavedAnalysis:
    """The frame and the data are checked here, and a page's choices as `Choices` gives them."""
    try:
        document = json.loads(content, parse_constant=_refuse_constant)
    except json.JSONDecodeError as error:
        _damaged(f"it is not whole JSON (line {error.lineno:,}, column {error.colno:,})")
    except (ValueError, RecursionError):
        _damaged("it is not plain JSON")
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise DataError("This file is not an analysis that Hazard Lab saved.")
    top = Choices(document, "analysis")
    if (number := top.whole("version", low=1)) is None:
        _damaged("it has no version")
    if number > VERSION:
        raise DataError(
            f"This analysis was saved by a newer Hazard Lab, in format {number}. This one reads "
            f"formats up to {VERSION}: update it to open the file."
        )
    choices = Choices(document.get("choices", {}), "choices")
    sections = {page: choices.section(page).values for page in PAGES if page in choices.values}
    if not _is_plain([sections, document.get("data")]):
        _damaged("it is nested too deeply, or holds a number or character that cannot be used")
    data = SavedData.from_json(document.get("data"))
    return SavedAnalysis(data, top.one_of("page", PAGES, "fit"), sections)


def _is_text(value: object) -> bool:
    return isinstance(value, str) and len(value) <= _LONGEST_TEXT


def _is_list(value: object, is_item: Callable[[Any], bool]) -> bool:
    return isinstance(value, list) and len(value) <= _MOST_ITEMS and all(map(is_item, value))


def _is_plain(value: object, depth: int = 10) -> bool:
    """Whether it can be shown, and saved again as it is."""
    if isinstance(value, dict | list):
        items = [*value, *value.values()] if isinstance(value, dict) else value
        return depth > 0 and all(_is_plain(item, depth - 1) for item in items)
    if isinstance(value, str):
        # JSON can spell half of a surrogate pair, which is no character.
        return value.isascii() or value == value.encode(errors="replace").decode()
    return not isinstance(value, float) or math.isfinite(value)


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(name)


def _damaged(fault: str) -> NoReturn:
    raise DataError(f"This saved analysis is damaged: {fault}.") from None
