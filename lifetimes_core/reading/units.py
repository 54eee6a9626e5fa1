"""Units of life, and bringing times that are in several to one."""

from collections.abc import Sequence

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.options import KM_IN, SECONDS_IN, AmbiguousFileError


def seconds_in_unit(found: Findings, default: str = "days") -> float:
    unit = found.unit = found.settled["unit"] = found.options.unit or default
    if unit not in SECONDS_IN:
        raise DataError(f"Times from dates or clocks cannot be given in {unit}.")
    return SECONDS_IN[unit]


def in_unit(seconds: Array, found: Findings, default: str = "days") -> Array:
    return seconds / seconds_in_unit(found, default)


def conversions(units: Sequence[str], where: str, found: Findings) -> Array:
    """For each unit, what turns it into the one asked for. `where` says where they differ."""
    distinct = list(dict.fromkeys(units))
    if len(distinct) == 1:
        found.unit = distinct[0]
        return np.ones(len(units))
    cause = f"{where} several units ({listed(distinct)})"
    sizes = next((s for s in (SECONDS_IN, KM_IN) if all(unit in s for unit in distinct)), None)
    if sizes is None:
        raise DataError(f"{cause}, which cannot be converted. Give all the times in one.")
    if (wanted := found.options.unit) is None or wanted not in sizes:
        question = f"{cause}. To which should all the times be converted?"
        raise AmbiguousFileError(question, "unit", {unit: unit for unit in distinct})
    found.unit = found.settled["unit"] = wanted
    found.note(
        f"Times in {listed(u for u in distinct if u != wanted)} were converted to {wanted}.",
        "unit_converted",
    )
    return np.array([sizes[unit] / sizes[wanted] for unit in units])


def difference(later: Array, earlier: Array) -> Array:
    """Without the last digits, in which 66.3 − 66.0 and 50.4 − 50.1 would differ."""
    with np.errstate(all="ignore"):
        size = np.maximum(np.abs(later), np.abs(earlier))
        scale = 10.0 ** (14 - np.ceil(np.log10(size)))
        tidy = np.round((later - earlier) * scale) / scale
        return np.where((scale >= 1) & (scale < 1e22), tidy, later - earlier)
