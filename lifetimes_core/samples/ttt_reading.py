"""What a TTT plot shows beyond chance, in words.

The failure rate in a stretch of life is its failures over its time on test, the inverse of the
plot's slope. Every stretch is compared with every later one. Under a constant hazard the time on
test between failures is exponential, however units are censored or enter, so the largest
difference that chance gives can be simulated. A rise or a fall is reported only if it is larger.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import counted, format_interval
from lifetimes_core.samples.risk_table import RiskTable, risk_table
from lifetimes_core.samples.sample import Sample
from lifetimes_core.terms import ENGINEERING, Terms

_FALSE_ALARMS = 0.05
_FEWEST_FAILURES, _ENOUGH_FOR_CONSTANT = 10, 100
# Stretches begin and end at these shares of the failures: closer at the ends, where bathtubs turn.
_CUTS = np.array([0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 1])
_SIMULATIONS = 2000

_SIGNATURES = {
    "C": "follows the diagonal",
    "I": "arches above the diagonal (concave)",
    "D": "sags below the diagonal (convex)",
    "DI": "sags first and then arches (convex, then concave)",
    "ID": "arches first and then sags (concave, then convex)",
}
_MEANINGS = {
    "I": "the hazard rises with {age}",
    "D": "the hazard falls with {age}",
    "DI": "the hazard falls and then rises, a bathtub",
    "ID": "the hazard rises and then falls, an upside-down bathtub",
}


@dataclass(frozen=True)
class TTTReading:
    """`pattern` is spelt as a hazard shape's, or is None if the sample is too small to tell."""

    pattern: str | None
    text: str


def ttt_signature(pattern: str) -> str:
    """What the TTT curve of a hazard with this pattern does: 'follows the diagonal'."""
    bends = ("arches" if letter == "I" else "sags" for letter in pattern)
    return _SIGNATURES.get(pattern) or ", then ".join(bends)


def read_ttt(sample: Sample, terms: Terms = ENGINEERING) -> TTTReading:
    """The rises and falls of the hazard that the sample shows. A constant hazard is given some
    other shape about 5% of the time."""
    table, failures = risk_table(sample, "A reading of the TTT plot"), sample.n_events
    sample.refuse_fractions("A reading of the TTT plot")
    have = counted(failures, terms.failure)
    if failures < _FEWEST_FAILURES:
        return TTTReading(None, f"With {have}, the sample is too small to tell the hazard's shape.")
    counts, least, most = _stretches(table)
    if len(counts) < 4:
        text = f"The {terms.failures} fall at too few different times to tell the shape."
        return TTTReading(None, text)
    pattern, hinted = _patterns(counts, least, most)
    if pattern:
        meaning = _meaning(pattern, terms)
        text = f"The curve {_bends(pattern)} more than chance would explain: {meaning}."
        if len(pattern) == 1 and len(hinted) == 2:
            text += f" It hints that {_meaning(hinted, terms)},"
            text += " but the sample is too small to tell."
        elif failures < _ENOUGH_FOR_CONSTANT:
            text += f" With {have}, {'a' if len(pattern) == 1 else 'another'} turn could go unseen."
        else:
            text += f" A turn among the first or last few {terms.failures} could still go unseen."
        return TTTReading(pattern, text)
    low, high = _later_over_earlier(counts, least, most)
    bounds = (
        f"The hazard in the later half of the {terms.failures} could be "
        f"{format_interval(low, high, 2)} times that in the earlier half."
    )
    if not low < 1 < high:
        hint = _meaning("I" if low >= 1 else "D", terms)
        text = f"The curve hints that {hint}, but with {have} the sample is too small to tell."
        return TTTReading(None, text)
    if failures >= _ENOUGH_FOR_CONSTANT and high < 3 * low:
        text = (
            "The curve bends no more than chance would explain: the hazard could be constant, "
            "though a mild or brief change would go unseen."
        )
        return TTTReading("C", f"{text} {bounds}")
    cause = "small" if failures < _ENOUGH_FOR_CONSTANT else "coarsely rounded"
    text = f"With {have}, the sample is too {cause} to tell: chance could explain the bends."
    return TTTReading(None, f"{text} {bounds}")


def _meaning(pattern: str, t: Terms) -> str:
    turns = ", then ".join("rises" if letter == "I" else "falls" for letter in pattern)
    return _MEANINGS.get(pattern, f"the hazard {turns}").format(age=t.age)


def _bends(pattern: str) -> str:
    # A curve can be concave overall without lying above the diagonal at every point.
    return {"I": "arches", "D": "sags"}.get(pattern) or ttt_signature(pattern).partition(" (")[0]


