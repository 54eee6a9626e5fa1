"""What can be chosen about a repair history or a fleet, on the page or in the command."""

from dataclasses import dataclass
from typing import Self

from lifetimes_core.export.fleet import FleetReview
from lifetimes_core.export.history import History
from lifetimes_core.export.saved_analysis import Choices
from lifetimes_core.export.told import Told
from lifetimes_core.processes.estimators import PROCESS_METHODS
from lifetimes_core.processes.fleets import FLEET_MODEL
from lifetimes_core.processes.geometric import DEFAULT_MODEL
from lifetimes_core.samples.fleet import Fleet
from lifetimes_core.samples.sample import Sample

MOST_AHEAD = 20


@dataclass(frozen=True)
class RepairChoices:
    """`method` and `failures_ahead` are for one system, and `horizon` and `system` for a fleet."""

    model: str | None = None
    method: str = "mle"
    failures_ahead: int = 5
    horizon: float | None = None
    system: str | None = None
    level: float = 0.95

    @classmethod
    def from_saved(cls, saved: Choices) -> Self:
        return cls(
            saved.text("model"),
            saved.one_of("method", PROCESS_METHODS, cls.method),
            saved.whole("failures_ahead", cls.failures_ahead, 1, MOST_AHEAD),
            saved.number("horizon", low=0),
            saved.text("system"),
        )

    def history(self, gaps: Sample, unit: str | None) -> History:
        return History.of(gaps, self.model or DEFAULT_MODEL, self.method, unit, self.level)

    def review(self, fleet: Fleet, unit: str | None) -> FleetReview:
        model = self.model or FLEET_MODEL
        return FleetReview(fleet, unit, model, self.horizon, self.system, self.level)

    def everything(self, log: Sample | Fleet, unit: str | None) -> dict[str, Told]:
        if isinstance(log, Fleet):
            return self.review(log, unit).everything()
        return self.history(log, unit).everything(self.failures_ahead)
