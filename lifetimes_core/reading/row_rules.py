"""Rules that doubt a reading by the pattern of its values, whatever the columns are called."""

import re

import numpy as np

from lifetimes_core.formatting import listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.column_scores import could_be_time, is_identifier, time_score
from lifetimes_core.reading.count_columns import NONE, could_weigh_rows
from lifetimes_core.reading.doubts import Confidence, Doubt, Evidence, strong_if
from lifetimes_core.reading.findings import name_lines
from lifetimes_core.reading.numbers import peek
from lifetimes_core.reading.options import COUNTS, SECONDS_IN
from lifetimes_core.reading.table import TOP

_STATED_SIZE = re.compile(
    r"(?i)\b(?:n|sample size|population|(?:units|items|total)(?: on test| tested| sold)?|on test)"
    r"\s*[=:, ]\s*(\d{1,9})\b(?![.,]\d)|\b(\d{1,9}) \w+ (?:were |was )?(?:put )?(?:on test|tested)"
)


def stated_total(rows: Evidence) -> Doubt | None:
    """Only failures are listed, and the text above them speaks of more units than that."""
    table, counts = rows.mapping.table, rows.mapping.numbers.get("count")
    heading = f"{table.preamble[:20_000]}\n{table.columns[0].title}"
    sizes = [int(match[1] or match[2]) for match in _STATED_SIZE.finditer(heading)]
    if not (sizes and rows.all_failed) or rows.mapping.options.counts in ("survivors", "separate"):
        return None
    total = np.nanmax if rows.mapping.options.counts == "cumulative" else np.nansum
    size, failures = max(sizes), int(total(counts.values) if counts else rows.failed.sum())
    if size <= failures or failures in sizes:
        return None
    return Doubt(
        Confidence.STRONG,
        f"The file lists {failures:,} failures, and its heading speaks of {size:,} units.",
        "How many were there in all?",
        "total",
        {
            size: f"{size:,}: the rest were still running at the last time",
            failures: f"{failures:,}: every unit failed",
        },
    )


def survivors_without_times(rows: Evidence) -> Doubt | None:
    """A time to failure is blank for the rest, and leaving them out shortens every life."""
    status, absent = rows.mapping.status, np.isnan(rows.time)
    if not status or not (absent & ~status.failed & ~status.missing).any():
        return None
    if not (status.failed | absent).all():
        return None
    sign = "Only the failures have times, so all other rows were left out."
    why = "Without them, lives look shorter than they are."
    return Doubt(Confidence.WEAK, sign, why, "running_time", {})


def ties_at_the_largest_time(rows: Evidence) -> Doubt | None:
    """A test that is stopped leaves its survivors all at one time."""
    time = rows.time[~np.isnan(rows.time)]
    if not rows.all_failed or rows.mapping.has("count", "lower") or len(time) < 6:
        return None
    # A machine may run a few cycles over before it stops.
    near = time >= 0.998 * time.max()
    if (tied := int(near.sum())) < 3:
        return None
    limit, below = float(time[near].min()), time[~near]
    # Rounded times tie everywhere, so it is the times just below that show what chance does.
    usual = np.unique(below, return_counts=True)[1][-10:].max(initial=0)
    usual = max(usual, (below >= 0.996 * time.max()).sum())
    if not 0 < 2 * usual <= tied:
        return None
    many = tied >= max(4, 3 * usual, 0.05 * len(time))
    return Doubt(
        strong_if(many and rows.given.event is None),
        f"{tied:,} rows end together at the top, at {limit:,.12g}, as the survivors of a test do.",
        "Were they still running when it was stopped?",
        "running_from",
        {
            limit: f"those at or above {limit:,.12g} were still running",
            0: "no: they failed at that time",
        },
    )


def large_only_where_censored(rows: Evidence) -> Doubt | None:
    """Failures are listed one by one, where survivors are counted in batches."""
    failed = rows.failed[:TOP]
    running = ~failed & ~np.isnan(rows.time[:TOP])
    if rows.mapping.has("count") or failed.sum() < 3 or not running.any():
        return None
    for column in rows.unused:
        if column.holds_whole_numbers and "1" in column.codes and not is_identifier(column):
            ones, batches = peek(column)[failed], peek(column)[running]
            if (ones == 1).mean() > 0.5 and min(ones.min(), batches.min()) >= 1:
                ratio = batches.mean() / ones.mean()
                if ratio >= 2 and batches.max() > max(3, ones.max()):
                    return Doubt(
                        strong_if(ratio >= 3),
                        f"{column} is mostly 1 for a failure, and large only for other rows.",
                        "Does it say how many units each row stands for?",
                        "count",
                        {column.title: f"{column.title} counts units", "": NONE},
                    )
    return None


def sampling_weights(rows: Evidence) -> Doubt | None:
    """A weight that is near one is no body weight."""
    for column in filter(could_weigh_rows, () if rows.mapping.has("count") else rows.unused):
        if np.nanmin(peek(column)) <= 2:
            choices = {column.title: f"weight the rows by {column.title}"}
            sign = f"{column} was not used."
            return Doubt(Confidence.WEAK, sign, "Does it hold sampling weights?", "count", choices)
    return None


