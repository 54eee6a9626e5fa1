"""`hazard-lab repairs`: the trend and the forecast for one repaired system, or for a fleet."""

import argparse
from typing import Any

from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import ANALYSIS
from lifetimes_core.analyses.repairs.options import RepairOptions
from lifetimes_core.cli.analysis import add_analysis_arguments, run_analysis
from lifetimes_core.cli.console import note
from lifetimes_core.cli.option_flags import with_flags
from lifetimes_core.errors import DataError
from lifetimes_core.reading.fleets import FLEET_ROLES

_READING = (
    *(*FLEET_ROLES, "failed", "history", "since", "until", "same_time", "scrapped", "unit"),
    *("day_first", "sheet", "layout", "where", "first_line", "transposed"),
    *("separator", "decimal", "header_line", "last_line", "encoding"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_analysis_arguments(parser, ANALYSIS, _READING)


def run(arguments: argparse.Namespace) -> None:
    run_analysis(ANALYSIS, arguments, _choose)


def _choose(data: Data, saved: RepairOptions, given: dict[str, Any]) -> RepairOptions:
    if not data.fleet and data.sample.is_complete:
        note("Note: The watch is taken to end at the last failure. If it went on, give --until.")
    if given.keys() & ({"method", "failures_ahead"} if data.fleet else {"system"}):
        raise DataError(
            "--method and --failures-ahead are for one system, and --pick for a fleet. This log is "
            f"of {'a fleet' if data.fleet else 'one system'}."
        )
    return with_flags(saved, given)
