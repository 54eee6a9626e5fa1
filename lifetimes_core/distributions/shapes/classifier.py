"""The classifier: where a hazard rises, where it falls, and how much of that a plot shows."""

from dataclasses import dataclass, field
from itertools import compress, groupby, pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from lifetimes_core.arrays import Array, Values
from lifetimes_core.caching import cached_property
from lifetimes_core.distributions import evaluation, grids
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import from_odds
from lifetimes_core.formatting import format_number, listed

# The pattern is read between the 1e-100 quantiles.
_KNOTS = np.sinh(np.linspace(-1, 1, 29) * np.arcsinh(100 * np.log(10)))
_STEPS_PER_KNOT = 8
_BEYOND = np.array([0.0, 1, 2, 4, 6, 9, 13, 20])
# A smaller step in the log hazard could be rounding. The second term grows with the logs involved.
_NOISE, _RELATIVE_NOISE = 1e-10, 1e-13
# A whole rise or fall must change the hazard by more than this fraction to count.
_SMALLEST_LEG = 1e-8
# It is visible if it changes the hazard by 1% while 0.1% to 99.9% have failed.
RARE_SHARE = 1e-3
_SLIGHT_CHANGE = 0.01
_VISIBLE_ODDS = special.logit(RARE_SHARE) * np.array([1, -1])

_NAMES = {
    "C": "constant",
    "I": "increasing",
    "D": "decreasing",
    "DI": "bathtub",
    "ID": "upside-down bathtub",
}


def shape_name(pattern: str) -> str:
    """'bathtub' for "DI"; 'decreasing-increasing-decreasing' for "DID"."""
    return _NAMES.get(pattern) or "-".join(_NAMES[letter] for letter in pattern) or "unknown"


class _Turns(NamedTuple):
    """The turns of a batch, in order of row and then of time. Each lies from `low` to `high`."""

    row: Array
    low: Array
    high: Array
    sign: Array


