"""The pieces of an exported script. Users' text appears in them only as string literals."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from importlib.metadata import version

import numpy as np

from lifetimes_core.export.cells import plain_cell
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.reading import ReadOptions
from lifetimes_core.samples.sample import Sample

_WIDTH = 88


def script_heading(imports: Iterable[str]) -> str:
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


def sample_code(sample: Sample, origin: DataOrigin) -> str:
    rounding = sample.rounding
    if origin.dataset:
        how = rounding and f".rounded({literal(rounding.direction)}, {literal(rounding.step)})"
        return f"sample = lc.load_dataset({literal(origin.dataset)}).sample{how or ''}"
    if origin.file_name or (rounding and origin.content):
        source = literal(origin.file_name) if origin.file_name else repr(origin.content)
        options = [f"{name}={literal(value)}" for name, value in checked_options(origin).items()]
        return call_code("sample = lc.read_sample", [source, *options])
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


def checked_options(origin: DataOrigin) -> Mapping[str, object]:
    # The options' names become code, so they must be the reader's own.
    return ReadOptions.from_keywords(origin.options).keywords()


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
