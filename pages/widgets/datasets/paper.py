"""A bundled set's paper: the models that it compared, and its figures beside ours."""

import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.samples.datasets import Dataset
from lifetimes_core.studies.published import published_beside_ours
from pages.widgets.data_input.chooser import ChosenData
from pages.widgets.fit.analysis import single_fit
from pages.widgets.fit.controls import model_label
from pages.widgets.fit.verdict import fit_links
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.remembered import remembered
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_table

_WITHOUT_A_PAPER = ("exponential", "weibull", "lognormal")
_REPLICATES = 199
_MEANINGS = SCORE_MEANINGS | {
    "Textbook KS p": "The usual p-value of KS. It ignores that the parameters were fitted, and so "
    "is far too large.",
    "Bootstrap KS p": "The p-value of KS, from refitting simulated samples. It varies by chance.",
    "Ratio a": "Gaps shrink if it is above 1, and grow if it is below.",
    "MSE*": "The mean squared difference between the gaps and the fitted gaps.",
    "MPE": "The largest relative error of a fitted failure time.",
}


def model_choice(dataset: Dataset) -> list[str]:
    published = dataset.published
    return st.multiselect(
        "Models in the charts",
        list(MODELS),
        default=[fit.model for fit in published.fits] if published else _WITHOUT_A_PAPER,
        format_func=model_label,
        key=f"datasets_models_{dataset.name}",
        placeholder="Add models to the charts",
        label_visibility="collapsed",
        select_all=False,
        wrap=False,
        persist_state="session",
    )


def show_published(dataset: Dataset, data: ChosenData) -> None:
    published = dataset.published
    if published is None:
        st.markdown("No paper's comparison of models is recorded for this set.")
        return
    st.markdown(f"{as_text(published.paper)}. Ours are maximum-likelihood fits.")
    if published.differences:
        st.markdown("\n".join(f"- {as_text(sentence)}" for sentence in published.differences))
    bootstrapped = "ks_bootstrap_pvalue" in published.fits[0].figures and st.toggle(
        f"Find our bootstrap p-values too, from {_REPLICATES} samples each",
        key="datasets_bootstrap",
    )
    replicates = _REPLICATES if bootstrapped else 0
    table = remembered(
        data,
        ("published", replicates),
        "Fitting the paper's models",
        lambda progress: published_beside_ours(dataset, replicates, progress),
    )
    show_table(table, f"{dataset.name}_published")
    notes = [f"**{as_text(h)}**: {as_text(_MEANINGS[h])}" for h in table if h in _MEANINGS]
    st.caption(
        "Figures agree if they lie within 0.5% or 0.0002 of each other, and −ℓ if within 0.005. "
        "Where the likelihood is nearly flat, different estimates fit equally well."
    )
    models = (MODELS[printed.model] for printed in published.fits)
    names = [f"**{m.label}**: {m.title}." for m in models if m.label.isupper()]
    st.caption(" ".join([*names, *notes]))
    if not published.geometric_process:
        with st.container(horizontal=True):
            fit_links(single_fit(data, published.fits[0].model))
