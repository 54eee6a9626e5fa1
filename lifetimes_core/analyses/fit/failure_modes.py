"""Failure modes: which rules at which age, and what removing one would gain."""

from dataclasses import replace
from functools import partial

import numpy as np

from lifetimes_core.analyses.data import Data
from lifetimes_core.document.blocks import Aside, Chart, Lead, Section, Table, answer_section
from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Confidence
from lifetimes_core.explain.wording import format_estimates, rows_to_table
from lifetimes_core.fitting.modes import ModeFits, fit_modes
from lifetimes_core.formatting import format_chance, format_interval, format_number, format_time
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.notes import worded
from lifetimes_core.plots import modes as plots
from lifetimes_core.plots.fit_parts import TimeAxis
from lifetimes_core.samples.incidence import Incidence, aalen_johansen

_B10 = 0.1


def modes_section(data: Data, model: str, axis: TimeAxis, confidence: Confidence) -> Section:
    """A bound makes the lives one-sided. The shares lost keep both ends."""
    modes, unit, t = fit_modes(data.sample, model, confidence.level), data.unit, data.terms
    mode, life = t.either("mode", "cause"), t.either("B10", "the 10th percentile")
    short = t.either("B10", "10th percentile")
    lives = replace(modes, level=confidence.two_sided, whole=modes.whole or modes)
    b10 = lives.life(_B10)
    removable = modes.fits if len(modes.fits) > 1 else ()
    without = {label: lives.without(label).life(_B10) for label in removable}
    warnings, oldest = [worded(n, t) for n in modes.notes], float(modes.sample.time.max())
    try:
        curves = aalen_johansen(modes.sample, modes.level)
    except DataError as error:
        curves = {}
        warnings.append(str(error))
    lost = {label: _at_end(curve) for label, curve in curves.items()}
    if any(each.estimate > 2 * oldest for each in [b10, *without.values()]):
        warnings.append(
            f"A {short} far past the oldest {t.unit}, at {format_time(oldest, unit)}, rests on the "
            "model alone."
        )

    text = _ruling(modes, data)
    headline = f"With every {mode}, {life} is {_with_interval(b10, unit, confidence)}."
    if without:
        best = max(without, key=lambda label: without[label].estimate)
        text = f"{headline} {text}"
        headline = (
            f"Removing “{best}” would gain most: {life} would be "
            f"{_with_interval(without[best], unit, confidence)}, if the {mode}s are independent."
        )
    lost_by = f"Lost to it by {format_time(oldest, unit)} ({confidence.percent} interval)"
    rows = [
        {
            mode.capitalize(): label,
            t.failures.capitalize(): fit.sample.n_events,
            lost_by: _share(lost.get(label)),
            f"{short} without it": float(without[label].estimate) if without else None,
            confidence.name(): _ends(without[label], confidence) if without else None,
            "Fit (standard errors)": f"{fit.model.label}: {format_estimates(fit)}",
        }
        for label, fit in sorted(modes.fits.items(), key=lambda item: -item[1].sample.n_events)
    ]
    values = {
        "loglik": modes.loglik,
        "b10": b10._asdict(),
        "fits": {
            label: {
                "model": fit.model.name,
                "failures": fit.sample.n_events,
                **{name: getattr(fit, name) for name in ("status", "params", "stderr", "loglik")},
                "b10_without": without[label]._asdict() if without else None,
                "incidence": {"time": oldest, **lost[label]._asdict()} if lost else None,
            }
            for label, fit in modes.fits.items()
        },
    }
    footnote = (
        f"Each {mode} is fitted with the other {mode}s' {t.failures} as {t.running_units}. "
        f"Removing a {mode} assumes that the {mode}s are independent, so that the others would "
        "carry on unchanged; no such data can test that. The shares lost are Aalen-Johansen "
        "estimates, which assume neither that nor a model."
    )
    return answer_section(
        "modes",
        t.modes.capitalize(),
        Lead(headline, text, warnings=warnings),
        Chart("hazard_by_mode", partial(plots.stacked_hazards_figure, modes, axis)),
        Chart("incidence_by_mode", partial(plots.incidence_figure, modes, axis)) if lost else None,
        Chart("system_survival", partial(plots.system_figure, modes, axis)),
        Table(rows_to_table(rows), f"The {mode}s", "failure_modes"),
        Aside(footnote),
        values=values,
    )


def _at_end(curve: Incidence) -> Interval:
    return Interval(curve.share[-1], curve.low[-1], curve.high[-1])


def _share(lost: Interval | None) -> str | None:
    return lost and "{} ({} to {})".format(*map(format_chance, lost))


def _ends(life: Interval, confidence: Confidence) -> str:
    bound = confidence.bound
    return format_number(getattr(life, bound), 3) if bound else format_interval(*life[1:])


def _with_interval(life: Interval, unit: str | None, confidence: Confidence) -> str:
    return f"{format_time(life.estimate, unit)} ({confidence.name()} {_ends(life, confidence)})"


def _ruling(modes: ModeFits, data: Data) -> str:
    """Which mode has the highest fitted hazard, from the first failure to the oldest unit."""
    unit, t = data.unit, data.terms
    ages = np.geomspace(modes.sample.upper.min(), modes.sample.time.max(), 400)
    hazards = [fit.distribution.loghazard(ages) for fit in modes.fits.values()]
    leaders = np.array(list(modes.fits))[np.argmax(hazards, axis=0)]
    changes = "".join(
        f", then of “{leaders[i]}” from about {format_time(float(f'{ages[i]:.2g}'), unit)}"
        for i in 1 + np.flatnonzero(leaders[1:] != leaders[:-1])
    )
    when = f"at first{changes}" if changes else f"at every {t.age} since the first {t.failure}"
    return f"The highest fitted hazard is that of “{leaders[0]}” {when}."
