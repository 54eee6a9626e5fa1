"""Whether the model fits, and whether a simpler one would do."""

import streamlit as st

from lifetimes_core.explain.wording import fit_label, format_pvalue, goodness_table, sub_model_table
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.goodness import TEXTBOOK_CAVEAT
from lifetimes_core.inference.resampling import can_imitate
from pages.widgets.fit.analysis import Analysis
from pages.widgets.shared.frame import as_text, reporting_errors
from pages.widgets.shared.result_table import show_table

_SUB_MODEL_REPLICATES = 199


def show(analysis: Analysis) -> None:
    st.markdown(f"**Does {as_text(fit_label(analysis.fit))} fit the data?**")
    with reporting_errors():
        _tests_of_fit(analysis)
    st.markdown("**Would a simpler model do?**")
    _sub_models(analysis)


def _for_this_fit(analysis: Analysis, name: str) -> str:
    """A widget's key. A long bootstrap that was asked of one fit must not start for the next."""
    return f"fit_{name}_{analysis.data.key[:12]}_{analysis.fit.model.name}_{analysis.fit.method}"


def _tests_of_fit(analysis: Analysis) -> None:
    verdict = analysis.verdict()
    if verdict.goodness is None:
        st.info(as_text(verdict.adequacy))
        return
    quick = verdict.goodness.replicates
    replicates = st.segmented_control(
        "Bootstrap samples",
        [199, 999, 9999],
        default=quick or None,
        required=bool(quick),
        format_func="{:,}".format,
        key=_for_this_fit(analysis, "replicates"),
        help="Each is simulated from the fit, censored like the data, and refitted. More samples "
        "give a steadier p-value, and take longer.",
        persist_state="session",
    )
    if replicates and replicates != quick:
        verdict = analysis.verdict(replicates)
    goodness = verdict.goodness
    assert goodness is not None
    st.markdown(as_text(verdict.adequacy))
    show_table(goodness_table(goodness), "goodness_of_fit")
    notes = list(goodness.notes)
    if not goodness.replicates:
        notes.append("For p-values, choose a number of bootstrap samples. It may take a while.")
    else:
        notes.append(
            f"Of {goodness.replicates:,} refits, {goodness.failed_replicates:,} failed, and "
            f"{goodness.limit_replicates:,} had no finite optimum but were kept."
        )
    if len(analysis.comparison.fits) > 1 and analysis.fit is analysis.comparison.recommended:
        notes.append("A model picked as the best of many passes more easily than one named before.")
    st.caption(as_text(" ".join(notes)))
    if goodness.ks_textbook_pvalue is not None:
        stars = f"W* = {format_number(goodness.w_star)}, A* = {format_number(goodness.a_star)}"
        textbook = f"textbook KS {format_pvalue(goodness.ks_textbook_pvalue)}"
        st.caption(as_text(f"As papers print them: {stars}, {textbook}. {TEXTBOOK_CAVEAT}"))


def _sub_models(analysis: Analysis) -> None:
    fit = analysis.fit
    if not fit.model.sub_models:
        st.caption("No simpler model here is a special case of this one. Compare them by AIC.")
        return
    if fit.method != "mle" or fit.fixed:
        st.caption("That test needs a maximum-likelihood fit with no parameter held fixed.")
        return
    by_bootstrap = can_imitate(fit.sample) and st.toggle(
        f"Find the p-values from {_SUB_MODEL_REPLICATES} bootstrap samples (slower)",
        key=_for_this_fit(analysis, "sub_bootstrap"),
    )
    replicates = _SUB_MODEL_REPLICATES if by_bootstrap else 0
    tests = analysis.of_fit(
        ("sub-models", replicates),
        "Testing the simpler models",
        lambda progress: fit.sub_model_tests(replicates, progress=progress),
    )
    show_table(sub_model_table(tests), "sub_model_tests")
    st.caption(
        "A likelihood-ratio test against each special case. A p-value under 0.05 means that the "
        "extra parameters earn their place."
    )
