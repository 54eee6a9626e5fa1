"""A fleet's repairs, worked out and told part by part."""

from dataclasses import dataclass

from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.field import fleet as words
from lifetimes_core.explain.field import forecast
from lifetimes_core.explain.field.account import p_value
from lifetimes_core.explain.field.history import HEADLINES
from lifetimes_core.export.told import Told, told_or_reason
from lifetimes_core.plots.fleet import events_figure, mcf_figure
from lifetimes_core.plots.planning import counts_ahead_figure
from lifetimes_core.plots.repairs import gaps_figure
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.processes.fleets import FLEET_MODEL, fit_fleet
from lifetimes_core.processes.geometric import fit_geometric_process
from lifetimes_core.samples.fleet import Fleet


@dataclass(frozen=True, eq=False)
class FleetReview:
    """`model` is the first gap's in a geometric process, and `system` is picked out."""

    fleet: Fleet
    unit: str | None = None
    model: str = FLEET_MODEL
    horizon: float | None = None
    system: str | None = None
    level: float = 0.95

    @property
    def _fit(self) -> FleetFit:
        return fit_fleet(self.fleet)

    @property
    def _horizon(self) -> float:
        return forecast.checked_horizon(self.horizon, self.fleet.watched_to)

    def overview(self) -> Told:
        fit = self._fit
        figures = {
            "repair_events": events_figure(self.fleet, self.unit, self.system),
            "mean_cumulative_function": mcf_figure(
                self.fleet, fit, self.unit, self.system, self.level
            ),
        }
        return Told(words.fleet_account(fit, self.unit, self.level), figures)

    def forecast(self) -> Told:
        fit, horizons = self._fit, forecast.horizons_around(self._horizon)
        curve = fit.repairs_within(horizons, self.level)
        account = words.repairs_ahead_account(fit, self._horizon, curve, self.unit, self.level)
        figure = counts_ahead_figure(horizons, curve, "Repairs", self.unit, Confidence(self.level))
        return Told(account, {"repairs_ahead": figure})

    def power_law(self) -> Told:
        return Told(words.power_law_account(self._fit, self.unit, self.level))

    def geometric(self) -> Told:
        fit = fit_fleet(self.fleet, "geometric", self.model)
        return Told(words.geometric_account(fit, self._fit.systems_differ, self.level))

    def one_system(self) -> Told:
        system, figures = str(self.system), {}
        try:
            own = fit_geometric_process(self.fleet.gaps(system), self.model)
            trend = own.trend(self.level)
            figures["system_gaps"] = gaps_figure(own, self.unit)
            alone = (
                f"From its own gaps alone: {HEADLINES[trend.verdict]} "
                f"{trend.text.removesuffix('.')} (p {p_value(trend.lr_pvalue, '= ')})."
            )
        except DataError as error:
            alone = f"It cannot show a trend of its own. {error}"
        account = words.system_account(
            self._fit, system, self._horizon, alone, self.unit, self.level
        )
        return Told(account, figures)

    def everything(self) -> dict[str, Told]:
        """By its key in JSON."""
        told = {"trend": self.overview(), "forecast": self.forecast()}
        if self.system is not None:
            told["system"] = self.one_system()
        geometric = told_or_reason("Geometric process", self.geometric)
        return told | {"power_law": self.power_law(), "geometric": geometric}
