"""Lists or tables one below the other, each under a heading or after a label of its own."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading.cells import are_small_codes, is_missing, is_value, matching
from lifetimes_core.reading.shapes.labels import are_statuses
from lifetimes_core.reading.vocabulary import STATISTICS, TOTALS, Name

_LETTER = "[A-Za-zÀ-ӿ]"
# "Suspensions", "Batch 2:", "[Failures]", perhaps with a spreadsheet's empty cells around it.
_HEADING = rf"[\s,;\"#*=\[-]*{_LETTER}[^,;\t|]*[,;\t ]*"
# "Drug: 4, 9" and "failures = [37, 81]"; or "Drug,4,9" where no line is anything else.
_LEAD = rf"\s*({_LETTER}[^=:,;\t<]*?)\s*(?:[=:]|<-)\s*(?:c|(?:np\.)?array)?[(\[{{ ]*"
_BARE_LEAD = rf"\s*({_LETTER}[^=:,;\t<]*?)\s*[,;\t]\s*"
_NUMBERS = r"(?:[-\d.,;+*†>\s)\]}]|[eE][-+\d]|NA)*"
_TOP, _MOST_LABELS = 30, 400


@dataclass(frozen=True)
class Blocks:
    labels: tuple[str, ...]
    # The line at which each block begins, and the lines that hold only a label.
    starts: Array
    headings: Array
    # Whether the labels lead lines of numbers, so that the blocks are lists.
    inline: bool

    def without_labels(self, lines: pa.Array, numbers: Array) -> pa.Array:
        if not self.inline:
            return pc.if_else(np.isin(numbers, self.headings), "", lines)
        unled = pc.replace_substring_regex(lines, f"^(?:{_LEAD}|{_BARE_LEAD})", "")
        unled = pc.if_else(np.isin(numbers, self.starts), unled, lines)
        return pc.replace_substring_regex(unled, r"[)\]}]+;?\s*$", "")

    def part_of(self, lines: Array) -> Array:
        return np.maximum(np.searchsorted(self.starts, lines, side="right") - 1, 0)


def find_blocks(lines: pa.Array, numbers: Array) -> Blocks | None:
    """Of lines that are not empty. Most files are cleared by their first few."""
    top = pc.utf8_slice_codeunits(lines[:_TOP], 0, 2000)
    if matching(top, rf"{_LEAD}\.?\d.*").any() and (blocks := _led_lists(lines, numbers, _LEAD)):
        return blocks
    if 1 < len(lines) <= 8 and matching(top, rf"{_BARE_LEAD}\d{_NUMBERS}").all():
        sizes = [len(_items(line)) for line in lines.to_pylist()]
        if min(sizes) > 2 and max(sizes) > 4 and len(set(sizes)) > 1:
            return _led_lists(lines, numbers, _BARE_LEAD)
    return _sections(lines, numbers) if matching(top, _HEADING).any() else None


def _items(line: str) -> list[str]:
    return re.findall(r"[^\s,;|\"()\[\]]+", line[:2000])


def _is_data(line: str) -> bool:
    items = [item for item in _items(line) if not is_missing(item)]
    return 0 < len(items) <= 4 * sum(map(is_value, items))


def _are_labels(labels: list[str]) -> bool:
    summary = any(re.fullmatch(f"{TOTALS}|{STATISTICS}", label) for label in labels)
    return len(set(labels)) > 1 and not summary


def _led_lists(lines: pa.Array, numbers: Array, lead: str) -> Blocks | None:
    places = np.flatnonzero(matching(lines, rf"{lead}\.?\d{_NUMBERS}"))
    if not 1 < len(places) <= _MOST_LABELS:
        return None
    led = [re.match(f"{lead}(.*)", line[:2000]) for line in lines.take(places).to_pylist()]
    lists = [(place, m[1], len(_items(m[2]))) for place, m in zip(places, led, strict=True) if m]
    # "n = 12" is a title, where "censored: 500" is a list of one.
    if not are_statuses([label for _, label, _ in lists]):
        lists = [entry for entry in lists if entry[2] > 1]
    labels, places = [label for _, label, _ in lists], np.array([entry[0] for entry in lists])
    if not _are_labels(labels):
        return None
    # Settings above a table, such as "Load: 5,5", are followed by its column names.
    rest = np.setdiff1d(np.arange(places[0], min(len(lines), places[-1] + 3)), places)
    if not matching(lines.take(rest), _NUMBERS).all():
        return None
    return Blocks(tuple(labels), numbers[places], numbers[:0], inline=True)


def _sections(lines: pa.Array, numbers: Array) -> Blocks | None:
    places = np.flatnonzero(matching(lines, _HEADING))
    if not 1 < len(places) <= _MOST_LABELS:
        return None
    texts = {int(place): lines[place].as_py().strip(' \t,;"#*=[]-:')[:200] for place in places}
    texts = {
        place: text
        for place, text in texts.items()
        if not is_missing(text) and not is_value(text) and sum(map(is_value, _items(text))) < 2
    }
    # Column names come again in each block, and labels do not.
    seen = Counter(texts.values())
    heads = [place for place, text in texts.items() if seen[text] == 1]
    ends = [*heads[1:], len(lines)]
    below = {
        p: lines[p + 1 : min(end, p + 5)].to_pylist() for p, end in zip(heads, ends, strict=False)
    }
    below = {place: rows for place, rows in below.items() if any(map(_is_data, rows))}
    labels = [texts[place] for place in below]
    if not _are_labels(labels) or not _stand_apart(lines, below):
        return None
    if not are_statuses(labels):
        # A word among the numbers under "Hours" is a slip, and a number under a title a year.
        timed = [Name.of(label).says_time or Name.of(label).says_unit for label in labels]
        fewest = min(len(_items(" ".join(filter(_is_data, rows)))) for rows in below.values())
        if fewest < 2 or (timed[0] and not all(timed)) or max(len(t.split()) for t in labels) > 6:
            return None
    starts = numbers[list(below)]
    return Blocks(tuple(labels), starts, starts, inline=False)


def _stand_apart(lines: pa.Array, below: dict[int, list[str]]) -> bool:
    """Whether these are headings, and not a title and rows of data whose numbers are missing."""

    def margin(line: str) -> int:
        return len(line) - len(line.lstrip(",;\t"))

    firsts = [rows[0] for rows in below.values()]
    data = [row for row in firsts if _is_data(row)]
    inward = max(margin(lines[place].as_py()) for place in below) > min(map(margin, firsts))
    # Either every block has column names of its own, or each begins with a number.
    bare = len(data) == len(firsts) and all(is_value(_items(row)[0]) for row in data)
    return not inward and (bare or not data)


def are_variables(labels: tuple[str, ...], lists: list[pa.Array]) -> bool:
    """Whether lists are the columns of one table: `time = [5, 8]` and `status = [1, 0]`."""
    coded = [are_small_codes(cells[:200].to_pylist()) for cells in lists]
    named = all(Name.of(label).is_known for label in labels) and not are_statuses(labels)
    kinds = len({Name.of(label).words[:1] for label in labels}) == len(labels)
    return len(set(map(len, lists))) == 1 and ((any(coded) and not all(coded)) or (named and kinds))
