"""From a table to a Sample: guess each column's role, look for doubts, then read the rows."""

from lifetimes_core.reading import count_columns, doubts
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.covariates import Covariates
from lifetimes_core.reading.findings import Findings
from lifetimes_core.reading.other_columns import guess_group
from lifetimes_core.reading.roles import Roles
from lifetimes_core.reading.rows import Rows
from lifetimes_core.reading.shapes.reshaping import reshape
from lifetimes_core.reading.status_columns import guess_status
from lifetimes_core.reading.table import Table
from lifetimes_core.reading.time_columns import guess_time_columns
from lifetimes_core.samples.sample import Sample


def make_sample(table: Table, found: Findings) -> Sample:
    roles = Roles(reshape(table, found), found)
    found.table = roles.table
    _settle_roles(roles)
    rows = Rows(roles)
    if rows.all_failed:
        doubts.stated_total(roles, rows.units)
    sample = rows.sample()
    _account_for_the_rest(roles, sample)
    spare = [*roles.unused(), *filter(None, [roles.taken.get("group")])]
    origin, decimal = rows.origin[sample.given_rows], found.settled.get("decimal")
    found.left_over = Covariates(roles.table, tuple(spare), origin, decimal)
    sample = sample.replaced(notes=tuple(dict.fromkeys([*found.notes, *sample.notes])))
    if found.options.rounded:
        sample = sample.rounded(found.options.rounded, found.options.rounding_step)
    return sample


def _settle_roles(roles: Roles) -> None:
    """Later roles depend on earlier ones, so each is doubted before the next is guessed."""
    guess_time_columns(roles)
    doubts.rival_time(roles)
    doubts.unseen_cutoff(roles)
    if not roles.has("event") and not roles.has_dates:
        count_columns.guess_tallies(roles)
    tallied = roles.has("count") and roles.found.options.count is None
    apart = tallied or roles.has("running_count", "out_of") or roles.lists_running_apart
    if roles.is_open("event") and not apart:
        guess_status(roles)
    doubts.unseen_times(roles)
    if roles.is_open("count"):
        count_columns.guess_count(roles)
    doubts.unseen_count(roles)
    counted = roles.has("count") and not roles.has("event")
    if counted:
        count_columns.guess_beside_count(roles)
    doubts.unseen_status(roles)
    if roles.is_open("group"):
        guess_group(roles)
    if counted:
        doubts.uncounted_units(roles)
        count_columns.guess_what_is_counted(roles)


def _account_for_the_rest(roles: Roles, sample: Sample) -> None:
    """Say what the reading assumes where nothing speaks against it, but nothing for it either."""
    found, options = roles.found, roles.found.options
    count, counts = roles.taken.get("count"), found.settled.get("counts")
    if count and options.count is None and not counts and "arranged" not in found.settled:
        found.note(f"{count} was taken as the number of units in each row.")
    unused = roles.note_unused()
    if not sample.n_events:
        found.check("No unit failed. Check this: which status means failed?", "failed")
    elif sample.is_right_censored.any() or found.sense or roles.has("event"):
        return
    elif count and (count.name.has(words.FAILURE | words.FAILURE_TALLY) or counts == "cumulative"):
        found.settled["total"] = options.total
        if options.total is None and counts != "survivors":
            found.check(
                "Only failures are counted. Check this: if other units never failed, give the "
                "number of units in all.",
                "total",
            )
    elif unused and not roles.has("lower"):
        found.sense = "no status column, so all count as failed"
        if options.event is None:
            found.check("No column says which units failed, so all count as failed.", "event")
