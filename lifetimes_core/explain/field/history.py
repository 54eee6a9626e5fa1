"""One system's repair history in words: its trend, what comes next, and the fits behind them."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd

from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.explain.field.account import Account, p_value, percent, span
from lifetimes_core.explain.wording import format_time
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.goodness import GoodnessOfFit
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import GeometricFit
from lifetimes_core.processes.power_law import PowerLawFit
from lifetimes_core.processes.trend import Trend, describe_step

HEADLINES = {
    "deteriorating": "Wearing out: failures are coming faster.",
    "improving": "Improving: failures are coming more slowly.",
    "unclear": "No clear trend.",
}
P_MEANS = (
    "p is the chance of a trend this strong if there were none; below 0.05 it is taken as real."
)
_PROCESSES = {"geometric": "Geometric", "renewal": "Renewal", "power_law": "Power law (Crow-AMSAA)"}
_STATUSES = {"converged": "", "boundary": "on a bound", "limit": "no optimum", "failed": "failed"}
_ERRORS = (
    "MSE* is the mean squared error of the fitted gaps. MPE is the largest relative error of a "
    "fitted failure time (1 is 100%), which is often that of the very first."
)


def trend_account(trend: Trend, fit: GeometricFit, unit: str | None) -> Account:
    """`fit` is the one that is drawn, by any estimator."""
    interval = (
        f"With {percent(trend.level)} confidence, anything from {describe_step(trend.lower)} to "
        f"{describe_step(trend.upper)} (p {p_value(trend.lr_pvalue, '= ')})."
    )
    warnings = [note for note in fit.notes if note not in fit.sample.notes]
    if fit.status in ("boundary", "limit"):
        warnings.append(f"{fit.message} Another model for the first gap may do better.")
    if fit.running > 2 * fit.gaps.max():
        warnings.append(
            f"The time since the last failure, {format_time(fit.running, unit)}, is far longer "
            "than any gap. If the machine was overhauled or stood idle, no one trend describes it."
        )
    footnote = (
        "In a geometric process each gap is, on average, a fixed ratio a times as long as the "
        "next. In a renewal process every repair is as good as new (a = 1). In the power law "
        f"(Crow-AMSAA) a repair leaves the machine as worn as it was. {P_MEANS}"
    )
    values = {"verdict": trend.verdict, **asdict(trend), "since_last_failure": fit.running}
    text = trend.text, interval, *trend.notes
    return Account("Trend", HEADLINES[trend.verdict], text, (*warnings,), {}, footnote, values)


def next_failures_account(
    fit: GeometricFit, forecast: pd.DataFrame, unit: str | None, level: float
) -> Account:
    name, since = ("remaining", "the end of the watch") if fit.running else ("wait", "the last one")
    table = forecast[[name, f"{name}_lower", f"{name}_upper"]]
    median, lower, upper = table.iloc[0]
    headline = (
        f"The next failure is as likely as not to come within {format_time(median, unit, 2)} of "
        f"{since}."
    )
    text = f"It is {percent(level)} likely to take {span(lower, upper, 2)}."
    middle = f"Median ({unit})" if unit else "Median"
    table = table.set_axis([middle, f"{percent(level)} from", f"{percent(level)} to"], axis=1)
    footnote = (
        f"Times count from {since if fit.running else 'the last failure'}. The intervals allow for "
        "chance and for the uncertainty of the fit, and assume that the model is right and that "
        "the trend goes on."
    )
    rough = ("This fit is not regular, so the intervals are rough.",) * (fit.status != "converged")
    tables = {"The next failures": table.rename_axis("Failure").reset_index()}
    values = {"level": level, "failures": forecast.reset_index().to_dict("records")}
    return Account("Forecast", headline, (text,), rough, tables, footnote, values)


def tests_table(tests: list[tuple[str, float, float, str]]) -> pd.DataFrame:
    table = pd.DataFrame(tests, columns=["Test", "Statistic", "p-value", "Assumes"])
    return table.assign(**{"p-value": table["p-value"].map(p_value)})


def tests_account(trend: Trend, power_law: PowerLawFit) -> Account:
    tests = [
        ("Likelihood ratio of a = 1", trend.lr_statistic, trend.lr_pvalue, "the chosen model"),
        ("Laplace", trend.laplace, trend.laplace_pvalue, "exponential gaps"),
        ("Lewis-Robinson", trend.lewis_robinson, trend.lewis_robinson_pvalue, "gaps of any law"),
    ]
    shapes = power_law.shape_interval(trend.level)
    headline = (
        f"The ratio a is {format_number(trend.ratio, trend.digits)}, with a {percent(trend.level)} "
        f"interval from {span(trend.lower, trend.upper, trend.digits)}."
    )
    text = (
        f"The power law's shape is {format_number(power_law.shape, 3)}, from {span(*shapes)}. For "
        "both, above 1 means wearing out and below 1 improving.",
    )
    ending = "use the time since" if power_law.running else "take the record to end at"
    footnote = (
        "The verdict rests on the likelihood ratio. Its p-value and interval are corrected for "
        "short histories; the textbook's chi-squared gives p "
        f"{p_value(trend.lr_textbook_pvalue, '= ')}. The other two statistics are positive when "
        f"failures come closer together. All {ending} the last failure."
    )
    values = {"power_law": {**power_law.params, "shape_interval": shapes}}
    tables = {"Tests of trend": tests_table(tests)}
    return Account("Trend tests", headline, text, (), tables, footnote, values)


def estimates_table(table: pd.DataFrame, model: Model, digits: int = 4) -> pd.DataFrame:
    """From a geometric process's own `table`."""
    meanings = ["Above 1 the gaps shrink; below 1 they grow."]
    return pd.DataFrame(
        {
            "Parameter": ["Ratio a", *(p.symbol for p in model.parameters)],
            # In a long history, a ratio that matters can round to 1 at the usual four digits.
            "Estimate": [format_number(x, digits) if digits > 4 else x for x in table["estimate"]],
            "Standard error": table["stderr"].to_numpy(),
            "Meaning": meanings + [p.meaning for p in model.parameters],
        }
    )


