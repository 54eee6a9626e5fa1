"""Sections as strict JSON, at full precision."""

import json
import math
from collections.abc import Iterable, Mapping

from lifetimes_core.document.blocks import Section
from lifetimes_core.export.cells import plain_cell


def as_json(sections: Iterable[Section]) -> str:
    values: dict[str, object] = {}
    for section in sections:
        values |= section.values() if callable(section.values) else section.values
    return to_json(values)


def to_json(value: object) -> str:
    """Nested mappings and lists, in ASCII. JSON has no NaN or infinity, so those become null."""
    return json.dumps(_plain(value), indent=2, allow_nan=False)


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    cell = plain_cell(value)
    return None if isinstance(cell, float) and math.isinf(cell) else cell