def always_the_smaller_time(rows: Evidence) -> Doubt | None:
    """Late entry: never as large as its own row's time, though often larger than another's."""
    time = rows.time[:TOP]
    if rows.entry is not None or rows.mapping.seconds or rows.mapping.has("count", "start"):
        return None
    timed, ordered = ~np.isnan(time), np.sort(time[~np.isnan(time)])
    for column in filter(could_be_time, rows.unused):
        other = peek(column)[timed]
        if not ((other >= 0) & (other < time[timed])).all() or len(set(other)) < 5:
            continue
        by_chance = np.prod(1 - np.searchsorted(ordered, other, "right") / len(ordered))
        # The same time in a larger unit is smaller too.
        if by_chance < 0.01 and np.corrcoef(other, time[timed])[0, 1] < 0.995:
            return Doubt(
                strong_if(by_chance < 1e-6 and (other == 0).mean() > 0.1 and not rows.given.time),
                f"{column} is always less than the time.",
                "Is it the age at which each unit came under observation?",
                "entry",
                {column.title: f"use {column.title} as the entry time", "": "no: watched from new"},
            )
    return None


def age_beside_the_dates(rows: Evidence) -> Doubt | None:
    """A column that follows the time between the dates, but not exactly, may be the true age."""
    if not (seconds := rows.mapping.seconds) or rows.given.start or not rows.mapping.has("start"):
        return None
    days = rows.time[:TOP] * seconds / SECONDS_IN["days"]
    for column in filter(could_be_time, rows.unused):
        both = ~np.isnan(days + peek(column))
        span, age = days[both], peek(column)[both]
        if len(set(span)) < 5 or len(set(age)) < 5 or np.corrcoef(span, age)[0, 1] < 0.98:
            continue
        sizes = (SECONDS_IN["days"] / size for size in SECONDS_IN.values())
        if not any((np.abs(age - span * size) <= 1 + 0.02 * age).mean() > 0.9 for size in sizes):
            return Doubt(
                strong_if(time_score(column)),
                f"{column} follows the time between the dates, but is not the same.",
                "Which is the lifetime?",
                "time",
                {column.title: f"use {column.title} as the time", "": "from the start to the end"},
            )
    return None


def labels_only_for_failures(rows: Evidence) -> Doubt | None:
    """Only a failure has a cause."""
    running = ~rows.failed & ~np.isnan(rows.time)
    for column in () if rows.mapping.has("mode") or running.sum() < 2 else rows.unused:
        if 1 < len(column.codes) <= min(12, rows.failed.sum() / 2) and not column.holds_dates:
            blank = column.missing
            if blank[running].all() and blank[rows.failed].mean() < 0.2:
                return Doubt(
                    Confidence.WEAK,
                    f"{column} is filled only for failures.",
                    "Does it name their causes?",
                    "mode",
                    {column.title: f"use {column.title} as the failure modes"},
                )
    return None


def several_other_outcomes(rows: Evidence) -> Doubt | None:
    """With 0, 1 and 2, the code that is neither a failure nor 0 is often a competing cause."""
    status = rows.mapping.columns.get("event")
    if not status or not rows.given.failed or rows.mapping.has("mode") or not status.holds_numbers:
        return None
    if "0" not in status.codes or not (others := sorted(status.codes - {"0", *rows.given.failed})):
        return None
    return Doubt(
        Confidence.WEAK,
        f"Status {listed(others)} is treated just as 0 is.",
        "If it is another cause, which rules this one out, the share that fails is overstated.",
        "mode",
        {status.title: "these are different causes"},
        {"event": status.title, "failed": tuple(sorted(status.codes - {"0"}))},
    )


def entry_at_the_exit(rows: Evidence) -> Doubt | None:
    """No model can use a failure that was watched for no time."""
    if rows.entry is None or not (same := (rows.entry == rows.time) & (rows.time > 0)).any():
        return None
    if not (same & rows.failed).any():
        return None
    where = name_lines(rows.mapping.table.lines[same])
    sign = f"The entry time is not before the unit's time in {where}: the two are the same."
    question, choices = "Such a row says nothing of the risk.", {"drop": "leave those rows out"}
    return Doubt(Confidence.STRONG, sign, question, "unwatched", choices)


def failures_not_dying_down(rows: Evidence) -> Doubt | None:
    """If as many fail at the last time as at any, the units have hardly run out."""
    mapping = rows.mapping
    if not (rows.all_failed and mapping.has("count")) or mapping.has("group"):
        return None
    column, counts = mapping.columns["count"], np.nan_to_num(mapping.numbers["count"].values)
    if mapping.options.counts not in (None, "each", "found") or len(counts) < 4:
        return None
    named = column.name.has(words.FAILURE | words.FAILURE_TALLY)
    if not named or not (np.diff(rows.time) > 0).all() or not 2 < counts.mean() <= counts[-1]:
        return None
    return Doubt(
        Confidence.STRONG,
        f"{column} counts {counts.sum():,.0f} failures, and they have not died down by the end.",
        "How many units were there in all?",
        "total",
        {int(counts.sum()): f"{counts.sum():,.0f}: every unit failed"},
    )


def counted_at_inspections(rows: Evidence) -> Doubt | None:
    """Many failures on each of a few odd days were found on those days, and happened before."""
    mapping, steps = rows.mapping, np.diff(rows.time[:TOP])
    if not (rows.all_failed and mapping.has("count") and mapping.has("time")) or len(steps) < 3:
        return None
    if mapping.options.counts or not (steps > 0).all() or len(set(steps)) < 0.8 * len(steps):
        return None
    if not np.median(mapping.numbers["count"].values) >= 4:
        return None
    sign, question = "Several failures share each time.", "Were they found at inspections?"
    return Doubt(Confidence.WEAK, sign, question, "counts", {"found": COUNTS["found"]})
