"""What `hazard-lab fit` prints for a reader."""

import pandas as pd

from lifetimes_core.cli.console import say, say_table
from lifetimes_core.cli.field import say_account
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain.finding import Finding
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.verdict import standing
from lifetimes_core.explain.voice import get_voice
from lifetimes_core.explain.wording import fit_label, format_pvalue, parameters_table, ranking_table
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.choices import FitChoices
from lifetimes_core.export.results import Results
from lifetimes_core.fitting.comparison import Comparison
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS

_RANKING_COLUMNS = ["Model", "Result", "AIC", "ΔAIC", "Weight", "BIC"]
_BEST_FEW = 10
# What the app offers as a button.
_FLAGS = {
    "rounded": "Add --rounded nearest, up or down.",
    "groups": "See hazard-lab regress.",
    "other models": "Leave out --model.",
}


def answer_text(outlook: Outlook | Finding, choices: FitChoices) -> str:
    """A finding in place of an outlook says why there is no answer."""
    if isinstance(outlook, Finding):
        return str(outlook)
    asked = map(outlook.calculator.ask, dict.fromkeys(choices.questions))
    lines = [repr(outlook), *(repr(answer).replace("\n", "\n  ") for answer in asked)]
    text = "\n".join(lines)
    for caveat in outlook.caveats:
        text = text.replace(str(caveat), f"{caveat} {_FLAGS.get(caveat.kind, '')}".strip())
    return get_voice(choices.wording).say(text, outlook.unit)


def say_results(results: Results) -> None:
    say(answer_text(results.outlook or results.verdict.choice, results.choices))
    say_details(results)


def say_details(results: Results, full_ranking: bool = True) -> None:
    """What follows the answer: field questions, the ranking, one formula and its groups."""
    for told in results.field_answers.values():
        say_account(told.account)
    if (ranked := len(results.comparison.fits)) > 1:
        table = _ranking(results.comparison)
        shown = table[full_ranking | (table.index < _BEST_FEW) | (table["Result"] == "Recommended")]
        say()
        _say_frame(shown)
        if len(shown) < ranked:
            say(f"--full-ranking shows all {ranked}.")
    if results.fit:
        _say_formula(results, results.fit)
    if groups := results.groups:
        say("\nEach group, by maximum likelihood:")
        _say_frame(groups.table)
        for test in (groups.likelihood_ratio, groups.logrank):
            pvalue = "" if test.df is None else f", {format_pvalue(test.pvalue)}"
            say(f"{test.name} test{pvalue}. {test.text}")


def _say_formula(results: Results, fit: Fit) -> None:
    uncertainty = results.uncertainty
    say(f"\n{standing(results.comparison, fit)}")
    say(
        f"{fit_label(fit)}. Method: {METHODS[fit.method].title}. "
        f"Intervals: {INTERVAL_METHODS[uncertainty.method]}."
    )
    table = parameters_table(uncertainty, results.choices.bound).drop(columns="Meaning")
    _say_frame(table.assign(Parameter=list(fit.params)))
    say(f"Log-likelihood {fit.loglik:,.3f}, AIC {fit.aic:,.2f}, BIC {fit.bic:,.2f}")
    if results.is_averaged:
        for remark in uncertainty.notes:
            say(f"Warning: {remark}")


def _ranking(comparison: Comparison) -> pd.DataFrame:
    # The names that --model takes, in place of the titles.
    table = ranking_table(comparison)
    return table.assign(Model=table.index).filter(_RANKING_COLUMNS).reset_index(drop=True)


def _say_frame(table: pd.DataFrame) -> None:
    say_table(*readable_rows(table))
