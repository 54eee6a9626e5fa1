"""Whether a formula is a law at all: tried at many times, for a spread of parameters."""

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.formulas.functions import FAR, TRUSTED, Functions
from lifetimes_core.distributions.formulas.parser import KINDS, Parsed
from lifetimes_core.distributions.formulas.plain import Plain
from lifetimes_core.distributions.formulas.tree import ONE, Node
from lifetimes_core.distributions.logspace import log_add
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import format_number, listed

_PLACES = np.sinh(np.linspace(-6, 6, 240)) / 2
# How far from the defaults each trial goes, on the unconstrained scale. Near ones come first.
_REACH = np.repeat([0.0, 1, 2.3, 4], [1, 11, 16, 12])[:, None]
_NEEDS_POSITIVE = {"pow": "a power", "log": "the logarithm"}
_NEEDS_POSITIVE |= dict.fromkeys(("lgamma", "gammainc", "betainc"), "a gamma or beta function")


def trial_values(parameters: tuple[Parameter, ...], reach: Array) -> dict[str, Array]:
    """Columns of round values about the defaults, the same at every call."""
    steps = reach * np.random.default_rng(0).uniform(-1, 1, (len(reach), len(parameters)))
    columns = {}
    for p, step in zip(parameters, steps.T, strict=True):
        exact = p.domain.from_real(p.domain.to_real(p.default) + step)
        rounded = np.array([float(f"{value:.2g}") for value in exact])
        columns[p.name] = np.where(p.domain.contains(rounded), rounded, exact)[:, None]
    return columns


