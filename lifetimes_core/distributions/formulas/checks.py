"""Whether a formula is a law at all: tried at many times, for a spread of parameters."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions import grids
from lifetimes_core.distributions.formulas.functions import FAR, TRUSTED, Functions
from lifetimes_core.distributions.formulas.parser import KINDS, Parsed
from lifetimes_core.distributions.formulas.plain import Plain
from lifetimes_core.distributions.logspace import log_add
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number, listed

_PLACES = np.sinh(np.linspace(-6, 6, 240)) / 2
# How far from the defaults each trial goes, on the unconstrained scale. Near ones come first.
_REACH = np.repeat([0.0, 1, 2.3, 4], [1, 11, 16, 12])[:, None]


def trial_values(parameters: tuple[Parameter, ...], reach: Array) -> dict[str, Array]:
    """Columns of round values about the defaults, the same at every call."""
    steps = reach * np.random.default_rng(0).uniform(-1, 1, (len(reach), len(parameters)))
    columns = {}
    for p, step in zip(parameters, steps.T, strict=True):
        exact = p.domain.from_real(p.domain.to_real(p.default) + step)
        rounded = np.array([float(f"{value:.2g}") for value in exact])
        columns[p.name] = np.where(p.domain.contains(rounded), rounded, exact)[:, None]
    return columns


@dataclass(frozen=True)
class _Trials:
    formula: Parsed
    law: Functions
    shown: dict[str, Array]

    def refuse(
        self, bad: Values, cause: Callable[[str, tuple[int, int]], str], w: Values = 0.0
    ) -> None:
        """`cause` is given the first bad time, in words, and its row and column."""
        if not np.any(bad):
            return
        bad, w, *_ = np.broadcast_arrays(np.atleast_2d(bad), w, *self.shown.values())
        row = int(bad.any(axis=1).argmax())
        # A fault that is there from the start is shown at an ordinary time.
        column = int(
            np.where(bad[row], np.abs(w[row]), np.inf).argmin()
            if bad[row, 0]
            else bad[row].argmax()
        )
        values = {name: values[row, 0] for name, values in self.shown.items()}
        time = format_number(np.exp(self.law.support.log_time(w[row, column], values)), 3)
        setting = listed(f"{name} = {format_number(value)}" for name, value in values.items())
        text = cause(f"{self.formula.variable} = {time}", (row, column))
        if not values:
            raise DataError(text)
        hint = " If such values are not meant, add a range, as in 0 < p < 1." if row else ""
        raise DataError(f"With {setting}, {text[0].lower()}{text[1:]}{hint}")


def check(formula: Parsed, law: Functions, parameters: tuple[Parameter, ...]) -> bool:
    """Whether some units never fail, at any of the trials. A DataError if it is no law."""
    shown = trial_values(parameters, _REACH if parameters else _REACH[:1])
    for p in parameters:
        for end in p.domain.ends:
            shown = {n: np.vstack([v, [[end]] if n == p.name else v[:1]]) for n, v in shown.items()}
    refuse, params = _Trials(formula, law, shown).refuse, law.off_holes(shown)
    what, x = f"The {KINDS[formula.kind]}", formula.variable
    start, end = law.support.ends(params)
    refuse(
        ~np.logical_and(start >= 0, start < end),
        lambda *_: f"The range of {x} is empty, or starts below 0.",
    )
    support = f" If the law lives on part of the axis, add a line such as 0 < {x} < 1."
    support = "" if any(law.support) else support

    w = _PLACES + np.zeros((len(next(iter(shown.values()), [0])), 1))
    plain = Plain(w, params, law.support)
    rate, whole = (law.evaluate(plain, tree) for tree in (law.rate, law.tree))
    weight = rate.log + law.support.log_stretch(w, params)
    missing = np.isnan(weight + rate.sign) | np.isnan(whole.log + whole.sign)
    # Overflow does no harm where next to nothing fails, or is left.
    counts = ~missing & (weight > -40) & (weight < 6)
    beside = np.roll(counts, 1, axis=1) | np.roll(counts, -1, axis=1)
    unknown = missing & (beside | missing.all(axis=1, keepdims=True))
    wrong = {"F": "falls", "S": "rises", "H": "falls"}.get(formula.kind, "is negative")
    falls = (rate.sign < 0) & (rate.noise < 1e-3) & ~missing
    refuse(falls, lambda at, _: f"{what} {wrong} at {at}.", w)
    refuse(unknown, lambda at, _: f"{what} has no value at {at}.{support}", w)
    if law.kind in "FH":
        below, above = ("is negative", "is above 1")[:: -1 if formula.kind == "S" else 1]
        negative = (whole.sign < 0) & (whole.noise < 1e-3)
        refuse(negative, lambda at, _: f"{what} {below} at {at}.{support}", w)
        if law.kind == "F":
            left = law.evaluate(plain, law.survival)
            refuse(
                (left.sign < 0) & (left.noise < 1e-3),
                lambda at, _: f"{what} {above} at {at}.{support}",
                w,
            )
        first = law.evaluate(Plain(-FAR + 0 * w[:, :2], params, law.support), law.tree)
        level = first.log + 0 * w[:, :2]
        begun = (np.abs(np.diff(level)) < 1e-9) & np.all(first.noise < 1e-3)
        origin = "1" if formula.kind == "S" else "0"
        refuse(begun, lambda at, _: f"{what} does not start from {origin} at {at}.", -np.inf)
        for age in law.ages:
            place = plain.place_of(age) + 0 * w[:, :1]
            sides = law.evaluate(Plain(place + [-1e-12, 1e-12], params, law.support), law.tree).log
            jumps = (np.abs(np.diff(np.exp(sides))) > TRUSTED) & (np.abs(np.diff(sides)) > TRUSTED)
            refuse(jumps, lambda at, _: f"{what} jumps at {at}. Its pieces must meet.", place)
    refuse(np.all(~(weight > -np.inf), axis=1, keepdims=True), lambda *_: "Nothing ever fails.")

    middle = np.take_along_axis(
        w, np.where(counts, -np.abs(weight), -np.inf).argmax(axis=1)[:, None], 1
    )
    if law.kind == "f":
        (cdf, cdf_noise), (sf, sf_noise) = law.integrals(middle, params, [-1, 1])
        total = np.exp(log_add(cdf, sf))
        total = np.where(np.maximum(cdf_noise, sf_noise) * (total > 2) > 0.01, np.inf, total)
        refuse(
            ~(np.abs(total - 1) < TRUSTED),
            lambda _, i: f"{what} integrates to {format_number(total[i], 7)}, not 1.{support}",
        )
        return False
    if law.kind == "h":
        ((_, noise),) = law.integrals(np.minimum(middle, 0), params, [-1])
        refuse(~(noise < 0.01), lambda at, _: f"{what} has no finite integral from {at}.", -np.inf)
    if law.support.end:
        near, far = (law.at(place + 0 * middle, params, blank=False)[0].sf for place in (300, 600))
        short = np.abs(far - near) < 1e-9
        refuse(
            short,
            lambda at, i: f"A share of {format_number(np.exp(far[i]))} is left at the end, {at}.",
            np.inf,
        )
        return False
    return bool(np.any(law.ceiling(grids.rows_of(params, slice(None))).sf > -np.inf))
