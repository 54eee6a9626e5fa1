"""Fits and rankings as people read them: names for identifiers, and tables with headings."""

import math
from collections.abc import Iterable, Mapping

import pandas as pd
from scipy import special

from lifetimes_core.engine.status import WITH_OPTIMUM
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_chance as format_chance
from lifetimes_core.formatting import format_interval, format_number
from lifetimes_core.formatting import format_pvalue as format_pvalue
from lifetimes_core.formatting import format_time as format_time
from lifetimes_core.inference.estimate import Estimate
from lifetimes_core.inference.goodness import TEXTBOOK_CAVEAT, GoodnessOfFit
from lifetimes_core.inference.uncertainty import Uncertainty
from lifetimes_core.notes import Note, worded
from lifetimes_core.terms import ENGINEERING, Terms

STATUS_WORDS = {
    "converged": "Proper optimum",
    "boundary": "On a boundary",
    "limit": "No finite optimum",
    "failed": "Not fitted",
}
# The columns of `Comparison.table` by which models can be ranked. Smaller is better in each.
CRITERIA = {
    "aic": "AIC",
    "aicc": "AICc",
    "bic": "BIC",
    "hqic": "HQIC",
    "neg_loglik": "−ℓ",
    "ks": "KS",
    "w_star": "W*",
    "a_star": "A*",
}
TEXTBOOK_P, BOOTSTRAP_P = "Textbook KS p", "Bootstrap KS p"
ESTIMATES = "Estimates (standard errors)"
# The columns of a ranking that the five papers have in common.
PAPER_COLUMNS = ("Model", ESTIMATES, "−ℓ", "AIC", "W*", "A*", "KS", TEXTBOOK_P)


def fit_label(fit: Estimate) -> str:
    """'Weibull', or 'Weibull (shape = 2)' if a parameter was held."""
    held = (f"{fit.model.parameter(n).symbol} = {format_number(v)}" for n, v in fit.fixed.items())
    return f"{fit.model.label} ({', '.join(held)})" if fit.fixed else fit.model.label


def format_estimates(fit: Fit, errors: bool = True) -> str:
    """'α 1.433 (0.1704), λ 0.1034 (0.01334)', with standard errors where they are valid."""
    if fit.status == "failed":
        return "–"
    parts = []
    for parameter in fit.model.parameters:
        error = fit.stderr[parameter.name] if errors else math.nan
        bracket = "" if math.isnan(error) else f" ({format_number(error, 3)})"
        parts.append(f"{parameter.symbol} {format_number(fit.params[parameter.name])}{bracket}")
    return ", ".join(parts)


def estimates_in_words(uncertainty: Uncertainty, intervals: bool = True) -> list[str]:
    """'shape β 2.035 (1.21 to 3.43)' for each parameter."""
    fit, words = uncertainty.fit, []
    letters = {"shape": " β", "scale": " η"} if fit.model.name == "weibull" else {}
    ends = uncertainty.parameters() if intervals else pd.DataFrame()
    for name, value in fit.params.items():
        span = format_interval(*ends.loc[name, ["lower", "upper"]]) if name in ends.index else ""
        detail = " (held)" if name in fit.fixed else span and f" ({span})"
        symbol = fit.model.parameter(name).symbol + letters.get(name, "")
        words.append(f"{symbol} {format_number(value)}{detail}")
    return words


def ranking_table(comparison: Comparison, by: str = "aic") -> pd.DataFrame:
    """`Comparison.table` under readable headings, with the estimates, sorted by one of `CRITERIA`.

    Fits without an optimum come last, as their figures only mark where a search stopped. A
    statistic that is defined for no model is left out.
    """
    distance = math.sqrt(comparison.sample.n) * comparison.table["ks"]
    table = comparison.table.assign(
        # Like W*, it is defined for complete samples only.
        textbook=special.kolmogorov(distance).where(comparison.table["w_star"].notna()),
        neg_loglik=-comparison.table["loglik"],
        estimates=[format_estimates(fit) for fit in comparison.fits.values()],
        result=[
            "Recommended" if fit is comparison.recommended else STATUS_WORDS[fit.status]
            for fit in comparison.fits.values()
        ],
        unsound=~comparison.table["status"].isin(WITH_OPTIMUM),
    ).sort_values(["unsound", by], kind="stable")
    headings = {
        "title": "Model",
        "result": "Result",
        "n_params": "Parameters",
        "neg_loglik": CRITERIA["neg_loglik"],
        "aic": CRITERIA["aic"],
        "delta_aic": "ΔAIC",
        "weight": "Weight",
        **CRITERIA,
        "textbook": TEXTBOOK_P,
        "estimates": ESTIMATES,
    }
    return table[list(headings)].rename(columns=headings).dropna(axis="columns", how="all")


