"""A model: a law with its parameters, names and relatives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

from lifetimes_core.arrays import Array, Values
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.distributions.law import Law, Params
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import listed
from lifetimes_core.notes import Note


class Failures(NamedTuple):
    """A sample's failures in brief. Called with a share, it gives the time by which they came."""

    quantile: Callable[[float], Array]
    # The share of all units that had failed by the last of them.
    seen: Array

    def __call__(self, share: float) -> Array:
        return self.quantile(share)


# Rough parameter values.
Guesses = Callable[[Failures], Sequence[Params]]


@dataclass(frozen=True, eq=False)
class SubModel:
    """A simpler model that this one contains.

    `kind` decides how a likelihood-ratio test is judged: the restriction lies inside the range,
    at its edge, or makes other parameters meaningless ("irregular").
    """

    model: "Model"
    condition: str
    # This model's parameters, where they are not just the sub-model's of the same name.
    embedding: Mapping[str, float | Callable[[Params], Values]]
    kind: Literal["interior", "edge", "irregular"] = "interior"

    def embed(self, sub_params: Params, names: Sequence[str]) -> dict[str, Values]:
        rules = {**sub_params, **self.embedding}
        return {n: rules[n](sub_params) if callable(rules[n]) else rules[n] for n in names}


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A family of lifetime distributions. Call it with parameter values to get one of them.

    >>> lc.MODELS["weibull"](shape=2, scale=10)
    weibull(shape=2.0, scale=10.0)
    """

    name: str
    title: str
    parameters: tuple[Parameter, ...]
    law: Law
    # LaTeX lines, with <name> standing for a parameter's symbol.
    formula_templates: tuple[str, ...]
    family: str = ""
    short_title: str = ""
    source: str = ""
    note: str = ""
    # Whether the fit is the same in any unit of time.
    unit_free: bool = True
    sub_models: tuple[SubModel, ...] = field(default=())
    # Starting values for a law that has no anchor.
    guesses: Guesses | None = None
    # Picks one labelling where two sets of values give the same distribution.
    relabel: Callable[[Params], Params] | None = None
    # A direct route to the maximum-likelihood estimate; see `exact_fits`.
    exact_fit: Callable[..., Any] | None = None
    # The likelihood's derivatives, in place of differences; see `exact_slopes`.
    exact_slopes: Callable[..., Any] | None = None
    # A sentence or two on where it comes from, and what it is used for.
    origin: str = ""
    # What is known of a typed formula. Its `note` is these together.
    notes: tuple[Note, ...] = ()

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.default for parameter in self.parameters}

    @property
    def label(self) -> str:
        """The shortest name that a reader would know, for legends."""
        return self.short_title or self.title

    @property
    def formulas(self) -> tuple[str, ...]:
        lines = self.formula_templates
        for parameter in self.parameters:
            lines = tuple(line.replace(f"<{parameter.name}>", parameter.latex) for line in lines)
        return lines

    def parameter(self, name: str) -> Parameter:
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        raise DataError(
            f"{self.name} has no parameter {name!r}; it has "
            f"{listed(self.parameter_names) or 'none'}."
        )

    def __call__(self, /, **params: Values) -> Distribution:
        checked = {name: self.parameter(name).checked(value) for name, value in params.items()}
        if missing := [name for name in self.parameter_names if name not in checked]:
            raise DataError(f"{self.name} needs a value for {listed(missing)}.")
        if (region := self.law.region) and not region.holds(checked):
            raise DataError(f"{listed(region.parameters)} must be such that {region.condition}.")
        return Distribution(self, {name: checked[name] for name in self.parameter_names})

    def __repr__(self) -> str:
        return f"<Model {self.name}({', '.join(self.parameter_names)}): {self.title}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # The registry is built from this class, so it cannot be imported before it.
        from lifetimes_core.distributions.pickling import reduced

        return reduced(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self
