"""How each parameter moves with the unit of time. A fit works in coordinates that do not."""

from itertools import product
from typing import NamedTuple

import numpy as np

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.formulas.checks import trial_values
from lifetimes_core.distributions.formulas.functions import Functions
from lifetimes_core.distributions.formulas.plain import Plain, constant
from lifetimes_core.distributions.formulas.tree import ONE, TIME, ZERO, Node, node, number
from lifetimes_core.distributions.law import Anchor, Params
from lifetimes_core.distributions.logs import Logs, Time, from_cumhazard
from lifetimes_core.distributions.parameters import Parameter

_STRETCH = 1.7
_EITHER_SIDE = np.array([-0.01, 0.01])
_PLACES = np.array([-1.1, -0.2, 0.4, 1.3])


class Scaling(NamedTuple):
    """The law depends on p^own · x^time. With no `own`, on log x − p, as the lognormal does."""

    own: Node | None
    time: Node = ONE

    def power(self, params: Params) -> Values:
        """The power of the unit of time in which the parameter is measured."""
        return -constant(self.time, params) / constant(self.own or -ONE, params)

    def anchor(self, name: str) -> Anchor:
        def level(time: Time, p: Params) -> Logs:
            own = constant(self.own, p) * np.log(p[name]) if self.own else -p[name]
            return from_cumhazard(lambda: own + constant(self.time, p) * time.log)

        def solve(time: Time, target: Logs, p: Params) -> Values:
            own = target.cumhazard - constant(self.time, p) * time.log
            return np.exp(own / constant(self.own, p)) if self.own else -own

        return Anchor(name, level, solve, rough=True)


def _exponent(tree: Node, leaf: Node) -> Node | None:
    """The power to which a product holds this leaf, or None if it holds it in another way."""
    if tree is leaf or leaf not in tree.walk():
        return ONE if tree is leaf else ZERO
    if tree.op == "mul":
        a, b = (_exponent(factor, leaf) for factor in tree.args)
        return a + b if a and b else None
    if tree.op == "pow" and leaf not in tree.args[1].walk():
        return inner * tree.args[1] if (inner := _exponent(tree.args[0], leaf)) else None
    return None


def _terms(tree: Node) -> list[Node]:
    if tree.op in ("add", "piece"):
        return [term for arg in tree.args[-2:] for term in _terms(arg)]
    return [tree]


def _written_with_time(law: Functions, name: str) -> Scaling | None:
    """From a product such as λx^β. One in an exponent is likeliest to place the law."""
    leaf = node("parameter", value=name)
    exponents = [each.args[0] for each in law.tree.walk() if each.op == "exp"]
    tops = [TIME * term for term in _terms(law.tree)] if law.kind == "h" else []
    for tree in node("all", *exponents, *tops, law.tree).walk():
        own, time = _exponent(tree, leaf), _exponent(tree, TIME)
        if own and time and ZERO not in (own, time) and name not in time.names:
            return Scaling(own, time)
    return None


def scalings(law: Functions, parameters: tuple[Parameter, ...]) -> tuple[dict[str, Scaling], bool]:
    """Those parameters that move with the unit, and whether they make up for it entirely."""
    base = {name: v[0, 0] for name, v in trial_values(parameters, np.array([[0.7]])).items()}
    choices = []
    written: dict[str, Scaling] = {}
    for p in parameters:
        found: list[Scaling | None] = [None]
        lower, upper = p.domain.lower, p.domain.upper
        if lower in (0, -np.inf) and upper in (0, np.inf):
            found += [Scaling(-ONE), Scaling(ONE)]
            if scaling := _written_with_time(law, p.name):
                found.insert(1, written.setdefault(p.name, scaling))
            elif law.kind == "h":
                found.append(Scaling(ONE, number(2)))
            if lower == -upper:
                found.append(Scaling(None))
        choices.append(found)

    def moved(name: str, scaling: Scaling | None) -> float:
        if scaling and not scaling.own:
            return base[name] + np.log(_STRETCH)
        return base[name] * _STRETCH ** (scaling.power(base) if scaling else 0)

    def weight(w: Array, params: Params) -> Array:
        log = law.evaluate(Plain(w, params, law.support), law.rate).log
        return np.atleast_2d(log + law.support.log_stretch(w, params))

    picks = np.array(list(product(*(range(len(found)) for found in choices))), dtype=int)
    columns = {
        name: np.array([moved(name, scaling) for scaling in found])[pick, None]
        for name, found, pick in zip(base, choices, picks.T, strict=True)
    }
    same = np.ones(len(picks), dtype=bool)
    for edge, stretched in zip(law.support.ends(base), law.support.ends(columns), strict=True):
        same &= np.ravel(np.isclose(stretched, edge * _STRETCH))
    places = np.hstack(
        [_PLACES, *(Plain(np.nan, base, law.support).place_of(a) + _EITHER_SIDE for a in law.ages)]
    )
    for place in places[:, None]:
        shifted = place + (0 if law.support.end else np.log(_STRETCH))
        found_here = weight(shifted, {name: column[same] for name, column in columns.items()})
        same[same] = np.isclose(found_here, weight(place, base), rtol=0, atol=1e-8)[:, 0]
    if not same.any():
        return {} if law.support.end else written, False
    best = picks[same][(picks[same] > 0).sum(axis=1).argmin()]
    chosen = {name: found[pick] for name, found, pick in zip(base, choices, best, strict=True)}
    return {name: scaling for name, scaling in chosen.items() if scaling}, True
