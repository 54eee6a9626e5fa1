"""Fitting one process to all the systems of a fleet."""

from typing import Literal, overload

from lifetimes_core.distributions.model import Model
from lifetimes_core.distributions.registry import get_model
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.processes.fleet_geometric import FleetGeometricFit, fit_geometric
from lifetimes_core.processes.fleet_power_law import FleetFit, fit_power_law
from lifetimes_core.samples.fleet import Fleet

FLEET_MODEL = "weibull"


@overload
def fit_fleet(fleet: Fleet, process: Literal["power_law"] = ...) -> FleetFit: ...
@overload
def fit_fleet(
    fleet: Fleet, process: Literal["geometric"], model: str | Model = ...
) -> FleetGeometricFit: ...
def fit_fleet(
    fleet: Fleet, process: str = "power_law", model: str | Model = FLEET_MODEL
) -> FleetFit | FleetGeometricFit:
    """One process for the recurrent events of several repairable systems.

    Args:
        fleet: a Fleet.
        process: "power_law" (the Crow-AMSAA Poisson process) or "geometric".
        model: for the geometric process, the law of the first gap.

    >>> fleet = Fleet(list("AAAABBB"), [40, 75, 88, 90, 70, 110, 120], [1, 1, 1, 0, 1, 1, 0])
    >>> round(fit_fleet(fleet).shape, 2)
    2.46
    """
    if not isinstance(fleet, Fleet):
        raise DataError("Give a Fleet: Fleet(system, age, event), or read_fleet(path).")
    if process == "geometric":
        return fit_geometric(fleet, get_model(model))
    if process != "power_law":
        raise unknown_name("process", process, ["power_law", "geometric"])
    return fit_power_law(fleet)
