"""Tables whose columns are already named and typed: DataFrames, and SPSS, Stata and SAS files."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading.files.layout import find_table
from lifetimes_core.reading.files.sources import (
    HOW_TO_SAVE,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    too_many_columns,
    too_many_rows,
)
from lifetimes_core.reading.files.workbook_sizes import Size
from lifetimes_core.reading.findings import Findings, quoted
from lifetimes_core.reading.table import ROWS_TYPE, Grid, Table
from lifetimes_core.reading.vocabulary import Name

# How each kind of file begins, its maker, and pyreadstat's function for it.
_KINDS = {
    rb"\$FL[23]": ("SPSS", "read_sav"),
    rb"<stata_dta>|[\x6e-\x73][\x01\x02]\x01\x00": ("Stata", "read_dta"),
    rb"HEADER RECORD\*{7}": ("SAS", "read_xport"),
    rb"\0{12}\xc2\xea\x81\x60": ("SAS", "read_sas7bdat"),
}


def is_frame(source: object) -> bool:
    return hasattr(source, "iloc")


def read_frame(frame: Any, found: Findings) -> Table:
    """A DataFrame or a Series. Its first row is line 1."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    _check_size(*frame.shape)
    if not frame.size:
        raise DataError("There are no lifetimes: the table is empty.")
    found.typed_decimal = "."
    numbered = list(frame.columns) == list(range(frame.shape[1]))
    columns = [("" if numbered else _title(name), _cells(part)) for name, part in frame.items()]
    table = Table.of(columns, np.arange(len(frame)) + 1)
    if not found.options.transposed:
        first, last = found.options.first_line or 0, found.options.last_line or len(frame)
        if not (kept := (table.lines >= first) & (table.lines <= last)).any():
            raise DataError("There are no lifetimes between the first and the last line asked for.")
        found.note_lines("Skipped as not asked for", table.lines[~kept], "lines_skipped")
        return table if kept.all() else table.take(kept)
    rows = pa.array([[title for title, _ in columns], *table.grid.rows.to_pylist()], ROWS_TYPE)
    return find_table(Grid(rows, np.arange(len(rows)), "workbook"), found)


def _check_size(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise too_many_rows()
    if columns > MOST_COLUMNS:
        raise too_many_columns()


def _title(name: Any) -> str:
    title = " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
    return "" if re.fullmatch(r"Unnamed: \d+", title) else title


def _cells(column: Any) -> pa.Array:
    if column.dtype.kind in "iuf":
        cells = pa.array(column, from_pandas=True)
    else:
        cells = pa.array(
            column.astype(str).to_numpy(object), pa.string(), mask=column.isna().to_numpy()
        )
    cells = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
    return pc.utf8_trim_whitespace(cells.cast(pa.string()).fill_null(""))


def is_statistics_file(content: bytes) -> bool:
    return any(re.match(signature, content) for signature in _KINDS)


def _is_cut_short(content: bytes, rows: int, most: int) -> bool:
    """A transport file comes in records of 80 bytes, and version 8 states its number of rows."""
    stated = re.search(rb"OBSV8   HEADER RECORD!{7} *(\d{1,15}) ", content)
    return len(content) % 80 > 0 or (stated is not None and rows < min(int(stated[1]), most))


def read_statistics_file(content: bytes, found: Findings) -> Table:
    """Values are replaced by their labels, and a variable's label explains a name like `v1`."""
    import pyreadstat

    maker, function = next(kind for start, kind in _KINDS.items() if re.match(start, content))
    read, given = getattr(pyreadstat, function), {"encoding": found.options.encoding}
    try:
        about = read(io.BytesIO(content), metadataonly=True, **given)[1]
        _check_size(about.number_rows or 0, about.number_columns)
        most = min(MOST_ROWS, MOST_CELLS // max(about.number_columns, 1))
        frame, about = read(io.BytesIO(content), row_limit=most + 1, **given)
    except DataError:
        raise
    except Exception as error:  # The library has no one class for what a damaged file raises.
        raise DataError(f"The {maker} file is damaged or cut short. {HOW_TO_SAVE}") from error
    if function == "read_xport" and _is_cut_short(content, len(frame), most):
        raise DataError(f"The {maker} file is damaged or cut short. {HOW_TO_SAVE}")
    if most < len(frame) <= MOST_ROWS:
        raise DataError(f"The file has more than {MOST_CELLS:,} values, which is the limit.")
    labelled = [
        name
        for name, labels in about.variable_value_labels.items()
        if frame[name].dropna().isin(list(labels)).all()
    ]
    size = Size()
    for name in labelled:
        labels = about.variable_value_labels[name]
        size.add(text=int(frame[name].map({v: len(text) for v, text in labels.items()}).sum()))
        frame[name] = frame[name].map(labels)
    if labelled:
        found.note(
            f"Values are shown by their labels in {listed(map(quoted, labelled))}.", "value_labels"
        )
    table = read_frame(frame, found)
    columns = []
    for column in table.columns:
        label = Name.of(about.column_names_to_labels.get(column.title) or "")
        explains = label.is_known and (not column.name.is_known or label.unit or "=" in label.text)
        columns.append(replace(column, name=label) if explains else column)
    return replace(table, columns=tuple(columns))
