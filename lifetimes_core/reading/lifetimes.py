"""From a table to a Sample: guess each column's role, look for doubts, then read the rows."""

from lifetimes_core.reading import ambiguity_checks, count_columns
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
        ambiguity_checks.stated_total(roles, rows.units)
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
    ambiguity_checks.rival_time(roles)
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
    if counted:
        ambiguity_checks.uncounted_units(roles)
        count_columns.guess_what_is_counted(roles)


def _account_for_the_rest(roles: Roles, sample: Sample) -> None:
    """Say what the reading assumes where nothing speaks against it, but nothing for it either."""
    found, options = roles.found, roles.found.options
    count, counts = roles.taken.get("count"), found.settled.get("counts")
    if count and options.count is None and not counts and "arranged" not in found.settled:
        found.note(
            lambda t: f"{count} was taken as the number of {t.units} in each row.", "column_role"
        )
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
        if options.event is None:
            found.check(
                lambda t: (
                    f"No column says which {t.units} {t.failed}, so all count as "
                    f"{t.either('failed', 'events')}."
                ),
                "event",
            )
