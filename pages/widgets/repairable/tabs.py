"""The details of a repair history's fit, a tab each."""

import pandas as pd
import streamlit as st

import lifetimes_core as lc
from lifetimes_core.formatting import format_number
from lifetimes_core.plots.repairs import forecast_figure, log_gaps_figure, residual_figure
from lifetimes_core.processes.comparison import USUAL_MODELS, compare_processes
from lifetimes_core.processes.estimators import PROCESS_METHODS
from pages.widgets.repairable.history import History, p_value
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text, show_chart
from pages.widgets.shared.links import link_to
from pages.widgets.shared.result_table import show_table

_PROCESSES = {"geometric": "Geometric", "renewal": "Renewal", "power_law": "Power law (Crow-AMSAA)"}
_STATUSES = {"converged": "", "boundary": "on a bound", "limit": "no optimum", "failed": "failed"}
_ERRORS = (
    "MSE\\* is the mean squared error of the fitted gaps. MPE is the largest relative error of a "
    "fitted failure time (1 is 100%), which is often that of the very first."
)
_MOST_GAPS_FOR_MANY_FITS = 2_000


def show_forecast(history: History) -> None:
    fit, unit = history.fit_by("mle"), history.data.unit
    words, (left, right) = st.container(), st.columns(2)
    st.session_state.setdefault("failures_ahead", 5)
    ahead = right.slider("Failures ahead", 1, 20, key="failures_ahead", persist_state="session")
    forecast = history.once("forecast", lambda: fit.forecast(20)).head(ahead)
    median, lower, upper = (format_number(value, 3) for value in forecast.iloc[0, :3])
    words.markdown(
        f"The next failure is as likely as not to come within **{median} {as_text(unit)}** of the "
        f"last one, and 95% likely to come between {lower} and {upper}."
    )
    with left:
        show_chart(forecast_figure(fit, forecast, unit=unit), "forecast")
    with right:
        headings = {"wait": f"Median ({unit})", "wait_lower": "95% from", "wait_upper": "95% to"}
        table = forecast[list(headings)].rename(columns=headings)
        show_table(table.rename_axis("Failure").reset_index(), "forecast")
    st.caption(
        "Times count from the last failure. The intervals allow for chance and for the uncertainty "
        "of the fit, and assume that the model is right and that the trend goes on."
        + ("" if fit.status == "converged" else " This fit is not regular, so they are rough.")
    )


def show_tests(history: History) -> None:
    trend, power_law = history.trend, history.power_law
    tests = [
        ("Likelihood ratio of a = 1", trend.lr_statistic, trend.lr_pvalue, "the chosen model"),
        ("Laplace", trend.laplace, trend.laplace_pvalue, "exponential gaps"),
        ("Lewis-Robinson", trend.lewis_robinson, trend.lewis_robinson_pvalue, "gaps of any law"),
    ]
    table = pd.DataFrame(tests, columns=["Test", "Statistic", "p-value", "Assumes"])
    show_table(table.assign(**{"p-value": table["p-value"].map(p_value)}))
    low, high = (format_number(end, 3) for end in power_law.shape_interval())
    digits = trend.digits
    st.markdown(
        f"The ratio *a* is **{format_number(trend.ratio, digits)}**, with a 95% interval from "
        f"{format_number(trend.lower, digits)} to {format_number(trend.upper, digits)}. The power "
        f"law's shape is **{format_number(power_law.shape, 3)}**, from {low} to {high}. For both, "
        "above 1 means wearing out and below 1 improving."
    )
    st.caption(
        "The verdict rests on the likelihood ratio. Its p-value and interval are corrected for "
        "short histories; the textbook's chi-squared gives p "
        f"{p_value(trend.lr_textbook_pvalue, '= ')}. The other two statistics are positive when "
        "failures come closer together. All take the record to end at the last failure."
    )


