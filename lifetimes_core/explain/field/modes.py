"""Failure modes in words: which rules at which age, and what removing one would gain."""

from dataclasses import replace

import numpy as np

from lifetimes_core.errors import DataError
from lifetimes_core.explain.confidence import Bound, Confidence
from lifetimes_core.explain.field.account import Account, percent, span
from lifetimes_core.explain.wording import (
    format_chance,
    format_estimates,
    format_time,
    rows_to_table,
)
from lifetimes_core.fitting.modes import ModeFits
from lifetimes_core.formatting import format_number
from lifetimes_core.inference.uncertainty import Interval
from lifetimes_core.samples.incidence import Incidence, aalen_johansen

_B10 = 0.1
_FOOTNOTE = (
    "Each mode is fitted with the other modes' failures as units still running. Removing a mode "
    "assumes that the modes are independent, so that the others would carry on unchanged; no such "
    "data can test that. The shares lost are Aalen-Johansen estimates, which assume neither that "
    "nor a model."
)


def modes_account(modes: ModeFits, unit: str | None = None, bound: Bound | None = None) -> Account:
    """A `bound` makes the lives one-sided. The shares lost keep both ends."""
    confidence, level = Confidence(modes.level, bound), percent(modes.level)
    lives = replace(modes, level=confidence.two_sided, whole=modes.whole or modes)
    b10 = lives.life(_B10)
    removable = modes.fits if len(modes.fits) > 1 else ()
    without = {label: lives.without(label).life(_B10) for label in removable}
    warnings, oldest = list(modes.notes), float(modes.sample.time.max())
    try:
        curves = aalen_johansen(modes.sample, modes.level)
    except DataError as error:
        curves = {}
        warnings.append(str(error))
    lost = {label: _at_end(curve) for label, curve in curves.items()}
    if any(life.estimate > 2 * oldest for life in [b10, *without.values()]):
        warnings.append(
            f"A B10 far past the oldest unit, at {format_time(oldest, unit)}, rests on the model "
            "alone."
        )

    text = _ruling(modes, unit)
    headline = f"With every mode, B10 is {_with_interval(b10, unit, confidence)}."
    if without:
        best = max(without, key=lambda label: without[label].estimate)
        text = f"{headline} {text}"
        headline = (
            f"Removing “{best}” would gain most: B10 would be "
            f"{_with_interval(without[best], unit, confidence)}, if the modes are independent."
        )
    rows = [
        {
            "Mode": label,
            "Failures": fit.sample.n_events,
            f"Lost to it by {format_time(oldest, unit)} ({level} interval)": _share(
                lost.get(label)
            ),
            "B10 without it": float(without[label].estimate) if without else None,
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
    tables = {"The modes": rows_to_table(rows)}
    return Account("Failure modes", headline, (text,), (*warnings,), tables, _FOOTNOTE, values)


def _at_end(curve: Incidence) -> Interval:
    return Interval(curve.share[-1], curve.low[-1], curve.high[-1])


def _share(lost: Interval | None) -> str | None:
    return lost and "{} ({} to {})".format(*map(format_chance, lost))


def _ends(life: Interval, confidence: Confidence) -> str:
    bound = confidence.bound
    return format_number(getattr(life, bound), 3) if bound else span(life.lower, life.upper)


def _with_interval(life: Interval, unit: str | None, confidence: Confidence) -> str:
    return f"{format_time(life.estimate, unit)} ({confidence.name()} {_ends(life, confidence)})"


def _ruling(modes: ModeFits, unit: str | None) -> str:
    """Which mode has the highest fitted hazard, from the first failure to the oldest unit."""
    ages = np.geomspace(modes.sample.upper.min(), modes.sample.time.max(), 400)
    hazards = [fit.distribution.loghazard(ages) for fit in modes.fits.values()]
    leaders = np.array(list(modes.fits))[np.argmax(hazards, axis=0)]
    changes = "".join(
        f", then of “{leaders[i]}” from about {format_time(float(f'{ages[i]:.2g}'), unit)}"
        for i in 1 + np.flatnonzero(leaders[1:] != leaders[:-1])
    )
    when = f"at first{changes}" if changes else "at every age since the first failure"
    return f"The highest fitted hazard is that of “{leaders[0]}” {when}."
