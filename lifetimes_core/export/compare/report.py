"""The Compare page as one offline HTML file."""

from collections.abc import Callable, Iterator

from lifetimes_core.errors import DataError
from lifetimes_core.explain.covariates.phrases import percent
from lifetimes_core.explain.covariates.regression import BASELINE_RULE
from lifetimes_core.explain.covariates.unit import ACCELERATION_MEANING, life_texts
from lifetimes_core.export.compare.results import CompareResults
from lifetimes_core.export.document import Aside, Card, Caution, Chart, Section, html_document
from lifetimes_core.export.origin import data_section
from lifetimes_core.plots.fit_curves import group_figures
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.plots.groups import groups_figure
from lifetimes_core.plots.regression import check_figures, forest_figure
from lifetimes_core.plots.unit_predictions import unit_figures

Part = Callable[[CompareResults, TimeAxis], Iterator[Section]]


def compare_report(results: CompareResults) -> str:
    """A part that the data refuse gives its reason, and leaves the other standing."""
    origin, sample, choices = results.origin, results.sample, results.choices
    axis, sections = TimeAxis(origin.unit, origin.quantity), []
    parts: dict[str, tuple[object, Part]] = {
        "Groups": (choices.groups, _groups),
        "Regression": (choices.regression, _regression),
    }
    for heading, (chosen, part) in parts.items():
        try:
            for section in part(results, axis) if chosen else ():
                sections.append(section)
        except DataError as error:
            sections.append(Section(heading, [Caution(str(error))]))
    sections.append(data_section(origin, sample.describe(), results.notes))
    return html_document(origin.name, "What groups and covariates do to the lifetimes", sections)


def _groups(results: CompareResults, axis: TimeAxis) -> Iterator[Section]:
    groups, account = results.groups, results.group_account
    chart = Chart("survival_by_group", groups_figure(groups, account.names, axis), wide=True)
    blocks = [account.lead, *map(Caution, account.cautions), chart, account.table]
    yield Section(
        f"Groups by {groups.column}", [*blocks, *map(Aside, [account.caption, *account.notes])]
    )
    if (fits := results.group_fits) and (chosen := results.choices.groups):
        figures = group_figures(fits.pooled.sample, fits.fits, axis)
        yield Section(
            f"{fits.pooled.model.label}, fitted to each group",
            [
                *(fits.tests, fits.table),
                *(Chart(f"fitted_{name}_by_group", figure) for name, figure in figures.items()),
                f"The time by which {percent(chosen.share)} have failed:",
                fits.lives(chosen.share, groups.level),
            ],
        )


def _regression(results: CompareResults, axis: TimeAxis) -> Iterator[Section]:
    account = results.account
    yield Section(
        "What the covariates do",
        [
            account.summary,
            *map(Caution, [account.fault, *account.cautions]),
            *(f"{effect.label}: {effect.words}." for effect in account.effects),
            *(account.shape_text, *map(Aside, account.notes)),
            None if account.fault else Chart("effects", forest_figure(account), wide=True),
            *(account.table, Aside(account.caption)),
            *(account.shape_text and "Coefficients on the shape:", account.shape_table),
        ],
    )
    if unit := results.unit:
        cards = []
        for name, ends in unit.lives.items():
            cards.append(Card(name, *life_texts(ends, results.origin.unit, account.level)))
        charts = [Chart(*named) for named in unit_figures(account, unit, axis).items()]
        factors = (
            [] if unit.acceleration is None else [unit.acceleration, Aside(ACCELERATION_MEANING)]
        )
        blocks = [
            unit.lead,
            *map(Caution, unit.cautions),
            *cards,
            Aside(account.basis),
            *charts,
            *factors,
        ]
        yield Section(f"Predictions for {unit.description}", blocks)
    checks = [check.text for check in (account.residuals, account.proportionality) if check]
    charts = [Chart(*named) for named in check_figures(account, axis).items()]
    tests = account.proportionality.table if account.proportionality else None
    yield Section("Checks", [*checks, tests, *charts])
    if account.baselines is not None:
        yield Section("Baselines", [account.baselines, Aside(BASELINE_RULE)])
