"""The first screen: three lives, the hazard's shape, whether to trust it, and one large chart."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.finding import Caveat, Finding
from lifetimes_core.explain.outlook import TOO_SHORT
from lifetimes_core.inference.rounding import coarse_grid
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.rounding import DIRECTIONS
from pages.widgets.data_input.handover import set_rounding
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to

MOST_WARNINGS = 2
_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"
_MARKS = {
    True: ":green[:material/check_circle:]",
    False: ":red[:material/cancel:]",
    None: ":gray[:material/help:]",
}
_ROUNDINGS = {"down": "Down", "nearest": "To the nearest", "up": "Up"}


def answer_columns(wide: bool = False) -> tuple[DeltaGenerator, DeltaGenerator]:
    """A place for the words and one for the chart. A `wide` chart goes above the words."""
    st.html(_STYLE)
    if wide:
        page = st.container()
        chart, words = page.container(), page.container(width=640)
    else:
        words, chart = st.columns([2, 3], gap="medium")
    return words.container(gap="xsmall", key="answer"), chart.container(gap="xsmall")


def show_lives(result: FitResult) -> None:
    lives, _ = result.lives_and_risk
    st.html("".join(_row(answer, answer is lives.restricted_mean) for answer in lives))
    show_risk(result)


def _row(answer: Answer, is_minor: bool) -> str:
    meaning = answer.meaning if is_minor else answer.brief or answer.meaning
    return (
        f'<div class="life {"minor" * is_minor}">'
        f"<div><b>{escape(answer.label)}</b><small>{escape(meaning)}</small></div>"
        f'<div class="figures"><span class="value">{escape(answer.value)}</span>'
        f"<small>{escape(answer.interval)}</small></div></div>"
    )


def show_risk(result: FitResult) -> None:
    _, risk = result.lives_and_risk
    _show_finding(shape_style(risk.pattern).arrows if risk.pattern else "", risk.shape)
    if risk.plateau == TOO_SHORT:
        st.caption(as_text(TOO_SHORT.detail))
    elif risk.plateau:
        _show_finding("", risk.plateau)


def _show_finding(mark: str, finding: Finding) -> None:
    st.markdown(f"{mark} **{as_text(finding.headline)}.** {as_text(finding.detail)}")


def show_trust(result: FitResult) -> None:
    adequacy, caveats = result.trust
    _show_finding(_MARKS[adequacy.passed], adequacy.finding)
    # That groups which do not differ are pooled is said by the link to compare them.
    caveats = tuple(caveat for caveat in caveats if caveat.kind != "pooled")
    for caveat in caveats[:MOST_WARNINGS]:
        _show_caveat(result, caveat, ":orange[:material/warning:]")
    if rest := caveats[MOST_WARNINGS:]:
        with st.popover(f":small[{len(rest)} more to know]", type="tertiary"):
            for caveat in rest:
                _show_caveat(result, caveat, "")


def _show_caveat(result: FitResult, caveat: Caveat, mark: str) -> None:
    st.markdown(f"{mark} {as_text(caveat.text)} **{as_text(caveat.advice)}**")
    if caveat.kind == "rounded":
        step = coarse_grid(result.data.sample)
        with st.container(horizontal=True, gap="xsmall"):
            for direction, label in _ROUNDINGS.items():
                key, choice = f"fit_rounded_{direction}", (direction, step)
                st.button(label, key, DIRECTIONS[direction].capitalize(), set_rounding, choice)
    elif caveat.kind == "groups":
        dataset = result.data.dataset
        link_to("Compare the groups", "pages/compare.py", {"dataset": dataset} if dataset else None)
