"""One model fitted to each group of a sample, and whether the groups differ."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd
from scipy import special

from lifetimes_core.arrays import Progress
from lifetimes_core.distributions.model import Model
from lifetimes_core.errors import DataError
from lifetimes_core.explain.adequacy import SIGNIFICANCE
from lifetimes_core.explain.calculator import Calculator
from lifetimes_core.explain.wording import ESTIMATES, format_estimates, rows_to_table
from lifetimes_core.fitting.attempt import try_fit
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import listed
from lifetimes_core.notes import worded
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms

MOST_GROUPS = 50
_FEW_FAILURES = 10


class GroupTest(NamedTuple):
    """A test that all groups share one distribution. If it cannot be made, `text` says why."""

    name: str
    text: str
    statistic: float = math.nan
    df: int | None = None
    pvalue: float = math.nan


@dataclass(frozen=True, eq=False, repr=False)
class GroupFits:
    pooled: Fit
    # By group label. A group that cannot be fitted has a failed fit.
    fits: dict[str, Fit]
    likelihood_ratio: GroupTest
    logrank: GroupTest
    terms: Terms = ENGINEERING

    @property
    def table(self) -> pd.DataFrame:
        return rows_to_table(
            {
                "Group": label,
                self.terms.units.capitalize(): fit.sample.n,
                self.terms.failures.capitalize(): fit.sample.n_events,
                ESTIMATES: format_estimates(fit),
                "−ℓ": -fit.loglik,
                "Note": "" if fit.status == "converged" else worded(fit.message, self.terms),
            }
            for label, fit in self.fits.items()
        )

    @property
    def tests(self) -> pd.DataFrame:
        headings = ["Test", "Reading", "Statistic", "Degrees of freedom", "p-value"]
        table = pd.DataFrame([self.likelihood_ratio, self.logrank], columns=headings)
        return table[[headings[0], *headings[2:], headings[1]]]

    def lives(
        self, share: float, level: float = 0.95, progress: Progress | None = None
    ) -> pd.DataFrame:
        """The time by which this share of each group has failed, with its interval."""
        rows = []
        for label, fit in self.fits.items():
            row: dict[str, object] = {"Group": label, "Note": worded(fit.message, self.terms)}
            if fit.status != "failed":
                life = Calculator(fit.uncertainty(level=level), terms=self.terms).life(share)
                row |= {
                    "Estimate": life.estimate,
                    **life.confidence.columns(life.lower, life.upper),
                }
                row["Note"] = " ".join([*life.warnings, *[fit.message] * (not fit.is_regular)])
            rows.append(row)
            if progress:
                progress(len(rows), len(self.fits))
        return rows_to_table(rows)

    def __repr__(self) -> str:
        return "\n".join(table.to_string(index=False) for table in (self.table, self.tests))


def fit_groups(
    sample: Sample,
    model: str | Model,
    fixed: Mapping[str, float] | None = None,
    progress: Progress | None = None,
    terms: Terms = ENGINEERING,
) -> GroupFits:
    """Fit `model` to each group by maximum likelihood, and test whether the groups differ."""
    groups = sample.groups()
    if not 2 <= len(groups) <= MOST_GROUPS:
        raise DataError(f"Comparing groups needs 2 to {MOST_GROUPS} of them, not {len(groups):,}.")
    pooled, fits = try_fit(sample, model, fixed=fixed), {}
    for label, group in groups.items():
        fits[label] = try_fit(group, model, fixed=fixed)
        if progress:
            progress(len(fits), len(groups))
    return GroupFits(pooled, fits, _likelihood_ratio(pooled, fits, terms), _logrank(groups), terms)


def _likelihood_ratio(pooled: Fit, fits: Mapping[str, Fit], t: Terms) -> GroupTest:
    name, label = "Likelihood ratio", pooled.model.label
    if pooled.sample.needs_robust_errors:
        return GroupTest(name, "No test: it needs independent, unweighted rows.")
    every = {"the pooled data": pooled, **{f"group {group}": fit for group, fit in fits.items()}}
    if unfitted := [which for which, fit in every.items() if fit.status == "failed"]:
        return GroupTest(name, f"No test: {label} could not be fitted to {listed(unfitted)}.")
    statistic = max(2 * (sum(fit.loglik for fit in fits.values()) - pooled.loglik), 0.0)
    df = pooled.n_params * (len(fits) - 1)
    pvalue = float(special.chdtrc(df, statistic))
    if pvalue < SIGNIFICANCE:
        text = f"Separate {label} fits beat one for all groups by more than chance would explain."
    else:
        text = f"One {label} fit could serve all the groups: chance could explain the differences."
    if irregular := [which for which, fit in every.items() if not fit.is_regular]:
        text += f" The p-value is rough, as there is no proper optimum for {listed(irregular)}."
    elif min(fit.sample.n_events for fit in fits.values()) < _FEW_FAILURES:
        text += f" A group has fewer than {_FEW_FAILURES} {t.failures}, so the p-value is rough."
    return GroupTest(name, text, statistic, df, pvalue)


def _logrank(groups: Mapping[str, Sample]) -> GroupTest:
    try:
        test = logrank_test(groups)
    except DataError as error:
        return GroupTest("Log-rank", str(error))
    return GroupTest("Log-rank", test.text, test.statistic, test.df, test.pvalue)
