"""What could make an answer mislead, each with what to do about it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from lifetimes_core.engine.criteria import METHODS
from lifetimes_core.errors import DataError
from lifetimes_core.explain.adequacy import SIGNIFICANCE
from lifetimes_core.explain.calculator import Answer
from lifetimes_core.explain.finding import Caveat
from lifetimes_core.explain.wording import fit_label
from lifetimes_core.fitting.averaging.average import Average
from lifetimes_core.fitting.averaging.panel import supports_a_shape
from lifetimes_core.fitting.averaging.shape_support import ages_observed
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.formatting import (
    format_chance,
    format_number,
    format_pvalue,
    format_time,
    listed,
)
from lifetimes_core.inference.rounding import coarse_grid
from lifetimes_core.notes import as_note, worded
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.samples.logrank import logrank_test
from lifetimes_core.samples.sample import Sample
from lifetimes_core.samples.survival import estimate_survival
from lifetimes_core.terms import ENGINEERING, Terms

_GRAVEST_FIRST = (
    *("too little", "first_failures", "group_changes"),
    *("one age", "no shape", "no optimum", "rounded", "poor fit", "other models", "groups"),
    *("short follow-up", "one parameter", "unit of time", "left out", "limit", "boundary"),
    *("intervals", "method", "pooled"),
)
_ADVICE_ON_ROWS = {
    "first_failures": "For the rate of them all, see Repairable systems.",
    "group_changes": "A regression can use it.",
}
_ENOUGH_FOR_A_SHAPE = 100
# Against the best of the average's models.
_CLEARLY_WORSE_IN_AIC = 10
_USE_AVERAGE = "Use the average of models instead."


def gravest_first(caveats: Iterable[Caveat]) -> tuple[Caveat, ...]:
    return tuple(sorted(caveats, key=lambda caveat: _GRAVEST_FIRST.index(caveat.kind)))


def poor_fit(is_average: bool) -> Caveat:
    advice = (
        "Trust the data's own curve where it leaves the band, and look for mixed groups."
        if is_average
        else _USE_AVERAGE
    )
    return Caveat("poor fit", "The fit is poor, so these answers may mislead.", advice)


def model_caveats(fit: Fit) -> Iterator[Caveat]:
    """For answers that rest on this fit alone."""
    label = fit.model.label
    if fit.status != "converged":
        kind = "no optimum" if fit.status == "limit" else "boundary"
        yield Caveat(kind, fit.message, "Take its parameters and intervals as rough.")
    if fit.method != "mle" and not METHODS[fit.method].by_ranks:
        text = f"These are {METHODS[fit.method].title} estimates, for which AIC is a rough guide."
        yield Caveat("method", text, "Rank models by maximum likelihood.")
    if not fit.model.unit_free:
        text = f"{label} has no scale parameter: in another unit of time it would fit differently."
        yield Caveat("unit of time", text, "Prefer a model that has one.")
    if len(fit.params) == 1 and fit.sample.n_events < _ENOUGH_FOR_A_SHAPE:
        text = f"{label} takes the hazard's shape as known, so its intervals may be too narrow."
        yield Caveat("one parameter", text, _USE_AVERAGE)


def rival_caveats(fit: Fit, average: Average, answers: Iterable[Answer]) -> Iterator[Caveat]:
    """Where one model's `answers` are at odds with the models that fit best."""
    best, label = average.best, fit_label(fit)
    if coarse_grid(fit.sample):
        # The average allows for the rounding, which has a caveat of its own.
        return
    if fit.method == "mle" and (gap := fit.aic - best.aic) > _CLEARLY_WORSE_IN_AIC:
        text = f"{best.model.label} fits far better: its AIC is lower by {format_number(gap, 2)}."
        yield Caveat("other models", text, _USE_AVERAGE)
    elif any(answer.is_disputed for answer in answers):
        text = f"Models that fit about as well give answers outside the intervals of {label}."
        yield Caveat("other models", text, _USE_AVERAGE)


def average_caveats(average: Average, t: Terms) -> Iterator[Caveat]:
    if not average.is_chosen and not supports_a_shape(average.sample):
        text = (
            f"No {t.unit} outlived the first {t.failure}, so the answer assumes a constant hazard."
        )
        yield Caveat("no shape", text, "If you know the shape, answer by one model and hold it.")
    if average.best.status == "limit":
        text = f"{average.best.model.label} has the most weight, but no finite optimum."
        yield Caveat("limit", text, "Its curves count in full; do not quote its parameters.")
    if average.is_chosen and (
        unfitted := [f for f in average.fits.values() if f.status == "failed"]
    ):
        names = listed(f.model.label for f in unfitted)
        yield Caveat("left out", f"{names} could not be fitted.", unfitted[0].message)


def data_caveats(
    sample: Sample,
    unit: str | None,
    allows_for_rounding: bool = False,
    levels_off: bool = False,
    terms: Terms = ENGINEERING,
) -> Iterator[Caveat]:
    t = terms
    if why := too_little_known(sample):
        yield Caveat("too little", worded(why, t), "Quote no figure from these data.")
    for note in map(as_note, sample.notes):
        if note.kind in _ADVICE_ON_ROWS:
            yield Caveat(note.kind, worded(note, t), _ADVICE_ON_ROWS[note.kind])
    if not ages_observed(sample):
        text = f"The data speak of one {t.age} only, so every {t.life} rests on an assumed shape."
        yield Caveat("one age", text, f"Quote only the share {t.with_failure} by that {t.age}.")
    if step := coarse_grid(sample):
        text = f"The times look rounded to steps of {format_time(step, unit)}"
        if allows_for_rounding:
            yield Caveat("rounded", f"{text}.", "Say which way, for a sharper answer.")
        else:
            text += ". Taken as exact, they distort the fit."
            yield Caveat("rounded", text, "Say which way they were rounded.")
    if sample.is_right_censored.any() and not levels_off:
        with suppress(DataError):
            if (reach := float(estimate_survival(sample).drops.sum())) < 0.5:
                end = format_time(sample.time.max(), unit)
                text = (
                    f"The data end at {end}, when about {format_chance(reach)} have {t.failed}. "
                    "The median and the mean rest on the model alone."
                )
                yield Caveat(
                    "short follow-up",
                    text,
                    f"Quote earlier {t.either('lives', 'percentiles')}, or the restricted mean.",
                )
    if sample.group is not None and (sample.group != sample.group[0]).any():
        kind, differ = "pooled", ""
        with suppress(DataError):
            if (pvalue := logrank_test(sample).pvalue) < SIGNIFICANCE:
                kind, differ = "groups", f", though they differ (log-rank {format_pvalue(pvalue)})"
        yield Caveat(kind, f"This pools the groups{differ}.", "Compare them instead.")
