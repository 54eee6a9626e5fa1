"""The one setting that governs every interval, bound and band."""

from dataclasses import dataclass
from typing import Literal, Self, TypeVar

from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import format_level
from lifetimes_core.inference.questions import LEVEL, Interval

Bound = Literal["lower", "upper"]
End = TypeVar("End")
BOUNDS: tuple[Bound, Bound] = ("lower", "upper")
# Those that the pages offer.
LEVELS = (0.8, 0.9, 0.95, 0.99)


@dataclass(frozen=True)
class Confidence:
    """Two-sided, or with a `bound` one-sided.

    A lower bound on lives and survival is an upper bound on the hazard and the share failed.
    """

    level: float = 0.95
    bound: Bound | None = None

    def __post_init__(self) -> None:
        LEVEL.checked(self.level)
        if self.bound not in (None, *BOUNDS):
            raise unknown_name("bound", self.bound, BOUNDS)
        if self.bound and self.level <= 0.5:
            raise DataError("A one-sided bound needs a confidence above 50%.")

    @classmethod
    def behind(cls, two_sided: float, bound: Bound | None) -> Self:
        """The confidence of that end of an interval."""
        return cls(round((1 + two_sided) / 2, 12) if bound else two_sided, bound)

    @property
    def two_sided(self) -> float:
        """The level of the interval that has the bound as one of its ends."""
        return round(2 * self.level - 1, 12) if self.bound else self.level

    @property
    def mirrored(self) -> "Confidence":
        """The same statement, about the hazard or the share failed."""
        return Confidence(self.level, self.bound and BOUNDS[self.bound == "lower"])

    @property
    def percent(self) -> str:
        return format_level(self.level)

    def name(self, two_sided: str = "interval") -> str:
        """'95% interval', or '90% lower bound'."""
        return f"{self.percent} {f'{self.bound} bound' if self.bound else two_sided}"

    def kept(self, interval: Interval) -> Interval:
        """For drawing: the end that a one-sided bound leaves open is moved to the estimate."""
        open_end = {"lower": "upper", "upper": "lower"}.get(self.bound or "")
        return interval._replace(**{open_end: interval.estimate}) if open_end else interval

    def columns(self, lower: End, upper: End) -> dict[str, End]:
        """The ends that count, under a table's headings."""
        if self.bound:
            return {self.name(): lower if self.bound == "lower" else upper}
        return {f"Lower {self.percent}": lower, f"Upper {self.percent}": upper}


USUAL = Confidence()