@dataclass(frozen=True, eq=False)
class HazardShape:
    """The shape of a hazard. For arrays of parameters, every attribute is an array.

    `pattern` spells it in time order: I rising, D falling, C constant. `visible_pattern` leaves
    out what a plot would not show, and `note` then says why. The attributes of the turns have
    one more axis, which is padded with NaN where a member of a batch has fewer turns.
    """

    pattern: Values
    visible_pattern: Values
    _law: Law = field(repr=False)
    _params: Params = field(repr=False)
    _turns: _Turns = field(repr=False)

    @property
    def name(self) -> Values:
        return _named(self.pattern)

    @property
    def visible_name(self) -> Values:
        return _named(self.visible_pattern)

    @property
    def turning_points(self) -> Array:
        start = evaluation.support_start(self._law, self._params)
        return np.expand_dims(start, -1) + self._at_turns["time"]

    @property
    def turning_hazards(self) -> Array:
        return self._at_turns["hazard"]

    @property
    def shares_failed(self) -> Array:
        """The share of the population that has failed by each turning point."""
        return self._at_turns["cdf"]

    @property
    def shares_surviving(self) -> Array:
        return self._at_turns["sf"]

    @property
    def within_reach(self) -> Array:
        """For each turning point, whether it lies among the central 99.8% of failures."""
        never = np.expand_dims(evaluation.never_failing(self._law, self._params), -1)
        nearer_end = np.minimum(self.shares_failed, self.shares_surviving - never)
        return nearer_end >= RARE_SHARE * (1 - never)

    @property
    def at_zero(self) -> Values:
        """The hazard's limit at zero, or at the end of a failure-free period."""
        law, params = self._law, self._params
        start = law.support(params)[0] if law.support else evaluation.support_start(law, params)
        return self._hazard_at(start)

    @property
    def at_infinity(self) -> Values:
        return self._hazard_at(np.inf)

    @np.errstate(over="ignore")
    def _hazard_at(self, x: Values) -> Values:
        return np.exp(evaluation.log_value(self._law, self._params, "hazard", x))

    @cached_property
    @np.errstate(all="ignore")
    def _at_turns(self) -> dict[str, Array]:
        law, (row, *bracket) = self._law, self._turns
        shape, columns = grids.as_columns(evaluation.unshifted(law, self._params))
        columns = grids.rows_of(columns, row)
        log_x = grids.extremum(law, columns, "hazard", *(part[:, None] for part in bracket))
        logs = grids.logs_at(law, columns, log_x)
        found = {"time": log_x, "hazard": logs.hazard, "cdf": logs.cdf, "sf": logs.sf}
        place = np.arange(len(row)) - np.searchsorted(row, row)
        most = place.max(initial=-1) + 1
        padded = np.full((len(found), int(np.prod(shape)), most), np.nan)
        padded[:, row, place] = np.exp([log[:, 0] for log in found.values()])
        return dict(zip(found, padded.reshape(len(found), *shape, most), strict=True))

    @cached_property
    @np.errstate(all="ignore")
    def changes_out_of_range(self) -> Array:
        """Whether the hazard departs from the pattern before, and after, the range it is read
        over: a last axis of two."""
        law = self._law
        shape, columns = grids.as_columns(evaluation.unshifted(law, self._params))
        found = []
        for end, outward, limit in ((0, -1, self.at_zero), (-1, 1, self.at_infinity)):
            edge = law.log_quantile(from_odds(_KNOTS[[end]]), columns)
            log_x = edge + outward * _BEYOND
            hazard = np.broadcast_to(grids.logs_at(law, columns, log_x).hazard, log_x.shape)
            change = outward * np.diff(hazard, append=np.log(limit).reshape(-1, 1))
            letter = np.array([word[end] if word else "" for word in np.ravel(self.pattern)])
            rises, falls = (change > 1e-6).any(axis=1), (change < -1e-6).any(axis=1)
            found.append(rises & (letter != "I") | falls & (letter != "D"))
        return np.stack(found, axis=-1).reshape(*shape, 2)

    @property
    def note(self) -> str:
        """What a plot of one distribution's hazard does not show, or "" if it shows everything."""
        if np.ndim(self.pattern):
            raise TypeError("A note describes one distribution, not an array of them.")
        ends = compress(("at age 0", "at great ages"), np.isnan([self.at_zero, self.at_infinity]))
        unknown = (where := listed(ends)) and f"The hazard's limit {where} could not be computed."
        return " ".join(filter(None, [self._unseen_turns(), self._turns_out_of_range(), unknown]))

    def _unseen_turns(self) -> str:
        if self.visible_pattern == self.pattern:
            return ""
        far = ~self.within_reach
        shares = zip(self.shares_failed[far], self.shares_surviving[far], strict=True)
        reasons = [f"a turn comes {self._how_far_out(failed, left)}" for failed, left in shares]
        if len(self.pattern) - far.sum() > len(self.visible_pattern.strip("C")):
            reasons += dict.fromkeys(self._faint_legs())
        return f"Strictly the shape is {self.name}, but {listed(reasons)}."

    @np.errstate(all="ignore")
    def _faint_legs(self) -> list[str]:
        """Why each leg that crosses a plot does not show there. It may be large outside it."""
        plain = evaluation.unshifted(self._law, self._params)
        first, last = evaluation.quantile(self._law, plain, from_odds(_VISIBLE_ODDS))
        edges = np.array([0, *self._at_turns["time"], np.inf])
        whole, seen = (
            np.abs(np.diff(evaluation.log_value(self._law, plain, "hazard", times)))
            for times in (edges, np.clip(edges, first, last))
        )
        crossing = np.flatnonzero((edges[1:] > first) & (edges[:-1] < last))
        reasons, rare = [], f"1 in {1 / RARE_SHARE:,.0f}"
        for leg in crossing[seen[crossing] <= max(_SLIGHT_CHANGE, seen[crossing].min())]:
            word = "rise" if self.pattern[leg] == "I" else "fall"
            before, after = edges[leg] < first, edges[leg + 1] > last
            if whole[leg] < 10 * _SLIGHT_CHANGE:
                percent = max(1, np.ceil(100 * np.expm1(whole[leg])))
                reasons.append(f"a {word} of under {percent:.0f}% is too slight to see")
            elif before and after:
                reasons.append(f"it {word}s by under 1% over the central 99.8% of lives")
            elif before:
                reasons.append(f"a {word} is all but over when only {rare} has failed")
            else:
                reasons.append(f"a {word} has hardly begun when only {rare} is left")
        return reasons

    def _how_far_out(self, failed: float, left: float) -> str:
        never = evaluation.never_failing(self._law, self._params)
        if never and failed > left - never:
            return "when nearly all that will ever fail have done so"
        ending = "has failed" if failed < left else "is left"
        return f"when only 1 in {format_number(1 / min(failed, left), 2)} {ending}"

    def _turns_out_of_range(self) -> str:
        places = ("before 1 in 10¹⁰⁰ has failed", "when fewer than 1 in 10¹⁰⁰ is left")
        ends = list(compress(places, self.changes_out_of_range))
        return f"In theory the hazard also changes course {listed(ends)}." if ends else ""


