"""Who is at risk when: the table behind every estimate that needs exact failure times."""

from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number
from lifetimes_core.notes import Note
from lifetimes_core.samples.sample import Sample

# Times this close, in proportion, differ only by the arithmetic that made them.
_TIE = 1e-11


@dataclass(frozen=True, eq=False)
class RiskTable:
    """One row for each time at which a unit enters, fails or is last seen.

    The first row is the earliest entry. `at_risk` counts the units watched just before each time.
    """

    time: Array
    at_risk: Array
    failures: Array

    @property
    def exposure(self) -> Array:
        """The total time on test up to each time: the sum of all units' time at risk."""
        return np.cumsum(self.at_risk * np.diff(self.time, prepend=self.time[0]))

    @property
    def notes(self) -> tuple[str, ...]:
        """What late entry hides from any estimate."""
        notes = entry_notes(self.time[0])
        if len(empty := np.flatnonzero(self.at_risk[1:] == 0)):
            start, end = (format_number(t) for t in self.time[empty[0] : empty[0] + 2])
            notes += (
                Note(
                    lambda t: (
                        f"No {t.unit} was being watched between {t.age}s {start} and {end}, so "
                        f"the estimate leaves out any {t.failures} there."
                    ),
                    "unwatched_ages",
                    "warning",
                ),
            )
        return notes


def risk_table(sample: Sample, estimate: str) -> RiskTable:
    """`estimate` names what the table is for, in the message if there can be none."""
    sample.refuse_cutoff(estimate)
    if sample.has_intervals:
        raise DataError(
            Note(
                lambda t: (
                    f"{estimate} needs the time of each {t.failure}, and some {t.units} here are "
                    f"known only to have {t.failed} within an interval."
                ),
                "needs_exact_times",
                "warning",
            )
        )
    if sample.entry is None:
        entry, entering = np.zeros(1), sample.count.sum(keepdims=True)
    else:
        entry, entering = sample.entry, sample.count
    time, place = distinct_times(np.concatenate([sample.lower, entry]))
    exit_place = place[: len(sample.lower)]
    if (exit_place == place[len(sample.lower) :])[sample.is_exact].any():
        time, place = np.unique(np.concatenate([sample.lower, entry]), return_inverse=True)
        exit_place = place[: len(sample.lower)]  # A failure just after entry is not a tie.
    change = np.bincount(place, np.concatenate([-sample.count, entering]))
    failures = np.bincount(exit_place, sample.count * sample.is_exact, len(time))
    at_risk = np.cumsum(change) - change
    if not sample.has_whole_counts:  # Fractions do not cancel exactly, and "none left" must.
        noise = 1e-12 * sample.count.sum()
        at_risk = np.where(at_risk - failures < noise, failures, at_risk)
    return RiskTable(time, at_risk, failures)


def distinct_times(times: Array) -> tuple[Array, Array]:
    """The distinct times and each one's place among them. 66.3 − 66.0 ties with 50.4 − 50.1."""
    values, place = np.unique(times, return_inverse=True)
    new = np.append(True, values[1:] > values[:-1] * (1 + _TIE))
    return (values, place) if new.all() else (values[new], (np.cumsum(new) - 1)[place])


def need_failures(sample: Sample, estimate: str, least: int = 1) -> None:
    if sample.n_events < least:
        wanted = "one failure" if least == 1 else f"{least} failures"
        raise DataError(
            f"{estimate} needs at least {wanted}, and the data have {sample.n_events or 'none'}."
        )


def entry_notes(first_entry: float) -> tuple[str, ...]:
    if first_entry == 0:
        return ()
    return (
        Note(
            lambda t: (
                f"No {t.unit} was watched before {t.age} {format_number(first_entry)}, so the "
                f"estimate describes only those that reach that {t.age}."
            ),
            "late_entry",
            "warning",
        ),
    )


def broken_by_late_entry(estimate: str, age: float) -> DataError:
    return DataError(
        f"{estimate} cannot be carried past age {format_number(age)}: no unit being watched then "
        "is known to have survived it, and the others entered later. A fitted model can bridge "
        "the gap."
    )
