"""A tree in numbers that survive 1 − (1 − tiny), for the points where plain ones do not.

Each number is a leading term and a small rest, both held as logarithms. When two leading terms
cancel to within their rounding they are taken to cancel exactly, and the rest takes the lead.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.formulas.plain import EPSILON, Plain, incomplete
from lifetimes_core.distributions.formulas.tree import Node
from lifetimes_core.distributions.logs import from_tails
from lifetimes_core.distributions.logspace import softplus

_LOG_EPSILON = np.log(EPSILON)
# A term this much smaller than the lead belongs to the rest.
_SMALL = np.log(0.05)
# A lead within this many of its errors of zero is zero.
_CANCELLED = np.log(16)


@dataclass(slots=True)
class Term:
    """A sign, and the logarithms of a size and of its absolute error."""

    sign: Values
    log: Values
    error: Values

    @classmethod
    def rounded(cls, sign: Values, log: Values, error: Values = -np.inf) -> "Term":
        return cls(sign, log, np.fmax(error, log + _LOG_EPSILON + np.log1p(np.abs(log))))

    @classmethod
    def of(cls, value: Values, error: Values) -> "Term":
        return cls.rounded(np.sign(value), np.log(np.abs(value)), error)

    @property
    def value(self) -> Values:
        return self.sign * np.exp(self.log)

    def __add__(self, other: "Term") -> "Term":
        top = np.maximum(self.log, other.log)
        # fmin turns the NaN of two equal infinities into 0.
        a, b = (t.sign * np.exp(np.fmin(t.log - top, 0)) for t in (self, other))
        total = a + b
        return Term(np.sign(total), top + np.log(np.abs(total)), np.fmax(self.error, other.error))

    def __mul__(self, other: "Term") -> "Term":
        error = np.fmax(self.error + np.fmax(other.log, other.error), other.error + self.log)
        return Term(self.sign * other.sign, self.log + other.log, error)

    def __neg__(self) -> "Term":
        return Term(-self.sign, self.log, self.error)

    def inverse(self) -> "Term":
        return Term(self.sign, -self.log, self.error - 2 * self.log)

    def times(self, factor: Values) -> "Term":
        """By a positive factor that is as good as exact."""
        log = np.log(factor)
        return Term.rounded(self.sign, self.log + log, self.error + log)

    def unless(self, mask: Values, other: "Term") -> "Term":
        if not np.any(mask):
            return self
        pairs = (other.sign, self.sign), (other.log, self.log), (other.error, self.error)
        return Term(*(np.where(mask, *pair) for pair in pairs))

    def without_size(self) -> "Term":
        return Term(0.0, -np.inf, self.error)


_NOTHING, _UNIT = Term(0.0, -np.inf, -np.inf), Term(1.0, 0.0, _LOG_EPSILON)


@dataclass(slots=True)
class Number:
    lead: Term
    rest: Term
    # Whether the lead is the same at all times. Two such are added, however unequal.
    steady: Values

    @classmethod
    def tidied(cls, lead: Term, rest: Term, steady: Values) -> "Number":
        if not np.any(merged := rest.log > lead.log + _SMALL):
            return cls(lead, rest, steady)
        whole = lead + Term.rounded(rest.sign, rest.log)
        return cls(
            lead.unless(merged, whole), rest.unless(merged, rest.without_size()), steady & ~merged
        )

    @property
    def whole(self) -> Term:
        return self.lead + self.rest

    @property
    def is_lost(self) -> Values:
        """Whether it has cancelled away, and only its error is left."""
        return (self.lead.log == -np.inf) & (self.rest.error > -np.inf)

    def unless(self, mask: Values, other: "Number") -> "Number":
        lead, rest = self.lead.unless(mask, other.lead), self.rest.unless(mask, other.rest)
        return Number(lead, rest, np.where(mask, other.steady, self.steady))

    def __add__(self, other: "Number") -> "Number":
        swap = other.lead.log > self.lead.log
        large, small = self.lead.unless(swap, other.lead), other.lead.unless(swap, self.lead)
        steady = self.steady & other.steady
        apart = (small.log < large.log + _SMALL) & ~steady
        lead = (large + small).unless(apart, large)
        rest = self.rest + other.rest + _NOTHING.unless(apart, small)
        steady = np.where(apart, np.where(swap, other.steady, self.steady), steady)
        return Number.tidied(_snapped(lead), rest, steady)

    def __mul__(self, other: "Number") -> "Number":
        rest = self.lead * other.rest
        if self.rest is not _NOTHING:
            rest = rest + self.rest * other.whole
        return Number.tidied(self.lead * other.lead, rest, self.steady & other.steady)

    def scaled(self, factor: Term) -> "Number":
        return Number(self.lead * factor, self.rest * factor, self.steady)

    def log_size(self) -> "Number":
        ratio = self.rest * self.lead.inverse()
        ratio = ratio.unless(np.isinf(self.lead.log), ratio.without_size())
        lead = _snapped(Term.of(self.lead.log, self.lead.error - self.lead.log))
        return Number.tidied(
            lead, ratio.times(1 / special.exprel(np.log1p(ratio.value))), self.steady
        )

    def split(self) -> tuple[Term, Term, Values]:
        """As the argument of a function: a centre, and a step from it that is small."""
        tiny, large = (self.lead.log < _SMALL) & ~self.steady, self.rest.log > _SMALL
        whole = self.whole
        centre = self.lead.unless(large, whole).unless(tiny, _NOTHING)
        step = self.rest.unless(large, self.rest.without_size()).unless(tiny, whole)
        return centre, step, (self.steady & ~large) | tiny

    def exp(self) -> "Number":
        centre, step, steady = self.split()
        lead = Term.rounded(1.0, centre.value, centre.value + centre.error)
        return Number.tidied(lead, lead * step.times(special.exprel(step.value)), steady)

    def sin(self) -> "Number":
        centre, step, steady = self.split()
        sin, cos = (_snapped(Term.of(f(centre.value), centre.error)) for f in (np.sin, np.cos))
        chord = step.times(np.sinc(step.value / (2 * np.pi)))
        rest = cos * step.times(np.sinc(step.value / np.pi)) + -(sin * chord * chord).times(0.5)
        return Number.tidied(sin, rest, steady)


def _snapped(lead: Term) -> Term:
    # Where a logarithm is too large to have decimals, an error says nothing about cancelling.
    return lead.unless((lead.log < lead.error + _CANCELLED) & (np.abs(lead.error) < 1e12), _NOTHING)


def _opaque(sign: Values, log: Values, error: Values) -> Number:
    """A value with no rest to fall back on, so that its error outlives any cancelling."""
    lead = Term.rounded(sign, log)
    return Number(lead, Term(0.0, -np.inf, np.fmax(error, lead.error)), np.False_)


_ONE = Number(_UNIT, _NOTHING, np.True_)


def _share(cdf: Values, sf: Values, log_error: Values) -> Number:
    """A probability, from whichever of its tails is the smaller."""
    smaller = np.minimum(cdf, sf)
    tail = _opaque(1.0, smaller, smaller + log_error + np.log(4 - 2 * smaller))
    return tail.unless(sf < cdf, _ONE + tail.scaled(-_UNIT))


class Precise:
    def __init__(self, plain: Plain) -> None:
        self.plain = plain
        self.numbers: dict[Node, Number] = {}

    def __call__(self, tree: Node) -> Number:
        if tree not in self.numbers:
            self.numbers[tree] = self._number(tree)
        return self.numbers[tree]

    def _time(self) -> Number:
        w, (start, end) = self.plain.w, self.plain.support
        if not end:
            since = Number(Term.rounded(1.0, w), _NOTHING, np.False_)
            return self(start) + since if start else since
        first, last = self.plain.support.ends(self.plain.params)
        gap = Term.rounded(-np.sign(w + (w == 0)), np.log(last - first) - softplus(np.abs(w)))
        nearer = self(start) if start else Number(_NOTHING, _NOTHING, np.True_)
        return nearer.unless(w >= 0, self(end)) + Number(gap, _NOTHING, np.False_)

    def _number(self, tree: Node) -> Number:
        op, args = tree.op, tree.args
        if not tree.varies:
            sign, log, error = self.plain.log(tree)
            return Number(
                Term.rounded(sign, log, log + np.log(error * EPSILON)), _NOTHING, np.True_
            )
        if op == "time":
            return self._time()
        if op in ("where", "piece"):
            first = self.plain.is_before(tree) if op == "piece" else self(args[0]).whole.sign < 0
            return self(args[2]).unless(first, self(args[1]))
        if op in ("add", "mul"):
            a, b = sorted(args, key=lambda arg: arg.varies)
            if op == "mul" and not a.varies:
                return self(b).scaled(self(a).lead)
            return self(a) + self(b) if op == "add" else self(a) * self(b)
        u = self(args[0])
        if op in ("exp", "sin"):
            return u.exp() if op == "exp" else u.sin()
        if op == "log":
            known = np.where((u.lead.sign < 0) | u.is_lost, np.nan, 1)
            return u.log_size().scaled(Term(known, 0 * known, -np.inf))
        if op == "pow":
            return self._power(u, self.plain.value(args[1])[0], self(args[1]).lead)
        whole = u.whole
        error = np.fmax(whole.error - whole.log, _LOG_EPSILON)
        if op == "normal":
            return _share(special.log_ndtr(whole.value), special.log_ndtr(-whole.value), error)
        if op == "atan":
            cdf, sf = (
                np.where(z < -20, z, np.log(np.arctan(np.exp(z)))) for z in (whole.log, -whole.log)
            )
            right_angle = np.log(np.pi / 2)
            share = _share(cdf - right_angle, sf - right_angle, error)
            return share.scaled(Term.rounded(whole.sign, right_angle))
        left = (_ONE + u.scaled(-_UNIT)).whole
        log_u, log_left = (np.where(t.sign < 0, np.nan, t.log) for t in (whole, left))
        shapes = [self.plain.value(shape)[0] for shape in args[1:]]
        logs = incomplete(op, log_u, shapes, from_tails(lambda: (log_u, log_left)))
        if op == "betainc":
            error = np.fmax(error, left.error - left.log)
        return _share(logs.cdf, logs.sf, error + np.log1p(sum(shapes)))

    @staticmethod
    def _power(u: Number, power: Values, exponent: Term) -> Number:
        log = np.where(power == 0, 0.0, power * u.lead.log)
        log = np.where(u.is_lost & (power < 0), np.nan, log)
        sign = np.where(
            u.lead.sign < 0, (-1.0) ** power, np.where(np.isnan(u.lead.sign), np.nan, 1)
        )
        lead = Term.rounded(sign, log, log + exponent.log + u.lead.error - u.lead.log)
        ratio = u.rest * u.lead.inverse()
        grown = np.log1p(ratio.value)
        step = (ratio * exponent).times(1 / special.exprel(grown))
        lost = Term(0.0, -np.inf, np.where(u.is_lost, power * u.rest.error, -np.inf))
        factor = Number(_NOTHING, step, np.True_).exp()
        result = Number(factor.lead * lead, factor.rest * lead, factor.steady & u.steady)
        return result.unless(np.isinf(u.lead.log), Number(lead, lost, u.steady))
