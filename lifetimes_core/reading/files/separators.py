"""Which separator a text uses, judged by trying each on an excerpt."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifetimes_core.reading.cells import (
    are_small_codes,
    count_up,
    is_number,
    is_text,
    is_value,
)
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.options import DELIMITERS, AmbiguousFileError
from lifetimes_core.reading.vocabulary import GLUE, Name

RUNS = {"tabs": r" *\t[ \t]*", "spaces": r"[ \t]{2,}|\t", "space": r"[ \t]+", "phrases": r"[ \t]+"}
_BETWEEN_WORDS = r"([A-Za-z]) ([A-Za-z])"
# The earlier wins a tie.
_CANDIDATES = (
    "tab",
    "tabs",
    "semicolon",
    "bar",
    "ampersand",
    "comma",
    "spaces",
    "space",
    "phrases",
    "none",
)
# What a wrong separator leaves: a number still joined to its neighbour, other than in a range.
_UNSPLIT = re.compile(r"^[\d.,]+[+*]? (?!(?:[-–]|to|bis|or|and) [\dm])|[;\t]|\d,|,\d")


def cut_line(line: str, separator: str) -> list[str]:
    if separator in DELIMITERS:
        line = line.removesuffix("\\\\")[: csv.field_size_limit()]
        cells = next(csv.reader([line], delimiter=DELIMITERS[separator], skipinitialspace=True), [])
    elif separator == "none":
        cells = [line]
    elif separator == "phrases":
        joined = re.sub(_BETWEEN_WORDS, "\\1\xa0\\2", line) if re.search(r"\d", line) else line
        cells = [cell.replace("\xa0", " ") for cell in re.split(RUNS[separator], joined.strip())]
    elif '"' in line and separator != "tabs":
        cells = re.findall(r'"[^"]*"(?!\S)|\S+' if separator == "space" else r"\S+(?: \S+)*", line)
    else:
        cells = re.split(RUNS.get(separator, RUNS["spaces"]), line.strip())
    return [cell.strip().strip("\"'").strip() for cell in cells]


@dataclass(frozen=True)
class Trial:
    """An excerpt cut at one separator."""

    separator: str
    rows: list[list[str]]
    # The rows that have a number or a date.
    data: list[list[str]]
    width: int
    # The line of names that suits the data, if there is one.
    header: list[str] | None

    @classmethod
    def of(cls, excerpt: Sequence[str], separator: str) -> "Trial":
        rows = [cut_line(line, separator) for line in excerpt]
        has_value = [any(map(is_value, row)) for row in rows]
        data = [row for row, valued in zip(rows, has_value, strict=True) if valued]
        widths = Counter(map(len, data))
        width = max(widths, key=lambda size: (widths[size], size), default=0)
        header = None
        for index, row in enumerate(rows):
            if has_value[index] and len(row) == width and not is_text(row[0]):
                break
            names = joined_units(row) if separator == "space" else row
            # A name may be a number, as in "time, 2019, 2020".
            numbered = (
                separator in DELIMITERS
                and index + 1 < len(rows)
                and (Name.of(row[0]).is_known and is_number(rows[index + 1][0]))
            )
            if (numbered or not has_value[index]) and _could_name(names, width, separator):
                header = names
        return cls(separator, rows, data, width, header)

    @property
    def score(self) -> float:
        if self.width < 2 and self.separator != "none":
            return 0
        named = 1 if not self.header else 1.25 if len(self.header) >= self.width else 1.1
        return named * sum(
            (1 if len(row) == self.width else 0.5)
            * (0.4 if any(_UNSPLIT.search(cell) and not is_value(cell) for cell in row) else 1)
            for row in self.data
        )


def joined_units(words: Sequence[str]) -> list[str]:
    """Names that were cut at spaces, with "(hours)" given back to the name before it."""
    return re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(w.replace(" ", "\xa0") for w in words))


def is_prose(words: Sequence[str]) -> bool:
    return any(word in GLUE and len(word) > 1 for word in map(str.lower, words[1:]))


def _could_name(names: Sequence[str], width: int, separator: str) -> bool:
    if separator == "none":
        return not re.search(r"[;\t]|,\S", re.sub(r"\(.*\)", "", names[0][:200]))
    if separator in RUNS:
        # R names no column of row labels.
        short = len(names) == width - 1 > 1 and all(Name.of(name).is_known for name in names[:2])
        prose = separator in ("space", "phrases") and is_prose(names)
        return (len(names) == width or (short and separator == "space")) and not prose
    return len(names) >= width and sum(map(bool, names)) >= min(2, width - 1) and len(names) > 1


def guess_separator(excerpt: Sequence[str], found: Findings) -> str:
    marks = DELIMITERS | {"tabs": "\t", "spaces": "", "space": "", "phrases": "", "none": ""}
    text = "".join(excerpt)
    trials = {name: Trial.of(excerpt, name) for name in _CANDIDATES if marks[name] in text}
    best = max(trials.values(), key=lambda trial: trial.score)
    # Cut at spaces, a title can pass for one more row; that must not outweigh regular tabs.
    tabbed = trials.get("tab")
    if tabbed and tabbed.header and best.separator in ("space", "spaces", "phrases"):
        regular = len(set(map(len, tabbed.data))) == 1 and len(tabbed.header) == tabbed.width
        best = tabbed if regular and tabbed.score > 0.8 * best.score else best
    if best.score == 0:  # No numbers at all; a later step says so, or finds "12 h".
        return next((name for name in trials if name in DELIMITERS), "none")
    whole = trials["none"]
    for name in ("comma", "space"):
        cut = trials.get(name)
        if (
            cut
            and best.separator in (name, "none")
            and any(len(row) > 1 and not any(map(is_text, row)) for row in cut.data)
            and 0 < len(whole.data) >= 0.8 * len(cut.data)
            and sum(is_number(row[0]) for row in whole.data) > len(whole.data) / 2
        ):
            return _one_number_or_two(whole, cut, found)
    return best.separator


def _one_number_or_two(whole: Trial, cut: Trial, found: Findings) -> str:
    """Every line reads as one number ("4,5" or "6 700") and also as several."""
    rows = [row for row in cut.data if len(row) > 1]
    firsts, seconds = [row[0] for row in rows], [row[1] for row in rows]
    by_comma = cut.separator == "comma"
    if not any(seconds) or (cut.header and (by_comma or are_small_codes(seconds))):
        return cut.separator
    if any(re.match(r"0\d", cell) for cell in seconds) or set(seconds) == {"0"}:
        return "none"
    if cut.header and count_up(firsts):
        return cut.separator
    if whole.header and not cut.header and not (by_comma and are_small_codes(seconds)):
        return "none"
    if by_comma and found.options.decimal:
        return "none" if found.options.decimal == "," else "comma"
    if len(cut.data) == 1 and len(rows[0]) > 2:
        return cut.separator
    throughout = len(rows) >= max(4, 0.8 * len(cut.data)) and not whole.header
    numbered = count_up(firsts) and len(set(map(len, seconds))) > 1
    if by_comma and throughout and (are_small_codes(seconds) or numbered):
        found.note(
            "The comma was taken to separate two columns, not as a decimal mark.", "number_format"
        )
        return "comma"
    if by_comma and max(map(len, rows)) == 2:
        steps = np.diff([int(cell) if cell.isdecimal() else 0 for cell in firsts])
        # Rising whole numbers could be times with counts, or the ends of intervals.
        paired = len(rows) == len(cut.data) and ((steps > 0).all() or are_small_codes(seconds))
        if not paired or (whole.header and len(rows) < 4):
            found.note(
                "The comma was taken as part of each number, not as a column separator.",
                "number_format",
            )
            return "none"
    example = ("," if by_comma else " ").join(rows[0])
    raise AmbiguousFileError(
        f"Is {quoted(example)} one number, or more than one?",
        "separator",
        {"none": "one number", cut.separator: " and ".join(rows[0])},
    )


def column_starts(excerpt: Sequence[str], trial: Trial) -> list[int]:
    """Where columns begin, from the places that are blank in the header and every data line."""
    lines = [
        line.expandtabs()
        for line in excerpt
        if (row := cut_line(line, trial.separator)) == trial.header or row in trial.data
    ]
    used = {place for line in lines for place, letter in enumerate(line) if letter != " "}
    return sorted(place for place in used if place - 1 not in used)


def has_blank_cells(excerpt: Sequence[str], trial: Trial) -> bool:
    """Whether the text is set in fixed columns, some rows leaving one blank."""
    widths = set(map(len, trial.data))
    return len(widths) > 1 and len(column_starts(excerpt, trial)) == max(widths)