def estimates_account(fits: Mapping[str, GeometricFit], method: str, digits: int) -> Account:
    """`fits` are by estimator, and `method` is the chosen one."""
    fit = fits[method]
    estimates = estimates_table(fit.table, fit.model, digits)
    rows = [
        {
            "Estimator": PROCESS_METHODS[name],
            **dict(zip(estimates["Parameter"], [each.ratio, *each.params.values()], strict=True)),
            **{"MSE*": each.mse, "MPE": each.mpe, "Caution": _STATUSES[each.status]},
        }
        for name, each in fits.items()
    ]
    tables = {
        "Estimates": estimates,
        "The four estimators side by side": _without_empty_caution(pd.DataFrame(rows)),
    }
    text = ("Standard errors need maximum likelihood, at a regular optimum.",) * (
        method != "mle" or fit.status != "converged"
    )
    warnings = (
        "The three modified estimators cannot use the time since the last failure, and leave it "
        "out. Maximum likelihood uses it.",
    ) * bool(fit.running)
    names = "method", "status", "message", "ratio", "params", "stderr", "loglik", "aic"
    values = {"model": fit.model.name, **{name: getattr(fit, name) for name in names}}
    return Account("Estimates", f"{fit.title}.", text, warnings, tables, _ERRORS, values)


def check_account(fit: GeometricFit, goodness: GoodnessOfFit, replicates: int) -> Account:
    distance = (
        "The Kolmogorov-Smirnov distance, the most that the model's and the data's shares failed "
        f"differ, is {format_number(goodness.ks, 3)}."
    )
    headline, text = distance, goodness.notes
    if (p := goodness.ks_pvalue) is not None:
        finding = "count" if p <= 0.05 else "give no evidence"
        headline = (
            f"The gaps {finding} against the model (p {p_value(p, '= ')}, from {replicates} "
            "simulated samples)."
        )
        text = (distance, *text)
    footnote = (
        "If the trend is geometric, the gaps follow the straight band, without a bend. If the "
        "model suits the gaps, less their trend, the Q-Q plot follows the diagonal."
    )
    warnings = ("This check cannot use the time since the last failure.",) * bool(fit.running)
    values = {"ks": goodness.ks, "ks_pvalue": goodness.ks_pvalue}
    return Account("Check of the model", headline, text, warnings, {}, footnote, values)


def comparison_account(processes: pd.DataFrame, models: pd.DataFrame) -> Account:
    """From `compare_processes` and `compare_first_gap_models`."""
    kinds = processes.rename(index=_PROCESSES)
    laws = models.rename(index=lambda name: get_model(name).label)
    tables = {
        "Which kind of process?": _scores(kinds, "Process"),
        "Which model for the first gap?": _scores(laws, "Model"),
    }
    process, law = (table["delta_aic"].abs().fillna(np.inf).idxmin() for table in (kinds, laws))
    footnote = (
        "−ℓ is minus the log-likelihood, and AIC adds a penalty for each parameter: lower is "
        f"better, and a difference (ΔAIC) under 2 means little. {_ERRORS}"
    )
    values = {"processes": processes.to_dict("index"), "models": models.to_dict("index")}
    headline = f"Lowest AIC among the processes: {process}. Among the models: {law}."
    return Account("Comparison", headline, (), (), tables, footnote, values)


def _scores(table: pd.DataFrame, what: str) -> pd.DataFrame:
    headings = {"ratio": "Ratio a", "n_params": "Parameters", "loglik": "−ℓ", "aic": "AIC"}
    headings |= {"delta_aic": "ΔAIC", "mse": "MSE*", "mpe": "MPE", "status": "Caution"}
    table = table.assign(loglik=-table["loglik"], status=table["status"].map(_STATUSES))
    table = table.drop(columns="message").rename(columns=headings).rename_axis(what)
    return _without_empty_caution(table.reset_index())


def _without_empty_caution(table: pd.DataFrame) -> pd.DataFrame:
    return table if table["Caution"].any() else table.drop(columns="Caution")
