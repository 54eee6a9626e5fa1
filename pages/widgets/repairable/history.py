"""The fits behind the Repairable systems page, each made once, and its verdict."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

import lifetimes_core as lc
from lifetimes_core.formatting import format_number
from lifetimes_core.processes.comparison import USUAL_MODELS, compare_first_gap_models, misfit_notes
from lifetimes_core.processes.geometric import GeometricFit, fit_renewal_process
from lifetimes_core.processes.power_law import PowerLawFit, fit_power_law_process
from lifetimes_core.processes.process_fit import ProcessFit
from lifetimes_core.processes.trend import Trend, describe_step
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import Result, remembered

MOST_GAPS = 50_000
_HEADLINES = {
    "deteriorating": ":red[:material/trending_down:] **Wearing out: failures are coming faster.**",
    "improving": ":green[:material/trending_up:] **Improving: failures are coming more slowly.**",
    "unclear": ":gray[:material/trending_flat:] **No clear trend.**",
}


@dataclass(frozen=True)
class History:
    data: ChosenData
    model: str
    method: str

    def once(self, key: object, compute: Callable[[], Result]) -> Result:
        """For results that depend on the data, the model and `key` alone."""
        return remembered(self.data, ("repairs", self.model, key), "Fitting", lambda _: compute())

    def fit_by(self, method: str) -> GeometricFit:
        sample = self.data.sample
        if sample.n > MOST_GAPS:
            raise lc.DataError(
                f"This history has {sample.n:,} gaps, and a shared server fits at most "
                f"{MOST_GAPS:,}. In Python, lifetimes_core.fit_geometric_process has no limit."
            )
        return self.once(method, lambda: lc.fit_geometric_process(sample, self.model, method))

    @property
    def fit(self) -> GeometricFit:
        return self.fit_by(self.method)

    @property
    def trend(self) -> Trend:
        return self.once("trend", self.fit_by("mle").trend)

    @property
    def power_law(self) -> PowerLawFit:
        return self.once("power law", lambda: fit_power_law_process(self.data.sample))

    @property
    def rivals(self) -> dict[str, ProcessFit]:
        renewal = self.once(
            ("renewal", self.method),
            lambda: fit_renewal_process(self.data.sample, self.model, self.method),
        )
        return {"Geometric": self.fit, "Renewal": renewal, "Power law": self.power_law}

    def models(self, names: tuple[str, ...] = USUAL_MODELS) -> pd.DataFrame:
        """The comparison of these first-gap models and the chosen one."""
        names, sample = tuple(sorted({*names, self.model})), self.data.sample
        return remembered(
            self.data,
            ("first gaps", names),
            "Comparing models",
            lambda progress: compare_first_gap_models(sample, names, progress),
        )


def show_verdict(history: History) -> None:
    trend = history.trend
    interval = (
        f"With {trend.level:.0%} confidence, anything from {describe_step(trend.lower)} to "
        f"{describe_step(trend.upper)} (p {p_value(trend.lr_pvalue, '= ')})."
    )
    st.markdown(f"{_HEADLINES[trend.verdict]} {as_text(trend.text)}")
    st.caption(
        as_text(" ".join([interval, *trend.notes])),
        help="p is the chance that a machine without any trend would show one this strong. "
        "Below 0.05, the trend is taken to be real.",
    )


def show_warnings(history: History) -> None:
    fit = history.fit
    warnings = [note for note in fit.notes if note not in history.data.sample.notes]
    if fit.status in ("boundary", "limit"):
        warnings.append(f"{fit.message} Another model for the first gap may do better.")
    for warning in [*warnings, *misfit_notes(history.models(), history.model)]:
        st.markdown(f":orange[:material/warning:] :small[{as_text(warning)}]")


def p_value(p: float, equals: str = "") -> str:
    return "< 0.0001" if p < 1e-4 else f"{equals}{format_number(p, 2)}"
