"""Each row's group and failure mode."""

import numpy as np
import pyarrow.compute as pc

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import MISSING, as_code, is_missing
from lifetimes_core.reading.findings import Notes
from lifetimes_core.reading.meanings import means_failed
from lifetimes_core.reading.options import AmbiguousFileError
from lifetimes_core.reading.other_columns import mode_columns
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.table import Column


def guess_labels(roles: Roles, failed: Array, keep: Array) -> None:
    column = roles.taken.get("group")
    if column and _is_the_outcome(column, roles, failed, keep):
        if column is not roles.taken.get("mode") and roles.found.options.group:
            raise _not_a_group(column, failed)
        roles.found.note(
            f"{column} says how each row ended, so it does not make groups.", "column_role"
        )
        roles.release("group")
    for column in mode_columns(roles):
        if roles.is_open("mode") and len(np.unique(column.places[failed & ~column.missing])) > 1:
            roles.assign("mode", column)


def _is_the_outcome(column: Column, roles: Roles, failed: Array, keep: Array) -> bool:
    """Whether the running units have labels of their own, which say or imply just that."""
    running = keep & ~failed
    if not running.any() or not failed.any():
        return False
    if np.intersect1d(column.places[running], column.places[failed]).size:
        return False
    cells = pc.unique(column.cells.filter(running))[:50].to_pylist()
    said = all(
        is_missing(c)
        or (len(c) > 1 and means_failed(c) is False and as_code(c) not in ("active", "right"))
        for c in cells
    )
    named = column.name.has(words.MODE | words.STATUS | words.FAILURE | words.CENSORING)
    return said or named or column is roles.taken.get("event")


def _not_a_group(column: Column, failed: Array) -> AmbiguousFileError:
    cause = (
        f"{column} says how each unit ended, so it cannot make groups: each would be fitted "
        "without the units that are still running."
    )
    if len(np.unique(column.places[failed])) > 1:
        offer = {column.title: f"use {column.title} as the failure modes"}
        return AmbiguousFileError(f"{cause} Treat its values as failure modes?", "mode", offer)
    return AmbiguousFileError(cause, "group", {"": "no groups"})


def labels(column: Column, kind: str, notes: Notes) -> Array:
    """Each row's group, mode or ID, with "" for none."""
    if kind == "id":
        coded = column.cells.dictionary_encode()
        return np.where(column.missing, "", np.array(coded.dictionary.to_pylist())[coded.indices])
    coded = pc.utf8_slice_codeunits(column.cells, 0, 60).dictionary_encode()
    texts = coded.dictionary.to_pylist()
    spellings: dict[str, str] = {}
    merged = [spellings.setdefault(label.casefold().rstrip("."), label) for label in texts]
    changed = (np.array(texts) != np.array(merged))[coded.indices]
    notes.note_lines(
        f"Put in the {kind} that differs only by letter case or a full stop",
        column.grid.lines[changed],
        "labels_merged",
        "changed",
    )
    gaps = MISSING if kind == "mode" else ("na", "nan", "<na>", "null", "#n/a", "n/a")
    return np.array(["" if label.lower() in gaps else label for label in merged])[coded.indices]