def show_estimates(history: History) -> None:
    fit, digits = history.fit, history.trend.digits
    symbols = {"ratio": "Ratio a", **{p.name: p.symbol for p in fit.model.parameters}}
    meanings = ["Above 1 the gaps shrink; below 1 they grow."]
    table = fit.table.set_axis(["Estimate", "Standard error"], axis=1).rename(index=symbols)
    table = table.assign(Meaning=meanings + [p.meaning for p in fit.model.parameters])
    table = table.rename_axis("Parameter").reset_index()
    # In a long history, a ratio that matters can round to 1 at the usual four digits.
    show_table(table.assign(Estimate=[format_number(value, digits) for value in table["Estimate"]]))
    table_downloads(table, "estimates")
    if fit.method != "mle" or fit.status != "converged":
        st.caption("Standard errors need maximum likelihood, at a regular optimum.")

    st.markdown("**The four estimators side by side**")
    rows = []
    for method, title in PROCESS_METHODS.items():
        each = history.fit_by(method)
        values = dict(zip(symbols.values(), [each.ratio, *each.params.values()], strict=True))
        scores = {"MSE*": each.mse, "MPE": each.mpe, "Caution": _STATUSES[each.status]}
        rows.append({"Estimator": title, **values, **scores})
    show_table(_without_empty_caution(pd.DataFrame(rows)), "estimators")
    st.caption(_ERRORS)
    truth = {name: repr(value) for name, value in {**fit.params, "ratio": fit.ratio}.items()}
    query = {"model": fit.model.name, **truth, "n": str(len(fit.gaps))}
    link_to("Which estimator is best for a history like this?", "pages/estimators.py", query)


def show_check(history: History) -> None:
    fit, (left, right) = history.fit, st.columns(2)
    with left:
        show_chart(log_gaps_figure(fit, history.data.unit), "log_gaps")
        st.caption(
            "If the trend is geometric, the points follow the straight band, without a bend."
        )
    with right:
        show_chart(residual_figure(fit), "residuals")
        st.caption("If the model suits the gaps, less their trend, the points follow the diagonal.")
    replicates = 199 if len(fit.gaps) <= _MOST_GAPS_FOR_MANY_FITS else 0
    goodness = history.once("residuals", lambda: fit.residual_fit.goodness_of_fit(replicates))
    words = (
        "The Kolmogorov-Smirnov distance, the most that the model's and the data's shares "
        f"failed differ, is **{format_number(goodness.ks, 3)}**."
    )
    if (p := goodness.ks_pvalue) is not None:
        finding = (
            "**counts against the model**" if p <= 0.05 else "is no evidence against the model"
        )
        words += f" That {finding} (p {p_value(p, '= ')}, from {replicates} simulated samples)."
    st.markdown(f"{words} {as_text(' '.join(goodness.notes))}")


def show_comparison(history: History) -> None:
    st.markdown("**Which kind of process?**")
    processes = history.once("kinds", lambda: compare_processes(history.data.sample, history.model))
    show_table(_scores(processes.rename(index=_PROCESSES), "Process"), "processes")
    st.caption(
        "−ℓ is minus the log-likelihood, and AIC adds a penalty for each parameter: lower is "
        f"better, and a difference (ΔAIC) under 2 means little. {_ERRORS}"
    )
    st.markdown("**Which model for the first gap?**")
    every = history.data.sample.n <= _MOST_GAPS_FOR_MANY_FITS and st.toggle(
        f"Try all {len(lc.MODELS)} models", key="all_gap_models", persist_state="session"
    )
    models = history.models(tuple(lc.MODELS) if every else USUAL_MODELS)
    table = _scores(models.rename(index=lambda name: lc.MODELS[name].label), "Model")
    show_table(table, "first_gap_models")


def _scores(table: pd.DataFrame, what: str) -> pd.DataFrame:
    headings = {"ratio": "Ratio a", "n_params": "Parameters", "loglik": "−ℓ", "aic": "AIC"}
    headings |= {"delta_aic": "ΔAIC", "mse": "MSE*", "mpe": "MPE", "status": "Caution"}
    table = table.assign(loglik=-table["loglik"], status=table["status"].map(_STATUSES))
    table = table.drop(columns="message").rename(columns=headings).rename_axis(what)
    return _without_empty_caution(table.reset_index())


def _without_empty_caution(table: pd.DataFrame) -> pd.DataFrame:
    return table if table["Caution"].any() else table.drop(columns="Caution")


TABS = {
    "Forecast": show_forecast,
    "Trend tests": show_tests,
    "Estimates": show_estimates,
    "Check the model": show_check,
    "Compare": show_comparison,
}
