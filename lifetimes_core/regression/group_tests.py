"""Whether groups differ, and their hazard ratios. An odd group does not cost the rest theirs."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array, Progress
from lifetimes_core.errors import DataError
from lifetimes_core.inference.questions import Interval
from lifetimes_core.notes import Note
from lifetimes_core.regression.cox import COX, suits_cox
from lifetimes_core.regression.proportionality import robust_logrank
from lifetimes_core.regression.regress import regress
from lifetimes_core.regression.result import ChiSquareTest, Regression
from lifetimes_core.regression.terms import Category, quoted
from lifetimes_core.samples.logrank import FEW_EXPECTED, logrank_test
from lifetimes_core.samples.sample import Sample

_ORDER_UNKNOWN = Note(
    lambda t: (
        f"The order of the {t.failures} is not known for every {t.unit}, so the curves have no "
        "bands, and the hazard ratios and the test assume a Weibull model."
    ),
    "order_unknown",
    "warning",
)


class Ratios(NamedTuple):
    """`fit` is of all the groups, and None if there can be none."""

    by_group: dict[str, Interval]
    proportional_p: float
    notes: list[str]
    fit: Regression | None = None


def hazard_ratios(
    sample: Sample, groups: Category, codes: Array, level: float, progress: Progress | None
) -> Ratios:
    name, notes = groups.column, [_ORDER_UNKNOWN] * (not suits_cox(sample))
    frame = pd.DataFrame({name: pd.Categorical.from_codes(codes, list(groups.levels))})
    model, reference = COX if suits_cox(sample) else "weibull", {name: groups.reference}
    try:
        fit = regress(
            sample, frame, model, "ph", reference=reference, level=level, progress=progress
        )
    except DataError as error:
        return Ratios(
            {},
            math.nan,
            [Note(f"No hazard ratio can be given. {error}", "no_hazard_ratio", "warning")],
        )
    with np.errstate(over="ignore"):
        ends = np.exp(fit.coefficients[list(Interval._fields)].to_numpy()).tolist()
    pairs = zip(groups.others, ends, strict=True)
    ratios = {group: Interval(*row) for group, row in pairs if not math.isnan(row[1])}
    if lost := [group for group in groups.others if group not in ratios]:
        which = f" for {quoted(lost)}" * bool(ratios)
        text = f"No hazard ratio can be given{which}. {fit.message}"
        notes.append(Note(text, "no_hazard_ratio", "warning"))
    proportional_p, rows = math.nan, ~frame[name].isin(lost).to_numpy()
    with suppress(DataError):
        rest = regress(sample.subset(rows), frame[rows], COX) if lost else fit
        proportional_p = float(rest.proportional_hazards_test()["p"].iloc[-1])
    return Ratios(ratios, proportional_p, [*notes], fit)


def overall_test(sample: Sample, fit: Regression | None) -> tuple[str, ChiSquareTest, list[str]]:
    """The name of the test that these data allow, its result, and any note on it."""
    if fit and sample.needs_robust_errors and suits_cox(sample):
        return "Robust log-rank test", robust_logrank(fit.design), []
    try:
        found = logrank_test(sample)
    except DataError:
        name = fit.test_name if fit else "likelihood-ratio"
        test = (
            fit.overall_test() if fit and fit.has_optimum else ChiSquareTest(math.nan, 0, math.nan)
        )
        return f"{name[0].upper()}{name[1:]} test", test, []
    how = "rough" if found.is_rough else "from a permutation test: the labels are shuffled"
    note = Note(
        lambda t: (
            f"A group expects fewer than {FEW_EXPECTED} {t.failures}, so the p-value is {how}."
        ),
        "few_failures",
        "warning" if found.is_rough else "info",
    )
    test = ChiSquareTest(found.statistic, found.df, found.pvalue)
    return "Log-rank test", test, [note] * (found.is_rough or found.by_permutation)
