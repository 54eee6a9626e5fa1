"""Controls that both views have."""

from collections.abc import Mapping
from functools import partial
from typing import Any
from zlib import crc32

import streamlit as st

from lifetimes_core.analyses.compare import ANALYSIS
from lifetimes_core.analyses.compare.options import CompareOptions
from lifetimes_core.analyses.data import Data
from lifetimes_core.explain.covariates.groups import usual_name
from lifetimes_core.regression.columns import Column
from pages.widgets.shared.frame import as_text
from pages.widgets.state.control import Control
from pages.widgets.state.page_state import PageState

STATE = PageState(ANALYSIS)


def control_name(what: str, *about: str) -> str:
    """A column's or a level's own name may hold anything."""
    return f"compare_{what}_{crc32(ascii(about).encode()):x}"


def entry(
    place: str, column: str, value: Any, defaults: Mapping[str, Any] | None = None
) -> Control[Any]:
    """For one column in the mapping at `place`. The `defaults` stand while that is unset."""

    def change(new: Any) -> None:
        kept = STATE.options.get(place)
        STATE.change({place: {**((defaults or {}) if kept is None else kept), column: new}})

    return Control(control_name(place.rpartition(".")[2], column), value, change)


def pick_cause(data: Data, options: CompareOptions) -> None:
    label, causes = data.terms.mode.capitalize(), [*sorted(data.sample.modes), ""]
    Control("compare_cause", options.cause, STATE.control("cause").on_change)(
        st.selectbox, label, causes, format_func=lambda cause: cause or "Any", width=160
    )


def pick_reference(options: CompareOptions, column: Column, label: str) -> None:
    names, level = options.names.get(column.name, {}), options.reference.get(column.name)
    entry("reference", column.name, level or column.reference)(
        st.selectbox, label, column.levels, format_func=lambda v: names.get(v) or v, width=200
    )


def pick_names(options: CompareOptions, column: Column) -> None:
    def rename(level: str, name: str) -> None:
        names = STATE.options.names
        own = {**names.get(column.name, {}), level: name.strip()}
        STATE.change({"names": names | {column.name: {k: v for k, v in own.items() if v}}})

    for level in column.levels:
        usual = usual_name(column.name, level)
        name = options.names.get(column.name, {}).get(level, "")
        Control(control_name("name", column.name, level), name, partial(rename, level))(
            st.text_input, f"Name for {as_text(usual)}", max_chars=60, placeholder=usual
        )
