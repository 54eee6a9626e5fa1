"""A booktabs table that fits the page of a standard article without being shrunk."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from lifetimes_core.errors import unknown_name
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.latex_text import latex_text


class _Type(NamedTuple):
    """The line of a 10 pt article and the gap between columns, in ems of this size of type."""

    line: float
    gap: float
    lines_on_a_page: int
    setting: str = ""


_USUAL = _Type(34.5, 1.2, 38)
_SMALL = _Type(40.5, 0.71, 48, r"\footnotesize\setlength{\tabcolsep}{3pt}")
# Only to keep a table in one piece.
_SMALLEST = _Type(43.2, 0.51, 56, r"\scriptsize\setlength{\tabcolsep}{2pt}")
# An estimate wider than this may have its error on the next line.
_WIDEST_ESTIMATE = 9.0
# Text wraps rather than push another column off the line, down to this many ems.
_NARROWEST_TEXT = 6.0
_LETTER_WIDTHS = {
    **dict.fromkeys(" .,:;'!ijlft()-", 0.35),
    **dict.fromkeys("mwMW%×−+=<>∞&@#", 0.95),
}


def to_latex(
    table: pd.DataFrame, caption: str | None = None, columns: Sequence[str] | None = None
) -> str:
    """The table, or those `columns` of it, with rounded numbers. Line one names its packages.

    With a `caption` it is a `table` float, and otherwise a bare `tabular`. A wide table gets small
    type and wrapped text; what still does not fit, across or down, continues in further tables.
    """
    headings, rows, numeric = readable_rows(table)
    for name in columns or ():
        if name not in headings:
            raise unknown_name("column", name, headings)
    picked = map(headings.index, columns) if columns else range(len(headings))
    every = [_Column(headings[i], [row[i] for row in rows], numeric[i]) for i in picked]
    small = sum(max(c.natural, _ems(c.heading)) + _USUAL.gap for c in every) > sum(_USUAL[:2])
    size, groups = _SMALL if small else _USUAL, [every]
    if small and _spare(every) < 0:
        fits = _spare(every, _SMALLEST) >= 0
        size, groups = (_SMALLEST, groups) if fits else (_SMALL, _side_by_side(every))
    parts = [tabular for group in groups for tabular in _tabulars(group, size)]
    if caption:
        captions = [latex_text(caption + " (continued)" * bool(i)) for i in range(len(parts))]
        parts = [
            f"\\begin{{table}}[htbp]\n\\centering\n\\caption{{{text}}}\n\\smallskip\n{part}\n"
            "\\end{table}"
            for text, part in zip(captions, parts, strict=True)
        ]
    else:
        parts = [f"\\noindent{part}" for part in parts]
    return f"% Needs \\usepackage{{booktabs{',array' * small}}}\n" + "\n\n".join(parts) + "\n"


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: list[str]
    numeric: bool

    @property
    def natural(self) -> float:
        """Its width if only the heading wraps."""
        return max(map(_ems, [*self.cells, *_unbroken(self.heading), ""]))

    @property
    def narrowest(self) -> float:
        if self.numeric:
            return self.natural
        pieces = (piece for text in [self.heading, *self.cells] for piece in _unbroken(text))
        wanted = max(_NARROWEST_TEXT, self.natural / 5, *map(_ems, pieces))
        return min(self.natural, wanted, _SMALL.line / 2)


def _ems(text: str) -> float:
    """A little more than the width in Computer Modern."""
    return sum(_LETTER_WIDTHS.get(c, 0.77 if c.isupper() else 0.52) for c in text)


def _unbroken(text: str) -> list[str]:
    """The pieces between which a line may break. An estimate stays with its name and error."""
    if not re.fullmatch(r"(\S+ [−\d][^\s%]*( \(\S+\))?,? ?)+", text):
        return text.split()
    return [
        piece
        for whole in re.split(r"(?<=[\d)],) ", text)
        for piece in (re.split(r" (?=\()", whole) if _ems(whole) > _WIDEST_ESTIMATE else [whole])
    ]


def _wrapped(text: str, width: float) -> list[str]:
    lines: list[str] = []
    for piece in _unbroken(text):
        if lines and _ems(f"{lines[-1]} {piece}") <= width + 1e-9:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines or [""]


def _spare(columns: Sequence[_Column], size: _Type = _SMALL) -> float:
    return size.line + size.gap - sum(column.narrowest + size.gap for column in columns)


def _side_by_side(columns: list[_Column]) -> list[list[_Column]]:
    """Groups that each fit the line, and each start with the columns that tell the rows apart."""
    keys = columns[:1]
    for size in range(1, min(len(columns), 6)):
        if _spare(columns[:size]) < _SMALL.line / 3:
            break
        keys = columns[:size]
        if len(set(zip(*(key.cells for key in keys), strict=True))) == len(keys[0].cells):
            break

    def filled(spare: float) -> list[list[_Column]]:
        groups = [list(keys)]
        for run in _inseparable(columns[len(keys) :]):
            if _spare([*groups[-1], *run]) < spare and len(groups[-1]) > len(keys):
                groups.append(list(keys))
            groups[-1] += run
        return groups

    # As few groups as there can be, but even ones, so that no column is left over alone.
    fewest = len(filled(0))
    return next(groups for spare in range(40, -1, -1) if len(groups := filled(spare)) == fewest)


def _inseparable(columns: list[_Column]) -> list[list[_Column]]:
    """An interval's ends stay with each other, and with the estimate before them."""
    runs: list[list[_Column]] = []
    for column in columns:
        if not (runs and re.search(r"\b(lower|upper)\b", column.heading, re.IGNORECASE)):
            runs.append([])
        runs[-1].append(column)
    return runs


