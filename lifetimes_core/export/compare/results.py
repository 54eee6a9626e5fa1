"""All that a set of choices gives on some data, for the report and the command."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.by_group import GroupFits, fit_groups
from lifetimes_core.explain.covariates.choices import CompareChoices
from lifetimes_core.explain.covariates.groups import GroupAccount, group_account, labelled
from lifetimes_core.explain.covariates.regression import RegressionAccount, regression_account
from lifetimes_core.explain.covariates.unit import UnitAccount, unit_account
from lifetimes_core.export.json_results import to_json
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.regression.groups import GroupComparison
from lifetimes_core.regression.parametric import ParametricRegression
from lifetimes_core.regression.regress import Baselines
from lifetimes_core.regression.result import Regression
from lifetimes_core.samples.sample import Sample


@dataclass(frozen=True, eq=False)
class CompareResults:
    """Each part is computed when first asked for, and needs its section of the `choices`."""

    sample: Sample
    table: pd.DataFrame
    origin: DataOrigin
    choices: CompareChoices
    progress: Progress | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        """Those on reading the data, but for the list of spare columns, which are used here."""
        return tuple(note for note in self.sample.notes if not note.startswith("Columns not used"))

    @cached_property
    def groups(self) -> GroupComparison:
        assert self.choices.groups
        return self.choices.groups.compare(
            self.sample, self.table, self.choices.level, self.progress
        )

    @cached_property
    def group_account(self) -> GroupAccount:
        chosen = self.choices.groups
        assert chosen
        return group_account(self.groups, self.origin.unit, chosen.time, chosen.names)

    @cached_property
    def group_fits(self) -> GroupFits | None:
        if not (chosen := self.choices.groups) or not chosen.model:
            return None
        sample = labelled(self.groups, chosen.names)
        return fit_groups(sample, model_for(sample, chosen.model), progress=self.progress)

    @cached_property
    def regression(self) -> tuple[Regression, Baselines | None]:
        assert self.choices.regression
        return self.choices.regression.fit(
            self.sample, self.table, self.choices.level, self.progress
        )

    @cached_property
    def account(self) -> RegressionAccount:
        return regression_account(*self.regression)

    @cached_property
    def unit(self) -> UnitAccount | None:
        if not self.choices.regression or self.account.fault:
            return None
        return unit_account(self.account, self.choices.regression.at, self.origin.unit)

    def json(self) -> str:
        sample, origin, choices = self.sample, self.origin, self.choices
        data = {
            "name": origin.name,
            "unit": origin.unit,
            "n": sample.n,
            "n_events": sample.n_events,
        }
        return to_json(
            {
                "data": data | {"notes": self.notes},
                "level": choices.level,
                "groups": choices.groups and self._groups_json(),
                "regression": choices.regression and self._regression_json(),
            }
        )

    def _groups_json(self) -> dict[str, Any]:
        groups, time, fits = self.groups, self.group_account.time, self.group_fits
        return {
            **{name: getattr(groups, name) for name in ("column", "reference", "start", "notes")},
            "time": time,
            "figures": _records(groups.table(time)),
            "test": {"name": groups.test_name, **groups.test._asdict()},
            "proportional_hazards_p": groups.proportional_p,
            "crossing": groups.crossing and groups.crossing._asdict(),
            "fits": fits and {label: fit.params for label, fit in fits.fits.items()},
            "likelihood_ratio": fits and fits.likelihood_ratio._asdict(),
        }

    def _regression_json(self) -> dict[str, Any]:
        (fit, ranking), unit, check = self.regression, self.unit, self.account.proportionality
        names = "kind", "status", "message", "loglik", "aic", "notes"
        found = {"model": "cox", "n": fit.sample.n, "n_events": fit.sample.n_events}
        found |= {name: getattr(fit, name) for name in names}
        found |= {
            "coefficients": fit.coefficients.to_dict("index"),
            "overall_test": fit.overall_test()._asdict(),
            "warnings": self.account.cautions,
        }
        if isinstance(fit, ParametricRegression):
            found |= {"model": fit.model.name, "baseline": fit.baseline.params}
            if len(fit.on_shape):
                found["shape_coefficients"] = fit.shape_coefficients.to_dict("index")
                found["shape_test"] = fit.shape_test()._asdict()
        if ranking:
            found["baselines"] = _records(ranking.table)
        if check and check.table is not None:
            found["proportional_hazards_test"] = _records(fit.proportional_hazards_test())
        if unit:
            lives = {name.lower(): ends._asdict() for name, ends in unit.lives.items()}
            found["prediction"] = {"at": unit.values, **lives, "warnings": unit.cautions}
            if unit.acceleration is not None:
                factors = unit.acceleration.set_axis(["test", "estimate", "lower", "upper"], axis=1)
                found["acceleration"] = factors.to_dict("records")
        return found


def _records(table: pd.DataFrame) -> list[Any]:
    return table.reset_index().to_dict("records")
