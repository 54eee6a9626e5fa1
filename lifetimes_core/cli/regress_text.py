"""What `hazard-lab regress` prints."""

import pandas as pd

from lifetimes_core.cli.console import say, say_table
from lifetimes_core.explain.covariates.phrases import percent
from lifetimes_core.export.cells import readable_rows
from lifetimes_core.export.compare.results import CompareResults


def say_comparison(results: CompareResults) -> None:
    say(f"{results.origin.name}: {results.sample.describe()}")
    if chosen := results.choices.groups:
        groups = results.group_account
        _paragraph(groups.lead, *_warnings(groups.cautions))
        _table(groups.table)
        _paragraph(groups.caption, *groups.notes)
        if fits := results.group_fits:
            _table(fits.table)
            _paragraph(
                fits.likelihood_ratio.text, f"The time by which {percent(chosen.share)} fail:"
            )
            _table(fits.lives(chosen.share, results.choices.level))
    if results.choices.regression:
        _say_regression(results)


def _say_regression(results: CompareResults) -> None:
    account = results.account
    _paragraph(account.summary, *_warnings((account.fault,)), *account.notes)
    _paragraph(*(f"{effect.label}: {effect.words}." for effect in account.effects))
    _table(account.table.drop(columns="Step"))
    _paragraph(account.caption, account.shape_text)
    _table(account.shape_table)
    if unit := results.unit:
        _paragraph(
            unit.lead or f"For {unit.description}:", account.basis, *_warnings(unit.cautions)
        )
        _table(unit.table)
        _table(unit.acceleration)
    checks = [check for check in (account.residuals, account.proportionality) if check]
    _paragraph(*(f"{'Warning: ' * check.failed}{check.text}" for check in checks))
    _table(account.proportionality.table if account.proportionality else None)
    _table(account.baselines)


def _warnings(texts: tuple[str, ...]) -> list[str]:
    return [f"Warning: {text}" for text in texts if text]


def _paragraph(*lines: str) -> None:
    if any(lines):
        say("\n" + "\n".join(filter(None, lines)))


def _table(table: pd.DataFrame | None) -> None:
    if table is not None:
        say()
        say_table(*readable_rows(table.reset_index(drop=True)))
