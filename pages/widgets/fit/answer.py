"""The first screen: the hazard's course, the lives, whether to trust it, and one large chart."""

from html import escape
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.analyses.fit.sections import BEYOND, curve_table
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.finding import Caveat, Finding
from lifetimes_core.explain.outlook import TOO_SHORT
from lifetimes_core.formatting import listed
from lifetimes_core.inference.rounding import coarse_grid
from lifetimes_core.notes import worded
from lifetimes_core.plots.shape_style import shape_style
from lifetimes_core.samples.rounding import DIRECTIONS
from pages.widgets.data_input.handover import set_rounding
from pages.widgets.shared.frame import as_text
from pages.widgets.shared.links import link_to
from pages.widgets.shared.result_table import show_grid
from pages.widgets.shared.sections import show_blocks

MOST_WARNINGS = 2
_STYLE = f"<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"
_MARKS = {
    True: ":green[:material/check_circle:]",
    False: ":red[:material/cancel:]",
    None: ":gray[:material/help:]",
}
_COLUMN_MEANINGS = {
    "At risk": "How many were still being watched just before this time.",
    "Standard error": "Greenwood's, of the survival. The interval is on the log(−log) scale.",
    "Nelson-Aalen": "The cumulative hazard: events over those at risk, added up.",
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
    _, headlines, quoted, _, shapes = result.summary
    show_course(result)
    show_blocks(shapes)
    rows = [_row(answer, index > 2) for index, answer in enumerate(headlines.supported)]
    if beyond := headlines.beyond:
        names = listed(f"{a.label[0].lower()}{a.label[1:]}".replace("b10", "B10") for a in beyond)
        folded = "".join(_row(answer, True) for answer in beyond)
        rows.append(f"<details><summary>{BEYOND}: {escape(names)}</summary>{folded}</details>")
    if line := str(result.outlook.basis) if result.curve else quoted:
        rows.append(f'<div class="quoted {"quiet" * result.is_averaged}">{escape(line)}</div>')
    st.html("".join(rows))
    show_plateau(result)


def _row(answer: Answer, is_minor: bool) -> str:
    meaning = ". ".join(filter(None, [answer.meaning, answer.brief]))
    return (
        f'<div class="life {"minor" * is_minor}">'
        f"<div><b>{escape(answer.label)}</b><small>{escape(meaning)}</small></div>"
        f'<div class="figures"><span class="value">{escape(answer.value)}</span>'
        f"<small>{escape(answer.interval)}</small></div></div>"
    )


def show_course(result: FitResult) -> None:
    risk = result.summary.risk
    _show_finding(shape_style(risk.pattern).arrows if risk.pattern else "", risk.shape)


def show_plateau(result: FitResult) -> None:
    risk = result.summary.risk
    if risk.plateau == TOO_SHORT:
        st.caption(as_text(TOO_SHORT.detail))
    elif risk.plateau:
        _show_finding("", risk.plateau)


def _show_finding(mark: str, finding: Finding) -> None:
    st.markdown(f"{mark} **{as_text(finding.headline)}.** {as_text(finding.detail)}")


def show_trust(result: FitResult) -> None:
    adequacy, caveats = result.trust
    if not result.curve:
        _show_finding(_MARKS[adequacy.passed if adequacy.has_power else None], adequacy.finding)
    # The link to compare the groups says the one, and the choice of headlines the other.
    caveats = tuple(each for each in caveats if each.kind not in ("pooled", "short follow-up"))
    for place, caveat in enumerate(caveats[:MOST_WARNINGS]):
        is_said = any(earlier.advice == caveat.advice for earlier in caveats[:place])
        _show_caveat(result, caveat, ":orange[:material/warning:]", advise=not is_said)
    if rest := caveats[MOST_WARNINGS:]:
        with st.popover(f":small[{len(rest)} more to know]", type="tertiary"):
            for caveat in rest:
                _show_caveat(result, caveat, "")


def show_curve_table(result: FitResult) -> None:
    if result.curve:
        table, terms = curve_table(result, result.curve), result.data.terms
        notes = " ".join(worded(note, terms) for note in result.curve.estimate.notes)
        st.markdown(f"**{as_text(table.caption)}.** {as_text(notes)}")
        show_grid(table.frame, table.name, _COLUMN_MEANINGS, (), table.caption)


def _show_caveat(result: FitResult, caveat: Caveat, mark: str, advise: bool = True) -> None:
    st.markdown(f"{mark} {as_text(caveat.text)}" + f" **{as_text(caveat.advice)}**" * advise)
    if caveat.kind == "rounded":
        step = coarse_grid(result.data.sample)
        with st.container(horizontal=True, gap="xsmall"):
            for direction, label in _ROUNDINGS.items():
                key, choice = f"fit_rounded_{direction}", (direction, step)
                st.button(label, key, DIRECTIONS[direction].capitalize(), set_rounding, choice)
    elif caveat.kind == "groups":
        dataset = result.data.dataset
        link_to("Compare the groups", "pages/compare.py", {"dataset": dataset} if dataset else None)
