"""One model fitted to each group, and whether one fit would serve them all."""

from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from lifetimes_core.arrays import Progress
from lifetimes_core.engine.splines import model_for
from lifetimes_core.explain.by_group import fit_groups
from lifetimes_core.explain.covariates.groups import labelled
from lifetimes_core.explain.covariates.phrases import in_unit, percent
from lifetimes_core.plots.fit_curves import group_figures
from lifetimes_core.regression.groups import GroupComparison
from pages.widgets.compare.state import Workspace
from pages.widgets.fit.model_names import by_family, model_label, with_family
from pages.widgets.shared.charts import saved_together, show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import show_table

_SHARES = (0.01, 0.1, 0.5, 0.9)


def show_model_per_group(space: Workspace, groups: GroupComparison) -> None:
    chosen, axis, level = space.choices.groups, space.axis, space.choices.level
    assert chosen is not None
    panel = st.expander(
        "One model per group", chosen.model is not None, key=space.key("each"), on_change="rerun"
    )
    if not panel.open:
        space.choose(groups=replace(chosen, model=None))
        return
    models, start = by_family(filter(None, [chosen.model])), chosen.model or "weibull"
    row, shares = panel.container(horizontal=True), sorted({*_SHARES, chosen.share})
    model = row.selectbox(
        "Model", models, models.index(start), with_family, space.key("each_model"), width=320
    )
    share = row.segmented_control(
        "Time by which this share has failed",
        shares,
        default=chosen.share,
        format_func=percent,
        required=True,
        key=space.key("each_share"),
    )
    space.choose(groups=replace(chosen, model=model, share=share))

    def fit(progress: Progress) -> tuple[list[pd.DataFrame], dict[str, go.Figure]]:
        sample = labelled(groups, chosen.names)
        fits = fit_groups(sample, model_for(sample, model), progress=progress)
        tables = [fits.tests, fits.table, fits.lives(share, level, progress)]
        return tables, group_figures(sample, fits.fits, axis)

    key = "each", chosen.column, *chosen.names.items(), model, share, level, axis
    with panel:
        (tests, estimates, lives), figures = remembered(space.data, key, "Fitting each group", fit)
        show_table(tests, "group_tests", "Tests that the groups share one distribution")
        st.caption(
            "The likelihood-ratio test assumes the model, and the log-rank test assumes none."
        )
        with saved_together("fits_by_group"):
            for column, (name, figure) in zip(st.columns(2), figures.items(), strict=True):
                with column:
                    show_chart(figure, f"fitted_{name}_by_group", save=False)
        if groups.sample.has_late_entry:
            st.caption(as_text("Each survival curve starts from 1 at its group's earliest entry."))
        show_table(estimates, "groups", f"{model_label(model)}, fitted to each group")
        heading = in_unit(f"{percent(share)} failed by", space.data.unit)
        show_table(lives.rename(columns={"Estimate": heading}), "group_lives", heading)
