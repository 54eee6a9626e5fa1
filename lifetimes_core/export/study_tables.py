"""A study's tables with headings for readers, as a page shows them and a paper prints them."""

import pandas as pd

from lifetimes_core.studies.ranking import Basis
from lifetimes_core.studies.study import Study

_COLUMNS = {
    "method": ("Method", "Every method is given the same samples."),
    "setting": ("True values", "The parameters that the samples were drawn with."),
    "n": ("n", "The sample size."),
    "parameter": ("Parameter", "The parameter that this row is about."),
    "true": ("True", "Its true value."),
    "mean": ("Mean", "The mean of the estimates, over the fits that have an optimum."),
    "mean_se": ("Mean SE", "The Monte Carlo standard error of the mean, and of the bias."),
    "bias": ("Bias", "The mean less the true value."),
    "mae": ("MAE", "Mean absolute error."),
    "mre": ("MRE", "Mean relative error: the MAE as a share of the true value."),
    "mse": ("MSE", "Mean squared error."),
    "rmse": ("RMSE", "Root mean squared error, in the parameter's own unit."),
    "mse_se": ("MSE SE", "The Monte Carlo standard error of the MSE."),
    "mse_rank": ("MSE rank", "Among the methods; 1 has the lowest MSE."),
    "median": ("Median", "The median of the estimates."),
    "median_squared_error": ("Median sq. error", "A failed fit counts as the worst of errors."),
    "failures": ("Failed", "Fits that gave no estimate."),
    "boundary": ("On a bound", "Fits that ended at the end of a parameter's range."),
    "limit": ("No optimum", "Fits in which a parameter ran off. They are not in the means."),
}
MEANINGS = dict(_COLUMNS.values())
# The columns that papers print.
PRINTED = ("True values", "n", "Method", "Parameter", "Mean", "Bias", "MRE", "MSE", "RMSE")


def results_table(study: Study) -> pd.DataFrame:
    design = study.design
    table = study.table[list(_COLUMNS)].assign(
        method=study.table["method"].map(design.method_title),
        parameter=study.table["parameter"].map({p.name: p.symbol for p in design.parameters}),
    )
    if len(design.settings) == 1:
        table = table.drop(columns="setting")
    return table.rename(columns={name: heading for name, (heading, _) in _COLUMNS.items()})


def rank_table(study: Study, by: Basis | None = None) -> pd.DataFrame:
    """Partial ranks with a column for each method, and then their sum and the overall rank."""
    methods, overall = list(study.design.methods), study.overall_ranks(by)
    partial = study.ranks(by)["rank"].to_numpy().reshape(-1, len(methods))
    rows = [
        [study.design.setting_label(result.cell.setting), f"{result.cell.n}", *ranks]
        for result, ranks in zip(study.results, partial, strict=True)
    ]
    rows.append(["Sum of ranks", "", *overall.loc[methods, "rank_sum"]])
    rows.append(["Overall rank", "", *overall.loc[methods, "rank"]])
    return pd.DataFrame(
        rows, columns=["True values", "n", *map(study.design.method_title, methods)]
    )
