"""What a sample must offer before a model can be fitted to it."""

import numpy as np

from lifetimes_core.engine.criteria import MLE, Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import fewest_failures
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.notes import Note
from lifetimes_core.samples.sample import Sample

_MOST_UNITS_ONE_BY_ONE = 2_000_000


def observations_for(sample: Sample, method: Method) -> Observations:
    if sample.is_right_censored.all():
        raise DataError(
            Note(
                lambda t: (
                    f"There are no {t.failures}: all {counted(sample.n, t.unit)} are {t.running}, "
                    "so no model can be fitted. Check which status means "
                    f"{t.either('failed', 'the event')}."
                ),
                "no_failures",
                "warning",
            )
        )
    if not sample.lower.any():
        raise DataError(
            Note(
                lambda t: (
                    f"Every {t.unit} had {t.failed} before "
                    f"{t.either('it was first inspected', 'the first visit')}, so the data set no "
                    f"lower limit on the {t.lifetimes} and no model can be fitted."
                ),
                "all_left_censored",
                "warning",
            )
        )
    if method is MLE:
        return Observations.of(sample)
    sample.refuse_cutoff(f"The method “{method.title}”")
    if sample.has_whole_counts and sample.needs_robust_errors:
        raise DataError(
            f"{method.title} needs independent, unweighted rows. Use maximum likelihood."
        )
    if not sample.has_whole_counts:
        raise DataError(
            f"{method.title} needs whole units, and some counts here are fractions. Use maximum "
            "likelihood."
        )
    if method.by_ranks and not (sample.has_intervals or sample.has_late_entry):
        units = one_row_per_unit(sample.subset(sample.lower > 0), method.title)
        return Observations.of_rows(units.lower[None], units.is_exact[None], ranked=True)
    if method.by_ranks:
        raise DataError(
            f"{method.title} cannot rank times that are known only to an interval, nor late "
            "entries. Use maximum likelihood."
        )
    if not sample.is_complete:
        raise DataError(
            Note(
                lambda t: (
                    f"{method.title} needs every {t.unit}'s exact {t.lifetime}, and this sample "
                    f"has censored times or late entries ({sample.describe(t)}). Use maximum "
                    "likelihood."
                ),
                "needs_complete_data",
                "warning",
            )
        )
    return Observations.of_rows(one_row_per_unit(sample, method.title).lower[None])


def one_row_per_unit(sample: Sample, purpose: str) -> Sample:
    sample.refuse_cutoff(purpose)
    sample.refuse_fractions(purpose)
    if sample.n > _MOST_UNITS_ONE_BY_ONE:
        raise DataError(
            f"{purpose} handles units one by one, at most {_MOST_UNITS_ONE_BY_ONE:,} of them; "
            f"this sample has {sample.n:,}."
        )
    rows = np.repeat(np.arange(len(sample.count)), sample.count)
    return Sample.from_intervals(sample.lower[rows], sample.upper[rows])


def check_spread(sample: Sample, data: Observations) -> None:
    if data.distinct_failures == 1 and sample.is_exact.all():
        time = format_number(float(sample.lower[0]))
        cause = f"All {sample.n:,} values are equal" if sample.n > 1 else "There is only one value"
        raise DataError(f"{cause} ({time}), so the data say nothing about a distribution's shape.")


def check_failures(problem: Problem, sample: Sample) -> None:
    data, k = problem.data, len(problem.free)
    if data.distinct_failures < fewest_failures(k, data.running.size > 0 and data.ranks is None):
        check_spread(sample, data)
        raise DataError(
            Note(
                lambda t: (
                    f"Too few distinct {t.failures}: the {problem.model.label} model has {k} "
                    "parameters to estimate, and the data have only "
                    f"{counted(data.distinct_failures, t.failure + ' time')}."
                ),
                "few_failures",
                "warning",
            )
        )
    threshold = problem.model.law.threshold
    if threshold and problem.fixed.get(threshold, 0) >= data.first_failure[0]:
        first = format_number(float(data.first_failure[0]))
        raise DataError(f"The {threshold} must be held below the first failure, at {first}.")
