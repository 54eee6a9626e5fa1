"""The bundled data, and what papers have published about it."""

import csv
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import numpy as np

from lifetimes_core.arrays import Array, read_only
from lifetimes_core.errors import unknown_name
from lifetimes_core.resources import DATA_FOLDER
from lifetimes_core.samples.sample import Sample

if TYPE_CHECKING:
    import pandas as pd

_LIFETIME_COLUMNS = ["time", "event", "entry", "lower", "upper", "count"]


@dataclass(frozen=True)
class PublishedFit:
    """One row of a paper's table. `params` is empty where the paper gives no estimates.

    `figures` holds those of neg_loglik, aic, w_star, a_star, ks, ks_textbook_pvalue,
    ks_bootstrap_pvalue, ratio, mse and mpe that the paper prints.
    """

    model: str
    params: Mapping[str, float]
    figures: Mapping[str, float]


@dataclass(frozen=True)
class Publication:
    """A paper's comparison of models on one data set, its own model first."""

    paper: str
    fits: tuple[PublishedFit, ...]
    # Where and how the printed figures differ from a correct computation.
    differences: tuple[str, ...]
    # Whether the fits are of a geometric process, not of independent lifetimes.
    geometric_process: bool = False
    # The fewest decimals that the paper prints.
    decimals: int = 4


@dataclass(frozen=True)
class Dataset:
    name: str
    title: str
    unit: str
    story: str
    source: str
    sample: Sample
    published: Publication | None = None
    # What is measured, for an axis title.
    quantity: str = "Time"
    # Whether the rows are successive gaps between the failures of one system.
    in_time_order: bool = False
    # The columns of `load_table` that a regression starts with.
    covariates: tuple[str, ...] = ()
    # What it is a real case of: a hazard shape by its name, or "plateau".
    case_of: str | None = None
    # A paper's model that fits it well, and whose own data may not be bundled.
    suits: str | None = None
    # Whether the units are machines or parts, or else people. Other sets are neither.
    equipment: bool = False
    clinical: bool = False


@dataclass(frozen=True)
class FleetLog:
    """Repairs of several systems. `load_table` has the rows: system, age and event."""

    name: str
    title: str
    unit: str
    story: str
    source: str


@dataclass(frozen=True)
class LifeTable:
    """The chance of dying within a year at each age, by sex."""

    title: str
    source: str
    age: Array
    probability: Mapping[str, Array]


def dataset_names() -> list[str]:
    """The bundled samples of lifetimes.

    >>> "bladder_cancer" in dataset_names()
    True
    """
    return [
        name
        for name, entry in _catalogue().items()
        if not entry.get("life_table") and not entry.get("fleet_log")
    ]


@cache
def load_dataset(name: str) -> Dataset:
    """A bundled data set, with its `sample`, `unit`, `story` and `source`.

    Args:
        name: one of `dataset_names()`.

    >>> load_dataset("gehan").sample.n
    42
    """
    if name not in dataset_names():
        raise unknown_name("data set", name, dataset_names())
    entry, columns = dict(_catalogue()[name]), _columns(name)
    if "published" in entry:
        entry["published"] = read_publication(**entry["published"])
    entry["covariates"] = tuple(entry.get("covariates", ()))
    group = columns.get(entry.pop("group_by", ""))
    if "lower" in columns:
        upper = [float(end or "inf") for end in columns["upper"]]
        sample = Sample.from_intervals(columns["lower"], upper, columns["count"], group=group)
    else:
        event, entered = columns.get("event"), columns.get("entry")
        sample = Sample(columns["time"], event, entry=entered, group=group)
    return Dataset(name=name, sample=sample, **entry)


def load_table(name: str) -> "pd.DataFrame":
    """Every column of a bundled file. For a data set, the rows are those of its sample.

    Args:
        name: one of `dataset_names()`, or that of a bundled life table or repair log.

    >>> list(load_table("motor_insulation"))
    ['time', 'event', 'temperature']
    """
    import pandas as pd

    if name not in _catalogue():
        raise unknown_name("data set", name, list(_catalogue()))
    return pd.read_csv(DATA_FOLDER / f"{name}.csv")


def load_covariates(name: str) -> "pd.DataFrame":
    """The columns of a data set other than its lifetimes, row for row with its sample."""
    return load_table(name).drop(columns=_LIFETIME_COLUMNS, errors="ignore")


def dataset_for(model: str) -> Dataset | None:
    """A bundled set on which to see a paper's model at its best, if it is such a model."""
    suited = (name for name, entry in _catalogue().items() if entry.get("suits") == model)
    return next(map(load_dataset, suited), None)


def dataset_of_shape(shape: str) -> Dataset | None:
    """The real case of a shape of the hazard, such as "bathtub", or of a "plateau"."""
    cases = (name for name, entry in _catalogue().items() if entry.get("case_of") == shape)
    return next(map(load_dataset, cases), None)


@cache
def fleet_logs() -> Mapping[str, FleetLog]:
    """The bundled logs of repairs to several systems, by name."""
    return {
        name: FleetLog(name, entry["title"], entry["unit"], entry["story"], entry["source"])
        for name, entry in _catalogue().items()
        if entry.get("fleet_log")
    }


@cache
def load_life_table() -> LifeTable:
    entry, columns = _catalogue()["death_prob"], _columns("death_prob")
    chance, sex = columns["prob"].astype(float), columns["sex"]
    by_sex = {str(label): read_only(chance[sex == label]) for label in np.unique(sex)}
    age = read_only(np.unique(columns["age"].astype(int)))
    return LifeTable(entry["title"], entry["source"], age, MappingProxyType(by_sex))


@cache
def _catalogue() -> dict[str, dict[str, Any]]:
    return tomllib.loads((DATA_FOLDER / "catalogue.toml").read_text(encoding="utf-8"))


def _columns(name: str) -> dict[str, Array]:
    header, *rows = csv.reader((DATA_FOLDER / f"{name}.csv").read_text("utf-8").splitlines())
    return dict(zip(header, np.array(rows).T, strict=True))


def read_publication(
    fits: list[dict[str, Any]], differences: list[str], **rest: Any
) -> Publication:
    rows = tuple(_published_fit(**row) for row in fits)
    return Publication(fits=rows, differences=tuple(differences), **rest)


def _published_fit(
    model: str, params: dict[str, float] | None = None, **figures: float
) -> PublishedFit:
    return PublishedFit(model, MappingProxyType(params or {}), MappingProxyType(figures))
