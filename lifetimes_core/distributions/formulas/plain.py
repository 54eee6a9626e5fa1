"""A tree in ordinary floating point, with a running estimate of its rounding error.

Errors are in units of EPSILON: relative for a value, and absolute for a logarithm. One that is
NaN or infinite marks a result that overflow or underflow has spoilt.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.formulas.tree import Node
from lifetimes_core.distributions.incomplete import beta_logs, log_gamma_logs
from lifetimes_core.distributions.law import Params
from lifetimes_core.distributions.logs import Logs, from_probability
from lifetimes_core.distributions.logspace import log1mexp, log_add, softplus

EPSILON = 2.0**-52


class Support(NamedTuple):
    """Where a law lives. Its own coordinate, called w, runs over all real numbers: the log of
    the time since the start, or the log odds of the way to the end."""

    start: Node | None = None
    end: Node | None = None

    def ends(self, params: Params) -> tuple[Values, Values]:
        start, end = self
        return constant(start, params) if start else 0.0, constant(end, params) if end else np.inf

    def coordinate(self, x: Values, log_x: Values, params: Params) -> Values:
        if not any(self):
            return log_x
        start, end = self.ends(params)
        since = np.where(start == 0, log_x, np.log(np.maximum(x - start, 0)))
        return since - np.log(np.maximum(end - x, 0)) if self.end else since

    def log_time(self, w: Values, params: Params) -> Values:
        if not any(self):
            return w
        start, end = self.ends(params)
        return log_add(np.log(start), np.log(end - start) - softplus(-w) if self.end else w)

    def log_stretch(self, w: Values, params: Params) -> Values:
        """The log of dx/dw."""
        if not self.end:
            return w
        start, end = self.ends(params)
        return np.log(end - start) - softplus(w) - softplus(-w)


def constant(tree: Node, params: Params) -> Values:
    """The value of a tree that does not depend on time."""
    return Plain(np.nan, params, Support()).value(tree)[0]


def incomplete(op: str, log_u: Values, shapes: list[Values], level: Logs) -> Logs:
    """The gamma function at u, or the beta function at the share `level`."""
    if op == "gammainc":
        return log_gamma_logs(shapes[0], log_u - np.log(shapes[0]), lambda: 0.0)
    return beta_logs(level, *shapes)


class Plain:
    def __init__(self, w: Values, params: Params, support: Support) -> None:
        self.w, self.params, self.support = w, params, support
        self.values: dict[Node, tuple[Values, Values]] = {}
        self.logs: dict[Node, tuple[Values, Values, Values]] = {}

    def value(self, tree: Node) -> tuple[Values, Values]:
        if tree not in self.values:
            self.values[tree] = self._value(tree)
        return self.values[tree]

    def log(self, tree: Node) -> tuple[Values, Values, Values]:
        """The sign, the logarithm of the size, and its error."""
        if tree not in self.logs:
            self.logs[tree] = self._log(tree)
        return self.logs[tree]

    def place_of(self, age: Node) -> Values:
        x = np.maximum(self.value(age)[0], 0)
        return self.support.coordinate(x, np.log(x), self.params)

    def is_before(self, piece: Node) -> Values:
        place = self.place_of(piece.args[0])
        return self.w <= place if piece.value else self.w < place

    def _below_one(self, tree: Node) -> tuple[Values, Values] | None:
        """For ±(1 − E), where E is a positive power or product: log E and its error."""
        if tree.op != "add" or tree.args[0].op != "number" or abs(tree.args[0].value) != 1:
            return None
        one, other = tree.args
        if other.op not in ("exp", "pow", "mul"):
            return None
        sign, log, error = self.log(other)
        return (log, error) if np.ndim(sign) == 0 and sign == -one.value else None

    def _value(self, tree: Node) -> tuple[Values, Values]:
        op, args = tree.op, tree.args
        if op in ("number", "parameter"):
            return np.float64(tree.value) if op == "number" else self.params[tree.value], 0.0
        if op == "add" and (found := self._below_one(tree)):
            less_one = np.expm1(found[0])
            return -args[0].value * less_one, 1 + found[1] * np.abs(1 + 1 / less_one)
        # Other products go by their logarithms, since one factor may underflow alone.
        if op == "add" or (op == "mul" and args[0].op == "number"):
            (a, error_a), (b, error_b) = map(self.value, args)
            if op == "mul":
                return a * b, error_a + error_b + 1
            total = a + b
            return total, 1 + (np.abs(a) * error_a + np.abs(b) * error_b) / np.abs(total)
        if op == "log":
            sign, log, error = self.log(args[0])
            return np.where(sign < 0, np.nan, log), np.where(error == 0, 0, error / np.abs(log))
        if op in ("where", "piece"):
            first = self.is_before(tree) if op == "piece" else self.value(args[0])[0] < 0
            value, error = (
                np.where(first, a, b) for a, b in zip(*map(self.value, args[1:]), strict=True)
            )
            return value, error
        if op in ("sin", "atan", "lgamma"):
            u, error = self.value(args[0])
            if op == "lgamma":
                log = np.where(u > 0, special.gammaln(u), np.nan)
                return log, 2 + error / np.maximum(np.abs(log), 0.1)
            if op == "atan":
                return np.arctan(u), 1 + error
            return np.sin(u), 1 + (1 + error) * np.abs(u / np.tan(u))
        sign, log, error = self.log(tree)
        return sign * np.exp(log), 1 + error

    def _log(self, tree: Node) -> tuple[Values, Values, Values]:
        op, args = tree.op, tree.args
        if op == "number":
            log = np.log(np.abs(tree.value))
            return np.sign(tree.value), log, np.abs(log) if tree.value else 0.0
        if op == "time":
            log = self.support.log_time(self.w, self.params)
            return 1.0, log, np.abs(log) + 2 if any(self.support) else np.abs(log)
        if op == "exp":
            u, error = self.value(args[0])
            return 1.0, u, np.abs(u) * error
        if op == "mul":
            a, b = map(self.log, args)
            return a[0] * b[0], a[1] + b[1], a[2] + b[2]
        if op == "pow":
            (sign, log, error), (power, power_error) = self.log(args[0]), self.value(args[1])
            log = power * log
            sign = sign**power if np.ndim(sign) or sign != 1 else sign
            return sign, log, np.abs(power) * error + np.abs(log) * (1 + power_error)
        if op == "add" and (found := self._below_one(tree)) and np.all(found[0] < -1e-300):
            log = log1mexp(found[0])
            return args[0].value, log, found[1] * np.exp(found[0] - log) - log
        if op == "add" and args[0].equals(1) and np.all(self.value(args[1])[0] > -1):
            u, error = self.value(args[1])
            log = np.log1p(u)
            return 1.0, log, np.abs(u / (1 + u)) * error + np.abs(log)
        if op in ("normal", "gammainc", "betainc"):
            (u, error), *shapes = map(self.value, args)
            if op == "normal":
                log = special.log_ndtr(u)
                return 1.0, log, (2 + error) * (1 + u * u) * np.minimum(-log, 1)
            values = [shape for shape, _ in shapes]
            log = incomplete(op, np.log(u), values, from_probability(u)).cdf
            steep = u if op == "gammainc" else 1 / (1 - u)
            return 1.0, log, (8 + error) * (sum(values) + steep - log) * np.minimum(-log, 1)
        value, error = self.value(tree)
        size, sign = (value, 1.0) if np.all(value > 0) else (np.abs(value), np.sign(value))
        log = np.log(size)
        # Below the smallest normal number, digits are lost.
        return sign, log, error + np.abs(log) + 1e-300 / size
