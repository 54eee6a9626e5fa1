"""The report of a fit, in the order of the Fit page: the answer first, and then what backs it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import pandas as pd
import plotly.graph_objects as go

from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.explain import wording
from lifetimes_core.explain.calculator import Answer, label_of
from lifetimes_core.explain.outlook import Outlook, shapes_table, weights_table
from lifetimes_core.explain.verdict import standing
from lifetimes_core.explain.voice import get_voice
from lifetimes_core.export.document import (
    Aside,
    Block,
    Card,
    Caution,
    Chart,
    Section,
    figure_or_reason,
    html_document,
)
from lifetimes_core.export.origin import data_section
from lifetimes_core.export.results import Results
from lifetimes_core.fitting.fit import fit
from lifetimes_core.inference.uncertainty import INTERVAL_METHODS
from lifetimes_core.plots.fit_average import curve_of
from lifetimes_core.plots.fit_curves import Bands, group_figures, hazard_figure, survival_figure
from lifetimes_core.plots.fit_overview import overview_figures, overview_notes
from lifetimes_core.plots.fit_parts import Curves, TimeAxis, curves_of, worded
from lifetimes_core.plots.probability import paper_figure


def html_report(
    results: Results, curves: Curves | None = None, axis: TimeAxis | None = None
) -> str:
    """One HTML file that opens offline. `curves` are the models to draw beside the answer."""
    origin, sample, axis = results.origin, results.sample, axis or results.axis
    parts: list[Callable[[], list[Section | None]]] = [
        lambda: [_in_wording(results, _answer(results, axis))],
        lambda: [_in_wording(results, _four_charts(results, curves, axis))],
        lambda: [
            _in_wording(results, _questions(results)),
            _in_wording(results, _paper(results, axis)),
        ],
        lambda: [told.as_section() for told in results.field_answers.values()],
        lambda: [_in_wording(results, part(results)) for part in (_tests, _models, _parameters)],
        lambda: [_groups(results, axis)],
    ]
    sections = []
    for done, part in enumerate(parts, start=1):
        sections += part()
        if results.progress:
            results.progress(done, len(parts))
    summary = results.say(sample.describe())
    measured = f" {origin.quantity} ({origin.unit})." if origin.unit else ""
    data = data_section(origin, summary, sample.notes)
    return html_document(origin.name, f"{summary}.{measured}", [*sections, data])


def _in_wording(results: Results, section: Section | None) -> Section | None:
    voice, unit, say = get_voice(results.choices.wording), results.origin.unit, results.say

    def reworded(block: Block | None) -> Block | None:
        if isinstance(block, pd.DataFrame):
            return voice.table(block, unit)
        if isinstance(block, Card):
            return Card(
                say(block.title), block.value, say(block.detail), [*map(say, block.warnings)]
            )
        if isinstance(block, Chart):
            figure = block.figure
            figure = say(figure) if isinstance(figure, str) else worded(figure, voice, unit)
            return replace(block, figure=figure, caption=say(block.caption))
        return (
            replace(block, text=say(block.text))
            if isinstance(block, Aside | Caution)
            else block and say(block)
        )

    return section and Section(say(section.heading), [reworded(b) for b in section.blocks])


def _card(answer: Answer) -> Card:
    return Card(answer.question, answer.value, answer.interval, answer.warnings)


def _answer(results: Results, axis: TimeAxis) -> Section:
    sample, outlook = results.sample, results.outlook
    doubts = [Caution(note) for note in sample.notes if "Check this" in note]
    if outlook is None:
        return Section("How long they last", [Caution(str(results.verdict.choice)), *doubts])
    basis, *findings = outlook.findings
    bands = Bands(outlook.source, axis, outlook.bound)

    def chart(name: str, draw: Callable[..., go.Figure]) -> Chart:
        figure = figure_or_reason(lambda: draw(sample, axis=axis, bands=bands))
        return Chart(name, figure, "The band holds for each time taken alone.")

    return Section(
        "How long they last",
        [
            *map(_card, outlook.lives),
            Aside(str(basis)),
            *(Card(finding.headline, detail=finding.detail) for finding in findings),
            *doubts,
            *(Caution(str(caveat)) for caveat in outlook.caveats),
            chart("survival", survival_figure),
            chart("hazard", hazard_figure),
        ],
    )


def _four_charts(results: Results, curves: Curves | None, axis: TimeAxis) -> Section:
    outlook, drawn = results.outlook, results.drawn
    if curves is None:
        curves = curves_of(drawn.fits.values()) if drawn else {}
    if outlook and not (drawn and outlook.average):
        curves = {label_of(outlook.source): curve_of(outlook.source), **curves}
    figures = overview_figures(results.sample, curves, axis=axis, bins=results.choices.bins)
    return Section(
        "The fit beside the data",
        [
            *(Chart(name, figure) for name, figure in figures.items()),
            Aside(" ".join(overview_notes(results.sample))),
            wording.paper_table(drawn) if drawn else None,
        ],
    )


def _questions(results: Results) -> Section:
    return Section("Questions asked", [_card(answer) for answer in results.asked])


def _paper(results: Results, axis: TimeAxis) -> Section:
    choices, confidence, own = results.choices, results.confidence, results.chosen

    def draw() -> go.Figure:
        if own and own.model.name == choices.paper:
            intervals = results.uncertainty
        else:
            intervals = fit(results.sample, choices.paper).uncertainty(level=confidence.two_sided)
        share = choices.marked_percent / 100
        return paper_figure(intervals, choices.paper, None, axis, share, confidence.bound)

    name = choices.paper.capitalize()
    caption = f"These estimates and bounds assume the {name} model."
    return Section(f"{name} plot", [Chart("paper", figure_or_reason(draw), caption, wide=True)])


def _tests(results: Results) -> Section | None:
    if (outlook := results.outlook) is None or (goodness := outlook.adequacy.goodness) is None:
        return None
    blocks = str(outlook.adequacy.finding), wording.goodness_table(goodness)
    return Section("Does it fit?", [*blocks, Aside(" ".join(wording.goodness_notes(goodness)))])


def _models(results: Results) -> Section:
    comparison, fit = results.comparison, results.fit
    return Section(
        "Which model is best?",
        [
            *_members(results.outlook),
            str(standing(comparison, fit)) if fit else comparison.reason,
            wording.ranking_table(comparison),
            Aside(
                f"Method: {METHODS[results.method].title}. −ℓ is minus the log-likelihood. "
                "AIC, AICc, BIC and HQIC add a penalty for each parameter. KS, W* and A* measure "
                "the gaps between model and data. Lower is better in each. Fits with no finite "
                "optimum come last."
            ),
        ],
    )


def _members(outlook: Outlook | None) -> Iterator[Block]:
    if outlook and outlook.average:
        yield weights_table(outlook.average)
        yield shapes_table(outlook.average)


def _parameters(results: Results) -> Section | None:
    if (fit := results.fit) is None:
        return None
    uncertainty = results.uncertainty
    return Section(
        "What are the parameters?",
        [
            f"{wording.fit_label(fit)}. Method: {METHODS[fit.method].title}. "
            f"Intervals: {INTERVAL_METHODS[uncertainty.method]}. {fit.message}",
            wording.parameters_table(uncertainty, results.choices.bound),
            *map(Caution, uncertainty.notes),
            wording.covariance_table(fit),
        ],
    )


def _groups(results: Results, axis: TimeAxis) -> Section | None:
    if not ((groups := results.groups) and results.fit):
        return None
    unit = f", in {results.origin.unit}" if results.origin.unit else ""
    lives: list[Block] = []
    for share, name in ((0.1, "10% have failed (B10 life)"), (0.5, "50% have failed (median)")):
        lives += [results.say(f"Time by which {name}{unit}:"), groups.lives(share, results.level)]
    figures = group_figures(results.sample, groups.fits, axis)
    return Section(
        "Groups",
        [
            groups.tests,
            f"{wording.fit_label(results.fit)}, fitted to each group by maximum likelihood.",
            groups.table,
            *lives,
            *(Chart(f"{name}_by_group", figure) for name, figure in figures.items()),
        ],
    )
