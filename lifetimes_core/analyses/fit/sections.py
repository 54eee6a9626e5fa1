"""Fit's sections, in the order of its page: the answer first, and then what backs it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.analyses.fit import values
from lifetimes_core.analyses.fit.field_sections import field_sections
from lifetimes_core.analyses.fit.formula_sections import (
    groups_section,
    parameters_section,
    ranking_section,
)
from lifetimes_core.analyses.fit.no_failures import with_usual_test
from lifetimes_core.analyses.fit.options import KAPLAN_MEIER
from lifetimes_core.analyses.fit.result import FitResult, fit_key
from lifetimes_core.analyses.registry import Medium
from lifetimes_core.document.blocks import Aside, Caution, Chart, Figure, Lead, Section, Table
from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.explain import wording
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.covariates.phrases import in_unit
from lifetimes_core.explain.familiar import survival_table
from lifetimes_core.explain.finding import Finding
from lifetimes_core.inference.steps import KaplanMeier
from lifetimes_core.notes import as_note, worded
from lifetimes_core.plots.fit_curves import Bands, hazard_figure, survival_figure
from lifetimes_core.plots.fit_overview import overview_figures, overview_notes, pp_figures
from lifetimes_core.plots.fit_parts import Curves
from lifetimes_core.plots.probability import paper_figure, paper_title

BEYOND = "Beyond what the data show"
_MOST_ROWS_PRINTED = 500
_CURVES = {"survival": survival_figure, "hazard": hazard_figure}
# What the app offers as a button.
_FLAGS = {
    "rounded": " Add --rounded nearest, up or down.",
    "groups": " See hazard-lab regress.",
    "other models": " Leave out --model.",
}


def sections(result: FitResult, medium: Medium) -> Iterator[Section]:
    data, options, is_report = result.data, result.options, medium == "report"
    field = with_usual_test(options.field, data.sample) if is_report else options.field
    asked = field, result.axis, options.level, options.bound
    if not data.sample.n_events:
        yield from field_sections(data, {}, {}, *asked)
        return
    if result.is_averaged or result.has_fit:
        yield _answer(result, medium)
        if result.curve:
            yield _curve_section(result, result.curve)
        if is_report:
            yield _four_charts(result)
            yield Section("A P-P plot for each model", pp_charts(result, result.drawn[0]))
        questions = dict.fromkeys(result.questions if is_report else options.questions)
        yield Section("Questions asked" * is_report, [_figure(result.answer(q)) for q in questions])
        if is_report:
            yield Section(paper_title(result.paper), [paper_chart(result)])
        fits, weights = result.outlook.weighted_fits
        yield from field_sections(data, fits, weights, *asked)
        if is_report:
            yield goodness_section(result)
    else:
        yield _no_answer(result, medium)
        yield from field_sections(data, {}, {}, *asked)
    yield ranking_section(result, medium)
    if result.has_fit:
        yield parameters_section(result, medium)
    yield groups_section(result, medium)


def _figure(answer: Answer) -> Figure:
    notes = filter(None, [answer.disagreement, *answer.warnings])
    return Figure(answer.question, answer.value, answer.interval, tuple(notes))


def _answer(result: FitResult, medium: Medium) -> Section:
    (_, headlines, quoted, risk, shapes), (adequacy, caveats) = result.summary, result.trust
    flags = _FLAGS if medium == "text" else {}

    def told(*findings: Finding | None) -> list[str | Lead]:
        return [str(f) if flags else Lead(f.headline, f.detail) for f in findings if f]

    # The command has printed them already.
    doubts = [n for n in result.data.notes if as_note(n).severity == "check" and not flags]
    blocks = [
        *told(risk.shape),
        shapes,
        *told(risk.plateau),
        Aside(str(result.outlook.basis)),
        *map(_figure, headlines.supported),
        quoted,
        *told(None if result.curve else adequacy.finding),
        *map(Caution, doubts),
        *(Caution(f"{caveat}{flags.get(caveat.kind, '')}") for caveat in caveats),
        *(curve_chart(result, name) for name in _CURVES),
        f"{BEYOND}:" * bool(headlines.beyond),
        *map(_figure, headlines.beyond),
    ]
    return Section("How long they last" * (medium != "text"), blocks, lambda: values.answer(result))


def curve_table(result: FitResult, curve: KaplanMeier) -> Table:
    bound, unit = result.options.bound, result.data.unit
    frame = result.of_answer("curve table", lambda _: survival_table(curve, bound))
    caption = in_unit(f"{curve.estimate.method} estimate of survival", unit)
    return Table(frame, caption, KAPLAN_MEIER)


def _curve_section(result: FitResult, curve: KaplanMeier) -> Section:
    table, notes = curve_table(result, curve), [*curve.estimate.notes]
    if (rows := len(table.frame)) > _MOST_ROWS_PRINTED:
        kept = np.linspace(0, rows - 1, _MOST_ROWS_PRINTED).round().astype(int)
        table = replace(table, frame=table.frame.iloc[kept])
        notes.append(f"These are {len(kept)} of {rows:,} rows. The JSON and the app have them all.")
    footnote = Aside(" ".join(worded(note, result.data.terms) for note in notes))
    return Section("", [table, footnote], lambda: {KAPLAN_MEIER: curve.table.to_dict("records")})


def _no_answer(result: FitResult, medium: Medium) -> Section:
    """A command fails where nothing could be fitted. A report still tells why."""
    try:
        reason = str(result.fit)
    except DataError as error:
        fits = [result.chosen] if result.options.model else result.comparison.fits.values()
        if medium != "report" and all(fit.status == "failed" for fit in fits):
            raise
        reason = str(error)
    found = {"answer": None, "verdict": [reason], "warnings": [], "fit": None}
    return Section("How long they last" * (medium != "text"), [Caution(reason)], found)


def curve_chart(result: FitResult, name: str) -> Chart:
    """The answer's "survival" or "hazard", with its band, over the data's own."""
    sample, axis, draw = result.data.sample, result.axis, _CURVES[name]
    bands = Bands(result.source, axis, result.options.bound)
    caption = "The band holds for each time taken alone."
    if result.curve and name == "survival":
        steps = partial(survival_figure, sample, axis=axis, confidence=result.options.confidence)
        return result.chart(name, result.basis, steps, caption)
    return result.chart(name, result.basis, lambda: draw(sample, axis=axis, bands=bands), caption)


def paper_chart(result: FitResult) -> Chart:
    options, axis = result.options, result.axis
    paper, share, bound = result.paper, options.marked_percent / 100, options.bound
    try:
        intervals = result.on_paper
    except DataError as error:
        return Chart("paper", str(error), wide=True)
    fit = intervals.fit
    notes = [f"Points that bend away from the line speak against {wording.fit_label(fit)}."]
    if options.model != fit.model.name:
        notes.append("These figures assume it, so they differ from the answer's.")
    if fit.status != "converged":
        notes.append(worded(fit.message, result.data.terms))
    key = paper, fit_key(fit), intervals.method, options.confidence, options.seed, share
    chart = result.chart(
        "paper", key, lambda: paper_figure(intervals, paper, None, axis, share, bound)
    )
    return replace(chart, caption=" ".join(notes), wide=True)


def models_table(result: FitResult) -> Table | None:
    """Of the models that were picked for the charts, as a paper prints it."""
    if (table := result.drawn[1]) is None:
        return None
    caption = f"Estimates by {METHODS[result.options.method].title} and goodness of fit"
    return Table(table, caption, "models", wording.PAPER_COLUMNS)


def chart_notes(result: FitResult) -> Aside:
    sample, terms = result.data.sample, result.data.terms
    notes = result.kept("notes", "Reading the charts", lambda _: overview_notes(sample, terms))
    return Aside(" ".join(notes))


def _four_charts(result: FitResult) -> Section:
    curves, bins = result.drawn[0], result.options.bins
    figures = overview_figures(result.data.sample, curves, axis=result.axis, bins=bins)
    charts = [Chart(name, figure) for name, figure in figures.items()]
    return Section("The fit beside the data", [*charts, chart_notes(result), models_table(result)])


def pp_charts(result: FitResult, curves: Curves) -> list[Chart]:
    """One for each model, if there are several and the data can be drawn so."""
    sample, terms = result.data.sample, result.data.terms
    if len(curves) < 2:
        return []
    key = "P-P plots", *((label, *d.params.values()) for label, d in curves.items())
    try:
        figures = result.kept(key, "Drawing", lambda _: pp_figures(sample, curves))
    except DataError as error:
        return [Chart("pp_plots", worded(str(error), terms))]
    return [Chart(f"pp_{number}", figure) for number, figure in enumerate(figures, 1)]


def goodness_section(result: FitResult) -> Section:
    adequacy, _ = result.trust
    if (goodness := adequacy.goodness) is None:
        return Section("Does it fit?", [str(adequacy.finding)])
    notes = wording.goodness_notes(goodness, result.data.terms)
    if result.options.model is None:
        notes.append("A model picked as the best of several passes more easily.")
    caption = f"Tests of fit of {wording.fit_label(result.outlook.fit)}"
    table = Table(wording.goodness_table(goodness), caption, "goodness_of_fit")
    return Section("Does it fit?", [str(adequacy.finding), table, Aside(" ".join(notes))])
