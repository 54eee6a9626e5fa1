"""One system's repair history: its trend, what comes next, and the fits behind them."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial

import pandas as pd

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import parts
from lifetimes_core.analyses.repairs.options import RepairOptions
from lifetimes_core.distributions.registry import MODELS, get_model
from lifetimes_core.document.blocks import (
    Aside,
    Chart,
    Lead,
    Section,
    Table,
    answer_section,
    section_or_reason,
)
from lifetimes_core.formatting import (
    format_interval,
    format_level,
    format_number,
    format_pvalue,
    format_time,
)
from lifetimes_core.plots import repairs as plots
from lifetimes_core.plots.process_estimators import four_estimators_figure
from lifetimes_core.processes import comparison
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.geometric import (
    GeometricFit,
    fit_geometric_process,
    fit_renewal_process,
)
from lifetimes_core.processes.power_law import fit_power_law_process
from lifetimes_core.processes.trend import Trend
from lifetimes_core.samples.history import as_fleet

MOST_GAPS_FOR_MANY_FITS = 2_000
_PROCESSES = {"geometric": "Geometric", "renewal": "Renewal", "power_law": "Power law (Crow-AMSAA)"}
_STATUSES = {"converged": "", "boundary": "on a bound", "limit": "no optimum", "failed": "failed"}
_ERRORS = (
    "MSE* is the mean squared error of the fitted gaps. MPE is the largest relative error of a "
    "fitted failure time (1 is 100%), which is often that of the very first. Moments and "
    "L-moments match the same mean, so one's curve hides the other's."
)


@dataclass(frozen=True, eq=False)
class HistoryResult:
    """`fit` is by the chosen estimator. The trend and the forecast rest on `by_likelihood`."""

    data: Data
    options: RepairOptions
    fit: GeometricFit
    by_likelihood: GeometricFit
    trend: Trend

    @property
    def horizon(self) -> float:
        return self.options.horizon or parts.horizon_for(as_fleet(self.fit.sample))

    @property
    def replicates(self) -> int:
        return 199 if len(self.fit.gaps) <= MOST_GAPS_FOR_MANY_FITS else 0

    @property
    def compared_models(self) -> list[str]:
        every = self.options.all_models and self.data.sample.n <= MOST_GAPS_FOR_MANY_FITS
        return [*(MODELS if every else comparison.USUAL_MODELS), self.options.model_for(self.data)]

    def misfit_notes(self) -> tuple[str, ...]:
        models = [*comparison.USUAL_MODELS, self.options.model_for(self.data)]
        table = comparison.compare_first_gap_models(self.fit.sample, models)
        return comparison.misfit_notes(table, self.fit.model.name)


def fit_history(data: Data, options: RepairOptions) -> HistoryResult:
    model, method = options.model_for(data), options.method
    best = fit_geometric_process(data.sample, model)
    fit = best if method == "mle" else fit_geometric_process(data.sample, model, method)
    return HistoryResult(data, options, fit, best, best.trend(options.level))


def history_sections(result: HistoryResult) -> Iterator[Section]:
    yield trend_section(result, result.misfit_notes())
    yield forecast_section(result)
    yield section_or_reason("repairs_ahead", "Repairs ahead", partial(count_section, result))
    yield tests_section(result)
    yield section_or_reason("fit", "Estimates", partial(estimates_section, result))
    yield section_or_reason("check", "Check of the model", partial(check_section, result))
    yield section_or_reason("comparison", "Comparison", partial(comparison_section, result))


def trend_section(result: HistoryResult, misfit: Sequence[str] = ()) -> Section:
    fit, trend, unit = result.fit, result.trend, result.data.unit
    interval = parts.ratio_range(trend.lower, trend.upper, trend.lr_pvalue, trend.level)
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
        "(Crow-AMSAA) a repair leaves the machine as worn as it was. "
    ) + parts.meaning_of_p(trend.level)
    processes = {
        "Geometric": fit,
        "Renewal": fit_renewal_process(fit.sample, fit.model, fit.method),
        "Power law": fit_power_law_process(fit.sample),
    }
    verdict, detail = parts.VERDICTS[trend.verdict], " ".join([f"{interval}.", *trend.notes])
    blocks = (
        replace(verdict, text=trend.text, detail=detail, warnings=[*warnings, *misfit]),
        Chart("gaps", partial(plots.gaps_figure, fit, unit)),
        Chart("failure_times", partial(plots.cumulative_figure, processes, unit)),
    )
    values = {"verdict": trend.verdict, **asdict(trend), "since_last_failure": fit.running}
    return answer_section("trend", "Trend", *blocks, Aside(footnote), values=values)


def forecast_section(result: HistoryResult) -> Section:
    fit, level, unit = result.by_likelihood, result.options.level, result.data.unit
    forecast, percent = fit.forecast(result.options.failures_ahead, level), format_level(level)
    name, since = ("remaining", "the end of the watch") if fit.running else ("wait", "the last one")
    table = forecast[[name, f"{name}_lower", f"{name}_upper"]].rename_axis("Failure")
    median, lower, upper = table.iloc[0]
    lead = Lead(
        f"The next failure is as likely as not to come within {format_time(median, unit, 2)} of "
        f"{since}.",
        f"It is {percent} likely to take {format_interval(lower, upper, 2)}.",
        warnings=["This fit is not regular, so the intervals are rough."]
        * (fit.status != "converged")
        + ["The log marks this system as scrapped. This is what would have come if it had run on."]
        * getattr(fit.sample, "scrapped", False),
    )
    table.columns = [f"Median ({unit})" if unit else "Median", f"{percent} from", f"{percent} to"]
    footnote = (
        f"Times count from {since if fit.running else 'the last failure'}. The intervals allow for "
        "chance and for the uncertainty of the fit, and assume that the model is right and that "
        "the trend goes on."
    )
    chart = Chart("forecast", partial(plots.forecast_figure, fit, forecast, level, unit))
    blocks = lead, chart, Table(table.reset_index(), "The next failures", "next_failures")
    values = {"level": level, "failures": forecast.reset_index().to_dict("records")}
    return answer_section("forecast", "Forecast", *blocks, Aside(footnote), values=values)


def count_section(result: HistoryResult) -> Section:
    fit, level = fit_power_law_process(result.fit.sample).fleet_fit, result.options.level
    return parts.repairs_ahead(fit, result.horizon, level, result.data.unit, "repairs_ahead")


def tests_section(result: HistoryResult) -> Section:
    trend, power_law = result.trend, fit_power_law_process(result.fit.sample)
    shapes = power_law.shape_interval(trend.level)
    lead = Lead(
        f"The ratio a is {format_number(trend.ratio, trend.digits)}, with a "
        f"{format_level(trend.level)} interval from "
        f"{format_interval(trend.lower, trend.upper, trend.digits)}.",
        f"The power law's shape is {format_number(power_law.shape, 3)}, from "
        f"{format_interval(*shapes)}. For both, above 1 means wearing out and below 1 improving.",
    )
    ending = "use the time since" if power_law.running else "take the record to end at"
    footnote = (
        "The verdict rests on the likelihood ratio. Its p-value and interval are corrected for "
        "short histories; the textbook's chi-squared gives "
        f"{format_pvalue(trend.lr_textbook_pvalue)}. The other two statistics are positive when "
        f"failures come closer together. All {ending} the last failure."
    )
    values = {"power_law": {**power_law.params, "shape_interval": shapes}}
    blocks = lead, parts.tests_table(trend), Aside(footnote)
    return answer_section("tests", "Trend tests", *blocks, values=values)


def estimates_section(result: HistoryResult) -> Section:
    fit, known = result.fit, {each.method: each for each in (result.fit, result.by_likelihood)}
    estimates, rows = parts.estimates_table(fit.table, fit.model, result.trend.digits), []
    for method, label in PROCESS_METHODS.items():
        each = known.get(method) or fit_geometric_process(fit.sample, fit.model, method)
        found = zip(estimates.frame["Parameter"], [each.ratio, *each.params.values()], strict=True)
        errors = {"MSE*": each.mse, "MPE": each.mpe, "Caution": _STATUSES[each.status]}
        rows.append({"Estimator": label, **dict(found), **errors})
    has_errors = fit.method == "mle" and fit.status == "converged"
    text = "" if has_errors else "Standard errors need maximum likelihood, at a regular optimum."
    left_out = (
        "The three modified estimators cannot use the time since the last failure, and leave it "
        "out. Maximum likelihood uses it."
    )
    lead = Lead(f"{fit.title}.", text, warnings=[left_out] * bool(fit.running))
    four = _with_cautions(pd.DataFrame(rows), "The four estimators side by side", "estimators")
    names = "method", "status", "message", "ratio", "params", "stderr", "loglik", "aic"
    values = {"model": fit.model.name, **parts.attributes(fit, *names)}
    draw = partial(four_estimators_figure, fit.sample, fit.model, result.data.unit)
    blocks = lead, estimates, four, Aside(_ERRORS), Chart("four_estimators", draw, wide=True)
    return answer_section("fit", "Estimates", *blocks, values=values)


def check_section(result: HistoryResult) -> Section:
    fit = result.fit
    goodness = fit.residual_fit.goodness_of_fit(result.replicates)
    sentences = [
        "The Kolmogorov-Smirnov distance, the most that the model's and the data's shares failed "
        f"differ, is {format_number(goodness.ks, 3)}.",
        *goodness.notes,
    ]
    if (p := goodness.ks_pvalue) is not None:
        finding = f"The gaps {'count' if p <= 0.05 else 'give no evidence'} against the model"
        sentences.insert(
            0, f"{finding} ({format_pvalue(p)}, from {result.replicates} simulated samples)."
        )
    footnote = (
        "If the trend is geometric, the gaps follow the straight band, without a bend. If the "
        "model suits the gaps, less their trend, the Q-Q plot follows the diagonal, and the "
        "fitted CDF their steps."
    )
    warnings = ["This check cannot use the time since the last failure."] * bool(fit.running)
    blocks = (
        Lead(sentences[0], " ".join(sentences[1:]), warnings=warnings),
        Chart("log_gaps", partial(plots.log_gaps_figure, fit, result.data.unit)),
        Chart("residuals", partial(plots.residual_figure, fit)),
        Chart("residual_cdf", partial(plots.residual_cdf_figure, fit)),
    )
    values = parts.attributes(goodness, "ks", "ks_pvalue")
    return answer_section("check", "Check of the model", *blocks, Aside(footnote), values=values)


def comparison_section(result: HistoryResult) -> Section:
    processes = comparison.compare_processes(result.fit.sample, result.fit.model)
    models = comparison.compare_first_gap_models(result.fit.sample, result.compared_models)
    kinds = processes.rename(index=_PROCESSES).rename_axis("Process")
    laws = models.rename(index=lambda name: get_model(name).label).rename_axis("Model")
    process, law = (
        table.index[0] + ", though with no finite optimum" * (table["status"].iloc[0] == "limit")
        for table in (kinds, laws)
    )
    footnote = (
        "−ℓ is minus the log-likelihood, and AIC adds a penalty for each parameter: lower is "
        f"better, and a difference (ΔAIC) under 2 means little. {_ERRORS}"
    )
    blocks = (
        Lead(f"Lowest AIC among the processes: {process}. Among the models: {law}."),
        _with_cautions(_scores(kinds), "Which kind of process?", "processes"),
        _with_cautions(_scores(laws), "Which model for the first gap?", "first_gap_models"),
    )
    values = {"processes": processes.to_dict("index"), "models": models.to_dict("index")}
    return answer_section("comparison", "Comparison", *blocks, Aside(footnote), values=values)


def _scores(table: pd.DataFrame) -> pd.DataFrame:
    headings = {"ratio": "Ratio a", "n_params": "Parameters", "loglik": "−ℓ", "aic": "AIC"}
    headings |= {"delta_aic": "ΔAIC", "mse": "MSE*", "mpe": "MPE", "status": "Caution"}
    table = table.assign(loglik=-table["loglik"], status=table["status"].map(_STATUSES))
    return table.drop(columns="message").rename(columns=headings).reset_index()


def _with_cautions(frame: pd.DataFrame, caption: str, name: str) -> Table:
    return Table(frame if frame["Caution"].any() else frame.drop(columns="Caution"), caption, name)
