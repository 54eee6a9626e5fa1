"""What an engineer may ask of a sample beyond its fit."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError, unknown_name


@dataclass(frozen=True)
class FieldQuestions:
    """None leaves a question unasked, or its figure to be chosen from the data."""

    mode_model: str = "weibull"
    horizon: float | None = None
    planned_cost: float | None = None
    failure_cost: float | None = None
    # The rest are for data without failures, and for the demonstration test.
    shape: float = 2.0
    confidence: float | None = None
    life: float | None = None
    percent_failed: float = 10.0
    units: int | None = None
    duration: float | None = None

    def __post_init__(self) -> None:
        for name, value in self.keywords().items():
            kinds = {"mode_model": str, "units": int}.get(name, int | float)
            if isinstance(value, bool) or not isinstance(value, kinds):
                raise DataError(f"The {name.replace('_', ' ')} cannot be {value!r}.")
        get_model(self.mode_model)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Self:
        known = [item.name for item in fields(cls)]
        for name in keywords:
            if name not in known:
                raise unknown_name("question", name, known)
        return cls(**{name: value for name, value in keywords.items() if value is not None})

    def keywords(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}
