"""A Python script that computes a set of results again, from the data on."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from importlib.metadata import version

import numpy as np

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.export.cells import plain_cell
from lifetimes_core.export.results import DataOrigin, Results
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.reading import ReadOptions
from lifetimes_core.samples.sample import Sample

_WIDTH = 88


def python_script(results: Results) -> str:
    """Users' text appears only as string literals. Data with no file are written out in full."""
    fit, has_groups = results.fit, results.groups is not None
    imports = [
        "import sys\n",
        "import lifetimes_core as lc",
        *["from lifetimes_core.explain.calculator import Calculator"] * (fit is not None),
        *["from lifetimes_core.explain.by_group import fit_groups"] * has_groups,
        "from lifetimes_core.explain.verdict import reach_verdict",
    ]
    sections = [
        f'"""Repeats an analysis made with Hazard Lab {version("hazard-lab")}."""',
        "\n".join(imports),
        "# Not every console can show Greek letters.\n"
        'if hasattr(sys.stdout, "reconfigure"):\n'
        '    sys.stdout.reconfigure(errors="backslashreplace")',
        f"# {results.comparison.sample.describe()}\n"
        f"{_sample_code(results.comparison.sample, results.origin)}\n"
        f"unit = {_literal(results.origin.unit)}",
        _comparison_code(results),
        _verdict_code(results),
    ]
    if fit:
        settings = _keywords(method=results.intervals, level=results.level, seed=results.seed)
        sections += [
            f'uncertainty = fit.uncertainty({settings})\nprint(fit, uncertainty, sep="\\n\\n")',
            "# Also: calculator.life(0.05), calculator.survival(time, age).\n"
            "calculator = Calculator(uncertainty, comparison.plausible, unit)\n"
            "b10, median, mean = calculator.headlines()\n"
            'print("", b10, median, mean, sep="\\n\\n")',
        ]
    if has_groups:
        sections.append(
            'groups = fit_groups(sample, fit.model, fit.fixed)\nprint("", groups, sep="\\n")'
        )
    return "\n\n".join(sections) + "\n"


def _sample_code(sample: Sample, origin: DataOrigin) -> str:
    if origin.dataset:
        return f"sample = lc.load_dataset({_literal(origin.dataset)}).sample"
    if origin.file_name:
        options = [f"{name}={_literal(value)}" for name, value in _checked(origin).items()]
        return _call("sample = lc.read_sample", [_literal(origin.file_name), *options])
    maker = "lc.Sample.from_intervals" if sample.has_intervals else "lc.Sample"
    columns = {
        **(
            {"lower": sample.lower, "upper": sample.upper}
            if sample.has_intervals
            else {"time": sample.time, "event": None if sample.event.all() else sample.event}
        ),
        "count": None if (sample.count == 1).all() else sample.count,
        "entry": sample.entry,
        "group": sample.group,
        "notes": np.array(sample.notes) if sample.notes else None,
    }
    given = [f"{name}={_list(v.tolist())}" for name, v in columns.items() if v is not None]
    return _call(f"sample = {maker}", given)


def _checked(origin: DataOrigin) -> Mapping[str, object]:
    # The options' names become code, so they must be the reader's own.
    return ReadOptions.from_keywords(origin.options).keywords()


def _comparison_code(results: Results) -> str:
    fits, method = results.comparison.fits, _keywords(method=results.method)
    if any(fit.fixed for fit in fits.values()):
        entries = [f"    {_literal(name)}: {_fit_code(fit)},\n" for name, fit in fits.items()]
        code = f"fits = {{\n{''.join(entries)}}}\ncomparison = lc.Comparison(sample, fits)"
    elif fits.keys() == MODELS.keys():
        code = f"comparison = lc.compare(sample, {method})"
    else:
        names = _list(get_model(name).name for name in fits)
        code = f"models = {names}\ncomparison = lc.compare(sample, models, {method})"
    return f'{code}\nprint(comparison, end="\\n\\n")'


def _fit_code(fit: Fit) -> str:
    settings = _keywords(method=fit.method, fixed=fit.fixed or None)
    return f"lc.fit(sample, {_literal(fit.model.name)}, {settings})"


def _verdict_code(results: Results) -> str:
    fit = results.fit or results.chosen
    if fit is None:
        chosen = "comparison.recommended"
    elif results.comparison.fits.get(fit.model.name) is fit:
        chosen = f"comparison.fits[{_literal(fit.model.name)}]"
    else:
        chosen = _fit_code(fit)
    settings = _keywords(bootstrap=results.bootstrap, seed=results.seed)
    return (
        f"fit = {chosen}\n"
        f"verdict = reach_verdict(comparison, fit, unit, {settings})\n"
        'print(verdict, verdict.goodness or "", sep="\\n", end="\\n\\n")'
    )


def _literal(value: object) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_literal(k)}: {_literal(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    cell = plain_cell(value)
    return 'float("inf")' if cell == math.inf else repr(cell)


def _keywords(**values: object) -> str:
    return ", ".join(f"{name}={_literal(v)}" for name, v in values.items() if v is not None)


def _list(values: Iterable[object]) -> str:
    """A list literal, broken over lines between its items only."""
    lines = [""]
    for item in map(_literal, values):
        if lines[-1] and len(lines[-1]) + len(item) > _WIDTH - 10:
            lines.append("")
        lines[-1] += f"{item}, "
    if len(lines) == 1:
        return f"[{lines[0].removesuffix(', ')}]"
    return "[\n" + "".join(f"    {line.rstrip()}\n" for line in lines) + "]"


def _call(start: str, arguments: list[str]) -> str:
    line = f"{start}({', '.join(arguments)})"
    if len(line) <= _WIDTH and "\n" not in line:
        return line
    return f"{start}(\n" + textwrap.indent(",\n".join(arguments), "    ") + ",\n)"