def paper_table(comparison: Comparison) -> pd.DataFrame:
    """The ranking with the estimates first, and a word only on fits that need one."""
    table = ranking_table(comparison).drop(
        columns=["Parameters", "ΔAIC", "Weight"], errors="ignore"
    )
    result = table.pop("Result")
    table.insert(1, ESTIMATES, table.pop(ESTIMATES))
    odd = ~result.isin(["Recommended", STATUS_WORDS["converged"]])
    table["Model"] += (" (" + result.str.lower() + ")").where(odd, "")
    return table


def parameters_table(uncertainty: Uncertainty, bound: Bound | None = None) -> pd.DataFrame:
    """Each parameter's estimate, standard error, interval and meaning."""
    fit, intervals = uncertainty.fit, uncertainty.parameters()
    confidence, rows = Confidence.behind(uncertainty.level, bound), []
    for parameter in fit.model.parameters:
        name, domain = parameter.name, parameter.domain
        held = name in fit.fixed
        lower, upper = (math.nan, math.nan) if held else intervals.loc[name, ["lower", "upper"]]
        ends = {"below": lower <= domain.lower, "above": upper >= domain.upper}
        unbounded = " or ".join(side for side, is_open in ends.items() if is_open)
        note = f"Open interval: the data do not bound it from {unbounded}." * bool(unbounded)
        rows.append(
            {
                "Parameter": parameter.symbol,
                "Estimated value": fit.params[name],
                "Standard error": fit.stderr[name],
                **confidence.columns(lower, upper),
                "Meaning": parameter.meaning,
                "Note": "Held fixed." if held else note,
            }
        )
    return rows_to_table(rows)


def covariance_table(fit: Estimate) -> pd.DataFrame | None:
    """The estimates' variances and covariances. None where standard errors do not hold."""
    if not fit.is_regular:
        return None
    symbols = [fit.model.parameter(name).symbol for name in fit.covariance]
    table = pd.DataFrame(
        fit.covariance.to_numpy(), columns=[f"Covariance with {s}" for s in symbols]
    )
    table.insert(0, "Parameter", symbols)
    return table


def goodness_table(goodness: GoodnessOfFit) -> pd.DataFrame:
    tests = [
        ("Anderson-Darling", goodness.ad, goodness.ad_pvalue, "All gaps, and the tails most"),
        ("Cramér-von Mises", goodness.cvm, goodness.cvm_pvalue, "All gaps, equally"),
        ("Kolmogorov-Smirnov (KS)", goodness.ks, goodness.ks_pvalue, "The largest gap"),
    ]
    headings = "Test", "Test statistic", "Bootstrap p-value", "What it weighs"
    return rows_to_table(dict(zip(headings, test, strict=True)) for test in tests)


def goodness_notes(goodness: GoodnessOfFit, terms: Terms = ENGINEERING) -> list[str]:
    notes = [worded(note, terms) for note in goodness.notes]
    if goodness.replicates:
        notes.append(
            Note(
                f"Of {goodness.replicates:,} bootstrap refits, {goodness.failed_replicates:,} "
                f"gave no fit, and {goodness.limit_replicates:,} had no finite optimum but were "
                "kept.",
                "refits",
            )
        )
    if goodness.ks_textbook_pvalue is not None:
        stars = f"W* = {format_number(goodness.w_star)}, A* = {format_number(goodness.a_star)}"
        textbook = f"textbook KS {format_pvalue(goodness.ks_textbook_pvalue)}"
        notes.append(
            Note(
                f"As papers print them: {stars}, {textbook}. {TEXTBOOK_CAVEAT}", "textbook_figures"
            )
        )
    return notes


def sub_model_table(tests: pd.DataFrame) -> pd.DataFrame:
    """`Fit.sub_model_tests` under readable headings."""
    headings = {
        "title": "Simpler model",
        "condition": "When",
        "neg_loglik": "−ℓ",
        "statistic": "Likelihood-ratio statistic",
        "df": "Degrees of freedom",
        "pvalue": "p-value",
        "basis": "Judged by",
    }
    return tests.assign(neg_loglik=-tests["loglik"])[list(headings)].rename(columns=headings)


def rows_to_table(rows: Iterable[Mapping[str, object]]) -> pd.DataFrame:
    """A table without the columns that no row fills, and with any notes last."""
    table = pd.DataFrame(rows).dropna(axis="columns", how="all")
    if "Note" in table:
        notes = table.pop("Note").fillna("")
        if notes.ne("").any():
            table["Note"] = notes
    return table