class Trials:
    """The formula at a grid of times, with a row for each setting of the parameters."""

    def __init__(self, formula: Parsed, law: Functions, parameters: tuple[Parameter, ...]) -> None:
        shown = trial_values(parameters, _REACH)
        for name, end in ((p.name, end) for p in parameters for end in p.domain.ends):
            shown = {n: np.vstack([v, [[end]] if n == name else v[:1]]) for n, v in shown.items()}
        self.formula, self.law, self.shown = formula, law, shown
        self.params, self.what = law.off_holes(shown), f"The {KINDS[formula.kind]}"
        self.rows = np.zeros_like(next(iter(shown.values()), [[0.0]]))
        self.grid = self.at(_PLACES)
        advice = (
            f" If the law lives on part of the axis, add a line like 0 < {formula.variable} < 1."
        )
        self.advice = "" if any(law.support) else advice

    def at(self, w: Values) -> Plain:
        return Plain(w + self.rows, self.params, self.law.support)

    def refuse(self, bad: Values, cause: str, w: Values = _PLACES, figure: Values = 0.0) -> None:
        """In `cause`, {at} stands for the first bad time, and {figure} for the figure there."""
        if not np.any(bad):
            return
        bad, w, figure, _ = np.broadcast_arrays(bad, w, figure, self.rows)
        row = int(bad.any(axis=1).argmax())
        # A fault that is there from the start is shown at an ordinary time.
        order = np.argsort(np.abs(w[row]) if bad[row, 0] else w[row])
        place = row, order[bad[row, order].argmax()]
        values = {name: values[row, 0] for name, values in self.shown.items()}
        time = format_number(np.exp(self.law.support.log_time(w[place], values)), 3)
        at = f"{self.formula.variable} = {time}"
        text = cause.format(at=at, figure=format_number(figure[place], 7))
        if values:
            setting = listed(f"{name} = {format_number(value)}" for name, value in values.items())
            text = f"With {setting}, {text[0].lower()}{text[1:]}"
            text += " If such values are not meant, give a range, as in 0 < p < 1."
        raise DataError(text)

    def is_negative(self, tree: Node) -> Values:
        sign, log, noise = self.law.evaluate(self.grid, tree)
        return (sign < 0) & (noise < 1e-3) & ~np.isnan(log)

    def weight(self, plain: Plain) -> Array:
        """The log of the density or the hazard, per unit of the coordinate."""
        log = self.law.evaluate(plain, self.law.rate).log
        return log + self.law.support.log_stretch(plain.w, self.params)

    def check(self) -> None:
        """Raises a DataError if the formula is no law."""
        law, what = self.law, self.what
        start, end = law.support.ends(self.params)
        empty = ~np.logical_and(start >= 0, start < end)
        self.refuse(empty, f"The range of {self.formula.variable} is empty, or starts below 0.")
        wrong = {"F": "falls", "S": "rises", "H": "falls"}.get(self.formula.kind, "is negative")
        self.refuse(self.is_negative(law.rate), f"{what} {wrong} at {{at}}.")
        self._check_defined()
        if law.kind in "FH":
            self._check_values()
        weight = self.weight(self.grid)
        self.refuse(~(weight > -np.inf).any(axis=1, keepdims=True), "Nothing ever fails.")
        middle = _PLACES[np.nan_to_num(np.abs(weight), nan=np.inf).argmin(axis=1), None]
        if law.kind in "fh":
            for side, origin in [(-1, "from")] + [(1, "up to")] * (law.kind == "f"):
                outer = self.weight(self.at(side * FAR))
                endless = (np.diff(outer) > -1e-6) & (np.abs(outer[:, :1]) < 1e9)
                self.refuse(
                    endless, f"{what} has no finite integral {origin} {{at}}.", side * np.inf
                )
        if law.kind == "f":
            (cdf, cdf_noise), (sf, sf_noise) = law.integrals(middle, self.params, [-1, 1])
            total, noise = np.exp(log_add(cdf, sf)), np.exp(cdf) * cdf_noise + np.exp(sf) * sf_noise
            cause = f"{what} integrates to {{figure}}, not 1.{self.advice}"
            self.refuse(np.abs(total - 1) > TRUSTED + 10 * noise, cause, figure=total)
        elif law.support.end:
            sf = law.at(np.array([300, 600]) + self.rows, self.params, blank=False)[0].sf
            cause = "A share of {figure} is still left at the end, {at}."
            self.refuse(np.abs(np.diff(sf)) < 1e-9, cause, np.inf, np.exp(sf[:, :1]))

    def _check_defined(self) -> None:
        """A NaN from overflow far out is no fault of the formula's, so the cause is looked for."""
        sign, log, _ = self.law.evaluate(self.grid, self.law.tree)
        missing = np.isnan(sign + log) & np.ones_like(self.grid.w, dtype=bool)
        cause = f"{self.what} has no value at {{at}}"
        for each in self.law.tree.walk() if missing.any() else ():
            whole = each.op == "pow" and each.args[1].op == "number" and each.args[1].value % 1 == 0
            if each.op in _NEEDS_POSITIVE and not whole:
                why = f": it takes {_NEEDS_POSITIVE[each.op]} of a negative number.{self.advice}"
                self.refuse(missing & self.is_negative(each.args[0]), cause + why)
            if each.op == "betainc":
                self.refuse(
                    missing & self.is_negative(ONE - each.args[0]), f"{cause}.{self.advice}"
                )
        self.refuse(missing.all(axis=1, keepdims=True), f"{cause}.")

    def _check_values(self) -> None:
        law, what, is_survival = self.law, self.what, self.formula.kind == "S"
        below, above = ("is negative", "is above 1")[:: -1 if is_survival else 1]
        self.refuse(self.is_negative(law.tree), f"{what} {below} at {{at}}.{self.advice}")
        if law.kind == "F":
            self.refuse(self.is_negative(law.survival), f"{what} {above} at {{at}}.{self.advice}")
        _, first, noise = law.evaluate(self.at(-FAR), law.tree)
        begun = (np.abs(np.diff(first + 0 * FAR)) < 1e-9) & (noise < 1e-3)
        self.refuse(begun, f"{what} does not start from {is_survival:d} at {{at}}.", -np.inf)
        for place in map(self.grid.place_of, law.ages):
            sides = law.evaluate(self.at(place + np.array([-1e-12, 1e-12])), law.tree).log
            jumps = (np.abs(np.diff(np.exp(sides))) > TRUSTED) & (np.abs(np.diff(sides)) > TRUSTED)
            self.refuse(jumps, f"{what} jumps at {{at}}. Its pieces must meet.", place)

    def has_plateau(self) -> bool:
        if self.law.kind == "f" or self.law.support.end:
            return False
        return bool(np.any(self.law.ceiling(self.params).sf > -np.inf))
