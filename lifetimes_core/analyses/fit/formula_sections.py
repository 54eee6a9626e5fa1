"""The sections on single formulas: their ranking, and one's parameters, estimators and groups."""

import pandas as pd

from lifetimes_core.analyses.fit import values
from lifetimes_core.analyses.fit.result import FitResult, fit_key
from lifetimes_core.analyses.registry import Medium
from lifetimes_core.document.blocks import Aside, Block, Caution, Chart, Section, Table
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain import wording
from lifetimes_core.explain.adequacy import QUICK_REPLICATES
from lifetimes_core.explain.by_method import fit_by_every_method, methods_table
from lifetimes_core.explain.outlook import shapes_table, weights_table
from lifetimes_core.explain.verdict import standing
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import format_pvalue
from lifetimes_core.inference.resampling import can_imitate
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS
from lifetimes_core.notes import worded
from lifetimes_core.plots.fit_curves import group_figures

_IN_A_TERMINAL = ("Model", "Result", "AIC", "ΔAIC", "Weight", "BIC")
_BEST_FEW = 10
_SCORES = (
    "−ℓ is minus the log-likelihood. AIC, AICc, BIC and HQIC add a penalty for each parameter. KS, "
    "W* and A* measure the gaps between model and data. Lower is better in each. Fits with no "
    "finite optimum come last."
)


def ranking_table(result: FitResult, by: str = "aic") -> Table:
    comparison, method = result.comparison, result.options.method
    key = "ranking table", tuple(comparison.fits), method, by, *result.options.fixed.items()
    frame = result.kept(
        key, "Scoring the models", lambda _: wording.ranking_table(comparison, by), slow=True
    )
    caption = f"Models fitted by {METHODS[method].title}"
    return Table(frame, caption, "ranking", wording.PAPER_COLUMNS)


def member_tables(result: FitResult) -> list[Table]:
    """What the average is made of."""
    average = result.average
    weights, shapes = result.of_answer(
        "members", lambda _: (weights_table(average), shapes_table(average))
    )
    return [
        Table(weights, "The models in the average", "weights"),
        Table(shapes, "Support for each shape of the hazard", "shapes"),
    ]


def ranking_section(result: FitResult, medium: Medium) -> Section:
    comparison, options = result.comparison, result.options
    if medium != "report":
        blocks = _short_ranking(result) if medium == "text" and len(comparison.fits) > 1 else []
        return Section("", blocks, lambda: values.ranking(result))
    table = ranking_table(result)
    by = options.sort if wording.CRITERIA[options.sort] in table.frame else "aic"
    lead = str(standing(comparison, result.fit)) if result.has_fit else comparison.reason
    members = member_tables(result) if result.is_averaged else []
    return Section(
        "Which model is best?", [*members, lead, ranking_table(result, by), Aside(_SCORES)]
    )


def _short_ranking(result: FitResult) -> list[Block]:
    table, best = ranking_table(result).frame, result.comparison.recommended
    # The names that --model takes, in place of the titles.
    table = table.assign(Model=table.index).reset_index(drop=True)
    everything = result.options.full_ranking or bool(result.options.ranked)
    is_best = table["Model"] == (best and best.model.name)
    shown = table[everything | (table.index < _BEST_FEW) | is_best]
    more = f"--full-ranking shows all {len(table)}." if len(shown) < len(table) else ""
    return [Table(shown, columns=_IN_A_TERMINAL), more]