def _stretches(table: RiskTable) -> tuple[Array, Array, Array]:
    """At each cut, from zero: the failures so far, and the least and most time on test so far.

    Ties show that times were rounded, so a cut there may truly lie anywhere up to the next time.
    """
    steps = table.failures > 0
    failures, exposure = table.failures[steps], table.exposure[steps]
    so_far = np.cumsum(failures)
    wanted = np.round(_CUTS * so_far[-1]).clip(2, None)
    cuts = np.unique(np.searchsorted(so_far, wanted[(wanted != so_far[-1] - 1)]))
    gaps = np.diff(exposure, prepend=0)
    slack = np.append(gaps[1:], gaps[-1]) * (1 - 1 / failures)
    counts, least, most = (np.append(0, v[cuts]) for v in (so_far, exposure, exposure + slack))
    return counts, least / most[-1], most / most[-1]


@lru_cache(maxsize=16)
def _pairs(cuts: int) -> Array:
    """Every stretch (a, b) with every later one (c, d), as four rows of cut numbers."""
    return np.array([(a, b, c - 1, d - 1) for a, b, c, d in combinations(range(cuts + 1), 4)]).T


def _evidence(early: Array, late: Array, early_time: Array, late_time: Array) -> Array:
    """The signed root of the likelihood-ratio statistic for two rates: positive for a rise."""
    early_rate, late_rate = early / early_time, late / late_time
    rate = (early + late) / (early_time + late_time)
    gain = early * np.log(early_rate / rate) + late * np.log(late_rate / rate)
    return np.sign(late_rate - early_rate) * np.sqrt(2 * np.abs(gain))


@lru_cache(maxsize=256)
def _thresholds(counts: tuple[float, ...]) -> Array:
    """The evidence needed for a (rise, fall): in a two-sided test, a one-sided one, and a hint."""
    so_far = np.array(counts)[:, None]
    a, b, c, d = _pairs(len(counts))
    shapes = np.diff(so_far, axis=0, prepend=0)
    time = np.random.default_rng(0).gamma(shapes, size=(len(counts), _SIMULATIONS)).cumsum(axis=0)
    z = _evidence(
        so_far[b] - so_far[a], so_far[d] - so_far[c], time[b] - time[a], time[d] - time[c]
    )
    extremes = np.column_stack([z.max(axis=0), -z.min(axis=0)])
    return np.quantile(extremes, [1 - _FALSE_ALARMS / 2, 1 - _FALSE_ALARMS, 0.5], axis=0)


def _patterns(counts: Array, least: Array, most: Array) -> tuple[str, str]:
    """The pattern that the data establish, and the one that they hint at."""
    a, b, c, d = pairs = _pairs(len(counts))
    early, late = counts[b] - counts[a], counts[d] - counts[c]

    def shortest(start: Array, end: Array) -> Array:
        return np.maximum(least[end] - most[start], 1e-300)

    rise = _evidence(early, late, shortest(a, b), most[d] - least[c])
    fall = -_evidence(early, late, most[b] - least[a], shortest(c, d))
    strict, lenient, hint = _thresholds(tuple(counts.tolist()))
    if rise.max() <= strict[0] and fall.max() <= strict[1]:
        return "", ""
    # Once one direction is established, only the other is still on trial (Holm's step down).
    return _spell(rise, fall, lenient, pairs), _spell(rise, fall, hint, pairs)


def _spell(rise: Array, fall: Array, needed: Array, pairs: Array) -> str:
    shown = {"I": rise > needed[0], "D": fall > needed[1]}
    longest = max((_chain(first, shown, pairs) for first in "ID"), key=len)
    if len(longest) > 1 or not (shown["I"].any() and shown["D"].any()):
        return longest
    return "ID" if pairs[:, rise.argmax()].sum() < pairs[:, fall.argmax()].sum() else "DI"


def _chain(letter: str, shown: dict[str, Array], pairs: Array) -> str:
    """The longest run of alternating changes, each starting from or after the last one's end."""
    a, b, c, d = pairs
    word, links = "", shown[letter]
    while links.any():
        word += letter
        letter = "D" if letter == "I" else "I"
        same_stretch = ((a[:, None] == c[links]) & (b[:, None] == d[links])).any(axis=1)
        links = shown[letter] & (same_stretch | (a >= d[links].min()))
    return word


def _later_over_earlier(counts: Array, least: Array, most: Array) -> tuple[float, float]:
    """A 95% interval for the ratio of the two halves' failure rates."""
    middle = 1 + np.abs(counts[1:-1] - counts[-1] / 2).argmin()
    early, late = counts[middle], counts[-1] - counts[middle]
    low, high = special.fdtri(2 * late, 2 * early, [0.025, 0.975]) * late / early
    return (
        low * least[middle] / (most[-1] - least[middle]),
        high * most[middle] / (least[-1] - most[middle]),
    )
