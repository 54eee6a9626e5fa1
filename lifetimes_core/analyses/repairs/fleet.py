"""A fleet's repairs: their trend, how often they come, and how many lie ahead."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from lifetimes_core.analyses.counts_ahead import round_number
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.repairs import parts
from lifetimes_core.analyses.repairs.options import RepairOptions
from lifetimes_core.arrays import Array
from lifetimes_core.document.blocks import (
    Aside,
    Chart,
    Lead,
    Section,
    Table,
    answer_section,
    section_or_reason,
)
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import (
    counted,
    format_interval,
    format_level,
    format_number,
    format_pvalue,
    format_time,
    listed,
)
from lifetimes_core.plots.fleet import events_figure, mcf_figure
from lifetimes_core.plots.repairs import gaps_figure
from lifetimes_core.processes.fleet_power_law import FleetFit
from lifetimes_core.processes.fleets import fit_fleet
from lifetimes_core.processes.geometric import fit_geometric_process
from lifetimes_core.processes.trend import describe_step

_FEW_REPAIRS = 10
_FINDINGS = {
    "deteriorating": "Repairs come closer together as a system ages",
    "improving": "Repairs come further apart as a system ages",
    "unclear": "The repairs could be coming at a steady rate",
}


@dataclass(frozen=True, eq=False)
class FleetResult:
    data: Data
    options: RepairOptions
    fit: FleetFit

    @property
    def horizon(self) -> float:
        return self.options.horizon or parts.horizon_for(self.fit.fleet)

    @property
    def tabled_ages(self) -> Array:
        fleet = self.fit.fleet
        first, last = float(fleet.watched_from.min()), float(fleet.watched_to.max())
        step = round_number((last - first) / 6)
        return np.append(step * np.arange(first // step + 1, math.ceil(last / step - 1e-9)), last)


def fleet_sections(result: FleetResult) -> Iterator[Section]:
    yield trend_section(result)
    yield forecast_section(result)
    if result.options.system is not None:
        yield system_section(result)
    yield power_law_section(result)
    yield section_or_reason("geometric", "Geometric process", partial(geometric_section, result))


def trend_section(result: FleetResult) -> Section:
    fit, fleet, unit = result.fit, result.fit.fleet, result.data.unit
    level, picked = result.options.level, result.options.system
    trend, between = fit.trend(level), fit.time_between_failures(level=level)
    shapes, p = fit.shape_interval(level), trend.lewis_robinson_pvalue
    finding = f"{_FINDINGS[trend.verdict]} ({format_pvalue(p)})"
    text = (
        f"{'There is too little to test a trend' if math.isnan(p) else finding}. At their present "
        f"ages, each system needs a repair about every {format_time(between.estimate, unit)} "
        f"({format_level(level)} interval {format_interval(*between[1:])})."
    )
    warnings = list(fit.notes)
    by_shape = "deteriorating" if shapes[0] > 1 else "improving" if shapes[1] < 1 else "unclear"
    if by_shape != trend.verdict:
        warnings.append(
            f"The power law's shape is {format_number(fit.shape, 3)} ({format_interval(*shapes)}), "
            "which says otherwise, so the evidence is mixed. It compares one system with another "
            "too, and is misled if the systems that fail more were watched for longer, or less "
            "long."
        )
    if fleet.n_events < _FEW_REPAIRS and trend.verdict == "unclear":
        warnings.append(f"With only {fleet.n_events} repairs, even a strong trend can go unseen.")
    footnote = (
        "The mean cumulative function is the number of repairs to an average system by each age, "
        "with Lawless and Nadeau's band. It bends upwards if the systems wear out. "
    )
    starts, ends = fleet.spans
    unwatched = zip([0, *ends], starts, strict=False)
    if holes := [format_interval(*hole, 6) for hole in unwatched if hole[1]]:
        footnote += f"It leaves out the ages at which no system was watched: {listed(holes)}. "
    footnote += parts.meaning_of_p(level)
    counts = {"systems": fleet.n_systems, "repairs": fleet.n_events, "verdict": trend.verdict}
    values = {**counts, **asdict(trend), "time_between_failures": between._asdict()}
    blocks = (
        replace(parts.VERDICTS[trend.verdict], text=text, warnings=warnings),
        Chart("repair_events", partial(events_figure, fleet, unit, picked)),
        Chart("mean_cumulative_function", partial(mcf_figure, fleet, fit, unit, picked, level)),
    )
    return answer_section("trend", "Trend", *blocks, Aside(footnote), values=values)


def forecast_section(result: FleetResult) -> Section:
    level, unit = result.options.level, result.data.unit
    return parts.repairs_ahead(result.fit, result.horizon, level, unit, "forecast")


def power_law_section(result: FleetResult) -> Section:
    fit, level, unit = result.fit, result.options.level, result.data.unit
    shapes, percent = fit.shape_interval(level), format_level(level)
    scale = (
        f"A system expects (age / scale)^shape repairs, and the scale is "
        f"{format_time(fit.scale, unit, 4)}."
        if fit.scale > 0
        else "The rate goes as age^(shape − 1). It cannot be carried back to new, so has no scale."
    )
    lead = Lead(
        f"The power law's shape is {format_number(fit.shape, 3)} ({percent} interval "
        f"{format_interval(*shapes)}).",
        f"Above 1 means wearing out, and below 1 improving. {scale}",
    )
    mcf = fit.fleet.mcf(result.tabled_ages, level)
    columns = {
        f"Age ({unit})" if unit else "Age": mcf.index,
        "Systems watched": fit.fleet.watched_at(mcf.index),
        "Repairs per system": mcf["mcf"].to_numpy(),
        "Standard error": mcf["stderr"].to_numpy(),
        f"{percent} from": mcf["lower"].to_numpy(),
        f"{percent} to": mcf["upper"].to_numpy(),
        "By the power law": fit.watched_mcf(mcf.index),
    }
    footnote = (
        "The verdict rests on the Lewis-Robinson test. It and Laplace's compare each system only "
        "with itself, and are positive when repairs come closer together."
    )
    by_shape = "Likelihood ratio of shape = 1", fit.lr_statistic, fit.lr_pvalue, "systems alike"
    values = parts.attributes(fit, "params", "stderr", "loglik", "dispersion", "lr_pvalue")
    values |= {"shape_interval": shapes, "mcf": mcf.reset_index().to_dict("records")}
    by_age = Table(pd.DataFrame(columns), "Mean cumulative function", "repairs_by_age")
    blocks = lead, parts.tests_table(fit.trend(level), by_shape), by_age, Aside(footnote)
    return answer_section("power_law", "Power law and tests", *blocks, values=values)


def geometric_section(result: FleetResult) -> Section:
    fit = fit_fleet(result.fit.fleet, "geometric", result.options.model_for(result.data))
    test = fit.trend(level := result.options.level)
    headline = f"Each gap is about {describe_step(fit.ratio)} than the one before it."
    text = parts.ratio_range(test.lower, test.upper, test.pvalue, level)
    text += ", if the systems are alike."
    if result.fit.systems_differ:
        headline = "These systems differ too much to share one geometric process."
        text = (
            "Some fail more often than chance explains. That alone makes later gaps look shorter, "
            "so the ratio below is no evidence of wear."
        )
    footnote = (
        f"A geometric process with {fit.model.label} gaps, in which wear comes with each repair "
        "and not with age. Each system's last gap counts as still running. Systems that fail more "
        "often than others supply most of the later gaps, which overstates the wear; the verdict "
        "does not rest on this fit."
    )
    found = parts.attributes(fit, "status", "ratio", "params", "stderr", "loglik")
    values = {"model": fit.model.name, **found, **test._asdict()}
    blocks = Lead(headline, text, warnings=fit.notes), parts.estimates_table(fit.table, fit.model)
    return answer_section("geometric", "Geometric process", *blocks, Aside(footnote), values=values)


def system_section(result: FleetResult) -> Section:
    fit, fleet, unit = result.fit, result.fit.fleet, result.data.unit
    system, level, chart = str(result.options.system), result.options.level, None
    place = fleet.place_of(system)
    try:
        own = fit_geometric_process(fleet.gaps(system), result.options.model_for(result.data))
        trend, chart = own.trend(level), Chart("system_gaps", partial(gaps_figure, own, unit))
        alone = (
            f"From its own gaps alone: {parts.VERDICTS[trend.verdict].headline} "
            f"{trend.text.removesuffix('.')} ({format_pvalue(trend.lr_pvalue)})."
        )
    except DataError as error:
        alone = f"It cannot show a trend of its own. {error}"
    repairs, age = int(fleet.repairs[place]), float(fleet.watched_to[place])
    began, ahead = fleet.watched_from[place], fit.repairs_within(result.horizon, level, system)
    usual, watched = float(fit.repairs_between(began, age)), format_time(age - began, unit)
    lead = Lead(
        f"System “{system}” has had {counted(repairs, 'repair')} in {watched}, "
        f"where the fleet's rate gives {format_number(usual, 2)}.",
        f"At that rate, expect about {format_number(ahead.estimate, 2)} more in the next "
        f"{format_time(result.horizon, unit)} ({ahead.lower:,.0f} to {ahead.upper:,.0f})."
        if fleet.in_service[place]
        else "It is scrapped, and will need no more.",
        alone,
    )
    ages = fleet.ages[fleet.owner == place]
    gaps = np.diff(ages, prepend=np.nan if began else 0)
    columns = {"Repair": np.arange(repairs) + 1, "Age": ages, "Gap": gaps}
    latest = Table(pd.DataFrame(columns).tail(_FEW_REPAIRS), "Its latest repairs", "one_system")
    blocks = lead, chart, latest if repairs else None
    values = {"system": system, "repairs": repairs, "age": age, "expected": usual}
    return answer_section(
        "system", "One system", *blocks, values=values | {"ahead": ahead._asdict()}
    )