def parameters_section(result: FitResult, medium: Medium = "report") -> Section:
    fit, uncertainty, options = result.fit, result.uncertainty, result.options
    bound, label, terms = options.bound, wording.fit_label(fit), result.data.terms
    table, covariance = result.kept(
        ("parameters", fit_key(fit), uncertainty.method, options.confidence, options.seed),
        "Finding intervals",
        lambda _: (wording.parameters_table(uncertainty, bound), wording.covariance_table(fit)),
    )
    table = table.map(lambda cell: worded(cell, terms) if isinstance(cell, str) else cell)
    how = f"Method: {METHODS[fit.method].title}. Intervals: {INTERVAL_METHODS[uncertainty.method]}."
    cautions = [Caution(worded(note, terms)) for note in uncertainty.notes]
    if medium != "report":
        in_text: list[Block] = [
            str(standing(result.comparison, fit)),
            f"{label}. {how}",
            Table(
                table.drop(columns="Meaning", errors="ignore").assign(Parameter=list(fit.params))
            ),
            f"Log-likelihood {fit.loglik:,.3f}, AIC {fit.aic:,.2f}, BIC {fit.bic:,.2f}",
            # An answer by the model has given them already.
            *(cautions if result.is_averaged else ()),
        ]
        return Section("", in_text, lambda: values.formula(result))
    why = "" if options.model else ", the recommended formula"
    doubt = "" if fit.status == "converged" else f" {worded(fit.message, terms)}"
    printed = [heading for heading in table if heading not in ("Meaning", "Note")]
    blocks: list[Block] = [
        f"{label}{why}. {how}{doubt}",
        Table(table, f"Estimates of the {label} fit", "parameters", printed),
        *cautions,
    ]
    if covariance is not None:
        blocks.append(Table(covariance, f"Covariance matrix of the {label} fit", "covariance"))
    return Section("What are the parameters?", blocks)


def fits_by_method(result: FitResult) -> dict[str, Fit]:
    fit = result.fit
    fits = result.kept(
        ("methods", fit_key(fit)),
        "Fitting by every method",
        lambda progress: fit_by_every_method(fit.sample, fit.model, fit.fixed, progress),
        slow=True,
    )
    if fit.sample.is_complete:
        return fits
    return {name: fits[name] for name in fits if name == "mle" or METHODS[name].by_ranks}


def replicates(result: FitResult) -> int:
    return result.options.bootstrap or QUICK_REPLICATES


def estimators_table(result: FitResult) -> Table:
    fits, samples = fits_by_method(result), replicates(result) * result.options.bootstrap_methods
    frame: pd.DataFrame = result.kept(
        ("methods table", fit_key(result.fit), samples),
        "Scoring the fits",
        lambda progress: methods_table(fits, samples, progress),
        slow=True,
    )
    printed = [heading for heading in frame if heading not in ("Result", "Note")]
    return Table(frame, f"{wording.fit_label(result.fit)} by each estimator", "methods", printed)


def sub_model_replicates(result: FitResult) -> int:
    is_asked = result.options.bootstrap_sub_models and can_imitate(result.data.sample)
    return replicates(result) * is_asked


def sub_models_section(result: FitResult) -> Section:
    fit, samples = result.fit, sub_model_replicates(result)
    tests = result.kept(
        ("sub-models", fit_key(fit), samples),
        "Testing the simpler models",
        lambda progress: fit.sub_model_tests(samples, progress=progress),
        slow=True,
    )
    caption = f"Likelihood-ratio tests of {fit.model.label} against its special cases"
    table = Table(wording.sub_model_table(tests), caption, "sub_model_tests")
    reading = Aside("A p-value under 0.05 means that the extra parameters earn their place.")
    return Section("Would a simpler model do?", [table, reading])


def groups_section(result: FitResult, medium: Medium) -> Section:
    if (groups := result.groups) is None:
        return Section("", [], {"groups": None})
    data, label = result.data, wording.fit_label(result.fit)
    blocks: list[Block] = [Table(groups.table, f"{label} for each group, by maximum likelihood")]
    for test in (groups.likelihood_ratio, groups.logrank):
        pvalue = "" if test.df is None else f", {format_pvalue(test.pvalue)}"
        blocks.append(f"{test.name} test{pvalue}. {test.text}")
    if medium == "report":
        blocks[1:] = [Table(groups.tests)]
        for share in (0.1, 0.5):
            caption = f"Each group's {data.terms.life_name(share)}"
            caption += f", in {data.unit}" if data.unit else ""
            blocks.append(Table(groups.lives(share, result.options.level), caption))
        figures = group_figures(data.sample, groups.fits, result.axis)
        blocks += [Chart(f"{name}_by_group", figure) for name, figure in figures.items()]
    return Section("Groups", blocks, {"groups": values.groups(groups)})
