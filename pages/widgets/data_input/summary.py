"""A sample's summary statistics, and the test for more than one peak."""

import pandas as pd
import streamlit as st

from lifetimes_core import DataError, Sample
from lifetimes_core.analyses.data import Data
from lifetimes_core.explain.wording import format_pvalue
from lifetimes_core.formatting import format_number
from lifetimes_core.samples.dip import dip_test
from lifetimes_core.samples.summary import summarise
from pages.widgets.shared.cached import cached
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.result_table import show_table


def show_summary(data: Data) -> None:
    summary = cached(data, "summary", "Summing up", lambda _: summarise(data.sample))
    show_table(pd.DataFrame([summary.formatted()]))
    dip = cached(data, "dip", "Looking for peaks", lambda _: _dip_in_words(data.sample))
    st.caption(as_text(" ".join([f"{data.quantity} ({data.unit}).", *summary.notes, dip])))


def _dip_in_words(sample: Sample) -> str:
    try:
        dip = dip_test(sample)
    except DataError as error:
        return str(error)
    figures = f"dip = {format_number(dip.statistic, 3)}, {format_pvalue(dip.pvalue)}"
    return f"Hartigan's dip test ({figures}): {dip.text}"