def _tabulars(columns: list[_Column], size: _Type) -> Iterator[str]:
    widths = [math.inf] * len(columns)
    if size.setting:
        wanted = [column.natural - column.narrowest for column in columns]
        share = min(1, max(_spare(columns, size), 0) / (sum(wanted) or 1))
        widths = [c.narrowest + share * more for c, more in zip(columns, wanted, strict=True)]
    pairs = list(zip(columns, widths, strict=True))
    wraps = [width < column.natural - 1e-9 for column, width in pairs]
    kinds = "".join(
        rf">{{\raggedright\arraybackslash}}p{{{width:.1f}em}}" if wrap else "lr"[column.numeric]
        for (column, width), wrap in zip(pairs, wraps, strict=True)
    )
    start = rf"\begin{{tabular}}{{@{{}}{kinds or 'l'}@{{}}}}"
    head = " & ".join(_heading(column, width) for column, width in pairs) + r" \\"
    pages: list[list[str]] = [[]]
    room = most = size.lines_on_a_page
    for row in zip(*(column.cells for column in columns), strict=True):
        cells = [
            _wrapped(cell, width) if wrap else [cell]
            for cell, width, wrap in zip(row, widths, wraps, strict=True)
        ]
        if (height := max(map(len, cells))) > room and pages[-1]:
            pages.append([])
            room = most
        room -= height
        written = (r"\newline ".join(map(latex_text, lines)) for lines in cells)
        pages[-1].append(" & ".join(written) + r" \\")
    for body in pages:
        lines = [start, r"\toprule", head, r"\midrule", *body, r"\bottomrule", r"\end{tabular}"]
        tabular = "\n".join(lines)
        yield f"{{{size.setting}%\n{tabular}}}" if size.setting else tabular


def _heading(column: _Column, width: float) -> str:
    lines = [latex_text(line) for line in _wrapped(column.heading, width)]
    if len(lines) == 1:
        return lines[0]
    return rf"\shortstack[{'lr'[column.numeric]}]{{" + r"\\".join(lines) + "}"
