"""Where the hazard rises and falls, and by how much, from comparing it at a few ages."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.engine.observations import Observations, Points
from lifetimes_core.formatting import (
    UNKNOWN_UNIT,
    format_interval,
    format_level,
    format_number,
    format_percent,
    format_time,
)
from lifetimes_core.inference.wald import Quantity
from lifetimes_core.samples.rounding import grid_step

VERBS = {"I": "rises", "D": "falls"}
# The ages compared, as shares of the failures.
_SHARES = np.array([0.03, 0.2, 0.45, 0.7, 0.92])
_FEWEST_AT_RISK = 2
# Times rounded up, even finely, show a rise over the first steps of their grid.
_BLURRED_STEPS = 3
# Ten pairs are tried, though they are far from independent. So each gets this part of the error.
_PART_OF_THE_ERROR = 0.4
_TAIL = 0.025 * _PART_OF_THE_ERROR
_ROUNDING = 1e-6
# Past this factor, either way, a ratio's digits are the models' doing.
_HUGE = 1000


class Change(NamedTuple):
    """The hazard at `end` over that at `start`, with its interval."""

    start: float
    end: float
    ratio: float
    lower: float
    upper: float

    @property
    def letter(self) -> str:
        return "I" if self.ratio > 1 else "D"


class HazardCourse(NamedTuple):
    # Those compared. With fewer than two, nothing can be said.
    ages: Array
    # In order of age, rises and falls by turns.
    changes: tuple[Change, ...] = ()
    # The least and the greatest ratio of a later hazard to an earlier one that the data allow.
    allowed: tuple[float, float] = (0, math.inf)
    level: float = 0.95

    @property
    def pattern(self) -> str:
        """Such as "DI" for a fall and then a rise."""
        return "".join(change.letter for change in self.changes)

    @property
    def verbs(self) -> str:
        """'falls, then rises'."""
        return ", then ".join(VERBS[letter] for letter in self.pattern)

    def sizes(self, unit: str | None = None) -> str:
        """'at 7 minutes it is about 2.7 times what it is at 1.5 (95% interval: 1.3 to 5.6)'."""
        clauses: list[str] = []
        for change in self.changes:
            size, interval = _size(change)
            named = f"{format_level(self.level)} interval: " * (not clauses)
            end = "time " * _lacks(unit) + self._age(change.end, unit)
            start = self._age(change.start)
            clauses.append(f"at {end} it is {size} what it is at {start} ({named}{interval})")
        return ", and ".join(clauses)

    def untold(self, unit: str | None = None) -> str:
        """A sentence on the ages that were compared to no avail, if there are any."""
        start, end = self.changes[0].start, self.changes[-1].end
        sides = [f"before {self._age(start, unit)}"] * bool(start > self.ages[0])
        sides += [f"after {self._age(end) if sides else 'that'}"] * bool(end < self.ages[-1])
        text = " and ".join(sides)
        return text and f"{text[0].upper()}{text[1:]} the data cannot tell."

    def room(self, unit: str | None = None) -> str:
        """A sentence on how large a change could have gone unseen."""
        least, most = self.allowed
        if most - least < _ROUNDING:
            return ""
        rise = "of any size" if most >= _HUGE else f"to {_factor(most)} times the level"
        fall = "almost nothing" if least <= 1 / _HUGE else _share(least)
        allowed = [f"a rise {rise}"] * bool(most > 1) + [f"a fall to {fall}"] * bool(least < 1)
        span = f"{self._age(self.ages[0])} and {self._age(self.ages[-1], unit)}"
        span = "times " * _lacks(unit) + span
        return f"Between {span} the data still allow {', or '.join(allowed)}."

    def __str__(self) -> str:
        if self.changes:
            return f"The hazard {self.verbs}: {self.sizes()}."
        if len(self.ages) < 2:
            return "The data are too thin to compare the hazard at two ages."
        return f"The hazard shows no clear change. {self.room()}".strip()

    def _age(self, age: float, unit: str | None = None) -> str:
        """With enough digits to tell the ages apart."""
        spans = [change[:2] for change in self.changes] or [(self.ages[0], self.ages[-1])]
        closeness = max(end / (end - start) for start, end in spans)
        return format_time(age, unit, 2 + round(math.log10(closeness)))


def _lacks(unit: str | None) -> bool:
    return not unit or unit == UNKNOWN_UNIT


def _size(change: Change) -> tuple[str, str]:
    """('about 2.7 times', '1.3 to 5.6'), or ('about 40% of', '20% to 75%')."""
    ratio, lower, upper = np.clip(change[2:], 1 / _HUGE, _HUGE)
    if ratio > 1:
        size = f"{'over' if ratio == _HUGE else 'about'} {_factor(ratio)} times"
        return size, format_interval(lower, math.inf if upper == _HUGE else upper, show=_factor)
    size = f"{'under' if ratio == 1 / _HUGE else 'about'} {_share(ratio)} of"
    if lower == 1 / _HUGE:
        return size, f"{_share(upper)} or less"
    return size, format_interval(lower, upper, show=_share)


def _factor(ratio: float) -> str:
    digits = 2 + (ratio < 1.15) + (ratio < 1.015)
    return format_number(float(f"{ratio:.{digits}g}"), digits)


def _share(ratio: float) -> str:
    return format_percent(ratio, 2)


def ages_to_compare(data: Observations) -> Array:
    """Spread among the failures, where units are known to have been at risk beside each other.

    A failure known only to an interval stands at its middle. No two ages lie between the same two
    inspections, since only a model could tell the hazard at one from that at the other.
    """

    def reaching(points: Points) -> Array:
        order = np.argsort(points.x, axis=None)
        left = np.append(points.weight.ravel()[order][::-1].cumsum()[::-1], 0)
        return left[np.searchsorted(points.x.ravel()[order], times)]

    times, counts = data.failures.x.ravel(), data.failures.weight.ravel()
    alive = sum(map(reaching, (data.failed, data.running, data.after)))
    watched = alive - reaching(data.entered) - reaching(data.opened) >= _FEWEST_AT_RISK - _ROUNDING
    if (data.failed.weight > 1).any() and (step := grid_step(data.failed.x.ravel()[:100])):
        clear = watched & (times > (_BLURRED_STEPS + 0.5) * step)
        watched = clear if clear.sum() > 1 else watched
    if not watched.any():
        return np.empty(0)
    times, counts = times[watched], counts[watched]
    seen = np.unique(np.concatenate([p.x.ravel() for p in (data.failed, data.after, data.before)]))
    # If heaps of ties leave too few ages, each time counts once.
    for so_far in (counts.cumsum(), np.arange(1, len(times) + 1)):
        ages = times[np.searchsorted(so_far, _SHARES * so_far[-1] * (1 - 1e-12))]
        ages = ages[np.unique(np.searchsorted(seen, ages), return_index=True)[1]]
        if len(ages) > 2:
            break
    return ages


@np.errstate(all="ignore")
def trace_course(
    ages: Array, quantiles: Callable[[Quantity, Array], Array], level: float
) -> HazardCourse:
    """`quantiles` gives a quantity at some tail areas. Only the intervals depend on `level`."""
    if len(ages) < 2:
        return HazardCourse(ages)
    earlier, later = np.triu_indices(len(ages), 1)

    def log_ratios(d: Distribution) -> Array:
        log_hazard = d.loghazard(ages)
        return log_hazard[..., later] - log_hazard[..., earlier]

    tail = _PART_OF_THE_ERROR * (1 - level) / 2
    found = np.full((5, len(ages), len(ages)), np.nan)
    found[:, earlier, later] = quantiles(
        log_ratios, np.array([0.5, _TAIL, 1 - _TAIL, tail, 1 - tail])
    )
    middle, low, high, lower, upper = found
    signs = (low > _ROUNDING).astype(int) - (high < -_ROUNDING)
    nearer = np.asarray(np.where(signs > 0, low, high))
    ratio = np.clip(_unflattered(middle, nearer), lower, upper)
    sizes = np.exp([ratio, lower, upper])
    changes = tuple(
        Change(*ages[[i, j]].tolist(), *sizes[:, i, j].tolist()) for i, j in merged(signs)
    )
    least, most = np.exp([np.fmin.reduce(lower, None), np.fmax.reduce(upper, None)])
    return HazardCourse(ages, changes, (np.fmin(least, 1.0), np.fmax(most, 1.0)), level)


def merged(signs: Array) -> list[tuple[int, int]]:
    """The fewest stretches that tell the story. `signs[i, j]` is 1 for a rise from age i to age j.

    They are built from the shortest that are established, never picked for their size. A long
    rise that owes everything to its first half says nothing of its second, which may be a fall.
    """
    shortest = [
        (i, j)
        for j in range(len(signs))
        for i in reversed(range(j))
        if signs[i, j] and (signs[i : j + 1, i : j + 1] == signs[i, j]).sum() == 1
    ]
    legs = shortest[:1]
    for i, j in shortest[1:]:
        start, end = legs[-1]
        if signs[i, j] == signs[start, end]:
            legs[-1] = (start, j if signs[start, j] == signs[i, j] else end)
        elif i >= end:
            legs.append((i, j))
        elif signs[start, i] == signs[start, end]:
            legs[-1:] = [(start, i), (i, j)]
    return legs


def _unflattered(estimate: Array, nearer_end: Array) -> Array:
    """Less the mean excess of a normal estimate that is told only once its interval clears 0."""
    error = (estimate - nearer_end) / -special.ndtri(_TAIL)
    margin = nearer_end / error
    excess = np.exp(-(margin**2) / 2) / math.sqrt(2 * math.pi) / special.ndtr(margin)
    return estimate - np.nan_to_num(error * excess)
