"""A formula as a tree of a few operations, and its derivative with respect to time."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary


class Node:
    """Equal trees are one object, so that what they share is computed once."""

    def __init__(self, op: str, args: tuple["Node", ...], value: Any) -> None:
        self.op, self.args, self.value = op, args, value
        self.varies: bool = op in ("time", "piece") or any(a.varies for a in args)
        self.size: int = 1 + sum(a.size for a in args)
        self.depth: int = 1 + max((a.depth for a in args), default=0)

    def __add__(self, other: "Node | float") -> "Node":
        a, b = _number_first(self, other)
        if a.op == "number" and b.op == "number":
            return number(a.value + b.value)
        if a.op == "number" and b.op == "add" and b.args[0].op == "number":
            return (a + b.args[0]) + b.args[1]
        return b if a.equals(0) else node("add", a, b)

    def __mul__(self, other: "Node | float") -> "Node":
        a, b = _number_first(self, other)
        if a.op == "number" and b.op == "number":
            return number(a.value * b.value)
        # Numbers move to the front of a product, where signs cancel.
        if b.op == "mul" and b.args[0].op == "number":
            return (a * b.args[0]) * b.args[1] if a.op == "number" else b.args[0] * (a * b.args[1])
        if a.op == "mul" and a.args[0].op == "number":
            return a.args[0] * (a.args[1] * b)
        if a.equals(-1) and b.op == "add" and b.args[0].op == "number":
            return -b.args[0] + -b.args[1]
        return a if a.equals(0) else b if a.equals(1) else node("mul", a, b)

    def __pow__(self, other: "Node | float") -> "Node":
        power = other if isinstance(other, Node) else number(other)
        if self.op == "exp":
            return exp(self.args[0] * power)
        if power.varies:
            return exp(power * log(self))
        return self if power.equals(1) else ONE if power.equals(0) else node("pow", self, power)

    def __neg__(self) -> "Node":
        return self * -1

    def __sub__(self, other: "Node | float") -> "Node":
        return self + -other

    def __truediv__(self, other: "Node | float") -> "Node":
        if isinstance(other, Node) and self.varies and other.op == "add" and self in other.args:
            # A/(A + B), as in the odd log-logistic family, would lose B where it is small.
            rest = other.args[other.args[0] is self]
            return (ONE + rest * self**-1) ** -1
        return self * other**-1

    def equals(self, value: float) -> bool:
        return self.op == "number" and self.value == value

    def walk(self, seen: set["Node"] | None = None) -> Iterator["Node"]:
        """Each distinct subtree, from the top down and left to right."""
        seen = set() if seen is None else seen
        if self not in seen:
            seen.add(self)
            yield self
            for arg in self.args:
                yield from arg.walk(seen)

    @property
    def names(self) -> list[str]:
        return [each.value for each in self.walk() if each.op == "parameter"]


_NODES: WeakValueDictionary[tuple[Any, ...], Node] = WeakValueDictionary()


def node(op: str, *args: Node, value: Any = None) -> Node:
    return _NODES.setdefault((op, args, value), Node(op, args, value))


def number(value: float) -> Node:
    return node("number", value=float(value))


def _number_first(a: Node, b: Node | float) -> tuple[Node, Node]:
    b = b if isinstance(b, Node) else number(b)
    return (b, a) if b.op == "number" else (a, b)


TIME, ZERO, ONE, PI = node("time"), number(0), number(1), number(math.pi)


def exp(u: Node) -> Node:
    return node("exp", u)


def log(u: Node) -> Node:
    return u.args[0] if u.op == "exp" else node("log", u)


def _cos(u: Node) -> Node:
    return node("sin", u + PI / 2)


def _asin(u: Node) -> Node:
    return node("atan", u / (ONE - u**2) ** 0.5)


def _gamma(a: Node) -> Node:
    return exp(node("lgamma", a))


def _log_beta(a: Node, b: Node) -> Node:
    return node("lgamma", a) + node("lgamma", b) - node("lgamma", a + b)


# By name and number of arguments. "where" is its second argument if the first is negative.
FUNCTIONS: dict[tuple[str, int], Callable[..., Node]] = {
    ("exp", 1): exp,
    ("log", 1): log,
    ("log10", 1): lambda u: log(u) / math.log(10),
    ("sqrt", 1): lambda u: u**0.5,
    ("abs", 1): lambda u: node("where", u, -u, u),
    ("min", 2): lambda a, b: node("where", a - b, a, b),
    ("max", 2): lambda a, b: node("where", a - b, b, a),
    ("sin", 1): lambda u: node("sin", u),
    ("cos", 1): _cos,
    ("tan", 1): lambda u: node("sin", u) / _cos(u),
    ("arcsin", 1): _asin,
    ("arccos", 1): lambda u: PI / 2 - _asin(u),
    ("arctan", 1): lambda u: node("atan", u),
    ("sinh", 1): lambda u: exp(u) * (ONE - exp(u * -2)) / 2,
    ("cosh", 1): lambda u: (exp(u) + exp(-u)) / 2,
    ("tanh", 1): lambda u: (ONE - exp(u * -2)) / (ONE + exp(u * -2)),
    ("Phi", 1): lambda u: node("normal", u),
    ("erf", 1): lambda u: node("normal", u * math.sqrt(2)) * 2 - 1,
    ("erfc", 1): lambda u: node("normal", u * -math.sqrt(2)) * 2,
    ("Gamma", 1): _gamma,
    ("gamma", 1): _gamma,
    ("Gamma", 2): lambda a, u: _gamma(a) * (ONE - node("gammainc", u, a)),
    ("gamma", 2): lambda a, u: _gamma(a) * node("gammainc", u, a),
    ("gammainc", 2): lambda a, u: node("gammainc", u, a),
    ("B", 2): lambda a, b: exp(_log_beta(a, b)),
    ("betainc", 3): lambda a, b, u: node("betainc", u, a, b),
}
_SLOPES: dict[str, Callable[..., Node]] = {
    "exp": exp,
    "log": lambda u: u**-1,
    "pow": lambda u, a: a * u ** (a - 1),
    "sin": _cos,
    "atan": lambda u: (ONE + u**2) ** -1,
    "normal": lambda u: exp(u**2 / -2) / math.sqrt(2 * math.pi),
    "gammainc": lambda u, a: u ** (a - 1) * exp(-u) / _gamma(a),
    "betainc": lambda u, a, b: u ** (a - 1) * (ONE - u) ** (b - 1) * exp(-_log_beta(a, b)),
}


@lru_cache(maxsize=4096)
def derivative(tree: Node) -> Node:
    if not tree.varies or tree.op == "time":
        return ONE if tree.varies else ZERO
    a, *others = tree.args
    if tree.op in ("where", "piece"):
        return node(tree.op, a, *map(derivative, others), value=tree.value)
    if tree.op == "add":
        return derivative(a) + derivative(others[0])
    if tree.op != "mul":
        return _SLOPES[tree.op](*tree.args) * derivative(a)
    a, b = sorted(tree.args, key=lambda factor: factor.op == "exp")
    if b.op == "exp":
        # The exponential stays a factor, whose logarithm cannot underflow.
        return b * (derivative(a) + a * derivative(b.args[0]))
    return derivative(a) * b + a * derivative(b)
