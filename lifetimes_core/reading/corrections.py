"""Changing how a file is read: which of the user's corrections still hold afterwards."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lifetimes_core.reading.options import ROLES
from lifetimes_core.reading.saved import SavedData

_WAYS_TO_GIVE_TIME = [{"time"}, {"lower", "upper"}, {"start", "end"}]
_RESHAPING = {"sheet", "layout", "separator", "header_line", "encoding", "arranged", "transposed"}
# Answers that hold only for the column that had the role when they were given.
_DEPENDS_ON = {
    "event": {"failed", "blanks"},
    "time": {"history", "running_from", "blank_times"},
    "count": {"counts", "weighted"},
    "start": {"span"},
    "end": {"span"},
}


def corrected(saved: SavedData, changes: Mapping[str, Any]) -> SavedData:
    """With these options set in turn, and those that they outdate gone. None unsets one."""
    options = dict(saved.options)
    for name, value in changes.items():
        outdated = _outdated(options, name, value)
        options = {key: kept for key, kept in options.items() if key not in outdated}
        if value is not None:
            options[name] = tuple(value) if isinstance(value, list) else value
    return replace(saved, options=options)


def _outdated(options: Mapping[str, Any], name: str, value: Any) -> set[str]:
    outdated = {name}
    if name in _RESHAPING:
        outdated |= set(ROLES) | {"total", "counts", "repeats", "blanks", "where"}
    if name == "sheet":
        outdated |= {"header_line", "first_line", "last_line", "arranged", "until"}
    if name in ROLES and value:
        outdated |= {r for r in ROLES if options.get(r) == value and {r, name} != {"event", "mode"}}
        if any(name in way for way in _WAYS_TO_GIVE_TIME):
            outdated.update(*(way for way in _WAYS_TO_GIVE_TIME if name not in way))
    if name == "rounded" and value is None:
        outdated.add("rounding_step")
    return outdated.union(*(_DEPENDS_ON.get(role, ()) for role in outdated))


def as_mended(earlier: SavedData, new: SavedData) -> SavedData:
    """`new` with the corrections of `earlier`, if it is that file with a few lines changed."""
    before, after = earlier.content.splitlines(), new.content.splitlines()
    # A workbook's bytes change throughout on saving; its name has to be enough.
    alike = new.content.startswith(b"PK") or (
        before[:1] == after[:1] and 2 * len(set(before[1:]) & set(after)) >= len(set(after[1:])) > 0
    )
    if not alike or earlier.file_name != new.file_name:
        return new
    options = {name: value for name, value in earlier.options.items() if name != "last_line"}
    return replace(new, options=options)
