"""Which columns give the group, the failure mode and the unit of each time."""

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import MOST_GROUPS, describes
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.shapes.labels import LABEL
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.units import conversions
from lifetimes_core.reading.vocabulary import unit_named

_NAMES_OF_UNITS = {"unit", "units", "uom", "measure", "einheit", "unite", "unidad", "unidade"}


def _divides(column: Column) -> bool:
    return 1 < len(column.codes) <= MOST_GROUPS


def guess_group(roles: Roles) -> None:
    for column in roles.free(
        lambda c: c.name.words in (("paramcd",), ("endpoint",)) and _divides(c)
    ):
        roles.found.check(
            f"Column {column} lists several endpoints, which were made the groups.",
            "group",
            "they should not be fitted together.",
        )
        return roles.assign("group", column)
    beside = words.FILLER | {"id", "01", "p", "name"}
    made = roles.free(lambda c: c.title == LABEL and "arranged" in roles.found.settled)
    for column in made + roles.free(lambda c: c.name.is_only(words.GROUP, beside) and _divides(c)):
        return roles.assign("group", column)
    return None


def mode_columns(roles: Roles) -> list[Column]:
    """Those named for the cause of failure. "Operating mode" is not."""
    beside = words.FILLER | words.FAILURE | {"root", "primary", "main", "removal"}
    columns = [*roles.free(), *filter(None, [roles.taken.get("event")])]
    return [c for c in columns if c.name.is_only(words.MODE, beside) and _divides(c)]


def unit_column(roles: Roles) -> Column | None:
    """The column, if any, that gives each time's unit."""
    for column in roles.free(lambda c: 0 < len(c.codes) < 12 and not c.holds_numbers):
        named = column.name.has(_NAMES_OF_UNITS)
        known = {code for code in column.codes if unit_named(code)}
        if known == column.codes and (named or all(len(code) > 1 or code == "h" for code in known)):
            return column
        if (
            named
            and len(column.codes) > 1
            and any(len(code) > 1 for code in known)
            and not describes(column)
        ):
            odd = listed(sorted(column.codes - known))
            raise DataError(f"Column {column} has several units, of which {odd} is not known here.")
    return None


def unit_factors(column: Column, roles: Roles) -> Array:
    """For each row, what brings its times to the one unit."""
    coded = column.cells.dictionary_encode()
    units = [unit_named(cell) or "" for cell in coded.dictionary.to_pylist()]
    known = list(filter(None, units))
    if len(set(known)) > 1:
        column.refuse(column.missing, "does not say which unit its time is in")
    factors = dict(zip(known, conversions(known, f"Column {column} has", roles.found), strict=True))
    return np.array([factors.get(unit, 1.0) for unit in units])[coded.indices]


def refuse_mixed_units(roles: Roles) -> None:
    """For readings that do not convert: a column of units must give the same one throughout."""
    if column := unit_column(roles):
        units = {unit_named(code) for code in column.codes}
        if len(units) > 1:
            raise DataError(
                f"Column {column} has several units ({listed(sorted(column.codes))}). Convert "
                "all the times to one."
            )
        roles.found.unit = units.pop()
