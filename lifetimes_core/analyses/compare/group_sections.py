"""Groups: a sentence, the figure for a journal, and one model fitted to each."""

from functools import cache

from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.arrays import Progress
from lifetimes_core.document.blocks import Aside, Block, Chart, Lead, Section, Table
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.by_group import fit_groups
from lifetimes_core.explain.covariates.groups import GroupText, labelled
from lifetimes_core.explain.covariates.phrases import in_unit
from lifetimes_core.formatting import format_level
from lifetimes_core.notes import worded
from lifetimes_core.plots.fit_curves import group_figures
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.groups import groups_figure
from lifetimes_core.regression.groups import GroupComparison


def groups_section(groups: GroupComparison, options: CompareOptions, axis: TimeAxis) -> Section:
    t = axis.terms
    time = groups.usual_time if options.groups.time is None else options.groups.time
    text = GroupText(groups, time, options.names.get(groups.column, {}), axis.unit, t)
    notes = [worded(note, t) for note in groups.notes]
    drawn = "survival" if groups.cause is None else "incidence"
    blocks: list[Block] = [
        Lead(text.levels, text.difference, warnings=text.cautions),
        *map(Aside, notes),
        Chart(f"{drawn}_by_group", lambda: groups_figure(groups, text.names, axis)),
        Table(text.table, f"{t.lifetimes.capitalize()} by {groups.column}", "group_figures"),
        Aside(text.caption),
    ]
    values = {
        **{name: getattr(groups, name) for name in ("column", "reference", "start")},
        "notes": notes,
        "time": time,
        "figures": groups.table(time).reset_index().to_dict("records"),
        "test": {"name": groups.test_name, **groups.test._asdict()},
        "proportional_hazards_p": groups.proportional_p,
        "crossing": groups.crossing and groups.crossing._asdict(),
        **dict.fromkeys(["fits", "likelihood_ratio"]),
    }
    return Section(f"Groups by {groups.column}", blocks, values)


def group_fits_section(
    groups: GroupComparison, options: CompareOptions, axis: TimeAxis, progress: Progress | None
) -> Section:
    t = axis.terms
    sample, share = labelled(groups, options.names.get(groups.column, {})), options.groups.share
    fits = fit_groups(
        sample, model_for(sample, options.groups.model or ""), progress=progress, terms=t
    )
    figures = cache(lambda: group_figures(sample, fits.fits, axis))
    heading = f"{fits.pooled.model.label}, fitted to each group"
    by_then = in_unit(f"{format_level(share)} {t.with_failure} by", axis.unit)
    lives = fits.lives(share, groups.level, progress).rename(columns={"Estimate": by_then})
    late = "Each survival curve starts from 1 at its group's earliest entry."
    blocks: list[Block] = [
        Table(fits.tests, "Tests that the groups share one distribution", "group_tests"),
        Aside("The likelihood-ratio test assumes the model, and the log-rank test assumes none."),
        Chart(
            "fitted_survival_by_group",
            lambda: figures()["survival"],
            late * sample.has_late_entry,
            panel_of="fits_by_group",
        ),
        Chart("fitted_hazard_by_group", lambda: figures()["hazard"], panel_of="fits_by_group"),
        Table(fits.table, heading, "groups"),
        Table(lives, f"The time by which {format_level(share)} have {t.failed}", "group_lives"),
    ]
    params = {label: fit.params for label, fit in fits.fits.items()}
    values = {"fits": params, "likelihood_ratio": fits.likelihood_ratio._asdict()}
    return Section(heading, blocks, values)
