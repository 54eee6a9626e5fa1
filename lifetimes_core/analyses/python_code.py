"""The pieces of an exported script. Users' text appears in them only as string literals."""

import base64
import math
import textwrap
from collections.abc import Iterable, Mapping
from importlib.metadata import version

import numpy as np

from lifetimes_core.analyses.data import Data
from lifetimes_core.export.cells import plain_cell
from lifetimes_core.reading import ReadOptions
from lifetimes_core.reading.fleets import HistoryOptions

_WIDTH = 88


def script_heading(imports: Iterable[str] = ()) -> str:
    """`imports` are the lines that follow that of the package."""
    return "\n".join(
        [
            f'"""Repeats an analysis made with Hazard Lab {version("hazard-lab")}."""\n',
            "import sys\n",
            "import lifetimes_core as lc",
            *imports,
            "\n# Not every console can show Greek letters.",
            'if hasattr(sys.stdout, "reconfigure"):',
            '    sys.stdout.reconfigure(errors="backslashreplace")',
        ]
    )


def reading_code(data: Data, start: str) -> str:
    """Calls a reader, as in `start="sample = lc.read_sample"`, on the data's file.

    The script holds the file where its bytes are at hand, and so runs alone.
    """
    saved = data.saved
    # The options' names become code, so they must be the reader's own.
    known = HistoryOptions if data.kind == "repairs" else ReadOptions
    options = [
        f"{k}={literal(v)}" for k, v in known.from_keywords(saved.options).keywords().items()
    ]
    source = _bytes_code(saved.content) if saved.content else f"source = {literal(saved.file_name)}"
    return f"{source}\n{call_code(start, ['source', *options])}"


def _bytes_code(content: bytes) -> str:
    remark = "# The data as they were given. The name of a file would do as well.\n"
    if b"\0" in content:
        lines = base64.encodebytes(content).decode()
        return f'{remark}from base64 import b64decode\n\nsource = b64decode("""\n{lines}""")'
    rows = "".join(f"    {line!r}\n" for line in content.splitlines(keepends=True))
    return f"{remark}source = (\n{rows})"


def sample_code(data: Data) -> str:
    """Sets `sample` to the data's lifetimes."""
    sample, saved, rounding = data.sample, data.saved, data.sample.rounding
    if saved.dataset:
        how = rounding and f".rounded({literal(rounding.direction)}, {literal(rounding.step)})"
        return f"sample = lc.load_dataset({literal(saved.dataset)}).sample{how or ''}"
    if saved.content or saved.file_name:
        return reading_code(data, "sample = lc.read_sample")
    maker = "lc.Sample.from_intervals" if sample.has_intervals else "lc.Sample"
    columns = {
        **(
            {"lower": sample.lower, "upper": sample.upper}
            if sample.has_intervals
            else {"time": sample.time, "event": None if sample.event.all() else sample.event}
        ),
        "count": None if (sample.count == 1).all() else sample.count,
        **{name: getattr(sample, name) for name in ("entry", "cutoff", "group", "mode")},
        "notes": np.array(sample.notes) if sample.notes else None,
    }
    given = [f"{name}={list_code(v.tolist())}" for name, v in columns.items() if v is not None]
    return call_code(f"sample = {maker}", given)


def literal(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{literal(k)}: {literal(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    cell = plain_cell(value)
    return 'float("inf")' if cell == math.inf else repr(cell)


def keywords_code(**values: object) -> str:
    return ", ".join(f"{name}={literal(v)}" for name, v in values.items() if v is not None)


def list_code(values: Iterable[object]) -> str:
    """A list literal, broken over lines between its items only."""
    lines = [""]
    for item in map(literal, values):
        if lines[-1] and len(lines[-1]) + len(item) > _WIDTH - 10:
            lines.append("")
        lines[-1] += f"{item}, "
    if len(lines) == 1:
        return f"[{lines[0].removesuffix(', ')}]"
    return "[\n" + "".join(f"    {line.rstrip()}\n" for line in lines) + "]"


def call_code(start: str, arguments: list[str]) -> str:
    line = f"{start}({', '.join(arguments)})"
    if len(line) <= _WIDTH and "\n" not in line:
        return line
    return f"{start}(\n" + textwrap.indent(",\n".join(arguments), "    ") + ",\n)"
