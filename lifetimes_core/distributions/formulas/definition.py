"""From a formula's text to a model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from lifetimes_core.arrays import Values
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.formulas.checks import Trials, trial_values
from lifetimes_core.distributions.formulas.functions import Functions
from lifetimes_core.distributions.formulas.latex import typeset
from lifetimes_core.distributions.formulas.parser import KINDS, Parsed, lowered, parse
from lifetimes_core.distributions.formulas.plain import Plain, Support, constant
from lifetimes_core.distributions.formulas.relatives import relatives
from lifetimes_core.distributions.formulas.scales import scalings
from lifetimes_core.distributions.formulas.tree import Node
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.logs import Logs
from lifetimes_core.distributions.model import Model, SubModel
from lifetimes_core.distributions.parameters import Domain, Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.notes import Note

FAMILY = "Typed formula"
# Unequal, since a law is often degenerate where two parameters agree.
_DEFAULTS = (1.5, 2.0, 1.2, 0.8, 2.5, 0.6, 3.0, 1.8)
_MEANINGS = {
    1: "A time: it is measured in the unit of the lifetimes.",
    -1: "A rate: it is measured per unit of time.",
}
_PLATEAU = Note(
    "At some or all values, survival levels off above zero: a share never fails.", "plateau"
)


def define_model(
    text: str, ranges: Mapping[str, tuple[float, float]] | None = None, name: str | None = None
) -> Model:
    """A model from a formula, as a paper prints it. docs/formulas.md has the syntax.

    Args:
        text: its last equation gives F, S, f, h or H, of x or t, and earlier ones name parts.
            Every other name is a parameter.
        ranges: the two ends, for parameters that are not simply positive. Finite ends on both
            sides are allowed values, if the formula is a law there.
        name: what tables and charts call it. Without one, its name is its text.

    >>> lc.define_model("h(x) = 2x/(1 + x^2)")().sf(3).round(3)
    np.float64(0.1)
    """
    if not isinstance(text, str):
        raise DataError(f"A formula is text, such as 'h(x) = a + b*x', not {type(text).__name__}.")
    formula = parse(text)
    lines = [_range_line(formula, *each) for each in (ranges or {}).items()]
    closed = "; ".join([formula.text, *lines])
    try:
        model = _defined(closed)
    except DataError:
        if not any("<=" in line for line in lines):
            raise
        model = _defined("; ".join([formula.text, *(line.replace("<=", "<") for line in lines)]))
    return model if name is None else replace(model, name=str(name), title=str(name))


def _range_line(formula: Parsed, name: str, ends: tuple[float, float]) -> str:
    known = {Parameter(n, "").symbol: n for n in formula.names} | {"lambda": "lam"}
    if (name := known.get(name, name)) not in (*formula.names, formula.variable):
        raise DataError(
            f"{name!r} has a range, but the parameters are: {listed(formula.names) or 'none'}."
        )
    try:
        low, high = ends
        low, high = float(-np.inf if low is None else low), float(np.inf if high is None else high)
    except (TypeError, ValueError):
        low = high = np.nan
    if not low < high:
        raise DataError(f"The range of {name} must be a low end and a higher one, not {ends!r}.")
    sign = "<=" if np.isfinite(high - low) else "<"
    return f"{low:.15g} {sign} {name} {sign} {high:.15g}"


def _parameter(formula: Parsed, name: str) -> Parameter:
    (low, at_low), (high, at_high) = (
        (float(constant(lowered(side[name][0]), {})), side[name][1])
        if name in side
        else (end, False)
        for side, end in ((formula.lower, 0.0), (formula.upper, np.inf))
    )
    if name not in formula.lower and high <= 0:
        low = -np.inf
    if not low < high:
        raise DataError(f"The range of {name} is empty: it runs from {low:g} to {high:g}.")
    if np.isfinite(width := high - low):
        domain = Domain(
            low + 1e-6 * width * (at_high > at_low), high, at_low or at_high, at_low > at_high
        )
        slider = low + width / 100 * (not at_low), high - width / 100 * (not at_high)
        default = low + width * (0.75 if low == -high else 0.5)
    elif np.isfinite(low):
        domain, default = Domain(low, high, at_low), low + _DEFAULTS[formula.names.index(name)]
        slider = (low + 0.1 * (not at_low), low + 10)
    else:
        domain, default = Domain(low, high), min(high - 1, 0.5)
        slider = (high - 5, high - 0.05) if np.isfinite(high) else (-3, 3)
    return Parameter(name, f"A parameter of the formula: {domain}.", default, slider, domain)


def _support(formula: Parsed) -> Support:
    start, end = (
        lowered(side[formula.variable][0]) if formula.variable in side else None
        for side in (formula.lower, formula.upper)
    )
    return Support(
        None if start and start.equals(0) else start, None if end and end.equals(np.inf) else end
    )


def _is_shift(functions: Functions, parameters: tuple[Parameter, ...]) -> bool:
    """Whether the start of the support only delays every lifetime."""
    start, end = functions.support
    if end or not start or start.op != "parameter":
        return False
    params = trial_values(parameters, np.array([[0.7]]))
    params[start.value] = np.array([[0.0], [1.3]])
    plain = Plain(np.array([-1.0, 0, 1]), params, functions.support)
    at_zero, later = np.broadcast_to(functions.evaluate(plain, functions.rate).log, (2, 3))
    return bool(np.allclose(at_zero, later, rtol=0, atol=1e-9))


def _without_delay(formula: Parsed, threshold: str) -> tuple[SubModel, ...]:
    """What a fit falls back on, when the likelihood runs off as the delay nears a failure."""
    try:
        plain = _defined(f"{threshold} = 0; {formula.text}")
    except DataError:
        return ()
    return (SubModel(plain, f"{Parameter(threshold, '').symbol} = 0", {threshold: 0.0}, "edge"),)


def _age(age: Node, level: Logs, params: Params) -> Values:
    return np.log(constant(age, params)) + np.zeros((len(next(iter(params.values()))), 1))


@lru_cache(maxsize=256)
@np.errstate(all="ignore")
def _defined(text: str) -> Model:
    formula = parse(text)
    functions = Functions(formula.kind, lowered(formula.lines[formula.kind]), _support(formula))
    parameters = tuple(_parameter(formula, name) for name in formula.names)
    trials = Trials(formula, functions, parameters)
    trials.check()
    functions.has_plateau = trials.has_plateau()
    moving, unit_free = scalings(functions, parameters)
    start, end = (e.value if e and e.op == "parameter" else None for e in functions.support)
    threshold = start if _is_shift(functions, parameters) else None
    ages = [name for age in functions.ages for name in age.names]

    def described(p: Parameter) -> Parameter:
        if p.name == threshold:
            meaning, domain = "Nothing fails before this age.", Domain(0, np.inf, closed=True)
            return Parameter(p.name, meaning, 0.5, (0, 5), domain, time_power=1)
        scaling = moving.get(p.name)
        if not (unit_free and scaling and scaling.own):
            return p
        powers = scaling.power(trial_values(parameters, np.ones((2, 1))))
        power = round(float(np.mean(powers)))
        if not np.allclose(powers, power):
            return p
        return replace(p, time_power=power, meaning=_MEANINGS.get(power, p.meaning))

    parameters = tuple(map(described, parameters))
    # The exponents in one parameter's unit cannot wait on another's unit.
    moving = {
        n: s
        for n, s in moving.items()
        if not moving.keys() & {*s.time.names, *(s.own or s.time).names}
    }
    free = [p for p in parameters if p.name in moving and p.name not in (start, end, *ages)]
    placing = [
        p for p in free if not p.domain.ends and (p.domain.lower == 0) == bool(moving[p.name].own)
    ]
    anchor = min(
        placing, key=lambda p: (p.time_power != 0, -moving[p.name].time.size), default=None
    )
    law = Law(
        functions.logs,
        functions.log_quantile,
        functions.tail_index,
        moving[anchor.name].anchor(anchor.name) if anchor else None,
        threshold,
        parts=tuple(Law(functions.logs, partial(_age, age)) for age in functions.ages),
        ceiling=functions.ceiling if functions.has_plateau else None,
        searches_for_quantiles=True,
        support=functions.support.ends if any(functions.support) else None,
        edges=(None if threshold else start, end),
        time_powers={
            p.name: moving[p.name].power
            for p in free
            if p is not anchor and not p.time_power and moving[p.name].own
        },
    )
    symbols = ", ".join(p.symbol.replace("_", " ") for p in parameters)
    title = formula.title or f"Typed {KINDS[formula.kind]}" + (symbols and f" ({symbols})")
    taken = any(title in (other.title, other.label) for other in MODELS.values())
    model = Model(
        formula.text,
        f"{title} (typed)" if taken else title,
        parameters,
        law,
        typeset(formula),
        FAMILY,
        unit_free=unit_free,
        sub_models=_without_delay(formula, threshold) if threshold else (),
    )
    notes = relatives(model) + [_PLATEAU] * functions.has_plateau
    if ages:
        text = (
            f"The likelihood can jump as {listed(ages)} passes a failure, so an estimate of it "
            "may be only the best nearby, and its standard error means little."
        )
        notes.append(Note(text, "change_point", "warning"))
    return replace(model, notes=tuple(notes), note=" ".join(notes))
