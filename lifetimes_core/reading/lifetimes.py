"""From a table to a Sample: guess a mapping, build from it, and say what was assumed."""

import re

import numpy as np

from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import is_text
from lifetimes_core.reading.column_scores import could_be_time
from lifetimes_core.reading.count_columns import WEIGHT
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.guessing import guess_mapping
from lifetimes_core.reading.options import ROLES, AmbiguousFileError
from lifetimes_core.reading.roles import Roles, which_column
from lifetimes_core.reading.rows import build_sample
from lifetimes_core.reading.shapes.reshaping import reshape
from lifetimes_core.reading.table import CellError, Table
from lifetimes_core.samples.sample import Sample

_NEEDED = ("time", "lower", "upper", "start", "end")


def make_sample(table: Table, found: Findings) -> Sample:
    roles = Roles(reshape(table, found), found)
    found.table = roles.table
    try:
        sample, origin = build_sample(guess_mapping(roles))
    except CellError as fault:
        raise _reopened(fault, roles) or fault from None
    _account_for_the_rest(roles, sample)
    spare = [*roles.unused(), *filter(None, [roles.taken.get("group")])]
    found.left_over = Covariates(roles.table, tuple(spare), origin, found.settled.get("decimal"))
    sample = sample.replaced(notes=tuple(dict.fromkeys([*found.notes, *sample.notes])))
    if found.options.rounded:
        sample = sample.rounded(found.options.rounded, found.options.rounding_step)
    return sample


def _reopened(fault: CellError, roles: Roles) -> AmbiguousFileError | None:
    """A bad cell may show that a guess was wrong: where the data begin, or a column's role."""
    options, lines, size = roles.found.options, roles.table.lines, len(fault.lines)
    role = next((role for role, column in roles.taken.items() if column.title == fault.title), None)
    if role is None:
        return None
    column = roles.taken[role]
    if options.first_line is None and size < min(6, len(lines) / 3):
        worded = all(is_text(cell) and not re.search(r"\d", cell) for cell in column.head(size))
        if worded and np.array_equal(fault.lines, lines[:size]):
            begin = {int(lines[size]): f"yes: the data begin at line {lines[size]}"}
            return AmbiguousFileError(f"{fault} Is that still the heading?", "first_line", begin)
    rivals = roles.free(lambda c: c.holds_dates if column.holds_dates else could_be_time(c))
    if getattr(options, role) is not None or (role in _NEEDED and not rivals):
        return None
    question = f"{fault} Mend the file, or say which column is “{ROLES[role]}”."
    if role in _NEEDED:
        return which_column(question, role, rivals)
    return which_column(question, role, [], "there is none")


def _account_for_the_rest(roles: Roles, sample: Sample) -> None:
    """Say what the reading assumes where nothing speaks against it, but nothing for it either."""
    found, options = roles.found, roles.found.options
    count, counts = roles.taken.get("count"), found.settled.get("counts")
    if count and options.count is None and not counts and "arranged" not in found.settled:
        found.note(
            lambda t: f"{count} was taken as the number of {t.units} in each row.", "column_role"
        )
    if found.settled.get("repeats") == "gaps":
        found.check(
            lambda t: (
                f"The {t.lifetimes} are the gaps between the rows of each {roles.taken['id']}."
            ),
            "repeats",
            lambda t: (
                f"it assumes that each {t.either('repair', 'event')} leaves a {t.unit} as good as "
                "new."
            ),
        )
    if sample.was_zero is not None or options.zeros:
        found.settled["zeros"] = options.zeros or "half"
    if count and (sample.weighted or not sample.has_whole_counts or count.name.has(WEIGHT)):
        found.settled["weighted"] = sample.weighted
    times = [roles.taken[role] for role in _NEEDED if roles.has(role)]
    if times[0].name.words or len(roles.table.columns) > 1:
        found.source = f"time from {' to '.join(map(str, times))}"
    unused = roles.note_unused()
    if not sample.n_events:
        found.check(
            lambda t: f"No {t.unit} {t.failed}.",
            "failed",
            lambda t: f"which status means {t.either('failed', 'the event')}?",
        )
    elif sample.is_right_censored.any() or found.sense or roles.has("event"):
        return
    elif count and (count.name.has(words.FAILURE | words.FAILURE_TALLY) or counts == "cumulative"):
        found.settled["total"] = options.total
        if options.total is None and counts != "survivors":
            found.check(
                lambda t: f"Only {t.failures} are counted.",
                "total",
                lambda t: (
                    f"if other {t.units} never {t.failed}, give the number of {t.units} in all."
                ),
            )
    elif unused and not roles.has("lower"):
        found.sense = lambda t: f"no status column, so all count as {t.either('failed', 'events')}"
        if options.event is None and options.running_from is None:
            found.check(
                lambda t: (
                    f"No column says which {t.units} {t.failed}, so all count as "
                    f"{t.either('failed', 'events')}."
                ),
                "event",
            )
