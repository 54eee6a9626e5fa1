"""From a table to a mapping: guess each column's role, read its cells, and look for doubts."""

from dataclasses import replace

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.reading import ambiguity_checks, count_columns, row_rules
from lifetimes_core.reading.cell_values import read_cells
from lifetimes_core.reading.doubts import Evidence
from lifetimes_core.reading.findings import Notes
from lifetimes_core.reading.labelling import guess_labels
from lifetimes_core.reading.mapping import TableMapping
from lifetimes_core.reading.other_columns import guess_group
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.status import Status, read_status
from lifetimes_core.reading.status_columns import guess_status
from lifetimes_core.reading.time_columns import guess_time_columns
from lifetimes_core.reading.times import Times
from lifetimes_core.reading.unit_rules import guess_repeats
from lifetimes_core.reading.vocabulary import MODE, Name

# Each gives a Doubt or None. The first strong doubt is asked.
RULES = (
    row_rules.age_beside_the_dates,
    row_rules.large_only_where_censored,
    row_rules.always_the_smaller_time,
    row_rules.entry_at_the_exit,
    row_rules.stated_total,
    row_rules.failures_not_dying_down,
    row_rules.ties_at_the_largest_time,
    row_rules.survivors_without_times,
    row_rules.counted_at_inspections,
    row_rules.labels_only_for_failures,
    row_rules.several_other_outcomes,
    row_rules.sampling_weights,
)


def guess_mapping(roles: Roles) -> TableMapping:
    found = roles.found
    _guess_roles(roles)
    mapping = read_cells(roles)
    times = Times(mapping, Notes())
    if status := _read_status(roles, times):
        times.apply_status(status)
    if apart := times.running is not None and roles.taken["running_time"]:
        found.sense = lambda t: f"{apart.title} = {t.running}"
    elif counted := roles.taken.get("running_count"):
        found.sense = lambda t: f"{counted.title} = {t.running}"
    guess_labels(roles, np.isfinite(times.upper) & times.keep, times.keep)
    times.join_running()
    time, failed = np.where(times.keep, times.last_known, np.nan), np.isfinite(times.upper)
    mapping = replace(mapping, columns=dict(roles.taken), status=status)
    rows = Evidence(mapping, found.options, roles.unused(), time, failed & times.keep, times.entry)
    for doubt in (guess_repeats(roles, rows), *(rule(rows) for rule in RULES)):
        if doubt:
            doubt.voice(found)
    weighted, repeats = count_columns.weighted(roles), found.settled.get("repeats")
    options = replace(mapping.options, repeats=repeats, weighted=weighted)
    return replace(mapping, columns=dict(roles.taken), options=options)


def _guess_roles(roles: Roles) -> None:
    """Later roles depend on earlier ones, so each is doubted before the next is guessed."""
    ambiguity_checks.on_its_side(roles)
    ambiguity_checks.values_spread_over_rows(roles)
    guess_time_columns(roles)
    ambiguity_checks.dated_log(roles)
    ambiguity_checks.rival_time(roles)
    ambiguity_checks.times_given_once(roles)
    ambiguity_checks.unseen_cutoff(roles)
    if not roles.has("event") and not roles.has_dates:
        count_columns.guess_tallies(roles)
    tallied = roles.has("count") and roles.found.options.count is None
    apart = tallied or roles.has("running_count", "out_of") or roles.lists_running_apart
    if roles.is_open("event") and not apart:
        guess_status(roles)
    ambiguity_checks.unseen_times(roles)
    if roles.is_open("count"):
        count_columns.guess_count(roles)
    ambiguity_checks.unseen_count(roles)
    counted = roles.has("count") and not roles.has("event")
    if counted:
        count_columns.guess_beside_count(roles)
    ambiguity_checks.unseen_status(roles)
    if roles.is_open("group"):
        guess_group(roles)
    ambiguity_checks.totals_among_counts(roles)
    if counted:
        ambiguity_checks.uncounted_units(roles)
        count_columns.guess_what_is_counted(roles)


def _read_status(roles: Roles, times: Times) -> Status | None:
    if (column := roles.taken.get("event")) is None:
        if roles.found.options.failed is not None:
            raise DataError("Values that mean failed were given, but there is no status column.")
        return None
    if column is roles.taken.get("mode") and not column.name.has(MODE):
        column = replace(column, name=Name.of("mode"))
    return read_status(column, times.either, roles.table.preamble, roles.found)
