"""A formula typeset as it was understood. <name> stands for a parameter's symbol."""

import re

from lifetimes_core.distributions.formulas.parser import Parsed
from lifetimes_core.distributions.formulas.tree import Node
from lifetimes_core.distributions.parameters import Parameter

# How tightly each binds. Anything else needs no brackets.
_BINDING = {"piece": 0, "+": 1, "-": 1, "negative": 1, "*": 2, "/": 3, "^": 4}
_SYMBOLS = {"Phi": r"\Phi", "Gamma": r"\Gamma", "gamma": r"\gamma", "log10": r"\log_{10}"}
_SYMBOLS |= {"e": "e", "pi": r"\pi", "inf": r"\infty"}


def typeset(formula: Parsed) -> tuple[str, ...]:
    """Always in x, which is what generators and the catalogue call time."""
    lines = [f"{_part(name, tree)} = {_latex(tree)}" for name, tree in formula.lines.items()]
    lines[-1] = f"{formula.kind}(x) = {_latex(formula.lines[formula.kind])}"
    low, high = (side.get(formula.variable) for side in (formula.lower, formula.upper))
    if high or low:
        start = _latex(low[0]) if low else "0"
        lines[-1] += r",\quad " + (
            rf"{start} \lt x \lt {_latex(high[0])}" if high else rf"x \gt {start}"
        )
    return tuple(lines)


def _part(name: str, tree: Node) -> str:
    # The braces keep a generator from taking a part called G for its own baseline.
    return Parameter(name, "").latex + ("(x)" if tree.varies else "")


def _latex(tree: Node, binding: int = 0) -> str:
    text = _bare(tree)
    return rf"\left({text}\right)" if _BINDING.get(tree.op, 5) < binding else text


def _bare(tree: Node) -> str:
    match tree.op, tree.args:
        case "number", _:
            return re.sub(r"(.*)e\+?(-?)0*(\d+)", r"{\1 \\times 10^{\2\3}}", f"{tree.value:.15g}")
        case "part", (inner,):
            return _part(tree.value, inner)
        case "negative", (a,):
            return f"-{_latex(a, 2)}"
        case "+" | "-", (a, b):
            return f"{_latex(a, 1)} {tree.op} {_latex(b, 2)}"
        case "*", (a, b):
            left, right = _latex(a, 1 if a.op == "negative" else 2), _latex(b, 2)
            return left + (r" \cdot " if re.match(r"\{?\d", right) else r"\,") + right
        case "/", (a, b):
            return rf"\frac{{{_latex(a)}}}{{{_latex(b)}}}"
        case "^", (a, b):
            base = rf"\left[{_bare(a)}\right]" if a.op == "call" else _latex(a, 5)
            return f"{base}^{{{_latex(b)}}}"
        case "call", (a,) if tree.value == "sqrt":
            return rf"\sqrt{{{_latex(a)}}}"
        case "call", args:
            name = _SYMBOLS.get(tree.value, rf"\operatorname{{{tree.value}}}")
            return rf"{name}\left({', '.join(map(_latex, args))}\right)"
        case "piece", _:
            rows = []
            while tree.op == "piece":
                (age, before, after), sign = tree.args, r"\le" if tree.value else r"\lt"
                rows.append(rf"{_latex(before)} & \text{{if }} x {sign} {_latex(age)} \\ ")
                tree = after
            last = rf"{_latex(tree)} & \text{{otherwise}}"
            return rf"\begin{{cases}} {''.join(rows)}{last} \end{{cases}}"
    return {"time": "x", "parameter": f"<{tree.value}>"}.get(tree.op) or _SYMBOLS[tree.value]
