"""A log of repairs to several systems, and the mean number of repairs by each age."""

from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from lifetimes_core.arrays import Array, read_only
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, format_number, listed
from lifetimes_core.notes import Note
from lifetimes_core.samples.columns import Columns
from lifetimes_core.samples.datasets import fleet_logs, load_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import normal_multiplier

if TYPE_CHECKING:
    import pandas as pd


class Fleet:
    """A row for each repair (event 1) and for the end of each system's watch (event 0).

    `entry` is the age at which the watch began: one for all, each system's own on its rows, or the
    start of each row's stretch. Without it, all are watched from new. `scrapped` names systems
    that will need no more repairs. Rows of different systems may be mixed, but one system's must
    run from first to last. `lines` gives the rows' line numbers, for messages.

    >>> fleet = Fleet(["A", "A", "A", "B"], [40, 75, 90, 120], [1, 1, 0, 0])
    >>> fleet, fleet.mcf([50, 80])["mcf"].tolist()
    (<Fleet of 2 systems: 2 repairs>, [0.5, 1.0])
    """

    # For each system, in order of first appearance: its name, the ages from and to which it was
    # watched, whether each is only the age of a repair, and whether it runs on.
    systems: Array
    watched_from: Array
    watched_to: Array
    starts_at_repair: Array
    ends_at_repair: Array
    in_service: Array
    # For each repair, by system and then by age: the system's place in `systems`, and its age.
    owner: Array
    ages: Array
    notes: tuple[str, ...]

    def __init__(
        self,
        system: ArrayLike,
        age: ArrayLike,
        event: ArrayLike,
        entry: ArrayLike | None = None,
        *,
        scrapped: ArrayLike = (),
        notes: tuple[str, ...] = (),
        lines: ArrayLike | None = None,
    ) -> None:
        rows = Columns(lines)
        ages, status = rows.times(age, "age"), rows.numbers(event, "event")
        unknown = (status != 0) & (status != 1)
        rows.refuse(unknown, status, "event", "is not 1 (a repair) or 0 (the end of the watch)")
        labels, missing = rows.labels(system, "system")
        rows.refuse(missing, np.full(len(ages), np.nan), "system", "is missing")
        systems, owner = numbered(labels)
        given = 0 if entry is None else entry
        starts = rows.times(given if np.ndim(given) else np.full(len(ages), given), "entry")
        rows.refuse(ages < starts, ages, "age", "is before the watch began")
        order = np.argsort(owner, kind="stable")
        owner, ages, repaired, starts = owner[order], ages[order], status[order] == 1, starts[order]
        is_last = np.append(owner[1:] != owner[:-1], True)
        began = np.minimum.reduceat(starts, np.flatnonzero(np.roll(is_last, 1)))
        # Among start and stop rows, one that another follows does not end the watch.
        following = np.roll(starts, -1)
        pause = np.where(~is_last & (following > began[owner]), following - ages, -1)
        ends = ~repaired & (pause < 0)
        _check_order(rows, order, systems, owner, ages, ~ends)
        if (ages == began[owner]).all():
            cause = "that at which its watch began" if began.any() else "zero"
            raise DataError(f"Every age is {cause}, so no system has been watched for any time.")
        opens = repaired & (ages == began[owner]) & (ages > 0)
        repaired &= ~opens

        self.systems, self.watched_from = read_only(systems), read_only(began)
        self.watched_to = read_only(ages[is_last])
        self.owner, self.ages = read_only(owner[repaired]), read_only(ages[repaired])
        self.starts_at_repair = read_only(np.bincount(owner, opens) > 0)
        self.ends_at_repair = read_only((np.bincount(owner, ends) == 0) & (self.repairs > 0))
        gone = np.ravel(scrapped).astype(str)
        for name in np.setdiff1d(gone, systems)[:1]:
            self.place_of(name)
        self.in_service = read_only(~np.isin(systems, gone))
        self.notes = (
            *notes,
            *_opening_notes(int(opens.sum())),
            *_pause_notes(pause[pause > 0]),
            *_unended_notes(systems[self.ends_at_repair]),
        )

    @property
    def n_systems(self) -> int:
        return len(self.systems)

    @property
    def n_events(self) -> int:
        return len(self.ages)

    @property
    def repairs(self) -> Array:
        """The number of repairs to each system."""
        return np.bincount(self.owner, minlength=self.n_systems)

    @property
    def has_late_entry(self) -> bool:
        return bool(self.watched_from.any())

    @property
    def spans(self) -> tuple[Array, Array]:
        """The starts and ends of the stretches of age in which some system was watched."""
        starts, ends = np.sort(self.watched_from), np.sort(self.watched_to)
        breaks = np.flatnonzero(starts[1:] > ends[:-1])
        return starts[np.append(0, breaks + 1)], ends[np.append(breaks, -1)]

    def place_of(self, system: object) -> int:
        found = np.flatnonzero(self.systems == str(system))
        if not len(found):
            raise unknown_name("system", str(system), self.systems[:50].tolist())
        return int(found[0])

    def spells(self) -> tuple[Array, Array, Array]:
        """Each stretch from the start or a repair to a repair or the end: its system, its length,
        and whether it ends in a repair. They are in order, and every system has its last one."""
        owner = np.append(self.owner, np.arange(self.n_systems))
        order = np.argsort(owner, kind="stable")
        owner, until = owner[order], np.append(self.ages, self.watched_to)[order]
        since = np.where(
            np.diff(owner, prepend=-1) == 0, np.roll(until, 1), self.watched_from[owner]
        )
        return owner, until - since, order < self.n_events

    def whole_spells(self) -> tuple[Array, Array, Array]:
        """The `spells`, without those that had already begun when a late watch did."""
        owner, length, repaired = self.spells()
        whole = (np.diff(owner, prepend=-1) == 0) | (self.watched_from[owner] == 0)
        return owner[whole], length[whole], repaired[whole]

    def gaps(self, system: object) -> Sample:
        """One system's whole gaps in order, the last still running. Repairs at one age are one."""
        place, (owner, length, repaired) = self.place_of(system), self.whole_spells()
        own = owner == place
        if not length[own].any():
            since = " since a repair" * bool(self.watched_from[place])
            raise DataError(f"System “{system}” has not been watched for any time{since}.")
        notes = same_age_notes(int((own & repaired & (length == 0)).sum()))
        return Sample(length[own & (length > 0)], repaired[own & (length > 0)], notes=notes)

    def mcf(self, ages: ArrayLike | None = None, level: float = 0.95) -> "pd.DataFrame":
        """The mean cumulative function: repairs per system by each age, or at each repair.

        The standard error is Lawless and Nadeau's, which lets systems differ and repairs cluster.
        The band is pointwise, on the log scale, by Student's t. All are NaN past the longest watch.
        Repairs are counted only over the `spans` of age in which some system was watched.
        """
        import pandas as pd

        steps, mean, variance = self._mean_and_variance()
        asked = steps if ages is None else np.atleast_1d(ages)
        asked = Columns(None).times(asked, "age") if len(asked) else asked
        place = np.searchsorted(steps, asked, side="right")
        known = np.where(asked <= self.watched_to.max(), 1, np.nan)
        mcf, stderr = (known * np.append(0.0, part)[place] for part in (mean, np.sqrt(variance)))
        # The error rests on the scatter between the systems, which few of them understate.
        m, share = self.n_systems, special.ndtr(normal_multiplier(level))
        reach = special.stdtrit(m - 1, share) * np.sqrt(m / max(m - 1, 1))
        spread = stderr
        if self.has_late_entry:
            # The scatter between n systems misses 1/n of the variance: all of it, for one.
            n = self.watched_at(self.ages)
            missed = np.bincount(np.searchsorted(steps, self.ages), (1 / n - 1 / m) / n**2)
            spread = np.sqrt(stderr**2 + np.append(0.0, missed.cumsum())[place])
        spread = np.exp(reach * spread / np.where(mcf > 0, mcf, 1))
        columns = {"mcf": mcf, "stderr": stderr, "lower": mcf / spread, "upper": mcf * spread}
        return pd.DataFrame(columns, pd.Index(asked, name="age"))

    def watched_at(self, ages: ArrayLike) -> Array:
        """The number of systems that were being watched on reaching these ages."""
        starts = np.sort(np.where(self.watched_from > 0, self.watched_from, -1))
        return np.searchsorted(starts, ages) - np.searchsorted(np.sort(self.watched_to), ages)

    def _mean_and_variance(self) -> tuple[Array, Array, Array]:
        """At each age with a repair. Running sums take the place of a table of systems by ages."""
        steps, place = np.unique(self.ages, return_inverse=True)
        watched = self.watched_at(steps)
        share = 1 / watched[place]
        rise = np.bincount(place, share, len(steps))
        mean, fair = np.cumsum(rise), np.cumsum(rise / watched)
        # The variance is Σ (own − fair)² over the systems, each frozen at the end of its watch.
        # `own` is a system's part of the mean so far, and `fair` that of an average system.
        # A system that joins late starts with what was fair by then.
        joined_at = np.searchsorted(steps, self.watched_from, "right") * (self.watched_from > 0)
        left_at = np.searchsorted(steps, self.watched_to, side="right")
        head_start, frozen = np.append(0.0, fair)[[joined_at, left_at]]
        total = np.bincount(self.owner, share, self.n_systems)
        final = head_start + total
        own = np.cumsum(share) - (np.cumsum(total) - final)[self.owner]

        def so_far(at: Array, values: Array) -> Array:
            return np.cumsum(np.bincount(at, values, len(steps) + 1))[:-1]

        squares = so_far(place, share * (2 * own - share)) + so_far(joined_at, head_start**2)
        owned = mean + so_far(joined_at, head_start) - so_far(left_at, final)
        variance = squares + watched * fair**2 - 2 * fair * owned
        variance += so_far(left_at, frozen * (frozen - 2 * final))
        return steps, mean, np.where(variance > 1e-12 * squares, variance, 0)

    def describe(self) -> str:
        """'41 systems: 48 repairs'."""
        kinds = {"watched from a later age": self.watched_from > 0, "scrapped": ~self.in_service}
        some = "".join(f", {own.sum():,} {kind}" for kind, own in kinds.items() if own.any())
        return f"{counted(self.n_systems, 'system')}{some}: {counted(self.n_events, 'repair')}"

    def __repr__(self) -> str:
        return f"<Fleet of {self.describe()}>"


