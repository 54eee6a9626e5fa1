"""One geometric process for all the systems of a fleet, each starting from its own first gap."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.caching import cached_property
from lifetimes_core.distributions.model import Model
from lifetimes_core.engine.criteria import MLE
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, format_number
from lifetimes_core.inference.estimate import Estimate, Status
from lifetimes_core.inference.readable import ReadableFit, estimates_table
from lifetimes_core.processes.estimators import estimate_at_ratio, estimate_histories, fewest_gaps
from lifetimes_core.processes.gaps import RATIO, Order
from lifetimes_core.processes.likelihood import DRIFT, with_drift
from lifetimes_core.processes.trend import LEVEL, RatioTest, ratio_test
from lifetimes_core.samples.fleet import Fleet, same_age_notes
from lifetimes_core.samples.sample import Sample


@dataclass(frozen=True, eq=False, repr=False)
class FleetGeometricFit(ReadableFit):
    """Gaps shrink from one repair to the next if `ratio` is above 1. `params` are the first gap's.

    It takes the systems to be alike. If some fail more often than others, they supply most of the
    later gaps, and the ratio comes out too high.
    """

    fleet: Fleet
    model: Model
    ratio: float
    params: dict[str, float]
    loglik: float
    status: Status

    @property
    def n_params(self) -> int:
        return len(self.params) + 1

    @property
    def stderr(self) -> dict[str, float]:
        errors = dict(self._estimate.stderr)
        drift = errors.pop(DRIFT.name)
        return {RATIO.name: self.ratio * drift / self._gaps[1].span, **errors}

    @property
    def table(self) -> pd.DataFrame:
        return estimates_table({RATIO.name: self.ratio, **self.params}, self.stderr)

    @property
    def notes(self) -> tuple[str, ...]:
        irregular = ("The fit is not at a regular optimum, so its figures are rough.",)
        _, length, repaired = self.fleet.whole_spells()
        late = (
            "A late watch starts part of the way through a gap, which is left out. The repairs "
            "before it are unknown, so the first whole gap is taken as that system's first.",
        )
        left_out = same_age_notes(int((repaired & (length == 0)).sum()))
        return (
            left_out + late * self.fleet.has_late_entry + irregular * (self.status != "converged")
        )

    def trend(self, level: float = 0.95) -> RatioTest:
        """The interval for the ratio, and the test against repairs that are as good as new."""
        gaps, order = self._gaps
        renewal = estimate_at_ratio(self.model, MLE, np.log(gaps.lower)[None], np.zeros(1), order)
        loglik = -float(renewal.criterion[0])
        return ratio_test(self._estimate, self.ratio, loglik, order, LEVEL.checked(level))

    @cached_property
    def _gaps(self) -> tuple[Sample, Order]:
        return _gaps_of(self.fleet)

    @cached_property
    def _estimate(self) -> Estimate:
        gaps, order = self._gaps
        plain = Estimate(self.model, gaps, MLE.name, self.params, -self.loglik, self.status, "")
        return with_drift(plain, self.ratio, order)

    def _summary(self) -> list[str]:
        return [
            f"Geometric process ({self.model.label}), fitted to {self.fleet.describe()}",
            f"Status: {self.status}. Log-likelihood {format_number(self.loglik, 7)}",
            *self.fleet.notes,
            *self.notes,
        ]


def _gaps_of(fleet: Fleet) -> tuple[Sample, Order]:
    owner, length, repaired = fleet.whole_spells()
    owner, repaired, length = owner[length > 0], repaired[length > 0], length[length > 0]
    if not len(owner):
        raise DataError("Too few gaps: the log has no whole gap between repairs.")
    steps = np.arange(len(owner)) - np.searchsorted(owner, owner)
    return Sample(length, repaired), Order(steps, repaired)


def fit_geometric(fleet: Fleet, model: Model) -> FleetGeometricFit:
    gaps, order = _gaps_of(fleet)
    if gaps.n_events < fewest_gaps(model):
        raise DataError(
            f"Too few gaps: the log has {counted(gaps.n_events, 'gap')} between repairs, and a "
            f"geometric process with the {model.label} model needs at least {fewest_gaps(model)}."
        )
    if not order.steps[order.failed].any():
        raise DataError(
            "No system was repaired twice, so one gap cannot be compared with the next."
        )
    found = estimate_histories(model, MLE, gaps.lower[None], order)
    if found.status.item() == "failed":
        raise DataError(f"A geometric process with the {model.label} model could not be fitted.")
    params = {name: float(values[0]) for name, values in found.params.items()}
    ratio, loglik = params.pop(RATIO.name), -float(found.criterion[0])
    return FleetGeometricFit(fleet, model, ratio, params, loglik, found.status.item())
