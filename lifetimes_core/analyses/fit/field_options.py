"""What may be asked of a sample beyond its fit: modes, forecast, replacement and test plans."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from lifetimes_core.analyses.model_names import RegisteredName
from lifetimes_core.errors import DataError
from lifetimes_core.schema import Flag, Options, Positive, Share


@dataclass(frozen=True)
class DemonstrationOptions(Options):
    """A test without failures. Its `shape` also serves the bounds from data that have none."""

    shape: Annotated[Positive, Flag("The Weibull shape to assume. Default: 2.", "SHAPE")] = 2.0
    percent_failed: Annotated[
        float,
        Field(gt=0, lt=100),
        Flag("How many may fail by the life to be shown. Default: 10, for B10.", "PERCENT"),
    ] = 10.0
    units: Annotated[
        Annotated[int, Field(ge=1, le=10**15)] | None,
        Flag("The units on test, to find its length.", "N", "--on-test"),
    ] = None
    duration: Annotated[
        Positive | None, Flag("The length of the test, to find the units that it needs.", "TIME")
    ] = None


@dataclass(frozen=True)
class FieldOptions(DemonstrationOptions):
    """None leaves a question unasked, or its figure to be chosen from the data."""

    life: Annotated[
        Positive | None, Flag("The life that a test is to show.", "LIFE", "--demonstrate")
    ] = None
    # Of the bounds without failures and of the test, where it is not the analysis's own level.
    confidence: Share | None = None
    mode_model: Annotated[
        RegisteredName, Flag("The model of each failure mode. Default: weibull.", "NAME")
    ] = "weibull"
    horizon: Annotated[
        Positive | None,
        Flag("How far ahead to forecast. Default: a fifth of the oldest age.", "TIME"),
    ] = None
    planned_cost: Annotated[
        Positive | None, Flag("With --failure-cost, find the best age to replace at.", "COST")
    ] = None
    failure_cost: Annotated[
        Positive | None, Flag("All that a failure costs, the new unit included.", "COST")
    ] = None


def check_flags(options: FieldOptions, given: Collection[str]) -> None:
    """Refuses a flag that would do nothing without another. `given` are names of fields."""
    costs = options.planned_cost, options.failure_cost
    if {"planned_cost", "failure_cost"} & set(given) and None in costs:
        raise DataError("A replacement age needs both --planned-cost and --failure-cost.")
    if {"units", "duration", "percent_failed"} & set(given) and options.life is None:
        raise DataError("Say which life the test is to show, with --demonstrate LIFE.")
