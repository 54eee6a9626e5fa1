"""What the options give on some data. Each part is computed when it is first asked for."""

from dataclasses import dataclass
from typing import Any

from lifetimes_core.analyses.compare.defaults import resolved, set_aside
from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.arrays import Progress
from lifetimes_core.caching import cached_property
from lifetimes_core.explain.covariates.regression import RegressionSummary, regression_account
from lifetimes_core.regression.columns import survey
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.groups import GroupComparison, compare_groups
from lifetimes_core.regression.regress import Baselines, rank_baselines, regress
from lifetimes_core.regression.result import Regression


@dataclass(frozen=True, eq=False)
class CompareResult:
    """The `options` are resolved."""

    data: Data
    options: CompareOptions
    progress: Progress | None = None
    set_aside: tuple[str, ...] = ()
    # Whether groups were asked for, so that a refusal of them is an error.
    needs_groups: bool = True

    @cached_property
    def groups(self) -> GroupComparison:
        data, options, name = self.data, self.options, self.options.groups.column or ""
        column, reference = data.covariates[name], options.reference.get(name)
        settings = options.level, self.progress, options.cause or None
        return compare_groups(data.sample, column, reference, *settings)

    @property
    def coding(self) -> dict[str, Any]:
        """The keywords that say how the regression's columns enter."""
        chosen, reference = self.options.regression, self.options.reference.items()
        levelled = *chosen.categories, chosen.strata
        reference_of = {name: level for name, level in reference if name in levelled}
        coding: dict[str, Any] = {"categories": chosen.categories, "transforms": chosen.transforms}
        return coding | {"reference": reference_of, "cause": self.options.cause or None}

    @cached_property
    def regression(self) -> tuple[Regression, Baselines | None]:
        chosen, sample = self.options.regression, self.data.sample
        table, model, ranking = self.data.covariates[chosen.columns], chosen.model, None
        common = {"level": self.options.level, "progress": self.progress, **self.coding}
        if chosen.kind == COX:
            return regress(sample, table, COX, strata=chosen.strata, **common), None
        if model is None:
            ranking = rank_baselines(sample, table, kind=chosen.kind, **common)
            if not chosen.shape:
                return ranking.best, ranking
            model = ranking.best.model.name
        return regress(sample, table, model, chosen.kind, shape=chosen.shape, **common), ranking

    @cached_property
    def summary(self) -> RegressionSummary:
        return regression_account(*self.regression, self.options.names, self.data.terms)


def run(data: Data, options: CompareOptions, progress: Progress | None = None) -> CompareResult:
    columns = survey(data.sample, data.covariates)
    notes = set_aside(options, columns, data.sample.modes)
    needs_groups = options.groups.column or options.view == "groups"
    return CompareResult(
        data, resolved(data, options, columns), progress, tuple(notes), bool(needs_groups)
    )
