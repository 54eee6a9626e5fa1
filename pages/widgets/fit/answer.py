"""The first screen: three lives, the hazard's shape, whether to trust it, and one large chart."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.finding import Caveat, Finding
from lifetimes_core.explain.outlook import TOO_SHORT, Lives
from lifetimes_core.export.choices import FitChoices
from lifetimes_core.inference.rounding import coarse_grid
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.rounding import DIRECTIONS
from pages.widgets.data_input.chosen import ChosenData
from pages.widgets.data_input.handover import set_rounding
from pages.widgets.fit.analysis import Analysis
from pages.widgets.fit.main_chart import show_curve
from pages.widgets.shared.frame import reporting_errors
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


def show_answer(data: ChosenData, chart: str = "hazard") -> None:
    """The same answer as Fit opens on, with no controls. `chart` may be "survival"."""
    analysis = Analysis(data, FitChoices(), TimeAxis(data.unit, data.quantity))
    words, picture = answer_columns()
    with reporting_errors():
        with picture:
            show_curve(analysis, chart)
        with words:
            show_lives(analysis)
            show_trust(analysis, with_buttons=False)


def show_lives(analysis: Analysis) -> None:
    lives, risk = analysis.lives_and_risk
    st.html(_rows(analysis, lives))
    _show_finding(analysis, shape_style(risk.pattern).arrows if risk.pattern else "", risk.shape)
    if risk.plateau == TOO_SHORT:
        st.caption(analysis.say(TOO_SHORT.detail))
    elif risk.plateau:
        _show_finding(analysis, "", risk.plateau)


def _rows(analysis: Analysis, lives: Lives) -> str:
    def say(text: str) -> str:
        return escape(analysis.voice.say(text, analysis.data.unit))

    def row(name: str, meaning: str, answer: Answer, kind: str = "") -> str:
        if answer.beyond_data and not kind:
            meaning = _brief(answer.warnings[0])
        return (
            f'<div class="life {kind}"><div><b>{say(name)}</b><small>{say(meaning)}</small></div>'
            f'<div class="figures"><span class="value">{escape(answer.value)}</span>'
            f"<small>{escape(answer.interval)}</small></div></div>"
        )

    rows = [
        row("Median", "Half have failed", lives.median),
        row("B10 life", "10% have failed", lives.b10),
        row("Mean life", "", lives.mean),
    ]
    if restricted := lives.restricted_mean:
        name, _, reach = restricted.question.partition(", ")
        rows.append(row(name, reach, restricted, "minor"))
    return "".join(rows)


def _brief(warning: str) -> str:
    """Its first clause, but the whole of why a life is infinite."""
    if warning.startswith("No unit was watched"):
        return "Rests on ages not watched"
    if warning.startswith(("Beyond", "Earlier")):
        return warning.replace(":", ",").partition(",")[0]
    return warning.rstrip(".")


def _show_finding(analysis: Analysis, mark: str, finding: Finding) -> None:
    st.markdown(f"{mark} **{analysis.say(finding.headline)}.** {analysis.say(finding.detail)}")


def show_trust(analysis: Analysis, with_buttons: bool = True) -> None:
    adequacy, caveats = analysis.trust
    _show_finding(analysis, _MARKS[adequacy.passed], adequacy.finding)
    # That groups which do not differ are pooled is said by the link to compare them.
    caveats = tuple(caveat for caveat in caveats if caveat.kind != "pooled")
    for caveat in caveats[:MOST_WARNINGS]:
        _show_caveat(analysis, caveat, ":orange[:material/warning:]", with_buttons)
    if rest := caveats[MOST_WARNINGS:]:
        with st.popover(f":small[{len(rest)} more to know]", type="tertiary"):
            for caveat in rest:
                _show_caveat(analysis, caveat, "", with_buttons)


def _show_caveat(analysis: Analysis, caveat: Caveat, mark: str, with_buttons: bool) -> None:
    st.markdown(f"{mark} {analysis.say(caveat.text)} **{analysis.say(caveat.advice)}**")
    if caveat.kind == "rounded" and with_buttons:
        step = coarse_grid(analysis.data.sample)
        with st.container(horizontal=True, gap="xsmall"):
            for direction, label in _ROUNDINGS.items():
                key, choice = f"fit_rounded_{direction}", (direction, step)
                st.button(label, key, DIRECTIONS[direction].capitalize(), set_rounding, choice)
    elif caveat.kind == "groups":
        dataset = analysis.data.dataset
        link_to("Compare the groups", "pages/compare.py", {"dataset": dataset} if dataset else None)
