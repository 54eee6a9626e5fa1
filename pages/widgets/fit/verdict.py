"""The verdict at the top of the Fit page, and the links that carry a fit to other pages."""

import streamlit as st

from lifetimes_core import Fit
from lifetimes_core.explain.verdict import Verdict
from lifetimes_core.plots.shape_style import shape_style
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to

_MARKS = {
    True: ":green[:material/check_circle:]",
    False: ":red[:material/cancel:]",
    None: ":gray[:material/help:]",
}
_EXPLANATIONS = (
    "AIC scores a model's fit, less a penalty for each parameter. Lower is better, and a "
    "difference under 2 means little.",
    "The hazard is the rate of failure among the units that have lasted so far.",
    "The test refits samples simulated from the model. p is the share of them that lie as far "
    "from their fit as your data do. A p of 0.05 or less counts against the model.",
)


def show_verdict(verdict: Verdict) -> None:
    if verdict.fit is None:
        st.warning(as_text(verdict.choice), icon=":material/warning:")
        return
    marks = "", shape_style(verdict.pattern).arrows, _MARKS[verdict.passed]
    st.html("<style>.st-key-verdict p {line-height: 1.3}</style>")
    with st.container(border=True, gap="xsmall", key="verdict"):
        for column, finding, mark, explanation in zip(
            st.columns(3), verdict.findings, marks, _EXPLANATIONS, strict=True
        ):
            with column.container(gap=None):
                st.markdown(
                    f"{mark} **{as_text(finding.headline)}**", help=explanation, width="content"
                )
                st.markdown(f":small[{as_text(finding.detail)}]")
        if verdict.warnings:
            lines = (f":orange[:material/warning:] :small[{as_text(w)}]" for w in verdict.warnings)
            st.markdown("  \n".join(lines))


def fit_links(fit: Fit) -> None:
    """Two links, for a horizontal container."""
    query = {"model": fit.model.name, **{name: repr(value) for name, value in fit.params.items()}}
    link_to(f"Open this {as_text(fit.model.label)} fit in Explore", "pages/explore.py", query)
    study = query | {"n": str(fit.sample.n)}
    link_to("Which estimator is best for it?", "pages/estimators.py", study)
