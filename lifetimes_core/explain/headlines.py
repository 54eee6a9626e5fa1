"""Which figures to lead with: those that the data themselves support."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lifetimes_core.explain.calculator import Answer, Calculator, rounded_down, sample_of
from lifetimes_core.fitting.averaging.shape_support import ages_observed
from lifetimes_core.formatting import format_time
from lifetimes_core.samples.evidence import too_little_known
from lifetimes_core.samples.sample import Sample

_EARLY_SHARES = (0.01, 0.001)
# If this share may have failed before any unit was watched, lives from new are the model's guess.
_MOST_UNWATCHED = 0.25


@dataclass(frozen=True)
class Lives:
    median: Answer
    b10: Answer
    mean: Answer
    # Offered where the mean is infinite, unbounded or mostly beyond the data.
    restricted_mean: Answer | None

    def __iter__(self) -> Iterator[Answer]:
        return filter(None, [self.median, self.b10, self.mean, self.restricted_mean])


@dataclass(frozen=True)
class Headlines:
    supported: tuple[Answer, ...]
    # The usual lives that are not among them.
    beyond: tuple[Answer, ...]

    def __iter__(self) -> Iterator[Answer]:
        return iter((*self.supported, *self.beyond))


def choose_headlines(calculator: Calculator, lives: Lives) -> Headlines:
    source, sample = calculator.uncertainty, sample_of(calculator.uncertainty)
    first_entry = 0.0 if sample.entry is None else float(sample.entry.min())
    if too_little_known(sample):
        return Headlines((), ())
    if first_entry and source.cdf(first_entry).upper > _MOST_UNWATCHED:
        supported = list(_once_watched(calculator, sample))
    else:
        supported = list(_from_new(calculator, lives, sample))
    beyond = (life for life in lives if not any(life is each for each in supported))
    return Headlines(tuple(supported), tuple(beyond))


def _from_new(calculator: Calculator, lives: Lives, sample: Sample) -> Iterator[Answer]:
    def is_inside(answer: Answer) -> bool:
        if np.isnan(answer.estimate):
            return False
        return not answer.beyond_data or answer.warnings[0].kind in ("late_entry", "given_entry")

    def is_early(answer: Answer) -> bool:
        return any(note.kind == "before_data" for note in answer.warnings)

    # Units seen to last from new do bound a life that falls just before the first failure.
    watched = not (sample.has_intervals or sample.has_late_entry)
    median, b10 = (is_inside(a) or (watched and is_early(a)) for a in (lives.median, lives.b10))
    if median or np.isnan(lives.median.estimate):
        yield lives.median
    if b10:
        yield lives.b10
    elif not is_early(lives.b10):
        yield from [life for life in map(calculator.life, _EARLY_SHARES) if is_inside(life)][:1]
    if not median:
        early = is_early(lives.median)
        yield _survival(
            calculator, sample.upper.min() if early else rounded_down(sample.time.max())
        )
    if ages_observed(sample):
        yield from filter(is_inside, filter(None, [lives.mean, lives.restricted_mean]))


def _once_watched(calculator: Calculator, sample: Sample) -> Iterator[Answer]:
    """Survival from a usual age of entry."""
    assert sample.entry is not None
    start = max(rounded_down(float(np.median(sample.entry))), sample.entry.min())
    if len(later := sample.time[~sample.is_right_censored & (sample.time > start)]):
        ends = dict.fromkeys(float(f"{end:.3g}") for end in np.quantile(later, [0.25, 0.5, 0.9]))
        yield from (_survival(calculator, end, start) for end in ends if end > start)


def _survival(calculator: Calculator, end: float, start: float = 0.0) -> Answer:
    to, since = (format_time(age, calculator.unit, 6) for age in (end, start))
    meaning = calculator.terms.either("Share surviving", "Share free of the event")
    return replace(
        calculator.survival(float(end - start), float(start)),
        label=f"Survival to {to}",
        meaning=f"Of those at {since}" if start else meaning,
    )
