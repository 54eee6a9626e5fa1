"""Formulas to start from, and the syntax in brief."""

from typing import NamedTuple


class Example(NamedTuple):
    text: str
    params: dict[str, float]


EXAMPLES = {
    "A textbook's hazard": Example("h(x) = 2x/(1 + x^2)", {}),
    "Makeham": Example('"Makeham"\nh(x) = c + a*exp(b*x)', {"c": 0.02, "a": 0.001, "b": 0.1}),
    "A paper's CDF": Example(
        '"Exponential power"\nF(x) = 1 - exp(1 - exp((λx)^α))', {"lam": 0.5, "alpha": 0.5}
    ),
    "A generator on a baseline": Example(
        '"Transmuted log-logistic"\nG = x^b/(a^b + x^b)\nF(x) = (1 + t)G - t G^2\n-1 <= t <= 1',
        {"t": -0.5, "b": 3, "a": 2},
    ),
    "A density": Example(
        '"Nakagami"\nf(x) = 2 m^m/(Gamma(m) w^m) x^(2m - 1) exp(-m x^2/w)', {"m": 0.3, "w": 1}
    ),
    "A hazard in pieces": Example(
        "h(x) = a if x < 1 else b if x < 3 else b + c(x - 3)", {"a": 0.5, "b": 0.15, "c": 0.2}
    ),
    "Lifetimes with an end": Example(
        '"Kumaraswamy"\nF(x) = 1 - (1 - x^a)^b\n0 < x < 1', {"a": 0.5, "b": 3}
    ),
    "Some never fail": Example("S(x) = p + (1 - p)exp(-λx)\n0 < p < 1", {"p": 0.3, "lam": 1}),
}

SYNTAX = """\
The last equation gives `F(x)`, `S(x)`, `f(x)`, `h(x)` or `H(x)`. Earlier lines name parts.
Every other name is a positive parameter, unless a line such as `-1 <= p <= 1` gives its range.

- `2x`, `λx` and `a(1 + x)` are products. `^` is a power, and `e` and `pi` are constants.
- Functions: `exp`, `log`, `sqrt`, `sin`, `cos`, `tan`, `arctan`, `tanh`, `Phi`, `erf`, `Gamma`,
  `B`, `gammainc`, `betainc`, `min`, `max` and `abs`.
- Pieces by age: `a if x < 2 else b`. Lifetimes with an end: a line such as `0 < x < 1`.
- A line in double quotes is the model's title."""
