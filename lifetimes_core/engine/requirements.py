"""What a sample must offer before a model can be fitted to it."""

import numpy as np

from lifetimes_core.engine.criteria import MLE, Method
from lifetimes_core.engine.observations import Observations
from lifetimes_core.engine.problem import Problem
from lifetimes_core.engine.search import fewest_failures
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.samples.sample import Sample

_MOST_UNITS_ONE_BY_ONE = 2_000_000


def observations_for(sample: Sample, method: Method) -> Observations:
    if sample.is_right_censored.all():
        raise DataError(
            f"There are no failures: all {counted(sample.n, 'unit')} are still running, so no "
            "model can be fitted. Check which status means failed."
        )
    if not sample.lower.any():
        raise DataError(
            "Every unit had failed before it was first inspected, so the data set no lower limit "
            "on the lifetimes and no model can be fitted."
        )
    if method is MLE:
        return Observations.of(sample)
    sample.refuse_cutoff(f"The method “{method.title}”")
    if not sample.has_whole_counts:
        raise DataError(
            f"{method.title} needs whole units, and some counts here are fractions. Use maximum "
            "likelihood."
        )
    if not sample.is_complete:
        raise DataError(
            f"{method.title} needs every unit's exact lifetime, and this sample has censored times "
            f"or late entries ({sample.describe()}). Use maximum likelihood."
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
    if data.distinct_failures < fewest_failures(k, data.running.size > 0):
        check_spread(sample, data)
        raise DataError(
            f"Too few distinct failures: the {problem.model.label} model has {k} parameters to "
            f"estimate, and the data have only {counted(data.distinct_failures, 'failure time')}."
        )
    threshold = problem.model.law.threshold
    if threshold and problem.fixed.get(threshold, 0) >= data.first_failure[0]:
        first = format_number(float(data.first_failure[0]))
        raise DataError(f"The {threshold} must be held below the first failure, at {first}.")