def _named(pattern: Values) -> Values:
    return (
        np.vectorize(shape_name, otypes=[str])(pattern) if np.ndim(pattern) else shape_name(pattern)
    )


@np.errstate(all="ignore")
def classify(law: Law, params: Params) -> HazardShape:
    shape, columns = grids.as_columns(evaluation.unshifted(law, params))
    scans = [_scan(law, chunk) for chunk in grids.in_chunks(columns)]
    log_x, change, direction, in_sight = (np.vstack(part) for part in zip(*scans, strict=True))

    row, step = np.nonzero(direction)
    leg = _leg_numbers(row, direction[row, step])
    real = np.bincount(leg, np.abs(change[row, step]))[leg] > _SMALLEST_LEG
    row, step = row[real], step[real]
    sign = direction[row, step]
    leg = _leg_numbers(row, sign)
    opening = np.flatnonzero(np.diff(leg, prepend=-1))
    after = opening[np.diff(row[opening], prepend=-1) == 0]
    turns = _Turns(
        row[after],
        log_x[row[after], step[after - 1]],
        log_x[row[after], step[after] + 1],
        -sign[after],
    )
    visible = np.bincount(leg, (np.abs(change) * in_sight)[row, step]) >= _SLIGHT_CHANGE

    def spelt(steps: Array) -> Values:
        words = _spell(row[steps], sign[steps], len(log_x))
        patterns = np.where(np.isnan(change).all(axis=1), "", words).reshape(shape)
        return patterns if shape else patterns.item()

    return HazardShape(spelt(opening), spelt(opening[visible]), law, params, turns)


def _leg_numbers(row: Array, sign: Array) -> Array:
    """Numbers the steps by their leg: an unbroken rise or fall, with any flat steps passed over."""
    return np.cumsum((np.diff(row, prepend=-1) != 0) | (np.diff(sign, prepend=0) != 0)) - 1


def _scan(law: Law, columns: Params) -> tuple[Array, Array, Array, Array]:
    """A grid of log times; and for each step, the change in log hazard, its sign where it is
    more than rounding, and the part of the step that a plot would cover."""
    quantiles = law.log_quantile(from_odds(np.concatenate([_VISIBLE_ODDS, _KNOTS])), columns)
    knots = grids.with_parts(quantiles[:, 2:], law, columns, _KNOTS[8:-10])
    log_x = grids.subdivided(knots, _STEPS_PER_KNOT)
    logs = grids.logs_at(law, columns, log_x)
    hazard = np.broadcast_to(logs.hazard, log_x.shape)
    change = np.diff(hazard)
    error = _RELATIVE_NOISE * (np.abs(hazard) + np.abs(log_x)) + 10 * logs.noise
    noise = _NOISE + np.maximum(error[:, 1:], error[:, :-1])
    direction = (change > noise).astype(np.int8) - (change < -noise)
    covered = np.diff(np.clip(log_x, quantiles[:, :1], quantiles[:, 1:2]))
    return log_x, change, direction, np.nan_to_num(covered / np.diff(log_x))


def _spell(row: Array, sign: Array, rows: int) -> list[str]:
    letters = "".join(np.where(sign > 0, "I", "D"))
    ends = np.searchsorted(row, np.arange(rows + 1)).tolist()
    legs = (letters[start:end] for start, end in pairwise(ends))
    return ["".join(letter for letter, _ in groupby(word)) or "C" for word in legs]
