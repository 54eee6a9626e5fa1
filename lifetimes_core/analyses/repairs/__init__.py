"""Repairable systems: the trend in one system's failures or a fleet's repairs, and the next."""

from collections.abc import Iterator

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.registry import Analysis, Medium
from lifetimes_core.analyses.repairs.fleet import FleetResult, fleet_sections
from lifetimes_core.analyses.repairs.history import HistoryResult, fit_history, history_sections
from lifetimes_core.analyses.repairs.options import RepairOptions, check
from lifetimes_core.analyses.repairs.script import script
from lifetimes_core.arrays import Progress
from lifetimes_core.document.blocks import Section
from lifetimes_core.processes.fleets import fit_fleet


def run(
    data: Data, options: RepairOptions, _: Progress | None = None
) -> HistoryResult | FleetResult:
    if data.fleet is None:
        return fit_history(data, options)
    return FleetResult(data, options, fit_fleet(data.fleet))


def sections(result: HistoryResult | FleetResult, _: Medium) -> Iterator[Section]:
    return fleet_sections(result) if isinstance(result, FleetResult) else history_sections(result)


ANALYSIS = Analysis("repairable", "repairs", "repairs", RepairOptions, run, sections, script, check)
