"""Parts of a file that each have a label, such as sheets or lists, joined into one long table."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from lifetimes_core.arrays import Array
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.meanings import label_sense
from lifetimes_core.reading.table import Cells, Table
from lifetimes_core.reading.vocabulary import words_of

# The column for labels that do not say whether their units failed. It becomes the group.
LABEL = "Label"
_STATUS_WORDS = words.FAILED_VALUES | words.RUNNING_VALUES | words.NEGATION
_PADDING = words.TIME | words.UNIT | words.COUNT | words.WEAK_COUNT | words.GLUE
_PADDING |= {"data", "still", "did", "run", "out", "outs", "list", "sheet", "follow", "up"}


def are_statuses(labels: Sequence[str]) -> bool:
    """Whether the labels divide the failed from the running: "Active" and "Placebo" do not."""
    senses = [label_sense(label) for label in labels]
    if False not in senses or set(senses) == {False}:
        return False
    if None not in senses:
        return True
    plain = any(re.search("(?i)[cz]ens|susp|surviv", label) for label in labels)
    return plain and senses.count(None) == 1 and True not in senses


def label_columns(labels: Sequence[str], part: Array) -> Cells:
    """A status, a group or a mode for each row, from the label of the `part` that it is in."""

    def spread(values: Sequence[str]) -> pa.Array:
        return pa.array(values, pa.string()).take(part)

    senses = [label_sense(label) for label in labels]
    if not are_statuses(labels):
        return [("Outcome" if True in senses and None in senses else LABEL, spread(labels))]
    columns = [("Status", spread(["running" if s is False else "failed" for s in senses]))]
    rests = [_besides_status(label) for label in labels]
    failed = {rest for rest, sense in zip(rests, senses, strict=True) if sense is not False}
    running = {rest for rest, sense in zip(rests, senses, strict=True) if sense is False}
    if len(failed) > 1:
        columns.append(("Group" if running <= failed and all(running) else "Mode", spread(rests)))
    return columns


def _besides_status(label: str) -> str:
    """ "Plant A" of "Plant A failures"."""
    parts = re.findall(r"[^\W_]+", label)
    idle = _STATUS_WORDS | _PADDING
    return " ".join(p for p in parts if len(p) == 1 or not set(words_of(p)) <= idle)


def stacked(parts: Sequence[Cells], lines: Sequence[Array], labels: Sequence[str]) -> Table:
    """The parts one below the other, with columns matched by their titles."""
    titles = {title.casefold(): title for part in reversed(parts) for title, _ in part}
    order = dict.fromkeys(title.casefold() for part in parts for title, _ in part)
    by_title = [{title.casefold(): cells for title, cells in part} for part in parts]

    def joined(title: str) -> pa.Array:
        pairs = zip(by_title, lines, strict=True)
        return pa.concat_arrays([p.get(title, pa.repeat("", len(own))) for p, own in pairs])

    part = np.repeat(np.arange(len(parts)), [len(own) for own in lines])
    columns = [(titles[title], joined(title)) for title in order]
    return Table.of([*columns, *label_columns(labels, part)], np.concatenate(lines))
