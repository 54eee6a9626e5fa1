"""A data set's paper: its figures, alone or beside ours."""

import pandas as pd
import streamlit as st

from lifetimes_core import MODELS
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.fit.options import FitOptions
from lifetimes_core.plots.process_estimators import four_estimators_figure
from lifetimes_core.samples.datasets import Dataset, Publication
from lifetimes_core.studies.published import published_beside_ours, published_table
from pages.widgets.fit.links import fit_links
from pages.widgets.fit.state import result_of
from pages.widgets.shared.cached import Priority, cached
from pages.widgets.shared.charts import show_chart
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import SCORE_MEANINGS, show_table

_REPLICATES = 199
_MEANINGS = SCORE_MEANINGS | {
    "Textbook KS p": "The usual p-value of KS. It ignores that the parameters were fitted, and so "
    "is far too large.",
    "Bootstrap KS p": "The p-value of KS, from refitting simulated samples. It varies by chance.",
    "Ratio a": "Gaps shrink if it is above 1, and grow if it is below.",
    "MSE*": "The mean squared difference between the gaps and the fitted gaps.",
    "MPE": "The largest relative error of a fitted failure time.",
}


def show_printed(name: str, published: Publication) -> None:
    """The paper's table alone."""
    st.markdown(f"{as_text(published.paper)}.")
    table = published_table(published)
    show_table(table, f"{name}_printed", f"{published.paper}.")
    _show_differences(published)
    _show_key(table, published)


def show_published(dataset: Dataset, data: Data) -> None:
    published = dataset.published
    assert published is not None
    st.markdown(f"{as_text(published.paper)}. Ours are maximum-likelihood fits.")
    bootstrapped = "ks_bootstrap_pvalue" in published.fits[0].figures and st.toggle(
        f"Find our bootstrap p-values too, from {_REPLICATES} samples each",
        key="datasets_bootstrap",
    )
    replicates = _REPLICATES if bootstrapped else 0
    table = cached(
        data,
        ("published", replicates),
        "Fitting the paper's models",
        lambda progress: published_beside_ours(dataset, replicates, progress),
        Priority.RANKING,
    )
    caption = f"{dataset.title}: the published fits beside ours. {published.paper}."
    show_table(table, f"{dataset.name}_published", caption, [h for h in table if h != "Note"])
    _show_differences(published)
    st.caption(
        "Figures agree if they lie within 0.5% of each other, or differ only in the last printed "
        "digit, and −ℓ if within 0.005. Where the likelihood is nearly flat, different estimates "
        "fit equally well."
    )
    _show_key(table, published)
    model = published.fits[0].model
    if published.geometric_process:
        _show_estimators(dataset, data, model)
    else:
        with st.container(horizontal=True):
            fit_links(result_of(data, FitOptions()).single_fit(model))


def _show_estimators(dataset: Dataset, data: Data, model: str) -> None:
    figure = cached(
        data,
        "four estimators",
        "Fitting by each estimator",
        lambda _: four_estimators_figure(dataset.sample, model, dataset.unit),
    )
    show_chart(figure, "four_estimators")
    st.caption(
        "Each line adds up the mean gaps that one fit expects. The three modified estimators share "
        "their ratio, so their lines have one shape and may lie on each other."
    )


def _show_differences(published: Publication) -> None:
    if published.differences:
        st.markdown("\n".join(f"- {as_text(sentence)}" for sentence in published.differences))


def _show_key(table: pd.DataFrame, published: Publication) -> None:
    models = (MODELS[printed.model] for printed in published.fits)
    names = [f"**{m.label}**: {m.title}." for m in models if m.label.isupper()]
    notes = [f"**{as_text(h)}**: {as_text(_MEANINGS[h])}" for h in table if h in _MEANINGS]
    st.caption(" ".join([*names, *notes]))
