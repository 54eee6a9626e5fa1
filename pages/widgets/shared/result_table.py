"""Tables of results: short numbers on the page, and full ones in the downloads."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from lifetimes_core.export.cells import cell_text, digits_of
from pages.widgets.shared.downloads import table_downloads
from pages.widgets.shared.frame import as_text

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
_MOST_ROWS_IN_SIGHT = 11
_MOST_CELLS_STYLED = 20_000
# On a phone a wide table scrolls sideways, rather than squeeze its sentences to a word a line.
_UNSQUEEZED = (
    "<style>@media (max-width: 640px) {.stTable tr:has(td:nth-child(4)) p {width: max-content}"
    ".stTable td p {max-width: 18rem} .stTable td:first-child p {max-width: 8rem}}</style>"
)


def _shown(value: object, heading: str, digits: int = 4) -> str:
    # A paper's 1178.5 must not read as 1178.500.
    if heading in ("−ℓ", "AIC") and isinstance(value, float) and value == round(value, 1):
        return f"{value:,.1f}".replace("-", "−") if abs(value) < 1e8 else cell_text(value)
    return cell_text(value, heading, digits)


def show_table(
    table: pd.DataFrame,
    name: str | None = None,
    caption: str = "",
    columns: Sequence[str] | None = None,
) -> None:
    """A short table whose text wraps. With a `name` for its files, it can be downloaded.

    `caption` and `columns` are for its LaTeX.
    """
    cells = {as_text(h): [as_text(_shown(v, h)) for v in table[h]] for h in table.columns}
    st.html(_UNSQUEEZED)
    st.table(pd.DataFrame(cells), border="horizontal", hide_index=True)
    if name:
        table_downloads(table, name, caption, columns)


def show_grid(
    table: pd.DataFrame,
    name: str,
    meanings: Mapping[str, str],
    first: Sequence[str],
    caption: str = "",
    columns: Sequence[str] | None = None,
) -> None:
    """A long table that scrolls, and sorts by a click on a heading. `first` are kept in sight."""
    formats = {h: lambda value, h=h: _shown(value, h, digits_of(table)) for h in table.columns}
    settings = {
        heading: st.column_config.Column(
            help=meanings.get(heading), pinned=index == 0, width=None if index else 180
        )
        for index, heading in enumerate(table.columns)
    }
    st.dataframe(
        # A styler refuses a very long table, whose numbers are then shown as they are.
        table.style.format(formats) if table.size <= _MOST_CELLS_STYLED else table,
        height=35 * (min(len(table), _MOST_ROWS_IN_SIGHT) + 1) + 3,
        hide_index=True,
        column_order=[h for h in dict.fromkeys([*first, *table.columns]) if h in table],
        column_config=settings,
        placeholder="–",
    )
    table_downloads(table, name, caption, columns)
