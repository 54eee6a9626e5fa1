"""The chosen model fitted to each group, and whether the groups differ."""

import streamlit as st

from lifetimes_core.explain.by_group import fit_groups
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.plots.fit_curves import group_figures
from pages.widgets.fit.analysis import Analysis
from pages.widgets.shared.frame import as_text, show_chart
from pages.widgets.shared.result_table import show_table

_SHARES = {0.01: "1% (B1)", 0.1: "10% (B10)", 0.5: "50% (median)", 0.9: "90%"}


def show(analysis: Analysis) -> None:
    sample, axis = analysis.data.sample, analysis.axis
    if sample.group is None:
        st.info(
            "These data have no groups. To compare treatments or suppliers, upload a file with a "
            "column that names them, and pick it as the Group under Preview and settings. For an "
            "example, choose the leukaemia remission trial."
        )
        return
    fit = analysis.fit
    groups = analysis.of_fit(
        "groups",
        "Fitting each group",
        lambda progress: fit_groups(sample, fit.model, fit.fixed, progress),
    )
    st.markdown("**Do the groups differ?**")
    show_table(groups.tests, "group_tests")
    st.caption(
        "The likelihood-ratio test assumes the model, and the log-rank test assumes none. A "
        "p-value under 0.05 is evidence of a difference."
    )
    figures = analysis.of_fit(
        ("group charts", axis), "Drawing", lambda _: group_figures(sample, groups.fits, axis)
    )
    for column, (name, figure) in zip(st.columns(2), figures.items(), strict=True):
        with column:
            show_chart(figure, f"{name}_by_group")
    if sample.has_late_entry:
        st.caption("Each survival curve starts from 1 at its own group's earliest entry.")
    st.markdown(f"**{as_text(fit_label(fit))}**, fitted to each group by maximum likelihood.")
    show_table(groups.table, "groups")
    share = st.segmented_control(
        f"Time by which this share has failed ({as_text(analysis.data.unit)})",
        list(_SHARES),
        default=0.1,
        format_func=_SHARES.__getitem__,
        required=True,
        key="fit_group_share",
        persist_state="session",
    )
    lives = analysis.of_fit(
        ("group lives", share), "Finding intervals", lambda bar: groups.lives(share, progress=bar)
    )
    show_table(lives, "group_lives")