def numbered(labels: Any) -> tuple[Array, Array]:
    """The distinct labels in order of first appearance, and each row's place among them."""
    distinct, first, place = np.unique(labels, return_index=True, return_inverse=True)
    order = np.argsort(first)
    return distinct[order], np.argsort(order)[place]


def same_age_notes(repairs: int) -> tuple[str, ...]:
    return (
        Note(
            f"The gaps leave out {counted(repairs, 'repair')} at age zero or at the same age as "
            "the one before.",
            "rows_left_out",
            "changed",
        ),
    ) * bool(repairs)


def _check_order(
    rows: Columns, order: Array, systems: Array, owner: Array, ages: Array, repaired: Array
) -> None:
    """The last four are sorted by system; `order` gives each row's place as it was given."""
    end = np.full(len(systems), np.inf)
    np.minimum.at(end, owner[~repaired], ages[~repaired])
    before = np.roll(ages, 1)
    backwards = (np.diff(owner, prepend=-1) == 0) & (ages < before)
    late = ages > end[owner]
    # An end that comes too early is the row that goes backwards, and the repairs are then late.
    for bad, fault in (
        (backwards & repaired, "goes backwards, from age {before} to {age}"),
        (late & repaired, "has a repair at age {age}, after the end of its watch at {end}"),
        (late, "has a second end of its watch at age {age}, after the first at {end}"),
        (backwards, "goes backwards, from age {before} to {age}"),
    ):
        if bad.any():
            at = np.flatnonzero(bad)[order[bad].argmin()]
            figures = {"age": ages[at], "before": before[at], "end": end[owner[at]]}
            words = fault.format(**{name: format_number(x, 7) for name, x in figures.items()})
            where = rows.name(np.arange(len(order)) == order[at])
            more = f" So do {bad.sum() - 1:,} more rows." * bool(bad.sum() > 2)
            raise DataError(
                f"In {where}, system “{systems[owner[at]][:40]}” {words}.{more} List each "
                "system's repairs from first to last, and then the end of its watch."
            )


