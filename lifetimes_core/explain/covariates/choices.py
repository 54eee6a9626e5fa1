"""Every choice that the Compare page and `hazard-lab regress` offer."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import pandas as pd

from lifetimes_core.arrays import Progress
from lifetimes_core.regression.columns import picked
from lifetimes_core.regression.cox import COX
from lifetimes_core.regression.groups import GroupComparison, compare_groups
from lifetimes_core.regression.regress import Baselines, rank_baselines, regress
from lifetimes_core.regression.result import Regression
from lifetimes_core.samples.sample import Sample

KIND_TITLES = {"aft": "Accelerated life", "ph": "Proportional hazards", COX: "Cox"}


@dataclass(frozen=True)
class GroupChoices:
    column: str
    reference: str | None = None
    # For survival and the restricted mean.
    time: float | None = None
    # What to call a level, in place of its own name.
    names: Mapping[str, str] = field(default_factory=dict)
    # The one to fit to each group, and the share failed whose time it should give.
    model: str | None = None
    share: float = 0.1

    def compare(
        self, sample: Sample, table: pd.DataFrame, level: float, progress: Progress | None = None
    ) -> GroupComparison:
        column = picked(sample, table, [self.column])[self.column]
        return compare_groups(sample, column, self.reference, level, progress)


@dataclass(frozen=True)
class RegressionChoices:
    """Without a `model`, the baseline is the best of the shortlist."""

    covariates: tuple[str, ...]
    kind: str = "aft"
    model: str | None = None
    categories: tuple[str, ...] = ()
    reference: Mapping[str, str] = field(default_factory=dict)
    transforms: Mapping[str, str] = field(default_factory=dict)
    shape: tuple[str, ...] = ()
    strata: str | None = None
    # The unit to predict for. A covariate that it leaves out takes its usual value.
    at: Mapping[str, float | str] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys([*self.covariates, *filter(None, [self.strata])]))

    @property
    def coding(self) -> dict[str, Any]:
        """The keywords that say how the columns enter."""
        names = "categories", "reference", "transforms"
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def fit_key(self) -> str:
        """Changes with whatever changes the fit."""
        return repr(replace(self, at={}))

    def fit(
        self, sample: Sample, table: pd.DataFrame, level: float, progress: Progress | None = None
    ) -> tuple[Regression, Baselines | None]:
        table, model, ranking = picked(sample, table, self.columns), self.model, None
        common = {"level": level, "progress": progress, **self.coding}
        if self.kind == COX:
            return regress(sample, table, COX, shape=self.shape, strata=self.strata, **common), None
        if model is None and self.strata is None:
            ranking = rank_baselines(sample, table, kind=self.kind, **common)
            if not self.shape:
                return ranking.best, ranking
            model = ranking.best.model.name
        more: dict[str, Any] = {"shape": self.shape, "strata": self.strata}
        return regress(sample, table, model or "weibull", self.kind, **more, **common), ranking


@dataclass(frozen=True)
class CompareChoices:
    groups: GroupChoices | None = None
    regression: RegressionChoices | None = None
    level: float = 0.95
    # Which of the two the page shows.
    view: str = "groups"

    @property
    def columns(self) -> list[str]:
        by = [self.groups.column] if self.groups else []
        return list(dict.fromkeys([*by, *(self.regression.columns if self.regression else [])]))

    @property
    def complete(self) -> "CompareChoices":
        """Without a regression that has no covariates yet."""
        chosen = self.regression
        return self if chosen and chosen.covariates else replace(self, regression=None)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)
