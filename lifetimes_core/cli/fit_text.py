"""What `hazard-lab fit` prints for a reader."""

import pandas as pd

from lifetimes_core.cli.console import say, say_table
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain.wording import fit_label, format_pvalue, parameters_table, ranking_table
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.results import Results
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS

_RANKING_COLUMNS = ["Model", "Result", "AIC", "ΔAIC", "Weight", "BIC"]


def say_results(results: Results) -> None:
    """The ranking comes first, so that the verdict and answers are what stays on the screen."""
    if len(results.comparison.fits) > 1:
        say()
        _say_frame(_ranking(results.comparison))
    say(f"\n{results.verdict!r}")
    if (fit := results.fit) is None:
        return
    uncertainty = results.uncertainty
    say(
        f"\n{fit_label(fit)}. Method: {METHODS[fit.method].title}. "
        f"Intervals: {INTERVAL_METHODS[uncertainty.method]}."
    )
    table = parameters_table(uncertainty).drop(columns="Meaning")
    _say_frame(table.assign(Parameter=list(fit.params)))
    say(f"Log-likelihood {fit.loglik:,.3f}, AIC {fit.aic:,.2f}, BIC {fit.bic:,.2f}")
    for remark in uncertainty.notes:
        say(f"Warning: {remark}")
    say()
    for answer in results.answers:
        say(repr(answer).replace("\n", "\n  "))
    if groups := results.groups:
        say("\nEach group, by maximum likelihood:")
        _say_frame(groups.table)
        for test in (groups.likelihood_ratio, groups.logrank):
            pvalue = "" if test.df is None else f", {format_pvalue(test.pvalue)}"
            say(f"{test.name} test{pvalue}. {test.text}")


def _ranking(comparison: Comparison) -> pd.DataFrame:
    # The names that --model takes, in place of the titles.
    table = ranking_table(comparison)
    return table.assign(Model=table.index).filter(_RANKING_COLUMNS).reset_index(drop=True)


def _say_frame(table: pd.DataFrame) -> None:
    say_table(*readable_rows(table))