def _opening_notes(repairs: int) -> tuple[str, ...]:
    text = f"Not counted, because a watch begins there: {counted(repairs, 'repair')}."
    return (Note(text, "time_origin", "changed"),) * bool(repairs)


def _pause_notes(pauses: Array) -> Iterator[str]:
    if len(pauses):
        yield Note(
            f"Check this: between one row's stop and the next one's start lie pauses, "
            f"{format_number(pauses.sum())} in all. They count as watched, so if repairs could go "
            "unseen in them, the rate is understated.",
            "watch_paused",
            "check",
        )


def _unended_notes(systems: Array) -> tuple[str, ...]:
    names = listed((f"“{name[:40]}”" for name in systems), 3)
    return (
        Note(
            f"Check this: no end of the watch is given for {counted(len(systems), 'system')} "
            f"({names}), so it is taken to be the last repair. If they ran on without one, the "
            "rate of repairs is overstated.",
            "guessed_end",
            "check",
        ),
    ) * bool(len(systems))


@cache
def load_fleet(name: str) -> Fleet:
    """A bundled log, by its name in `fleet_logs()`."""
    if name not in fleet_logs():
        raise unknown_name("log of a fleet", name, fleet_logs())
    table = load_table(name)
    return Fleet(table["system"], table["age"], table["event"])
