"""Tables of results: short numbers on the page, and full ones in the downloads."""

from collections.abc import Mapping, Sequence
from numbers import Integral, Real

import pandas as pd
import streamlit as st

from lifetimes_core.formatting import format_number
from pages.widgets.downloads import table_downloads
from pages.widgets.frame import as_text

SCORE_MEANINGS = {
    "Result": "Only a model with a proper optimum has standard errors and can be recommended.",
    "−ℓ": "Minus the log-likelihood: how improbable the model makes the data.",
    "AIC": "Akaike's criterion: twice −ℓ, plus 2 for each parameter.",
    "ΔAIC": "The AIC less the lowest. Under 2 is about as good; over 10 is clearly worse.",
    "Weight": "The Akaike weight: the model's share of the support among those ranked.",
    "AICc": "AIC with a correction for small samples.",
    "BIC": "The Bayesian criterion, which penalises parameters more than AIC does.",
    "HQIC": "Hannan and Quinn's criterion, usually between AIC and BIC.",
    "KS": "Kolmogorov-Smirnov: the largest gap between the model's and the data's share failed.",
    "W*": "Cramér-von Mises, as papers print it: the squared gaps, added up.",
    "A*": "Anderson-Darling, as papers print it: like W*, with more weight in the tails.",
}
# What matters in these is the difference between rows, so they keep their decimals.
_DECIMALS = {"−ℓ": 3, "AIC": 2, "AICc": 2, "BIC": 2, "HQIC": 2, "ΔAIC": 2, "Weight": 3}
_DECIMALS |= dict.fromkeys(["KS", "W*", "A*", "Textbook KS p", "Bootstrap KS p"], 4)
_DECIMALS["Ratio a"] = 6
_MOST_ROWS_IN_SIGHT = 11
# On a phone a table scrolls sideways, rather than squeeze its sentences to a word a line.
_UNSQUEEZED = (
    "<style>@media (max-width: 640px) "
    "{.stTable td p {width: max-content; max-width: 18rem}}</style>"
)


def _shown(value: object, heading: str) -> str:
    if pd.isna(value):
        return "–"
    if isinstance(value, Integral):
        return f"{value:,}"
    if not isinstance(value, Real):
        return str(value)
    if heading in _DECIMALS and abs(float(value)) < 1e8:
        # A paper's 1178.5 must not read as 1178.500.
        short = heading in ("−ℓ", "AIC") and value == round(float(value), 1)
        return f"{value:,.{1 if short else _DECIMALS[heading]}f}".replace("-", "−")
    return format_number(float(value), 2 if "p-value" in heading else 4)


def show_table(table: pd.DataFrame, name: str | None = None) -> None:
    """A short table whose text wraps. With a `name` for its files, it can be downloaded."""
    cells = {as_text(h): [as_text(_shown(v, h)) for v in table[h]] for h in table.columns}
    st.html(_UNSQUEEZED)
    st.table(pd.DataFrame(cells), border="horizontal", hide_index=True)
    if name:
        table_downloads(table, name)


def show_grid(
    table: pd.DataFrame, name: str, meanings: Mapping[str, str], first: Sequence[str]
) -> None:
    """A long table that scrolls, and sorts by a click on a heading. `first` are kept in sight."""
    formats = {h: lambda value, h=h: _shown(value, h) for h in table.columns}
    columns = {
        heading: st.column_config.Column(
            help=meanings.get(heading), pinned=index == 0, width=None if index else 180
        )
        for index, heading in enumerate(table.columns)
    }
    st.dataframe(
        table.style.format(formats),
        height=35 * (min(len(table), _MOST_ROWS_IN_SIGHT) + 1) + 3,
        hide_index=True,
        column_order=[h for h in dict.fromkeys([*first, *table.columns]) if h in table],
        column_config=columns,
        placeholder="–",
    )
    table_downloads(table, name)
